package solverlib

import (
	"context"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/memory"
	"petz/solverlib/internal/oracle"
	"petz/solverlib/internal/simplex"
)

const (
	// aim is the share of the tolerance that a solve stops at. The rest is for the
	// round-off in the states' eigenvalues, which is added last.
	aim = 0.8
	// topOrder stands in for larger orders. They can add at most beyondTop, the
	// logarithm of the number of eigenvalues and of their least overlap over topOrder.
	topOrder, beyondTop = 1e14, 2e-12
)

// run is one solve: its evaluations, its history and the best bracket that they prove.
type run struct {
	settings
	ctx    context.Context
	oracle *oracle.Oracle
	alpha  float64
	n      int
	region *simplex.Region // nil without budgets
	began  time.Time
	limit  int // of iterations

	history   []Iterate
	gradients int

	lower, value float64
	input        []float64 // proves lower; nil before there is a bracket
	upper        float64
	witness      *oracle.Point // its centre proves upper
	multipliers  []float64     // and so do these, under budgets
	spare        *oracle.Point
	workspace    *[]float64 // the largest workspace, which rehearsals share

	margins *margins // from the last call of widened
	reserve float64  // the part of the tolerance that they need, if it is much

	// support turns a bound on each divergence into one on the quantity. A rehearsal may have none.
	support func(ceilings []float64) float64
}

func newRun(ctx context.Context, w *Channel, alpha float64, s settings) (*run, error) {
	r := &run{settings: s, ctx: ctx, alpha: min(alpha, topOrder), n: w.n, began: time.Now(),
		limit: 10_000, lower: math.Inf(-1), upper: math.Inf(1), support: floats.Max, workspace: new([]float64)}
	switch {
	case s.hasIterations:
		r.limit = s.iterations
	case s.hasTolerance || s.method == methodAuto:
		r.limit = 100_000
	}
	if r.exact() {
		if err := memory.Check(fmt.Sprintf("the history of %d iterations", r.limit), 48*float64(r.limit)); err != nil {
			return nil, err
		}
	}
	source, err := w.source(ctx)
	if err != nil {
		return nil, err
	}
	r.oracle, err = source.At(ctx, r.alpha, s.tolerance)
	return r, err
}

// exact reports whether the run must use up its iterations.
func (r *run) exact() bool { return r.hasIterations && !r.hasTolerance }

func (r *run) aimedWidth() float64 { return aim * (r.tolerance - r.reserve) }

// narrow reports whether the bracket is narrow enough. The first time that it seems
// so, it looks at what the states' round-off adds, and makes room for that if it can.
func (r *run) narrow() bool {
	if !(r.upper-r.lower <= r.aimedWidth()) {
		return false
	}
	if r.margins == nil && r.support != nil {
		lower, upper := r.widened()
		if added := upper - lower - (r.upper - r.lower); upper-lower > r.tolerance && added < r.tolerance {
			r.reserve = added
		}
	}
	return r.upper-r.lower <= r.aimedWidth()
}

func (r *run) spent() bool { return len(r.history) > r.limit }

func (r *run) done() bool { return r.spent() || !r.exact() && r.narrow() }

// writable returns a point to evaluate in place of the given one, which may be nil or the witness.
func (r *run) writable(point *oracle.Point) *oracle.Point {
	if point != nil && point != r.witness {
		return point
	}
	fresh := r.spare
	if fresh == nil || fresh == r.witness {
		fresh = r.oracle.NewPoint()
	}
	r.spare = point // free again once another point is the witness
	return fresh
}

// offerLower notes an input whose objective is value, and at least lower.
func (r *run) offerLower(lower, value float64, input []float64) {
	if lower > r.lower || r.input == nil {
		r.lower, r.value, r.input = lower, value, append(r.input[:0], input...)
	}
}

// offerUpper notes a bound that the point's centre proves, and reports whether it is the best so far.
func (r *run) offerUpper(upper float64, point *oracle.Point) bool {
	if r.witness != nil && !(upper < r.upper) {
		return false
	}
	r.upper, r.witness = upper, point
	return true
}

// certify offers the bracket I_R(p) ≤ C ≤ max_j D(W_j‖Q) of an evaluated point, and returns its upper end.
func (r *run) certify(point *oracle.Point, p []float64) float64 {
	upper := point.Upper()
	r.gradients++
	lower, tie := point.Information-point.Error, point.Error/8
	// Near the top, lower bounds differ only by round-off. Then the input with the best centre wins.
	if best := r.offerUpper(upper, point); best && lower >= r.lower-tie || lower > r.lower+tie || r.input == nil {
		r.lower = math.Inf(-1)
		r.offerLower(lower, point.Information, p)
	}
	return upper
}

// record ends an iteration, or notes the start.
func (r *run) record(information, upper float64) {
	seconds := time.Since(r.began).Seconds()
	r.history = append(r.history, Iterate{information, upper, seconds})
	if r.progress != nil {
		r.progress(Progress{len(r.history) - 1, max(r.lower, 0), min(r.upper, r.ceiling()), seconds})
	}
}

// idle uses up the iterations of an exact run that has nothing left to gain, unless an error ended it.
func (r *run) idle(err error) error {
	for err == nil && r.exact() && !r.spent() {
		last := r.history[len(r.history)-1]
		r.record(last.Information, last.Upper)
		err = r.ctx.Err()
	}
	return err
}

// ceiling is the bound that holds for any channel of this size.
func (r *run) ceiling() float64 {
	return math.Log(float64(min(r.n, r.oracle.MaxRank()))) * (1 + 2*ulp)
}

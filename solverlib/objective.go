package solverlib

import (
	"math"
	"slices"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/oracle"
)

// objective is the function of the input that auto maximises.
type objective interface {
	// evaluate moves to the input x. The sample lasts until the next call.
	evaluate(x []float64) (sample, error)
	// certify offers the run the bounds of the current input, and returns the upper one.
	certify(multipliers []float64) float64
	// hessian writes the negated Hessian at the current input, for the given letters.
	hessian(dst []float64, letters []int) error
	// climb maximises from the current input x, which it may change, for at most that many Newton steps.
	climb(x []float64, steps int) error
	// follow takes a first guess from the same problem at a nearby order, or from nil.
	follow(earlier objective)
	// finish completes the run's result, and passes on the error that ended it.
	finish(cause error) error
}

// sample is an objective at one input.
type sample struct {
	value    float64
	gradient []float64 // up to a constant
	noise    float64   // the round-off in either
}

// renyiObjective is I_R. Its Hessian is taken from exp(−β·I_R) = f^α, which unlike
// I_R is convex below α = 1 and concave above.
type renyiObjective struct {
	*run
	point *oracle.Point
	bound float64 // the upper one, at the point
}

func (o *renyiObjective) evaluate(x []float64) (sample, error) {
	o.point = o.writable(o.point)
	if err := o.point.Evaluate(o.ctx, x); err != nil {
		return sample{}, err
	}
	o.bound = o.run.certify(o.point, x)
	return o.current(), nil
}

func (o *renyiObjective) current() sample {
	return sample{o.point.Information, o.point.Slopes, o.point.Error + o.point.Noise}
}

func (o *renyiObjective) certify([]float64) float64 { return o.bound }

func (o *renyiObjective) hessian(dst []float64, letters []int) error {
	ratio := func(j int) float64 { return max(1-(1-o.alpha)*o.point.Slopes[j], ulp) } // γ_j
	rows, err := o.curvature(o.point, letters, ratio)
	if err != nil {
		return err
	}
	return o.gram(dst, rows, len(letters))
}

func (o *renyiObjective) climb(x []float64, steps int) error {
	if err := projectedGradient(o, x); err != nil || o.done() {
		return err
	}
	return newton(o.run, o, slices.Clone(o.input), steps)
}

func (o *renyiObjective) follow(objective) {}

func (o *renyiObjective) finish(cause error) error { return cause }

// augustinObjective is I_A, whose gradient is the divergences from the mean.
type augustinObjective struct {
	*run
	mean  *mean
	guess []float64

	// Without budgets the answer is the mean's weights, whose I_R is no less than the lower bound.
	weights []float64
	renyi   float64

	// The last Hessian, with where it was taken, predicts the divergences nearby.
	letters          []int
	bend             []float64
	origin, atOrigin []float64
	factor, moves    []float64
}

func newAugustinObjective(r *run) *augustinObjective {
	return &augustinObjective{run: r, mean: newMean(r), guess: make([]float64, r.n)}
}

func (o *augustinObjective) evaluate(x []float64) (sample, error) {
	if count := len(o.letters); count > 0 {
		copy(o.guess, o.atOrigin)
		for i, j := range o.letters {
			o.moves[i] = x[j] - o.origin[j]
		}
		for i, j := range o.letters {
			o.guess[j] -= min(max(herm.Dot(o.moves, o.bend[i*count:]), -1), 1)
		}
	}
	m := o.mean
	precision := max(min(max(o.upper-o.lower, o.aimedWidth()), 1)*min(o.alpha, 1/o.alpha)*1e-3, 1e-14)
	if !searchable(o.alpha) {
		precision = math.Inf(1)
	}
	if err := m.solve(x, o.guess, precision); err != nil {
		return sample{}, err
	}
	if m.distance > 1e-3 && searchable(o.alpha) && len(ladder(o.alpha)) > 0 { // the guess was too far off
		clear(o.guess)
		if err := descendLadder(m, x, o.guess); err != nil {
			return sample{}, err
		}
		if err := m.solve(x, o.guess, precision); err != nil {
			return sample{}, err
		}
	}
	m.hint(o.guess)
	return sample{m.information, m.divergences, m.information - m.lowerBound()}, nil
}

func (o *augustinObjective) certify(multipliers []float64) float64 {
	if multipliers == nil {
		multipliers = make([]float64, len(o.region.Rows))
	}
	proven := o.lower
	upper := o.certifyConstrained(o.mean, multipliers)
	if len(o.budgets) == 0 && o.lower != proven {
		o.weights, o.renyi = resized(o.weights, o.n), o.mean.point.Information
		herm.Exp(o.weights, o.mean.u)
	}
	return upper
}

// hessian writes K·(1 + β·P·K)⁻¹ for P = diag(p), by way of the symmetric √P·K·√P.
func (o *augustinObjective) hessian(dst []float64, letters []int) error {
	m, count := o.mean, len(letters)
	rows, err := o.curvature(m.point, letters, m.root)
	if err != nil {
		return err
	}
	roots := make([]float64, count)
	for i, j := range letters {
		roots[i] = m.root(j)
	}
	if err := o.gram(dst, rows, count); err != nil {
		return err
	}
	o.factor = append(o.factor[:0], dst...)
	solvable := false
	if m.beta != 0 {
		if solvable, err = m.factorShifted(o.factor, count); err != nil {
			return err
		}
	}
	for i := range count {
		if err := o.ctx.Err(); err != nil {
			return err
		}
		row := dst[i*count : (i+1)*count]
		if solvable {
			herm.CholeskySolve(o.factor, row)
		}
		for k := range row {
			row[k] /= roots[i] * roots[k]
		}
	}
	o.letters, o.bend, o.moves = append(o.letters[:0], letters...), append(o.bend[:0], dst...), roots
	o.origin, o.atOrigin = append(o.origin[:0], m.p...), append(o.atOrigin[:0], o.guess...)
	return nil
}

func (o *augustinObjective) climb(x []float64, steps int) error { return newton(o.run, o, x, steps) }

func (o *augustinObjective) follow(earlier objective) {
	if earlier, ok := earlier.(*augustinObjective); ok {
		copy(o.guess, earlier.guess)
		o.letters = nil
	}
}

func (o *augustinObjective) finish(cause error) error {
	if o.weights != nil {
		o.input, o.value = o.weights, o.renyi
	}
	return o.settleValue(o.mean, cause)
}

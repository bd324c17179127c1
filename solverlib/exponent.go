package solverlib

import (
	"context"
	"fmt"
	"math"
	"time"

	"petz/solverlib/internal/peak"
)

// exponentKind is an exponent sup s·(C_α − R), where s = (1−α)/α, over the orders from leastOrder to 1.
type exponentKind struct {
	quantity   string
	leastOrder float64
}

var (
	randomCoding  = exponentKind{"random-coding exponent", 0.5}
	spherePacking = exponentKind{"sphere-packing exponent", 0}
)

// mostRefinements ends a search that round-off keeps from closing. A smooth peak takes about ten.
const mostRefinements = 80

// RandomCoding returns the random-coding exponent at a rate in nats: the supremum
// of (1−α)/α·(C_α − rate) over α in [1/2, 1]. Alpha is the best order found.
//
// C_α is the capacity, under any [Budget], or the Augustin information of a
// [Composition]. Lower is a proof. Upper is a proof at each order tried, and between
// those it takes the objective to be concave in (1−α)/α, as it is for any one input.
func RandomCoding(ctx context.Context, w *Channel, rate float64, options ...Option) (Result, error) {
	return randomCoding.single(ctx, w, rate, options)
}

// SpherePacking returns the sphere-packing exponent, which is [RandomCoding] with α in (0, 1].
// Where an input proves that rate is below C_0, it is +Inf and Alpha is 0.
func SpherePacking(ctx context.Context, w *Channel, rate float64, options ...Option) (Result, error) {
	return spherePacking.single(ctx, w, rate, options)
}

func (kind exponentKind) single(ctx context.Context, w *Channel, rate float64, options []Option) (Result, error) {
	if err := checkRate(rate); err != nil {
		return Result{}, err
	}
	orders, err := newOrderFamily(w, options)
	if err != nil {
		return Result{}, err
	}
	return kind.at(ctx, orders, rate, orders.progress)
}

func checkRate(rate float64) error {
	if !(rate >= 0 && finite(rate)) {
		return fmt.Errorf("the rate must be finite and not negative, not %g", rate)
	}
	return nil
}

func (kind exponentKind) at(ctx context.Context, orders *orderFamily, rate float64, report func(Progress)) (Result, error) {
	search := &exponentSearch{
		exponentKind: kind, orders: orders, rate: rate, report: report,
		began: time.Now(), solved: map[float64]Result{}, ceiling: math.Inf(1),
	}
	err := search.scan(ctx)
	if err == nil && !search.infinite {
		err = search.refine(ctx)
	}
	if len(search.solved) == 0 || err != nil && ctx.Err() == nil {
		return Result{}, err
	}
	return search.result(), err
}

// exponentSearch maximises s·(C_α − rate) over s = (1−α)/α.
type exponentSearch struct {
	exponentKind
	orders *orderFamily
	rate   float64
	report func(Progress)
	began  time.Time

	samples   peak.Samples
	solved    map[float64]Result // C_α, by s
	gradients int
	history   []Iterate

	ceiling  float64 // at least s·C_α, at every order
	scanned  bool    // the samples span all the orders that can matter
	infinite bool
}

// scan goes down the grid of orders, since the objective can have several peaks,
// until no smaller order can do better.
func (e *exponentSearch) scan(ctx context.Context) error {
	for k, alpha := range orderGrid {
		if alpha < e.leastOrder {
			break
		}
		point, err := e.orders.gridPoint(ctx, k)
		if err != nil {
			return err
		}
		e.ceiling = min(e.ceiling, point.ceiling)
		e.add(point.Result)
		e.infinite = e.leastOrder == 0 && point.floor > e.rate
		if e.infinite || e.beyond() <= e.samples.Best().Lower+e.orders.tolerance/2 {
			break
		}
	}
	e.scanned = true
	return nil
}

func (e *exponentSearch) refine(ctx context.Context) error {
	for range mostRefinements {
		s, found := e.samples.Next(e.orders.tolerance, e.between)
		if !found {
			break
		}
		solved, err := e.orders.solve(ctx, 1/(1+s), e.solved[e.samples.Nearest(s).X].Input)
		if err != nil {
			return err
		}
		if _, again := e.solved[slope(solved.Alpha)]; again {
			break // no float64 lies between the two orders
		}
		e.add(solved)
	}
	return nil
}

func (e *exponentSearch) add(solved Result) {
	s := slope(solved.Alpha)
	allowance := 4 * ulp * s * (solved.Value + e.rate)
	sample := peak.Sample{X: s}
	if s > 0 {
		sample.Lower, sample.Upper = s*(solved.Lower-e.rate)-allowance, s*(solved.Upper-e.rate)+allowance
	}
	e.samples.Add(sample)
	e.solved[s] = solved
	e.gradients += solved.Gradients
	seconds := time.Since(e.began).Seconds()
	e.history = append(e.history, Iterate{Information: e.objective(s), Upper: sample.Upper, Seconds: seconds})
	if e.report != nil {
		e.report(Progress{Iteration: len(e.history) - 1, Lower: e.samples.Best().Lower, Upper: e.upper(), Seconds: seconds})
	}
}

func (e *exponentSearch) objective(s float64) float64 {
	if s == 0 {
		return 0
	}
	return s * (e.solved[s].Value - e.rate)
}

// between bounds the objective between two samples, because C_α falls as s grows and s·C_α rises.
func (e *exponentSearch) between(left, right peak.Sample) float64 {
	falling := e.solved[left.X].Upper - e.rate
	rising := min(right.Upper+right.X*e.rate, e.ceiling)
	return min(max(left.Upper, right.X*falling), rising-left.X*e.rate)
}

// beyond bounds the objective at the orders below the least one sampled.
func (e *exponentSearch) beyond() float64 {
	last := e.samples.Last()
	excess := e.solved[last.X].Upper - e.rate
	if excess <= 0 || e.solved[last.X].Alpha <= e.leastOrder {
		return last.Upper
	}
	if e.leastOrder > 0 {
		return slope(e.leastOrder) * excess
	}
	return e.ceiling - last.X*e.rate
}

func (e *exponentSearch) upper() float64 {
	return max(e.samples.Upper(e.between), e.beyond(), e.samples.Best().Upper)
}

func (e *exponentSearch) result() Result {
	best := e.samples.Best()
	r := e.solved[best.X]
	r.Value, r.Lower, r.Upper = e.objective(best.X), best.Lower, e.upper()
	if e.infinite {
		r = e.solved[e.samples.Last().X]
		r.Alpha, r.Value, r.Lower, r.Upper = 0, math.Inf(1), math.Inf(1), math.Inf(1)
	}
	r = r.detached()
	r.Quantity, r.Rate, r.Bound = e.quantity, e.rate, math.Inf(1)
	r.Iterations, r.Gradients, r.History, r.Seconds = len(e.history)-1, e.gradients, e.history, time.Since(e.began).Seconds()
	r.Converged, r.Warning = e.infinite || r.Upper-r.Lower <= e.orders.tolerance, ""
	switch {
	case r.Converged:
	case e.scanned && math.IsInf(r.Upper, 1):
		r.Warning = fmt.Sprintf("the rate %.9g is too close to C_0, below which the %s is infinite, to tell on which side it lies: the exponent is at least %.9g",
			e.rate, e.quantity, r.Lower)
	default:
		r.Warning = fmt.Sprintf("the bracket of the %s at rate %.9g is %.2g wide, over the tolerance %g",
			e.quantity, e.rate, r.Upper-r.Lower, e.orders.tolerance)
	}
	return r
}

package solverlib

import (
	"errors"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"
)

// finish returns what the run has proved, with the error that ended it.
func (r *run) finish(w *Channel, quantity string, alpha float64, cause error) (Result, error) {
	if r.input == nil || r.witness == nil {
		if cause == nil {
			cause = errors.New("the solve found no bracket")
		}
		return Result{}, cause
	}
	result := Result{Quantity: quantity, Method: r.method, Alpha: alpha, Input: r.input, Labels: w.Labels(),
		Iterations: max(len(r.history)-1, 0), Gradients: r.gradients, History: r.history, Bound: math.Inf(1)}
	if center := r.witness.Center(); center.Diagonal != nil {
		result.Center = State{d: w.d, diagonal: center.Diagonal}
	} else {
		result.Center = State{d: w.d, spectrum: center}
	}

	lower, upper := r.widened()
	result.Lower, result.Upper = max(lower, 0), max(min(upper, r.ceiling()), 0)
	result.Value = min(max(r.value, result.Lower), result.Upper)
	width := result.Upper - result.Lower
	if !(width >= 0) || math.IsNaN(result.Value) {
		return Result{}, fmt.Errorf("round-off exceeded its allowance at order %g: the bracket [%g, %g] is empty", alpha, lower, upper)
	}
	result.Converged = width <= r.tolerance
	if !result.Converged && (cause != nil || !r.exact()) {
		result.Warning = fmt.Sprintf("the bracket is %.2g wide, over the tolerance %g: %s", width, r.tolerance, r.obstacle(cause))
	}
	result.Seconds = time.Since(r.began).Seconds()
	return result, cause
}

// margins is what the round-off in diagonalising the states adds to each end of a bracket.
type margins struct {
	below, above float64
	upper        float64 // the bound of the centre that they were computed at
}

// widened returns the bracket with its margins.
func (r *run) widened() (lower, upper float64) {
	if r.margins == nil || r.margins.upper != r.upper {
		r.margins = r.findMargins()
	}
	return r.lower - r.margins.below, r.upper + r.margins.above
}

func (r *run) findMargins() *margins {
	negligible, uncertainties := r.tolerance*(1-aim)/4, make([]float64, r.n)
	r.witness.Uncertainty(r.ctx, uncertainties, negligible)
	m := &margins{above: floats.Max(uncertainties), upper: r.upper}
	for j, uncertainty := range uncertainties {
		m.below += r.input[j] * min(uncertainty, 1e3)
	}
	if m.above > negligible && finite(r.upper) { // the uncertain letters may be far from the bound
		ceilings := make([]float64, r.n)
		r.witness.Ceilings(ceilings)
		floats.Add(ceilings, uncertainties)
		m.above = max(r.support(ceilings)-r.upper, 0)
	}
	if m.above += r.oracle.HiddenInformation(); r.alpha == topOrder {
		m.above += beyondTop
	}
	return m
}

func (r *run) obstacle(cause error) string {
	switch {
	case cause != nil:
		return "the solve was stopped"
	case r.narrow():
		return "at this order the answer depends on eigenvalues that are close to the round-off in the states"
	case !searchable(r.alpha):
		return "the order is too extreme for double precision"
	case r.spent() && r.method != methodAuto:
		return fmt.Sprintf("%s stopped after %d iterations, and the auto method converges faster", r.method, r.limit)
	case r.spent():
		return fmt.Sprintf("the solve stopped after %d iterations", r.limit)
	}
	return "round-off prevents further progress"
}

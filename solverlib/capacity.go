package solverlib

import (
	"context"
	"errors"
	"fmt"
	"math"

	"petz/solverlib/internal/simplex"
)

// Capacity returns the Petz-Augustin capacity of order alpha > 0, which at
// alpha = 1 is the Holevo capacity, and Shannon's for a classical channel. Under
// a [Budget] it is the most Augustin information of an input that meets it.
//
// A missed tolerance is no error: the result has the bracket reached, and says so
// in Converged and Warning. If ctx ends, Capacity returns its error together with
// the bracket so far, or with the zero Result if there is none yet.
func Capacity(ctx context.Context, w *Channel, alpha float64, options ...Option) (Result, error) {
	s, err := configure(w, options)
	if err != nil {
		return Result{}, err
	}
	if err := checkCapacity(alpha, s); err != nil {
		return Result{}, err
	}
	region, err := admissible(ctx, w.n, s.budgets)
	if err != nil {
		return Result{}, err
	}
	r, err := newRun(ctx, w, alpha, s)
	if err != nil {
		return Result{}, err
	}
	if r.constrain(region); region == nil && alpha < coarseOrder {
		// With a region, though one without rows, auto maximises I_A, whose centres can be polished.
		r.constrain(simplex.Whole(w.n))
	}

	switch {
	case s.method == methodFGM:
		r.chooseEpsilon()
		err = fastGradient(r)
	case s.method == methodBlahutArimoto && region != nil:
		err = primalDual(r)
	case s.method == methodBlahutArimoto:
		err = blahutArimoto(r)
	default:
		err = auto(r)
	}
	result, err := r.finish(w, "capacity", alpha, err)
	if result.Input == nil {
		return result, err
	}
	switch {
	case region != nil:
		result.Multipliers = r.budgetMultipliers()
	case s.method == methodFGM:
		result.Epsilon = r.epsilon
		result.Bound = fastGradientBound(alpha, r.epsilon, w.n, result.Iterations, result.Upper)
	case s.method == methodBlahutArimoto && result.Iterations > 0:
		result.Bound = math.Log(float64(w.n)) / float64(result.Iterations)
	}
	return result, err
}

func checkCapacity(alpha float64, s settings) error {
	if err := checkOrder(alpha); err != nil {
		return err
	}
	switch {
	case s.composition != nil:
		return errors.New("a capacity takes no composition: with the input fixed, ask for the Augustin information")
	case s.method == methodFGM && len(s.budgets) > 0:
		return errors.New("the method fgm takes no budget or other input constraint: use auto or blahut-arimoto")
	case s.method == methodFGM && (alpha < 0.5 || alpha >= 1):
		return outOfRange(s.method, "[1/2, 1)", alpha)
	case s.method == methodBlahutArimoto && (alpha <= 0.5 || alpha > 1):
		return outOfRange(s.method, "(1/2, 1]", alpha)
	}
	return nil
}

func outOfRange(method, interval string, alpha float64) error {
	return fmt.Errorf("the method %s needs an order alpha in %s, not %g: the method auto takes every order", method, interval, alpha)
}

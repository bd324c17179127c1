package solverlib

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/simplex"
)

// projectedGradient climbs from x, where the objective stands, by the spectral
// projected gradient method: Barzilai-Borwein lengths and a non-monotone search.
// It returns early once Newton steps look cheaper.
func projectedGradient(o *renyiObjective, x []float64) error {
	r, n := o.run, o.n
	next, move, gradient := make([]float64, n), make([]float64, n), make([]float64, n)
	at := o.current()
	recent := slices.Repeat([]float64{at.value}, 10)
	length := min(1, r.alpha)
	var widths []float64
	for !r.done() {
		if widths = append(widths, r.upper-r.lower); newtonPays(r, x, widths) {
			return nil
		}
		// A letter outside the support of the centre can have an infinite slope.
		for j, slope := range at.gradient {
			if gradient[j] = slope; slope > steepestSlope {
				gradient[j] = steepestSlope
			}
		}
		herm.Combine(move, 1, x, length, gradient)
		simplex.Project(move, next)
		herm.Axpy(move, -1, x)

		gain, reference := herm.Dot(gradient, move), slices.Min(recent)-at.noise
		for try := 0; ; try++ {
			floats.AddTo(next, x, move)
			simplex.Normalise(next)
			var err error
			if at, err = o.evaluate(next); err != nil {
				return err
			}
			if at.value >= reference+1e-4*gain {
				break
			}
			if try == 20 {
				return nil
			}
			floats.Scale(0.4, move)
			gain *= 0.4
		}
		copy(x, next)
		recent[len(widths)%len(recent)] = at.value
		r.record(at.value, o.bound)

		length = 1e6
		if curvature := gain - herm.Dot(at.gradient, move); curvature > 0 {
			length = min(max(herm.Dot(move, move)/curvature, 1e-12), length)
		}
	}
	return nil
}

const steepestSlope = 100

// newtonPays compares the cost of a Newton solve on the letters in use with that
// of the first-order steps still needed, at the rate at which the widths have been falling.
func newtonPays(r *run, x []float64, widths []float64) bool {
	const newtonSteps, warmUp = 12, 6
	steps := len(widths) - 1
	count := r.n
	if steps >= warmUp {
		count = countPositive(x)
	}
	count = min(count, mostLetters(r.oracle))
	gradient := r.oracle.GradientCost()
	price := newtonSteps * (1 + newtonCost(r.oracle, count, count)/gradient) // in gradients
	if steps < warmUp {
		return price < 4*newtonSteps
	}
	span := max(warmUp, steps/2)
	fall := math.Log(widths[steps-span] / widths[steps])
	if !(fall > 0) {
		return float64(steps) > min(price/4, 300)
	}
	needed := math.Log(widths[steps]/r.aimedWidth()) / fall * float64(span)
	return needed > price && float64(steps) > min(price/16, 2000)
}

package solverlib

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/memory"
)

// descent is the workspace of [mean.solve].
type descent struct {
	origin, direction []float64
	lastResidual      []float64
	matrix            []float64
}

// solve finds the mean of p at any order, by minimising the convex
//
//	Ψ(u) = α·log f(exp u) − p·u,  whose gradient is tilted − p.
//
// It takes the paper's step with a Barzilai-Borwein length, or Newton's where that
// is cheaper. It stops at a residual within the tolerance, or at round-off.
func (m *mean) solve(p, guess []float64, tolerance float64) error {
	if err := m.begin(p, guess); err != nil {
		return err
	}
	alpha := m.run.alpha
	length := 2 * alpha / (1 + alpha) // the best fixed one: the curvatures lie between 1 and 1/α
	newtonFrom := m.firstOrderSteps()
	recent := slices.Repeat([]float64{m.potential()}, 8)
	best, lowest, idle, cautious := math.Inf(1), m.potential(), 0, false
	for step := 0; ; step++ {
		spread := m.spread()
		if m.observe != nil && m.observe() || m.observe == nil && spread <= tolerance {
			return nil
		}
		if idle++; m.distance < 0.8*best || m.potential() < lowest-m.potentialNoise() {
			best, lowest, idle = min(best, m.distance), min(lowest, m.potential()), 0
		}
		newton := step >= newtonFrom
		if newton && (idle > 2 || step > newtonFrom+100) || idle > 30 || step > 100_000 {
			return m.polish(newton)
		}

		m.direction = append(m.direction[:0], m.residual...)
		reference := slices.Max(recent)
		if newton {
			reference = m.potential()
			if err := m.newtonDirection(cautious); err != nil {
				return err
			}
		} else {
			floats.Scale(length, m.direction)
		}
		m.lastResidual = append(m.lastResidual[:0], m.residual...)
		cut, err := m.search(reference)
		if err != nil {
			return err
		}
		cautious = cut && !cautious
		recent[step%len(recent)] = m.potential()
		length = m.spectralLength()
	}
}

// firstOrderSteps returns how many to take before turning to Newton's.
func (m *mean) firstOrderSteps() int {
	o, alpha := m.run.oracle, m.run.alpha
	if memory.Check("a Newton step", newtonBytes(o, len(m.letters), min(len(m.letters), o.Width()))) != nil {
		return math.MaxInt
	}
	needed := 10 * math.Sqrt(max(alpha, 1/alpha)-1)
	price := 4 * (1 + newtonCost(o, len(m.letters), min(len(m.letters), o.Width()))/o.GradientCost())
	if price < needed {
		return 0
	}
	return int(min(price, 2000))
}

func (m *mean) potential() float64 {
	sum := -m.beta * m.point.Information
	for _, j := range m.letters {
		sum -= m.p[j] * (m.u[j] - m.logP[j])
	}
	return sum
}

func (m *mean) potentialNoise() float64 {
	return math.Abs(m.beta)*(m.point.Error+m.sumError(m.information)) + 16*ulp*(1+m.run.ceiling())
}

// slope returns the derivative of Ψ along the direction.
func (m *mean) slope() float64 {
	sum := 0.0
	for _, j := range m.letters {
		sum += (m.tilted[j] - m.p[j]) * m.direction[j]
	}
	return sum
}

// search backtracks along the direction, and leaves in it the step taken.
func (m *mean) search(reference float64) (cut bool, err error) {
	m.origin = append(m.origin[:0], m.u...)
	slope, noise := min(m.slope(), 0), m.potentialNoise()
	for try := 0; ; try++ {
		herm.Combine(m.u, 1, m.origin, 1, m.direction)
		if err := m.evaluate(); err != nil {
			return false, err
		}
		if m.potential() <= reference+1e-4*slope+noise || try == 40 {
			return try > 0, nil
		}
		floats.Scale(0.4, m.direction)
		slope *= 0.4
	}
}

// spectralLength returns the inverse of the curvature along the last step, in the metric of p.
func (m *mean) spectralLength() float64 {
	var along, change float64
	for _, j := range m.letters {
		fall := m.lastResidual[j] - m.residual[j]
		along += m.p[j] * m.direction[j] * fall
		change += m.p[j] * fall * fall
	}
	alpha := m.run.alpha
	if !(along > 0 && change > 0) {
		return min(alpha, 1)
	}
	return min(max(along/change, min(alpha, 1)), max(alpha, 1))
}

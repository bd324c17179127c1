package solverlib

import (
	"math"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/simplex"
)

// pdhg is the primal-dual hybrid gradient method of He, Saunderson and Fawzi, for
// the most I_A(p) under A·p ≤ b. A − b is the region's rows times their units.
type pdhg struct {
	*run
	mean                *mean
	p, logP, gradient   []float64
	lambda, previous    []float64
	next, logNext       []float64 // p⁺
	ahead, nextLambda   []float64 // λ̄ and λ⁺
	theta, tau, gamma   float64
	units               []float64
	scaled              []float64 // λ for the region's scaled rows
	fixedPointTolerance float64
}

func primalDual(r *run) error {
	k := len(r.region.Rows)
	m := &pdhg{run: r, mean: newMean(r), tau: 10, gamma: 10, fixedPointTolerance: min(1e-9, r.tolerance),
		next: r.allowedInput(nil), logNext: make([]float64, r.n), gradient: make([]float64, r.n),
		p: make([]float64, r.n), logP: make([]float64, r.n), lambda: make([]float64, k), previous: make([]float64, k),
		ahead: make([]float64, k), nextLambda: make([]float64, k), scaled: make([]float64, k)}
	for _, scale := range r.region.Scales {
		// The first steps suit costs near 1, so costs far from that are taken in other units.
		m.units = append(m.units, min(max(scale, 0.25), 16))
	}
	herm.Log(m.logNext, m.next)
	err := m.mean.fixedPoint(m.next, m.gradient, m.fixedPointTolerance)
	for err == nil {
		if m.accept(); r.done() {
			break
		}
		err = m.search()
	}
	return r.settleValue(m.mean, err)
}

// search grows the steps a little, and then shrinks them until the test passes.
func (m *pdhg) search() error {
	const growth, shrinkage, longest = 1.01, 0.75, 1e8
	m.theta = min(growth, longest/m.tau)
	m.tau, m.gamma = m.tau*m.theta, m.gamma*m.theta
	for {
		m.step()
		if err := m.mean.fixedPoint(m.next, m.gradient, m.fixedPointTolerance); err != nil {
			return err
		}
		if m.acceptable() || m.tau < 1e-100 {
			return nil
		}
		m.theta, m.tau, m.gamma = m.theta*shrinkage, m.tau*shrinkage, m.gamma*shrinkage
	}
}

// step sets λ̄ = λ + θ(λ − λ_prev), p⁺ ∝ p·exp(τ(g − Aᵀλ̄)) and λ⁺ = max(0, λ + γ(Ap⁺ − b)).
func (m *pdhg) step() {
	rows, scales := m.region.Rows, m.units
	herm.Combine(m.ahead, 1+m.theta, m.lambda, -m.theta, m.previous)
	herm.Combine(m.logNext, 1, m.logP, m.tau, m.gradient)
	for i, row := range rows {
		herm.Axpy(m.logNext, -m.tau*m.ahead[i]*scales[i], row)
	}
	simplex.Softmax(m.next, m.logNext)
	for i, row := range rows {
		m.nextLambda[i] = max(0, m.lambda[i]+m.gamma*scales[i]*herm.Dot(row, m.next))
	}
}

// acceptable tests I_A(p) + g·Δ − I_A(p⁺) ≤ KL(p⁺‖p)/τ + ‖λ⁺−λ̄‖²/(2γ) − (λ⁺−λ̄)·AΔ, where Δ = p⁺ − p.
func (m *pdhg) acceptable() bool {
	bend := herm.Dot(m.gradient, m.next) - m.mean.information // as I_A(p) = g·p
	room := 0.0
	for j, x := range m.next {
		if x > 0 {
			room += x * (m.logNext[j] - m.logP[j]) / m.tau
		}
	}
	for i, row := range m.region.Rows {
		change := m.nextLambda[i] - m.ahead[i]
		room += change*change/(2*m.gamma) - change*m.units[i]*(herm.Dot(row, m.next)-herm.Dot(row, m.p))
	}
	return bend <= room+m.mean.point.Error && !math.IsInf(room, 0)
}

func (m *pdhg) accept() {
	m.p, m.next, m.logP, m.logNext = m.next, m.p, m.logNext, m.logP
	m.previous, m.lambda, m.nextLambda = m.lambda, m.nextLambda, m.previous
	copy(m.gradient, m.mean.divergences)
	for i, scale := range m.units {
		m.scaled[i] = m.lambda[i] * scale
	}
	m.record(m.mean.information, m.certifyConstrained(m.mean, m.scaled))
}

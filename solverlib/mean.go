package solverlib

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/oracle"
	"petz/solverlib/internal/simplex"
)

// mean searches for the Augustin mean of an input p among the centres Q(q) of
// weights q = exp(u). Q(q) is the mean of the tilted input q·γ, so the search
// ends when that equals p.
type mean struct {
	run   *run
	beta  float64 // 1 − α
	point *oracle.Point
	// center is the point, or after polish the nudged one.
	center, nudged *oracle.Point

	p, logP []float64
	letters []int // those that p uses
	u       []float64

	divergences []float64
	information float64   // Σ p_j D_j, which is at least I_A(p)
	tilted      []float64 // q·γ
	residual    []float64 // log(p/tilted), and 0 off the letters
	distance    float64   // the total variation between p and tilted
	scratch     []float64

	// observe, if set, is called at each iterate, and ends the search by returning true.
	observe func() bool
	descent
}

func newMean(r *run) *mean {
	r.oracle.Sharpen(32 * (r.alpha - 1)) // which is how the lower bound magnifies round-off
	vector := func() []float64 { return make([]float64, r.n) }
	return &mean{run: r, beta: 1 - r.alpha, p: vector(), logP: vector(), u: vector(),
		divergences: vector(), tilted: vector(), residual: vector(), scratch: vector()}
}

// begin evaluates the weights p/γ for a guess of the divergences from the mean.
func (m *mean) begin(p, guess []float64) error {
	copy(m.p, p)
	herm.Log(m.logP, p)
	m.letters = m.letters[:0]
	for j, x := range p {
		if x > 0 {
			m.letters = append(m.letters, j)
		}
	}
	herm.Combine(m.u, 1, m.logP, m.beta, guess)
	return m.evaluate()
}

// hint writes the guess with which a nearby search should begin. At a small order
// the divergences magnify an error in the weights, so it is read from the weights.
func (m *mean) hint(guess []float64) {
	copy(guess, m.divergences)
	if m.beta > 0.5 {
		for _, j := range m.letters {
			guess[j] = m.point.Information + (m.u[j]-m.logP[j])/m.beta
		}
	}
}

func (m *mean) evaluate() error {
	r := m.run
	simplex.Softmax(m.tilted, m.u)
	m.point = r.writable(m.point)
	if err := m.point.EvaluateLog(r.ctx, m.u); err != nil {
		return err
	}
	r.gradients++
	m.center = m.point
	m.point.Divergences(m.divergences)
	m.information = herm.Dot(m.p, m.divergences)
	clear(m.residual)
	for j, divergence := range m.divergences {
		m.tilted[j] = min(0, m.u[j]-m.beta*(divergence-m.point.Information))
	}
	for _, j := range m.letters {
		m.residual[j] = m.logP[j] - m.tilted[j]
	}
	herm.Exp(m.tilted, m.tilted)
	m.distance = floats.Distance(m.p, m.tilted, 1) / 2
	return nil
}

// fixedPoint is the paper's iteration Q ← (Σ p_j W_j^α / Tr[W_j^α Q^(1−α)])^(1/α),
// which in the weights is u ← u + residual. For α > 1/2 it is a contraction, so it
// runs until a step is within the tolerance or, by round-off, no shorter than the last.
func (m *mean) fixedPoint(p, guess []float64, tolerance float64) error {
	if err := m.begin(p, guess); err != nil {
		return err
	}
	for last := math.Inf(1); ; {
		step := m.spread()
		if m.observe != nil {
			if m.observe() {
				return nil
			}
		} else if step < tolerance || !(step < last) {
			return nil
		}
		last = step
		herm.Axpy(m.u, 1, m.residual)
		if err := m.evaluate(); err != nil {
			return err
		}
	}
}

// spread returns the range of the residual, over the letters that weigh enough to move Q.
func (m *mean) spread() float64 {
	least, most := 0.0, 0.0
	for _, j := range m.letters {
		if m.p[j] > 1e-16 || m.tilted[j] > 1e-16 {
			least, most = min(least, m.residual[j]), max(most, m.residual[j])
		}
	}
	return most - least
}

// lowerBound returns the better of two bounds on I_A(p). Below α = 1,
//
//	I_A(p) ≥ I_R(q) − KL(p‖q)/β = Σ p_j D_j − KL(p‖tilted)/β.
//
// At every order I_A(tilted) = Σ tilted_j D_j, and two inputs at total variation
// δ differ in I_A by at most h(δ) + δ·log d, for the binary entropy h.
func (m *mean) lowerBound() float64 {
	roundOff := m.point.Error + m.point.Noise
	bound := 0.0
	if delta := m.distance + math.Abs(m.beta)*roundOff + 4*ulp; delta < 0.25 {
		bound = herm.Dot(m.tilted, m.divergences) - delta*(1-math.Log(delta)+m.run.ceiling())
	}
	if m.beta > 0.5 { // as the left side, since the divergences are noisy at a small order
		divergence := 0.0
		for _, j := range m.letters {
			divergence += m.p[j] * (m.logP[j] - m.u[j])
		}
		return m.point.Information - divergence/m.beta - m.point.Error - m.sumError(4+2*divergence+m.run.ceiling())
	}
	if m.beta > 0 {
		divergence := 0.0
		for _, j := range m.letters {
			if r := m.residual[j]; r > -1 {
				divergence += m.p[j] * (math.Expm1(-r) + r)
			} else {
				divergence += m.tilted[j] + m.p[j]*(r-1)
			}
		}
		bound = max(bound, m.information-divergence/m.beta)
	}
	return bound - roundOff - m.sumError(m.information)
}

// upperBound returns Σ p_j·ceilings[j]. Mixing a share δ of the maximally mixed state
// into Q costs δ and caps every divergence at log(d/δ), which tames the rarest letters.
func (m *mean) upperBound(ceilings []float64) float64 {
	const share = 1e-16
	bound, most := 2*share, math.Log(float64(m.run.oracle.MaxRank())/share)
	for _, j := range m.letters {
		bound += m.p[j] * min(ceilings[j], most)
	}
	return bound + m.sumError(bound)
}

// sumError bounds the round-off in a sum over the letters whose terms come to that size.
func (m *mean) sumError(size float64) float64 {
	return ulp * float64(16+len(m.letters)) / 4 * math.Abs(size)
}

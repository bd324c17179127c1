package oracle

import "petz/solverlib/internal/herm"

// Mixture is weights q with their S = Σ q_j W_j^α. S is linear in q, so a blend
// of two mixtures needs no pass over the states.
type Mixture struct {
	Weights []float64

	o         *Oracle
	sum       []float64
	roundings int // how many additions lie behind an entry of sum
}

// NewMixture returns a mixture to be set by Mix or Blend.
func (o *Oracle) NewMixture() *Mixture {
	return &Mixture{o: o, Weights: make([]float64, o.n), sum: make([]float64, o.width)}
}

// Mix computes S from Weights, which sum to one. It first zeroes the weights that
// cannot show in S, since the pass skips those.
func (m *Mixture) Mix() {
	least := 1e-290
	if m.o.rows == nil {
		least = 1e-20 / float64(m.o.n)
	}
	m.roundings = 0
	for j, weight := range m.Weights {
		if weight < least {
			m.Weights[j] = 0
		} else {
			m.roundings++
		}
	}
	m.o.mix(m.sum, m.Weights)
}

func (o *Oracle) mix(dst, weights []float64) {
	if o.kets != nil {
		o.kets.Mix(dst, weights)
	} else {
		herm.Mix(dst, o.powers, weights)
	}
}

// Blend sets m to τ·a + (1−τ)·b.
func (m *Mixture) Blend(tau float64, a, b *Mixture) {
	herm.Combine(m.Weights, tau, a.Weights, 1-tau, b.Weights)
	herm.Combine(m.sum, tau, a.sum, 1-tau, b.sum)
	m.roundings = max(a.roundings, b.roundings) + 4
	if m.roundings > m.o.n+256 { // a long chain of blends starts afresh
		total := 0.0
		for _, weight := range m.Weights {
			total += weight
		}
		herm.Combine(m.Weights, 1/total, m.Weights, 0, m.Weights)
		m.Mix()
	}
}

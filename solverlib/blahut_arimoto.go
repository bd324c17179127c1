package solverlib

import (
	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/simplex"
)

// blahutArimoto repeats p_j ∝ p_j·exp D(W_j‖Q*(p)) from the uniform input, where
// Q*(p) is the Augustin mean.
func blahutArimoto(r *run) error {
	m, trend := newMean(r), newTrend(r.n)
	p, logP := make([]float64, r.n), make([]float64, r.n)
	for {
		simplex.Softmax(p, logP)
		if err := m.fixedPoint(p, trend.next(), min(1e-9, r.tolerance)); err != nil {
			return err
		}
		upper := m.point.Upper()
		r.offerLower(m.lowerBound(), m.information, p)
		r.offerUpper(upper, m.point)
		if r.record(m.information, upper); r.done() {
			return nil
		}
		herm.Axpy(logP, 1, m.divergences)
		trend.add(m.divergences)
	}
}

// trend continues a smooth sequence of vectors by the cubic through its last four.
// Starting from there, most fixed points need one step.
type trend struct {
	differences [4][]float64 // the backward differences at the latest vector
	count       int
	guess       []float64
}

func newTrend(n int) *trend {
	t := &trend{guess: make([]float64, n)}
	for k := range t.differences {
		t.differences[k] = make([]float64, n)
	}
	return t
}

func (t *trend) add(v []float64) {
	t.count = min(t.count+1, len(t.differences))
	for j, x := range v {
		for _, difference := range t.differences[:t.count] {
			difference[j], x = x, x-difference[j]
		}
	}
}

func (t *trend) next() []float64 {
	clear(t.guess)
	for _, difference := range t.differences[:t.count] {
		herm.Axpy(t.guess, 1, difference)
	}
	return t.guess
}

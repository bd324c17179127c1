package herm

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestFactorRebuildsAndDiagonalises(t *testing.T) {
	for d := 1; d < 12; d++ {
		p, q, r := make([]float64, d*d), make([]float64, d*d), make([]float64, d*d)
		rng := rand.New(rand.NewPCG(1, 2))
		for i := range p {
			p[i] = rng.NormFloat64()
		}
		e := NewEigen(d)
		if err := e.Factor(p); err != nil {
			t.Fatal(err)
		}
		e.Apply(q, e.Values)
		e.Rotate(r, p)
		for i, w := range e.Values {
			r[i*d+i] -= w
		}
		for i := range p {
			if math.Abs(p[i]-q[i])+math.Abs(r[i]) > 1e-13 {
				t.Fatal(d, i, p[i], q[i], r[i])
			}
		}
	}
}

package solverlib

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
)

// supportOverlap returns λ_max(Σ q_j Π_j), where Π_j projects on the support of W_j.
func (w *Channel) supportOverlap(ctx context.Context, q []float64) (float64, error) {
	if w.kind == KindClassical {
		return slices.Max(w.classicalSupports(q)), nil
	}
	d, sum := w.d, []float64(nil)
	switch {
	case w.kind == KindMixed:
		sum = w.mixedSupports(ctx, q)
	case w.n < d: // the Gram matrix of the kets √q_j·ψ_j has the same eigenvalues
		d, sum = w.n, make([]float64, w.n*w.n)
		gram := make([]complex128, d*d)
		herm.Inner(gram, w.kets, w.kets, w.d)
		for i := range gram {
			gram[i] *= complex(math.Sqrt(q[i/d])*math.Sqrt(q[i%d]), 0)
		}
		herm.Pack(sum, gram, d)
	default:
		sum = make([]float64, d*d)
		herm.Outer(sum, w.kets, q, d)
	}
	eigen := herm.NewEigen(d).WithContext(ctx)
	if err := eigen.FactorValues(sum); err != nil {
		return 0, err
	}
	return eigen.Values[d-1], ctx.Err()
}

// classicalSupports returns the diagonal of Σ q_j Π_j.
func (w *Channel) classicalSupports(q []float64) []float64 {
	sum := make([]float64, w.d)
	for j := range q {
		for k, x := range w.rows[j*w.d:][:w.d] {
			if x > 0 {
				sum[k] += q[j]
			}
		}
	}
	return sum
}

// mixedSupports returns Σ q_j Π_j, packed. It is unfinished if ctx has ended.
func (w *Channel) mixedSupports(ctx context.Context, q []float64) []float64 {
	sum, projector, ones := make([]float64, w.d*w.d), make([]float64, w.d*w.d), slices.Repeat([]float64{1}, w.d)
	for j, spectrum := range w.spectra {
		if q[j] > 0 && ctx.Err() == nil {
			spectrum.Apply(projector, ones[:len(spectrum.Values())])
			herm.Axpy(sum, q[j], projector)
		}
	}
	return sum
}

// withinSupports projects s on the space in which all the letters marked 1 have support.
// It returns the zero State if nothing is left. Kets share a support only if they are
// one, so for a pure channel it returns s.
func (w *Channel) withinSupports(ctx context.Context, marked []float64, s State) (State, error) {
	everywhere := floats.Sum(marked) * (1 - roundOff(w.d))
	switch w.kind {
	case KindPure:
		return s, nil
	case KindClassical:
		diagonal := make([]float64, w.d)
		s.populations(diagonal)
		for k, count := range w.classicalSupports(marked) {
			if count < everywhere {
				diagonal[k] = 0
			}
		}
		if left := floats.SumCompensated(diagonal); left > ulp {
			floats.Scale(1/left, diagonal)
			return State{d: w.d, diagonal: diagonal}, nil
		}
		return State{}, nil
	}
	eigen := herm.NewEigen(w.d).WithContext(ctx)
	if err := eigen.Factor(w.mixedSupports(ctx, marked)); err != nil || eigen.Values[0] >= everywhere {
		return s, err
	}
	values, vectors := s.eigenpairs()
	outside, left := make([]complex128, w.d), 0.0
	for k := 0; k < w.d && eigen.Values[k] < everywhere; k++ {
		eigen.Vector(outside, k)
		for vector := range slices.Chunk(vectors, w.d) {
			cmplxs.AddScaled(vector, -cmplxs.Dot(outside, vector), outside)
		}
	}
	for i, z := range vectors {
		left += values[i/w.d] * squared(z)
	}
	if left <= ulp {
		return State{}, nil
	}
	projected, err := gatherMatrices(ctx, 1, w.d, func(_ int, packed []float64) error {
		herm.Outer(packed, vectors, values, w.d)
		return nil
	})
	if err != nil {
		return State{}, err
	}
	return projected.State(0), nil
}

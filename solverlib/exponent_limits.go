package solverlib

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"petz/solverlib/internal/herm"
)

// floor bounds C_0 from below. With Π_j the projector on the support of W_j, every q gives
//
//	I_A(p) ≥ −log λ_max(Σ q_j Π_j) − KL(p‖q)    at every order.
//
// For a free input the best q is p. Otherwise it is p tilted by the divergences from the centre.
func (f *orderFamily) floor(ctx context.Context, solved Result) (float64, error) {
	p := solved.Input
	crowding, err := f.w.supportOverlap(ctx, p)
	if err != nil {
		return 0, err
	}
	floor, allowance := -math.Log(crowding), 8*roundOff(f.w.d+f.w.n)
	if f.composition == nil && len(f.budgets) == 0 || floor <= allowance {
		return floor - allowance, nil
	}
	q := make([]float64, len(p))
	for j := range p {
		if p[j] == 0 {
			continue
		}
		divergence, err := Divergence(f.w.State(j), solved.Center, solved.Alpha)
		if err != nil || ctx.Err() != nil || !finite(divergence) {
			return floor - allowance, ctx.Err()
		}
		q[j] = p[j] * math.Exp((1-solved.Alpha)*divergence)
	}
	floats.Scale(1/floats.SumCompensated(q), q)
	if crowding, err = f.w.supportOverlap(ctx, q); err != nil {
		return 0, err
	}
	tilted := -math.Log(crowding)
	for j := range p {
		if p[j] > 0 {
			tilted -= p[j] * math.Log(p[j]/q[j])
		}
	}
	return max(floor, tilted) - allowance, nil
}

// supportOverlap returns λ_max(Σ q_j Π_j).
func (w *Channel) supportOverlap(ctx context.Context, q []float64) (float64, error) {
	if w.kind == KindClassical {
		sums := make([]float64, w.d)
		for i, x := range w.rows {
			if x > 0 {
				sums[i%w.d] += q[i/w.d]
			}
		}
		return slices.Max(sums), nil
	}
	d := w.d
	if w.kind == KindPure {
		d = min(w.d, w.n)
	}
	sum := make([]float64, d*d)
	switch {
	case d < w.d: // the Gram matrix of the kets √q_j·ψ_j has the same eigenvalues
		gram := make([]complex128, d*d)
		herm.Inner(gram, w.kets, w.kets, w.d)
		for i := range gram {
			gram[i] *= complex(math.Sqrt(q[i/d])*math.Sqrt(q[i%d]), 0)
		}
		herm.Pack(sum, gram, d)
	case w.kind == KindPure:
		herm.Outer(sum, w.kets, q, d)
	default:
		projector, ones := make([]float64, d*d), slices.Repeat([]float64{1}, d)
		for j, spectrum := range w.spectra {
			if q[j] > 0 && ctx.Err() == nil {
				spectrum.Apply(projector, ones[:len(spectrum.Values())])
				herm.Axpy(sum, q[j], projector)
			}
		}
	}
	eigen := herm.NewEigen(d)
	if err := eigen.FactorValues(sum); err != nil {
		return 0, err
	}
	return eigen.Values[d-1], ctx.Err()
}

// ceiling bounds s·C_α at every order. By Jensen's inequality s·D_α(W‖Q) ≤ D_1(Q‖W),
// so the upper bound of C_α holds for s·C_α with these reversed divergences, which
// makes it finite only where the centre lies in the support of the states.
func (f *orderFamily) ceiling(ctx context.Context, solved Result) (float64, error) {
	mean, most := 0.0, math.Inf(-1)
	for j := range f.w.n {
		if f.composition != nil && f.composition[j] == 0 {
			continue
		}
		penalty := 0.0
		for i, b := range f.budgets {
			if excess := b.cost[j] - b.limit; excess != 0 && solved.Multipliers[i] != 0 {
				penalty += slope(solved.Alpha) * solved.Multipliers[i] * excess
			}
		}
		if math.IsInf(penalty, 1) {
			continue // the budget rules this letter out
		}
		reversed, err := Divergence(solved.Center, f.w.State(j), 1)
		if err != nil || ctx.Err() != nil || !finite(reversed-penalty) {
			return math.Inf(1), ctx.Err()
		}
		mean, most = mean+solved.Input[j]*reversed, max(most, reversed-penalty)
	}
	if f.composition != nil {
		most = mean
	}
	return most + 64*roundOff(f.w.d)*(1+math.Abs(most)), nil
}

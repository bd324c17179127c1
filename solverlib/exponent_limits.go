package solverlib

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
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

// ceiling bounds s·C_α at every order. By Jensen's inequality s·D_α(W‖Q) ≤ D_1(Q‖W),
// so the upper bound of C_α holds for s·C_α with these reversed divergences. They
// are finite only within the support of every state, so Q is the centre cut down to that.
func (f *orderFamily) ceiling(ctx context.Context, solved Result) (float64, error) {
	penalties, admitted := make([]float64, f.w.n), make([]float64, f.w.n)
	for j := range penalties {
		for i, b := range f.budgets {
			if excess := b.cost[j] - b.limit; excess != 0 && solved.Multipliers[i] != 0 {
				penalties[j] += slope(solved.Alpha) * solved.Multipliers[i] * excess
			}
		}
		if !math.IsInf(penalties[j], 1) && (f.composition == nil || f.composition[j] > 0) {
			admitted[j] = 1
		}
	}
	center, err := f.w.withinSupports(ctx, admitted, solved.Center)
	if err != nil || center.d == 0 {
		return math.Inf(1), err
	}
	mean, most := 0.0, math.Inf(-1)
	for j, penalty := range penalties {
		if admitted[j] == 0 {
			continue
		}
		reversed, err := Divergence(center, f.w.State(j), 1)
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

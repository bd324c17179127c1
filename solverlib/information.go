package solverlib

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/memory"
)

// RenyiInformation returns the Petz-Rényi information of the input p at order alpha > 0,
//
//	I_R(p) = α/(α−1) · log Tr (Σ p_j W_j^α)^(1/α),
//
// which at alpha = 1 is the Holevo information. With no bracket to widen, it returns
// an error where a large order would let round-off move the value by over 1e-6.
func RenyiInformation(ctx context.Context, w *Channel, alpha float64, p []float64) (float64, error) {
	s, err := configure(w, []Option{Tolerance(1e-12)})
	if err != nil {
		return 0, err
	}
	if err := checkOrder(alpha); err != nil {
		return 0, err
	}
	if p, err = distribution("the input", p, w.n); err != nil {
		return 0, err
	}
	r, err := newRun(ctx, w, alpha, s)
	if err != nil {
		return 0, err
	}
	point := r.oracle.NewPoint()
	if err := point.Evaluate(ctx, p); err != nil {
		return 0, err
	}
	if doubt := point.Error + r.oracle.HiddenInformation(); doubt > 1e-6 {
		return 0, fmt.Errorf("at order %g the states are so close to linearly dependent that round-off leaves the Rényi information, about %.3g, uncertain by %.1g",
			alpha, point.Information, doubt)
	}
	return max(point.Information, 0), nil
}

// Divergence returns the Petz-Rényi divergence of order alpha > 0,
//
//	D(ρ‖σ) = log Tr[ρ^α σ^(1−α)] / (α−1),
//
// which at alpha = 1 is the relative entropy. It is +Inf for orthogonal states,
// and from alpha = 1 on whenever ρ reaches outside the support of σ.
func Divergence(rho, sigma State, alpha float64) (float64, error) {
	if err := checkOrder(alpha); err != nil {
		return 0, err
	}
	if rho.d == 0 || sigma.d == 0 {
		return 0, errors.New("a divergence needs two states, and got an empty State")
	}
	if rho.d != sigma.d {
		return 0, fmt.Errorf("a divergence needs states of one dimension, not %d and %d", rho.d, sigma.d)
	}
	pairs, outside, err := pairUp(rho, sigma)
	if err != nil {
		return 0, err
	}
	beta := 1 - min(alpha, 1e300)
	if len(pairs) == 0 || outside > 0 && beta <= 0 {
		return math.Inf(1), nil
	}
	// The trace is Σ weight·exp(−β·logRatio). Near 1 it is summed as its difference from 1.
	entropy, excess, top := 0.0, -outside, math.Inf(-1)
	for _, pair := range pairs {
		entropy += pair.weight * pair.logRatio
		excess += pair.weight * math.Expm1(-beta*pair.logRatio)
		top = max(top, math.Log(pair.weight)-beta*pair.logRatio)
	}
	if beta == 0 {
		return max(entropy, 0), nil
	}
	if math.Abs(excess) < 0.5 {
		return max(-math.Log1p(excess)/beta, 0), nil
	}
	sum := 0.0
	for _, pair := range pairs {
		sum += math.Exp(math.Log(pair.weight) - beta*pair.logRatio - top)
	}
	return max(-(top+math.Log(sum))/beta, 0), nil
}

// eigenPair joins an eigenpair (λ, u) of ρ with one (μ, v) of σ.
type eigenPair struct {
	weight   float64 // λ·|⟨u|v⟩|²
	logRatio float64 // log(λ/μ)
}

// pairUp returns the pairs of positive weight, and the weight of ρ outside the support of σ.
func pairUp(rho, sigma State) (pairs []eigenPair, outside float64, err error) {
	add := func(lambda, mu, overlap float64) {
		switch weight := lambda * overlap; {
		case mu == 0:
			outside += weight
		case weight > 0:
			pairs = append(pairs, eigenPair{weight, math.Log(lambda) - math.Log(mu)})
		}
	}
	p, rhoDiagonal := rho.probabilities()
	q, sigmaDiagonal := sigma.probabilities()
	if rhoDiagonal && sigmaDiagonal {
		for a := range p {
			add(p[a], q[a], 1)
		}
		return pairs, outside, nil
	}
	d := rho.d
	if err := memory.Check("the divergence", 48*float64(d)*float64(rho.rank()+sigma.rank())); err != nil {
		return nil, 0, err
	}
	lambdas, us := rho.eigenpairs()
	mus, vs := sigma.eigenpairs()
	overlaps := make([]complex128, len(lambdas)*len(mus))
	herm.Inner(overlaps, us, vs, d)
	noise := roundOff(d) // in an amplitude
	for k, lambda := range lambdas {
		u, rest := us[k*d:(k+1)*d], 0.0
		for a, mu := range mus {
			overlap := overlaps[k*len(mus)+a]
			if squared(overlap) > noise*noise {
				add(lambda, mu, squared(overlap))
			}
			if len(mus) < d {
				cmplxs.AddScaled(u, -cmplx.Conj(overlap), vs[a*d:(a+1)*d])
			}
		}
		if len(mus) < d {
			for _, z := range u {
				rest += squared(z)
			}
			add(lambda, 0, rest)
		}
	}
	if outside <= noise { // like an eigenvalue of that size
		outside = 0
	}
	return pairs, outside, nil
}

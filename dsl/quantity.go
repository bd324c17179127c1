package dsl

import (
	"context"
	"slices"

	"petz/dsl/host"
	"petz/solverlib"
)

// Capacity is the Petz-Augustin capacity of order alpha > 0, min_Q max_j D(W_j‖Q), with a
// certified bracket and the best input. Order 1 gives the Holevo capacity, and Shannon's
// for a classical channel.
//
//	W := CQ(Ket(1, 0), Ket(1, 1)).Then(Depolarizing(0.1))
//	Capacity(W, 0.6)
func Capacity(w Channel, alpha float64, options ...Option) Result {
	solve := func(ctx context.Context, o ...solverlib.Option) (solverlib.Result, error) {
		return solverlib.Capacity(ctx, w.get(), alpha, o...)
	}
	return solveOne("capacity", options, solve).comparable(solve, options)
}

// AugustinInformation is the Petz-Augustin information of the input p,
// min_Q Σ p[j]·D(W_j‖Q). The result's Center is the Q that attains it, the Augustin mean.
//
//	AugustinInformation(ZChannel(0.5), 0.6, []float64{0.5, 0.5})
func AugustinInformation(w Channel, alpha float64, p []float64, options ...Option) Result {
	p = slices.Clone(p) // Convergence solves it again
	solve := func(ctx context.Context, o ...solverlib.Option) (solverlib.Result, error) {
		return solverlib.AugustinInformation(ctx, w.get(), alpha, p, o...)
	}
	return solveOne("Augustin information", options, solve).comparable(solve, options)
}

// RenyiInformation is the Petz-Rényi information of the input p in nats,
// α/(α−1)·log Tr(Σ p[j]·W_j^α)^(1/α). It is a plain number, since it needs no iteration.
//
//	RenyiInformation(ZChannel(0.5), 0.6, []float64{0.5, 0.5})
func RenyiInformation(w Channel, alpha float64, p []float64) float64 {
	return must(solverlib.RenyiInformation(host.Current().Context(), w.get(), alpha, p))
}

// Divergence is the Petz-Rényi divergence in nats, log Tr[ρ^α σ^(1−α)]/(α−1), and the
// relative entropy at α = 1. It may be +Inf.
//
//	Divergence(Ket(1, 0), Bloch(0, 0, 0), 0.6) // log 2
func Divergence(rho, sigma State, alpha float64) float64 {
	return must(solverlib.Divergence(rho.get(), sigma.get(), alpha))
}

// RandomCoding is the random-coding exponent at a rate in nats: the supremum of
// (1−α)/α·(C_α − rate) over α in [1/2, 1]. It takes a Composition or budgets.
//
//	RandomCoding(BSC(0.1), 0.2)
func RandomCoding(w Channel, rate float64, options ...Option) Result {
	return solveOne("random-coding exponent", options, func(ctx context.Context, o ...solverlib.Option) (solverlib.Result, error) {
		return solverlib.RandomCoding(ctx, w.get(), rate, o...)
	})
}

// SpherePacking is the sphere-packing exponent: RandomCoding's supremum over all α in
// (0, 1]. It is +Inf at rates below C_0, the capacity's limit at order 0.
//
//	SpherePacking(BSC(0.1), 0.05)
func SpherePacking(w Channel, rate float64, options ...Option) Result {
	return solveOne("sphere-packing exponent", options, func(ctx context.Context, o ...solverlib.Option) (solverlib.Result, error) {
		return solverlib.SpherePacking(ctx, w.get(), rate, o...)
	})
}

// CriticalRate is the rate in nats above which the two exponents agree. It is a slope, so
// its default tolerance is 1e-5, and its bracket assumes that the curve bends one way
// near α = 1/2. It takes a Composition or budgets.
//
//	CriticalRate(BSC(0.1))
func CriticalRate(w Channel, options ...Option) Result {
	return solveOne("critical rate", options, func(ctx context.Context, o ...solverlib.Option) (solverlib.Result, error) {
		return solverlib.CriticalRate(ctx, w.get(), o...)
	})
}

// CutoffRate is the capacity of order 1/2, which is also the random-coding exponent at
// rate 0. It takes a Composition or budgets.
//
//	CutoffRate(BSC(0.1))
func CutoffRate(w Channel, options ...Option) Result {
	return solveOne("cutoff rate", options, func(ctx context.Context, o ...solverlib.Option) (solverlib.Result, error) {
		return solverlib.CutoffRate(ctx, w.get(), o...)
	})
}

package dsl

import (
	"cmp"
	"fmt"
	"slices"

	"petz/solverlib"
)

// An Option adjusts a solve. Without any, the method is Auto, and it stops at a bracket
// 1e-9 nats wide. Of two that set the same thing the later wins, but budgets add up.
//
//	for _, method := range []Option{Auto(), FGM(1e-9), BlahutArimoto()} {
//		fmt.Println(method, Capacity(ZChannel(0.5), 0.6, method, Tolerance(1e-6)).Iterations)
//	}
type Option struct {
	option solverlib.Option
	name   string
	role   role
}

// A role is what an option means for the comparison of runs in Convergence.
type role int

const (
	tunes       role = iota
	constrains       // it changes the true value
	picksMethod      // it changes the run's name
	balances         // likewise, and the result does not tell
)

func (o Option) get() solverlib.Option {
	if o.option == nil {
		fail("an Option is empty: make one with Tolerance, Budget, FGM or their like")
	}
	return o.option
}

// Auto selects the default method, which takes every order α > 0 and budgets.
//
//	Capacity(Trine(), 0.3, Auto())
func Auto() Option { return Option{solverlib.Auto(), "Auto()", picksMethod} }

// FGM selects the paper's universal fast gradient method, with accuracy parameter
// epsilon. It takes α in [1/2, 1), and no budgets.
//
//	Capacity(RandomChannel(16, 4, 1), 0.6, FGM(1e-9), Iterations(200))
func FGM(epsilon float64) Option {
	return Option{solverlib.FGM(epsilon), call("FGM", epsilon), picksMethod}
}

// BalancedFGM selects FGM with the ε that balances its error bound after T iterations,
// log(n)^(0.5/α)·T^(1−1.5/α). T is 1,000 unless Iterations sets it.
//
//	Capacity(RandomChannel(16, 4, 1), 0.6, BalancedFGM(), Iterations(200))
func BalancedFGM() Option { return Option{solverlib.BalancedFGM(), "BalancedFGM()", balances} }

// BlahutArimoto selects the paper's Blahut-Arimoto-type method, for α in (1/2, 1]. Under
// budgets it is the primal-dual hybrid gradient method.
//
//	Capacity(RandomChannel(16, 4, 1), 0.9, BlahutArimoto(), Iterations(200))
func BlahutArimoto() Option { return Option{solverlib.BlahutArimoto(), "BlahutArimoto()", picksMethod} }

// Tolerance stops a solve once its bracket is at most t nats wide. The default is 1e-9.
//
//	Capacity(ZChannel(0.5), 0.6, Tolerance(1e-12))
func Tolerance(t float64) Option { return Option{solverlib.Tolerance(t), call("Tolerance", t), tunes} }

// Iterations runs exactly count iterations, or at most that many if there is a Tolerance too.
//
//	Capacity(ZChannel(0.5), 0.6, BlahutArimoto(), Iterations(10))
func Iterations(count int) Option {
	return Option{solverlib.Iterations(count), call("Iterations", count), tunes}
}

// Budget admits only inputs p whose mean cost Σ p[j]·cost[j] is at most limit. It may be
// repeated. The result's Multipliers tell what a little more of each budget would gain.
//
//	Capacity(BSC(0.1), 1, Budget([]float64{0, 1}, 0.2)) // a 1 at most a fifth of the time
func Budget(cost []float64, limit float64) Option {
	return Option{solverlib.Budget(slices.Clone(cost), limit), fmt.Sprintf("Budget(%d costs, %v)", len(cost), limit), constrains}
}

// Composition makes an error exponent that of codes whose words all use the letters in
// the proportions p.
//
//	RandomCoding(ZChannel(0.2), 0.1, Composition([]float64{0.8, 0.2}))
func Composition(p []float64) Option {
	return Option{solverlib.Composition(slices.Clone(p)), fmt.Sprintf("Composition(%d letters)", len(p)), constrains}
}

// StartFrom starts Auto at the input p, such as the answer to a nearby problem.
//
//	W := RandomChannel(16, 4, 1)
//	Capacity(W, 0.61, StartFrom(Capacity(W, 0.6).Input))
func StartFrom(p []float64) Option {
	return Option{solverlib.StartFrom(slices.Clone(p)), fmt.Sprintf("StartFrom(%d letters)", len(p)), tunes}
}

// String names the option as it was made.
//
//	fmt.Println(FGM(1e-9))
func (o Option) String() string { return cmp.Or(o.name, "an empty Option") }

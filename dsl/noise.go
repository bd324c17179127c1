package dsl

import (
	"fmt"

	"petz/solverlib"
)

// A Noise is a quantum channel, to apply to a Channel's output states with Then.
//
//	for _, noise := range []Noise{Depolarizing(0.1), Dephasing(0.1), Erasure(0.1)} {
//		fmt.Println(noise, Capacity(Trine().Then(noise), 1).Bits())
//	}
type Noise struct {
	noise solverlib.Noise
	name  string
}

func (n Noise) get() solverlib.Noise {
	if n.name == "" {
		fail("the Noise is empty: make one with Depolarizing, Dephasing, AmplitudeDamping, Erasure or Kraus")
	}
	return n.noise
}

// Depolarizing is the noise ρ ↦ (1−p)ρ + p·I/d, in any dimension d.
//
//	Trine().Then(Depolarizing(0.1))
func Depolarizing(p float64) Noise {
	return Noise{must(solverlib.Depolarizing(p)), call("Depolarizing", p)}
}

// Dephasing is the noise that scales the off-diagonal entries by 1−p, in any dimension.
//
//	Trine().Then(Dephasing(0.5))
func Dephasing(p float64) Noise { return Noise{must(solverlib.Dephasing(p)), call("Dephasing", p)} }

// AmplitudeDamping is the noise under which a qubit's |1⟩ decays to |0⟩ with probability g.
// In a larger dimension it is optical loss: each photon is lost with probability g.
//
//	CQ(Ket(1, 0), Ket(0, 1)).Then(AmplitudeDamping(0.2))
func AmplitudeDamping(g float64) Noise {
	return Noise{must(solverlib.AmplitudeDamping(g)), call("AmplitudeDamping", g)}
}

// Erasure is the noise that, with probability p, replaces the state by a flag in a new,
// last dimension.
//
//	Trine().Then(Erasure(0.25))
func Erasure(p float64) Noise { return Noise{must(solverlib.Erasure(p)), call("Erasure", p)} }

// Kraus is the noise ρ ↦ Σ K ρ K*, for operators K with Σ K*K = I. They need not be square.
//
//	flip := Kraus([][]complex128{{0.8, 0}, {0, 0.8}}, [][]complex128{{0, 0.6}, {0.6, 0}})
//	Trine().Then(flip)
func Kraus(operators ...[][]complex128) Noise {
	return Noise{must(solverlib.Kraus(operators...)), fmt.Sprintf("Kraus(%d operators)", len(operators))}
}

// String names the noise as it was made.
//
//	fmt.Println(Dephasing(0.5))
func (n Noise) String() string {
	if n.name == "" {
		return "an empty Noise"
	}
	return n.name
}

func call(function string, argument any) string { return fmt.Sprintf("%s(%v)", function, argument) }

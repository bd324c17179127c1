package dsl

import (
	"petz/dsl/host"
	"petz/dsl/internal/view"
	"petz/solverlib"
)

// A State is a density matrix. It never changes.
//
//	var states []State
//	for k := range 3 {
//		states = append(states, Basis(3, k))
//	}
//	CQ(states...)
type State struct{ state solverlib.State }

func newState(s solverlib.State, err error) State { return State{must(s, err)} }

func (s State) get() solverlib.State {
	if s.state.Dim() == 0 {
		fail("the State is empty: make one with Ket, Density, Bloch, Basis or Coherent")
	}
	return s.state
}

// Ket is the pure state with these amplitudes, which it normalises. Constants such as 1,
// 0.5 and 1i fit as they are; a float64 variable x is written complex(x, 0).
//
//	Ket(1, 1i) // (|0⟩ + i|1⟩)/√2
func Ket(amplitudes ...complex128) State { return newState(solverlib.Ket(amplitudes...)) }

// Density is the state with this matrix, which must be Hermitian and positive
// semidefinite, with trace one.
//
//	Density([][]complex128{{0.7, 0.2i}, {-0.2i, 0.3}})
func Density(matrix [][]complex128) State { return newState(solverlib.Density(matrix)) }

// Bloch is the qubit state (I + xX + yY + zZ)/2. The vector's length is at most 1.
//
//	Bloch(0.6, 0, 0.6)
func Bloch(x, y, z float64) State { return newState(solverlib.Bloch(x, y, z)) }

// Basis is the state |k⟩ of dimension d, for k from 0 to d−1.
//
//	Basis(3, 0)
func Basis(d, k int) State { return newState(solverlib.Basis(d, k)) }

// Coherent is the coherent state |z⟩, of mean photon number |z|², in the Fock states
// |0⟩ to |cutoff−1⟩. A cutoff that loses noticeable weight fails, and names one that would do.
//
//	CQ(Coherent(0, 20), Coherent(1, 20)) // on-off keying
func Coherent(z complex128, cutoff int) State { return newState(solverlib.Coherent(z, cutoff)) }

// Mix is the mixture Σ weights[i]·states[i]. The weights sum to one.
//
//	Mix([]float64{0.9, 0.1}, Ket(1, 0), Ket(1, 1))
func Mix(weights []float64, states ...State) State {
	return newState(solverlib.Mix(weights, each(states, State.get)...))
}

// Kron is the tensor product of states.
//
//	Kron(Ket(1, 0), Bloch(0, 0, 0.5))
func Kron(states ...State) State { return newState(solverlib.Kron(each(states, State.get)...)) }

// Dim is the state's dimension.
//
//	Ket(1, 0, 0).Dim() // 3
func (s State) Dim() int { return s.get().Dim() }

// Matrix is a copy of the density matrix. Measure takes such matrices as projectors.
//
//	Ket(1, 1).Matrix()[0][1] // 0.5
func (s State) Matrix() [][]complex128 {
	d := float64(s.Dim())
	check(solverlib.CheckMemory("the state's matrix", 16*d*d))
	return s.state.Matrix()
}

// Eigenvalues are the state's eigenvalues, the largest first.
//
//	Bloch(0, 0, 0.5).Eigenvalues() // 0.75, 0.25
func (s State) Eigenvalues() []float64 { return s.get().Eigenvalues() }

// Amplitudes is the ket of a pure state. For a mixed state it fails.
//
//	Ket(3, 4).Amplitudes() // 0.6, 0.8
func (s State) Amplitudes() []complex128 {
	ket, pure := s.get().Amplitudes()
	if !pure {
		fail("a mixed state has no amplitudes: use Matrix or Eigenvalues")
	}
	return ket
}

// Unwrap gives the state as package solverlib takes it.
//
//	_, pure := Bloch(0, 0, 0.5).Unwrap().Amplitudes()
//	pure // false
func (s State) Unwrap() solverlib.State { return s.get() }

// Render gives the state as Jupyter shows it: HTML, LaTeX and plain text.
//
//	Ket(1, 1).Render().Data["text/latex"]
func (s State) Render() host.Bundle { return render(s.state) }

// String gives a summary of the state and its matrix.
//
//	fmt.Println(Ket(1, 1))
func (s State) String() string { return view.State(s.state).Plain }

package dsl

import (
	"petz/dsl/host"
	"petz/dsl/internal/view"
	"petz/solverlib"
)

// A Channel is a classical-quantum channel: a state for each input letter. It never
// changes, so its methods return new channels.
//
//	noisy := func(p float64) Channel { return Trine().Then(Depolarizing(p)) }
//	noisy(0.1)
type Channel struct{ channel *solverlib.Channel }

func newChannel(w *solverlib.Channel, err error) Channel { return Channel{must(w, err)} }

func (w Channel) get() *solverlib.Channel {
	if w.channel == nil || w.channel.Letters() == 0 {
		fail("the Channel is empty: make one with CQ, Classical or Load")
	}
	return w.channel
}

// CQ is the channel that sends letter j to states[j]. The states have one dimension.
//
//	CQ(Ket(1, 0), Ket(1, 1))
func CQ(states ...State) Channel { return newChannel(solverlib.CQ(each(states, State.get)...)) }

// Classical is the channel whose input j gives output k with probability rows[j][k].
//
//	Classical([][]float64{{0.9, 0.1}, {0.2, 0.8}})
func Classical(rows [][]float64) Channel { return newChannel(solverlib.Classical(rows)) }

// Tensor is the two channels used side by side. The pair of letters (i, j) is its letter
// i·v.Letters() + j.
//
//	Capacity(Tensor(Trine(), BSC(0.1)), 0.6) // the sum of the two capacities
func Tensor(w, v Channel) Channel {
	return newChannel(solverlib.Tensor(host.Current().Context(), w.get(), v.get()))
}

// Then is the channel followed by noise on its output states.
//
//	Trine().Then(AmplitudeDamping(0.2)).Then(Dephasing(0.1))
func (w Channel) Then(noise Noise) Channel {
	return newChannel(w.get().Then(host.Current().Context(), noise.get()))
}

// Measure is the classical channel from a letter to the outcome of measuring its state.
// The operators of the POVM are positive semidefinite and sum to the identity. With none,
// it measures in the standard basis, which for light is counting photons.
//
//	Trine().Measure(Ket(1, 0).Matrix(), Ket(0, 1).Matrix())
func (w Channel) Measure(povm ...[][]complex128) Channel {
	return newChannel(w.get().Measure(host.Current().Context(), povm...))
}

// Letters is the number of input letters.
//
//	Trine().Letters() // 3
func (w Channel) Letters() int { return w.get().Letters() }

// Dim is the dimension of the states: for a classical channel, the number of outputs.
//
//	Trine().Dim() // 2
func (w Channel) Dim() int { return w.get().Dim() }

// State is the state of letter j, counting from 0.
//
//	Trine().State(1)
func (w Channel) State(j int) State {
	if j < 0 || j >= w.Letters() {
		fail("there is no letter %d: the channel's letters are 0 to %d", j, w.Letters()-1)
	}
	return State{w.channel.State(j)}
}

// Matrix is a copy of a classical channel's transition matrix, with a row for each input.
// For any other channel it fails.
//
//	Heatmap(BEC(0.3).Matrix()).Labels("output", "input")
func (w Channel) Matrix() [][]float64 {
	if w.get().Kind() != solverlib.KindClassical {
		fail("only a classical channel has a transition matrix: use Measure first, or State(j).Matrix()")
	}
	check(solverlib.CheckMemory("the transition matrix", 8*float64(w.Letters())*float64(w.Dim())))
	rows := make([][]float64, w.Letters())
	for j := range rows {
		rows[j] = w.channel.Row(j)
	}
	return rows
}

// Labels are the names of the letters, or nil if they have none.
//
//	BSC(0.1).WithLabels("off", "on").Labels()
func (w Channel) Labels() []string { return w.get().Labels() }

// WithLabels is the same channel with a name for each letter, which results then show.
//
//	Capacity(ZChannel(0.5).WithLabels("off", "on"), 1)
func (w Channel) WithLabels(labels ...string) Channel { return newChannel(w.get().WithLabels(labels)) }

// Unwrap gives the channel as package solverlib takes it.
//
//	Trine().Unwrap().Kind()
func (w Channel) Unwrap() *solverlib.Channel { return w.get() }

// Wrap is the Channel of one that package solverlib made.
//
//	import "petz/solverlib"
//
//	inner, err := solverlib.FromRows(2, 2, []float64{0.9, 0.1, 0.2, 0.8}, 0)
//	if err != nil {
//		panic(err)
//	}
//	Wrap(inner)
func Wrap(w *solverlib.Channel) Channel { return Channel{Channel{w}.get()} }

// Render gives the channel as Jupyter shows it: HTML, LaTeX and plain text.
//
//	Trine().Render().Data["text/html"]
func (w Channel) Render() host.Bundle { return render(view.Channel(w.channel)) }

// String gives a summary of the channel, and a line for its first and last letters.
//
//	fmt.Println(BSC(0.1))
func (w Channel) String() string { return view.Channel(w.channel).Plain }

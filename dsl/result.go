package dsl

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"petz/dsl/host"
	"petz/dsl/internal/view"
	"petz/solverlib"
	"petz/solverlib/channelfile"
)

// A Result is a computed quantity with the bracket that proves it. Shown, or put in a
// Table, it has only the digits that the bracket proves.
//
//	r := Capacity(ZChannel(0.5), 0.6)
//	fmt.Println(r.Lower, "≤", r.Value, "≤", r.Upper, "at the input", r.Input)
type Result struct {
	// Value is the quantity in nats. It and the true value lie between Lower and Upper.
	Value float64
	// Lower is a proven lower bound, in nats.
	Lower float64
	// Upper is a proven upper bound, in nats: for an exponent, only at the orders tried.
	Upper float64
	// Input is the distribution on the letters that proves Lower.
	Input []float64
	// Center is the state that proves Upper; for an Augustin information, the Augustin mean.
	Center State
	// Converged tells whether the bracket is within the tolerance.
	Converged bool
	// Warning says why a tolerance was missed, and is empty if none was.
	Warning string

	// Alpha is the order; for an exponent, the best order found.
	Alpha float64
	// Rate is the rate of an exponent, in nats.
	Rate float64
	// Multipliers holds, for each Budget, the nats that one more unit of it would gain.
	Multipliers []float64

	// Method is "auto", "fgm" or "blahut-arimoto".
	Method string
	// Iterations is the number of iterations run.
	Iterations int
	// Gradients counts how often the divergences of all letters were evaluated.
	Gradients int
	// Seconds is the time of the solve.
	Seconds float64
	// Bound is the paper's a-priori bound on the error of Value, or +Inf if there is none.
	Bound float64
	// History has an entry for the start and for each iteration.
	History History

	solved *solverlib.Result // what is shown and saved, whatever is done to the fields
	run    *run              // nil unless Convergence can compare it
}

func newResult(r solverlib.Result) Result {
	return Result{
		Value: r.Value, Lower: r.Lower, Upper: r.Upper, Input: slices.Clone(r.Input), Center: State{r.Center},
		Converged: r.Converged, Warning: r.Warning, Alpha: r.Alpha, Rate: r.Rate, Multipliers: slices.Clone(r.Multipliers),
		Method: r.Method, Iterations: r.Iterations, Gradients: r.Gradients, Seconds: r.Seconds, Bound: r.Bound,
		History: each(r.History, func(it solverlib.Iterate) Iterate {
			return Iterate{it.Information, it.Upper, it.Seconds}
		}),
		solved: &r,
	}
}

func (r Result) get() solverlib.Result {
	if r.solved == nil {
		fail("the Result is empty: get one from Capacity or another quantity")
	}
	return *r.solved
}

// Bits is Value in bits.
//
//	Capacity(BEC(0.3), 1).Bits() // 0.7
func (r Result) Bits() float64 { return r.Value / math.Ln2 }

// JSON gives the result, without its history, as the object that `petz capacity --json` prints.
//
//	fmt.Print(Capacity(BSC(0.1), 0.6).JSON())
func (r Result) JSON() string { return string(channelfile.ResultJSON(r.get(), false)) }

// Save writes the result, with its history, to a .json file, and returns it.
//
//	Capacity(BSC(0.1), 0.6).Save("capacity.json")
func (r Result) Save(path string) Result {
	extension(path, "a result", ".json")
	write(path, channelfile.ResultJSON(r.get(), true))
	return r
}

func (r Result) text() view.Text {
	if r.solved == nil {
		return view.Result(solverlib.Result{})
	}
	return view.Result(*r.solved)
}

// Render gives the result as Jupyter shows it: HTML, LaTeX and plain text.
//
//	Capacity(BSC(0.1), 0.6).Render().Data["text/latex"]
func (r Result) Render() host.Bundle { return render(r.text()) }

// String gives the proven digits, the bracket, the method and the input, on several lines.
//
//	fmt.Println(Capacity(BSC(0.1), 0.6))
func (r Result) String() string { return r.text().Plain }

// Format lets fmt print the result as its Value under %f, %e and %g, and otherwise as its String.
//
//	fmt.Printf("%.4f nats\n", Capacity(BSC(0.1), 0.6))
func (r Result) Format(state fmt.State, verb rune) {
	if strings.ContainsRune("feEgG", verb) {
		fmt.Fprintf(state, fmt.FormatString(state, verb), r.Value)
	} else {
		fmt.Fprint(state, r.String())
	}
}

// An Iterate describes one iterate of a solve, and not the best so far.
//
//	Capacity(ZChannel(0.5), 0.6).History[0].Information // at the uniform input
type Iterate struct {
	// Information is the method's objective, in nats.
	Information float64
	// Upper is the upper bound that this iteration gave, in nats.
	Upper float64
	// Seconds is the time since the solve began.
	Seconds float64
}

// A History is the iterates of a solve, entry 0 being the start. It is shown as a table.
//
//	Capacity(ZChannel(0.5), 0.6, BlahutArimoto(), Iterations(5)).History
type History []Iterate

// Table gives the history as a table, with a row for each iterate.
//
//	Capacity(ZChannel(0.5), 0.6).History.Table().Digits(4)
func (h History) Table() *Tabular {
	t := Table("iteration", "information", "upper", "seconds").Digits(12).Digits(3, "seconds")
	for i, it := range h {
		t.Row(i, it.Information, it.Upper, it.Seconds)
	}
	return t
}

// Save writes the history to a .csv or .tex file, and returns it.
//
//	Capacity(ZChannel(0.5), 0.6).History.Save("history.csv")
func (h History) Save(path string) History {
	h.Table().Save(path)
	return h
}

// Render gives the history as Jupyter shows it, which is as its Table.
//
//	Capacity(ZChannel(0.5), 0.6).History.Render().Data["text/html"]
func (h History) Render() host.Bundle { return h.Table().Render() }

// String gives the history as aligned text, without its middle if it is long.
//
//	fmt.Println(Capacity(ZChannel(0.5), 0.6).History)
func (h History) String() string { return h.Table().String() }

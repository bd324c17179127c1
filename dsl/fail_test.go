package dsl

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestFailuresNameTheirCause(t *testing.T) {
	open(t)
	xs := []float64{1, 2}
	line := func() *Figure { return Line("a", xs, xs) }
	for want, f := range map[string]func(){
		"Channel is empty":           func() { Capacity(Channel{}, 1) },
		"make one with CQ":           func() { Wrap(nil) },
		"State is empty":             func() { CQ(Ket(1), State{}) },
		"Noise is empty":             func() { Trine().Then(Noise{}) },
		"an Option is empty":         func() { Capacity(Trine(), 1, Option{}) },
		"FileOption is empty":        func() { Load("a.csv", FileOption{}) },
		"Result is empty":            func() { Convergence(Result{}) },
		"Sweep is empty":             func() { Plot(Sweep{}) },
		"figure is empty":            func() { Plot((*Figure)(nil)) },
		"argument 2 of Plot is nil":  func() { Plot(line(), nil) },
		"is nil":                     func() { Curve("a", xs, nil) },
		"-1":                         func() { Capacity(Trine(), -1) },
		"no letter 3":                func() { Trine().State(3) },
		"only a classical channel":   func() { Trine().Matrix() },
		"mixed state":                func() { Bloch(0, 0, 0).Amplitudes() },
		"missing.npy":                func() { Load("missing.npy") },
		"random-coding exponent":     func() { Convergence(RandomCoding(BSC(0.1), 0.1)) },
		"2 x values but 1 y":         func() { Points("a", xs, xs[:1]) },
		"2 values but 1 labels":      func() { Bars("a", xs, "one") },
		"same labels":                func() { Plot(Bars("a", xs, "x", "y"), Bars("b", xs, "y", "x")) },
		"row 1 of the heat map":      func() { Heatmap([][]float64{xs, xs[:1]}) },
		"heat map is empty":          func() { Heatmap((*mat.Dense)(nil)) },
		"not string":                 func() { Heatmap("matrix") },
		"finite and ascend":          func() { Heatmap([][]float64{xs}).Over([]float64{2, 1}, xs[:1]) },
		"positive coordinates":       func() { Heatmap([][]float64{xs}).LogX().Render() },
		"positive limits":            func() { line().YLim(0, 1).LogY().Render() },
		"must ascend":                func() { line().XLim(1, math.NaN()) },
		"in inches":                  func() { line().Size(640, 480) },
		"no room":                    func() { line().Size(1.5, 1.5).Title(strings.Repeat("word ", 99)).Render() },
		"must end in .pdf":           func() { line().Save("figure.jpg") },
		"nowhere":                    func() { line().Save("nowhere/figure.png") },
		"2 columns, but the row":     func() { Table("a", "b").Row(1) },
		"1 rows, but the column":     func() { Table("a").Row(1).Column("b", xs) },
		`no column "b"`:              func() { Table("a").Digits(3, "b") },
		"not 1000000000000":          func() { Linspace(0, 1, 1e12) },
		"not their exponents":        func() { Logspace(-3, 0, 4) },
		"curve of the capacity has":  func() { CapacityCurve(Trine(), nil) },
		"Beside takes one to four p": func() { Beside() },
	} {
		if err := failure(f); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("want one sentence with %q, got %v", want, err)
		}
	}
}

// A method of a zero value may work or fail, but must not crash.
func TestZeroValuesNeverCrash(t *testing.T) {
	open(t)
	for _, zero := range []any{
		State{}, Channel{}, Noise{}, Option{}, Result{}, History{}, Sweep{}, Sweep{{}}, Prose{},
		(*Figure)(nil), &Figure{}, (*Tabular)(nil), &Tabular{},
	} {
		for method, bound := range reflect.ValueOf(zero).Methods() {
			if method.Name == "Format" { // fmt calls it, and never with a nil State
				continue
			}
			var arguments []reflect.Value
			for in := range bound.Type().Ins() {
				arguments = append(arguments, reflect.Zero(in))
			}
			call := bound.Call
			if bound.Type().IsVariadic() {
				call = bound.CallSlice
			}
			t.Run(reflect.TypeOf(zero).String()+"."+method.Name, func(t *testing.T) {
				if err := failure(func() { call(arguments) }); err != nil && strings.Contains(err.Error(), "runtime error") {
					t.Error(err)
				}
			})
		}
	}
}

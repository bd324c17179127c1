package dsl

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"petz/dsl/host"
	"petz/dsl/internal/figure"
	"petz/dsl/internal/view"
	"petz/solverlib"
)

// A Sweep is a result for each of several orders or rates. It is a slice, it is shown as
// a figure, and Plot takes it as it is.
//
//	sweep := CapacityCurve(ZChannel(0.5), Linspace(0.1, 2, 20))
//	fmt.Println(sweep[0].Input)
//	sweep
type Sweep []Result

// CapacityCurve is Capacity at each order. It is faster than a Curve of Capacity, since
// it uses all cores and starts each solve from the last.
//
//	CapacityCurve(ZChannel(0.5), Linspace(0.1, 2, 20))
func CapacityCurve(w Channel, alphas []float64, options ...Option) Sweep {
	return solveMany("capacity", solverlib.CapacityCurve, w, alphas, options)
}

// RandomCodingCurve is RandomCoding at each rate. It is faster than a Curve of
// RandomCoding, since it uses all cores and scans the orders once for all rates.
//
//	RandomCodingCurve(BSC(0.1), Linspace(0, 0.4, 30))
func RandomCodingCurve(w Channel, rates []float64, options ...Option) Sweep {
	return solveMany("random-coding exponent", solverlib.RandomCodingCurve, w, rates, options)
}

// SpherePackingCurve is SpherePacking at each rate, computed as in RandomCodingCurve.
//
//	W, rates := BSC(0.1), Linspace(0.01, 0.4, 30)
//	Plot(RandomCodingCurve(W, rates), SpherePackingCurve(W, rates))
func SpherePackingCurve(w Channel, rates []float64, options ...Option) Sweep {
	return solveMany("sphere-packing exponent", solverlib.SpherePackingCurve, w, rates, options)
}

type curveSolver = func(context.Context, *solverlib.Channel, []float64, ...solverlib.Option) ([]solverlib.Result, error)

// solveMany gives one warning for all the points that miss the tolerance.
func solveMany(what string, solve curveSolver, w Channel, at []float64, options []Option) Sweep {
	if len(at) == 0 {
		fail("the curve of the %s has no points", what)
	}
	status := func(p solverlib.Progress) string { return fmt.Sprintf("point %d of %d, ", p.Iteration, len(at)) }
	results := must(watch(what, status, options, func(ctx context.Context, o ...solverlib.Option) ([]solverlib.Result, error) {
		return solve(ctx, w.get(), at, o...)
	}))
	missed := slices.DeleteFunc(slices.Clone(results), func(r solverlib.Result) bool { return r.Warning == "" })
	if len(missed) > 0 {
		host.Current().Warn(fmt.Sprintf("%d of %d points missed the tolerance, the first at %g: %s",
			len(missed), len(at), position(missed[0]), missed[0].Warning))
	}
	return each(results, newResult)
}

// position is where a result lies along its curve.
func position(r solverlib.Result) float64 {
	if view.IsExponent(r) {
		return r.Rate
	}
	return r.Alpha
}

// first is the result that tells what the sweep is of.
func (s Sweep) first() solverlib.Result {
	if len(s) == 0 {
		fail("the Sweep is empty: make one with CapacityCurve, RandomCodingCurve or SpherePackingCurve")
	}
	first := s[0].get()
	if i := s.otherQuantity(); i >= 0 {
		fail("a curve is of one quantity, but entry 0 of the Sweep is the %s and entry %d the %s", first.Quantity, i, s[i].get().Quantity)
	}
	return first
}

// otherQuantity is the first entry that is not of the quantity of entry 0, or -1.
func (s Sweep) otherQuantity() int {
	return slices.IndexFunc(s, func(r Result) bool { return r.get().Quantity != s[0].get().Quantity })
}

func (s Sweep) positions() []float64 {
	return each(s, func(r Result) float64 { return position(r.get()) })
}

// Values is the Value of each result, in nats.
//
//	CapacityCurve(BSC(0.1), []float64{0.5, 1}).Values()
func (s Sweep) Values() []float64 { return each(s, func(r Result) float64 { return r.Value }) }

// Bits is the Value of each result, in bits.
//
//	alphas := Linspace(0.1, 2, 20)
//	Line("", alphas, CapacityCurve(BSC(0.1), alphas).Bits()).Labels("α", "capacity (bits)")
func (s Sweep) Bits() []float64 { return each(s, Result.Bits) }

// Curve draws the values against their orders or rates, under this name in the legend.
//
//	alphas := Linspace(0.1, 2, 20)
//	Plot(CapacityCurve(BSC(0.1), alphas).Curve("BSC"), CapacityCurve(BEC(0.3), alphas).Curve("BEC"))
func (s Sweep) Curve(name string) *Figure {
	first := s.first()
	sorted := Sweep(slices.SortedStableFunc(slices.Values(s), func(a, b Result) int {
		return cmp.Compare(position(a.get()), position(b.get()))
	}))
	f := Line(name, sorted.positions(), sorted.Values())
	if view.IsExponent(first) {
		return f.Labels(`rate $R$ (nats)`, "error exponent (nats)")
	}
	return f.Labels(`order $\alpha$`, first.Quantity+" (nats)")
}

func (s Sweep) drawn() figure.Figure { return s.Curve(s.first().Quantity).drawn() }

// Table lists the results with their proven digits, and for exponents the best orders.
//
//	RandomCodingCurve(BSC(0.1), Linspace(0, 0.4, 5)).Table()
func (s Sweep) Table() *Tabular {
	if s.otherQuantity() >= 0 {
		return resultTable(Table(), s)
	}
	first := s.first()
	heading := first.Quantity + " (nats)"
	if !view.IsExponent(first) {
		return Table().Column("α", s.positions()).Column(heading, s)
	}
	orders := each(s, func(r Result) float64 { return r.Alpha })
	return Table().Column("rate (nats)", s.positions()).Column(heading, s).Column("best α", orders).Digits(4, "best α")
}

// Render gives the sweep as Jupyter shows it: its figure, with its table as the plain text.
//
//	CapacityCurve(BSC(0.1), []float64{0.5, 1}).Render().Data["text/plain"]
func (s Sweep) Render() host.Bundle {
	if len(s) == 0 {
		return render(view.Words(s.String()))
	}
	if s.otherQuantity() >= 0 {
		return s.Table().Render()
	}
	bundle := render(s.drawn())
	bundle.Data["text/plain"] = s.String()
	return bundle
}

// String gives the sweep's Table as aligned text.
//
//	fmt.Println(CapacityCurve(BSC(0.1), []float64{0.5, 1}))
func (s Sweep) String() string {
	if len(s) == 0 {
		return "an empty Sweep"
	}
	return s.Table().String()
}

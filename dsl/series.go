package dsl

import (
	"fmt"
	"math/cmplx"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/mat"

	"petz/dsl/host"
	"petz/dsl/internal/figure"
	"petz/dsl/internal/progress"
	"petz/dsl/internal/tex"
)

// A Series is what Plot draws: a Figure such as Curve, Line, Points, Bars and Heatmap
// make, or a Sweep such as CapacityCurve makes.
//
//	var curves []Series
//	for _, e := range []float64{0.01, 0.1} {
//		curves = append(curves, CapacityCurve(BSC(e), Linspace(0.1, 2, 20)).Curve(fmt.Sprint("e = ", e)))
//	}
//	Plot(curves...)
type Series interface {
	drawn() figure.Figure
}

func single(p figure.Panel) *Figure { return &Figure{figure.Figure{Panels: []figure.Panel{p}}} }

// Curve is the line through the points (x, f(x)). It calls f for each x in order, one
// call at a time. An infinite or NaN value leaves a gap. The name goes in the legend.
//
//	Curve("BSC", Linspace(0, 1, 41), func(e float64) float64 {
//		return Capacity(BSC(e), 0.6).Bits()
//	})
func Curve(name string, xs []float64, f func(x float64) float64) *Figure {
	if f == nil {
		fail("the function of the curve %q is nil", name)
	}
	xs = slices.Clone(xs)
	var reached atomic.Int64
	h := host.Current()
	ctx := h.Context()
	task := progress.Start(h.Progress, func() string {
		return fmt.Sprintf("curve %q: point %d of %d", tex.Plain(name), reached.Load(), len(xs))
	})
	defer task.Done()
	ys := make([]float64, len(xs))
	for i, x := range xs {
		check(ctx.Err())
		reached.Add(1)
		ys[i] = f(x)
	}
	return Line(name, xs, ys)
}

// Line joins the points (xs[i], ys[i]). An infinite or NaN value leaves a gap.
//
//	Line("squares", []float64{1, 2, 3, 4}, []float64{1, 4, 9, 16})
func Line(name string, xs, ys []float64) *Figure { return pairs(figure.Line, name, xs, ys) }

// Points marks the points (xs[i], ys[i]), and skips those that are infinite or NaN.
//
//	Points("measured", []float64{1, 2, 3}, []float64{0.31, 0.48, 0.55})
func Points(name string, xs, ys []float64) *Figure { return pairs(figure.Points, name, xs, ys) }

func pairs(kind figure.Kind, name string, xs, ys []float64) *Figure {
	if len(xs) != len(ys) {
		fail("the series %q has %d x values but %d y values", name, len(xs), len(ys))
	}
	if len(xs) == 0 {
		fail("the series %q has no values", name)
	}
	return single(figure.Panel{Series: []figure.Series{{Kind: kind, Name: name, X: slices.Clone(xs), Y: slices.Clone(ys)}}})
}

// Bars draws a bar for each value, at 0, 1, 2 and so on. Labels, if given, name the bars
// and are drawn exactly as they are. In one Plot, the bars of several series stand in groups.
//
//	Bars("best input", Capacity(ZChannel(0.5), 0.6).Input, "off", "on")
func Bars(name string, values []float64, labels ...string) *Figure {
	if len(labels) > 0 && len(labels) != len(values) {
		fail("the bars %q have %d values but %d labels", name, len(values), len(labels))
	}
	f := pairs(figure.Bars, name, positions(len(values)), values)
	f.layout.Panels[0].X = figure.Axis{Counts: true, Names: append([]string(nil), labels...)}
	return f
}

func positions(n int) []float64 {
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = float64(i)
	}
	return xs
}

// Heatmap draws a matrix as colours, with row 0 at the top and a colour bar beside it.
// It takes [][]float64 or a gonum matrix, and draws the moduli of [][]complex128 or a
// complex gonum matrix. An infinite or NaN entry stays blank.
//
//	Heatmap(RandomChannel(4, 8, 1).State(0).Matrix()).Title(`$|\rho_{ij}|$`)
func Heatmap(matrix any) *Figure {
	var values [][]float64
	switch m := matrix.(type) {
	case [][]float64:
		values = each(m, slices.Clone)
	case [][]complex128:
		values = each(m, func(row []complex128) []float64 { return each(row, cmplx.Abs) })
	case mat.Matrix:
		values = tabulate(m, m.At)
	case mat.CMatrix:
		values = tabulate(m, func(i, j int) float64 { return cmplx.Abs(m.At(i, j)) })
	default:
		fail("Heatmap takes [][]float64, [][]complex128 or a gonum matrix, not %T", matrix)
	}
	if len(values) == 0 || len(values[0]) == 0 {
		fail("the matrix of the heat map is empty")
	}
	for i, row := range values {
		if len(row) != len(values[0]) {
			fail("row %d of the heat map has %d entries, but row 0 has %d", i, len(row), len(values[0]))
		}
	}
	return single(figure.Panel{
		X: figure.Axis{Counts: true}, Y: figure.Axis{Counts: true},
		Heat: &figure.Heat{X: positions(len(values[0])), Y: positions(len(values)), Values: values},
	})
}

func tabulate(m interface{ Dims() (int, int) }, at func(i, j int) float64) [][]float64 {
	if isNil(m) {
		return nil
	}
	rows, columns := m.Dims()
	values := make([][]float64, rows)
	for i := range values {
		values[i] = make([]float64, columns)
		for j := range values[i] {
			values[i][j] = at(i, j)
		}
	}
	return values
}

// Over puts the columns of a heat map at xs and its rows at ys, which then run upwards.
// Both must ascend.
//
//	xs, ys := []float64{0.1, 0.2, 0.3}, []float64{1, 2}
//	Heatmap([][]float64{{1, 2, 3}, {2, 4, 6}}).Over(xs, ys).Labels("noise", "order")
func (f *Figure) Over(xs, ys []float64) *Figure {
	panels := f.drawn().Panels
	if len(panels) != 1 || panels[0].Heat == nil {
		fail("Over is for a figure that is one heat map")
	}
	p := &panels[0]
	if len(xs) != len(p.Heat.X) || len(ys) != len(p.Heat.Y) {
		fail("the heat map has %d columns and %d rows, but Over got %d x values and %d y values",
			len(p.Heat.X), len(p.Heat.Y), len(xs), len(ys))
	}
	for _, values := range [][]float64{xs, ys} {
		for i, v := range values {
			if !finite(v) || i > 0 && v <= values[i-1] {
				fail("the coordinates of a heat map must be finite and ascend, but entry %d is %g", i, v)
			}
		}
	}
	p.Heat = &figure.Heat{X: slices.Clone(xs), Y: slices.Clone(ys), Values: p.Heat.Values}
	p.X.Counts, p.Y.Counts = false, false
	return f
}

package figure

import (
	"context"
	"flag"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
	"pgregory.net/rapid"

	"petz/dsl/internal/tex"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func laidOut(t rapid.TB, p Panel) *layout {
	l, err := newLayout(context.Background(), p, box(0, 0, 400, 260))
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestTickLabels(t *testing.T) {
	for _, c := range []struct {
		axis      Axis
		low, high float64
		want      string
	}{
		{Axis{}, 0, 1, "0.0 0.2 0.4 0.6 0.8 1.0"},
		{Axis{}, -30, 25, "−30 −20 −10 0 10 20"},
		{Axis{}, 0, 1.5e-7, "0 0.5×10^(−7) 1.0×10^(−7) 1.5×10^(−7)"},
		{Axis{}, 0.38198219, 0.38198221, "0.381982190 0.381982195 0.381982200 0.381982205 0.381982210"},
		{Axis{Counts: true}, -0.5, 2.5, "0 1 2"},
		{Axis{Log: true}, 1e-12, 1, "10^(−12) 10^(−10) 10^(−8) 10^(−6) 10^(−4) 10^(−2) 10^0"},
		{Axis{Log: true}, 0.1, 6, "0.1 0.2 0.5 1 2 5"},
		{Axis{Log: true}, 2, 4, "2.0 2.5 3.0 3.5 4.0"},
		{Axis{Names: []string{"$a$", "b"}}, -0.5, 1.5, "$a$ b"},
	} {
		var labels []string
		for _, tick := range (scale{Axis: c.axis, interval: interval{c.low, c.high}}).candidates(6) {
			if !tick.IsMinor() {
				labels = append(labels, tex.Plain(tick.Label))
			}
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("from %g to %g: %s, want %s", c.low, c.high, got, c.want)
		}
	}
}

func TestLogAxesGetAsMuchRoomAsLinearOnes(t *testing.T) {
	size := func(log bool) vg.Point {
		a := Axis{Label: "a label that is about half as long as its axis", Log: log}
		return laidOut(t, Panel{X: a, Y: a, Series: []Series{{X: []float64{1e-9, 1}, Y: []float64{1e-9, 1}}}}).data.Size()
	}
	if lost := size(false).Sub(size(true)); lost.X > 15 || lost.Y > 15 {
		t.Errorf("log axes are shorter by %v", lost)
	}
}

func TestGaps(t *testing.T) {
	y := []float64{1, 2, math.Inf(1), 3, math.NaN(), 2, 1, -1, 1, 2}
	x := []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	for log, wantLines := range map[bool]int{false: 2, true: 3} {
		got := laidOut(t, Panel{Y: Axis{Log: log}, Series: []Series{{X: x, Y: y}}}).traces[0]
		if len(got.lines) != wantLines || len(got.dots) != 1 {
			t.Errorf("log %v: %d lines and %d lone points, want %d and 1", log, len(got.lines), len(got.dots), wantLines)
		}
	}
}

func TestThinningKeepsASpike(t *testing.T) {
	line := make([]vg.Point, 100_000)
	for i := range line {
		line[i].X = vg.Length(i) / 1000
	}
	line[54_321].Y = 7
	if kept := thinned(line); len(kept) > 2000 || !slices.Contains(kept, line[54_321]) {
		t.Errorf("kept %d points, the spike among them: %v", len(kept), slices.Contains(kept, line[54_321]))
	}
}

func TestLegendKeepsOffTheData(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		y := rapid.SliceOfN(rapid.Float64Range(0, 1), 2, 8).Draw(t, "y")
		x := []float64{0, 1, 2, 3, 4, 5, 6, 7}[:len(y)]
		l := laidOut(t, Panel{Series: []Series{{Name: "a rather long name", X: x, Y: y}}})
		placeLegends([]*layout{l}, 400)
		legend := draw.Canvas{Rectangle: l.legend.box}
		for i := 1; i < len(y); i++ {
			for s := 0.0; s <= 1; s += 0.005 {
				if legend.Contains(l.place(x[i-1]+s, y[i-1]+s*(y[i]-y[i-1]))) {
					t.Fatalf("the legend covers segment %d", i)
				}
			}
		}
	})
}

func TestAnyNumbersDraw(t *testing.T) {
	number := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{
		0, 1, 1 + 1e-15, 1 + 1e-12, -1, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -math.MaxFloat64, 5e-324,
	}))
	axis := rapid.Custom(func(t *rapid.T) Axis {
		a := Axis{Log: rapid.Bool().Draw(t, "log"), From: number.Draw(t, "from"), To: number.Draw(t, "to")}
		a.Limited = a.From < a.To && (!a.Log || a.From > 0)
		a.Marks = []Mark{{At: number.Draw(t, "mark"), Label: "m"}}
		return a
	})
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(number, 3, 3)
		s := Series{Kind(rapid.IntRange(0, 2).Draw(t, "kind")), "s", values.Draw(t, "x"), values.Draw(t, "y")}
		l := laidOut(t, Panel{X: axis.Draw(t, "X"), Y: axis.Draw(t, "Y"), Series: []Series{s}})
		var page recorder.Canvas
		l.draw(&page)
		for _, action := range page.Actions {
			if call := action.Call(); strings.Contains(call, "NaN") || strings.Contains(call, "Inf") {
				t.Fatal(call)
			}
		}
	})
}

func TestHeatMapSamplesEveryCell(t *testing.T) {
	for _, n := range []int{1, 3, 1000} {
		centres := make([]float64, n)
		for i := range centres {
			centres[i] = float64(i)
		}
		next := 0
		for _, cells := range cellsAt(scale{interval: span(edges(centres, Axis{}))}, centres, 70, false) {
			if cells[0] > next || cells[1] <= cells[0] {
				t.Fatalf("%d cells: a pixel covers %v after those below %d", n, cells, next)
			}
			next = cells[1]
		}
		if next != n {
			t.Errorf("%d cells: only %d are drawn", n, next)
		}
	}
}

package figure

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A trace is a series in the coordinates of the page, clipped to its panel.
type trace struct {
	Series
	pen
	lines [][]vg.Point
	dots  []vg.Point
	bars  []vg.Rectangle
}

// grain is the finest detail worth drawing, in points.
const grain = 0.25

func (l *layout) traceSeries() {
	var count [Bars + 1]int
	for i, s := range l.Series {
		l.traces = append(l.traces, trace{Series: s, pen: pen{palette[i%len(palette)], count[s.Kind]}})
		count[s.Kind]++
	}
	for i := range l.traces {
		switch t := &l.traces[i]; t.Kind {
		case Line:
			l.traceLine(t)
		case Points:
			l.tracePoints(t)
		case Bars:
			l.traceBars(t, count[Bars])
		}
	}
}

func (l *layout) shows(s Series, i int) bool { return l.X.shows(s.X[i]) && l.Y.shows(s.Y[i]) }

func (l *layout) traceLine(t *trace) {
	area := draw.Canvas{Rectangle: l.data}
	var stretch []vg.Point
	for i := 0; i <= len(t.X); i++ {
		if i < len(t.X) && l.shows(t.Series, i) {
			stretch = append(stretch, l.place(t.X[i], t.Y[i]))
			continue
		}
		switch {
		case len(stretch) > 1:
			t.lines = append(t.lines, area.ClipLinesXY(thinned(stretch))...)
		case len(stretch) == 1 && area.Contains(stretch[0]): // between two gaps
			t.dots = append(t.dots, stretch[0])
		}
		stretch = nil
	}
}

// thinned keeps the ends and the extremes of each stretch that is narrower than the grain.
func thinned(line []vg.Point) []vg.Point {
	var kept []vg.Point
	for start := 0; start < len(line); {
		end, low, high := start, start, start
		for ; end < len(line) && math.Abs((line[end].X-line[start].X).Points()) < grain; end++ {
			if line[end].Y < line[low].Y {
				low = end
			}
			if line[end].Y > line[high].Y {
				high = end
			}
		}
		for _, i := range slices.Compact([]int{start, min(low, high), max(low, high), end - 1}) {
			kept = append(kept, line[i])
		}
		start = end
	}
	return kept
}

func (l *layout) tracePoints(t *trace) {
	area := draw.Canvas{Rectangle: l.data}
	taken := map[[2]int]bool{}
	for i := range t.X {
		if !l.shows(t.Series, i) {
			continue
		}
		p := l.place(t.X[i], t.Y[i])
		if spot := [2]int{int(p.X / (2 * grain)), int(p.Y / (2 * grain))}; area.Contains(p) && !taken[spot] {
			taken[spot] = true
			t.dots = append(t.dots, p)
		}
	}
}

// traceBars gives each of the panel's series of bars its share of every position.
func (l *layout) traceBars(t *trace, group int) {
	const filled = 0.8
	width := filled / float64(group)
	for i, x := range t.X {
		if !l.shows(t.Series, i) {
			continue
		}
		left := x - filled/2 + float64(t.variant)*width
		foot, head := l.place(left, 0), l.place(left+width, t.Y[i])
		head.X = max(head.X, foot.X+2*grain) // one of thousands must still show
		bar := box(max(foot.X, l.data.Min.X), max(min(foot.Y, head.Y), l.data.Min.Y),
			min(head.X, l.data.Max.X), min(max(foot.Y, head.Y), l.data.Max.Y))
		if size := bar.Size(); size.X >= 0 && size.Y >= 0 {
			t.bars = append(t.bars, bar)
		}
	}
}

func (t trace) draw(ctx context.Context, c *draw.Canvas) {
	for _, bar := range t.bars {
		if ctx.Err() == nil {
			fill(c, t.color, bar)
		}
	}
	// The rasteriser's time grows faster than the length of a path.
	const piece = 500
	for _, line := range t.lines {
		for start := 0; start < len(line)-1 && ctx.Err() == nil; start += piece {
			c.StrokeLines(t.line(), line[start:min(start+piece+1, len(line))])
		}
	}
	size := markerSize
	if t.Kind == Line || len(t.dots) > 200 {
		size *= 0.55
	}
	for _, dot := range t.dots {
		if ctx.Err() == nil {
			t.marker(c, dot, size)
		}
	}
}

// hits tells whether any of the trace lies in r.
func (t trace) hits(r vg.Rectangle) bool {
	for _, line := range t.lines {
		for i := 1; i < len(line); i++ {
			if crosses(line[i-1], line[i], r) {
				return true
			}
		}
	}
	return slices.ContainsFunc(t.bars, func(bar vg.Rectangle) bool { return overlap(bar, r) }) ||
		slices.ContainsFunc(t.dots, func(p vg.Point) bool { return overlap(grown(vg.Rectangle{Min: p, Max: p}, markerSize), r) })
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X <= b.Max.X && b.Min.X <= a.Max.X && a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y
}

// crosses tells whether the segment from a to b meets r: their bounds overlap, and the
// corners of r are not all on one side of it.
func crosses(a, b vg.Point, r vg.Rectangle) bool {
	if !overlap(box(min(a.X, b.X), min(a.Y, b.Y), max(a.X, b.X), max(a.Y, b.Y)), r) {
		return false
	}
	sides := emptyInterval()
	for _, x := range []vg.Length{r.Min.X, r.Max.X} {
		for _, y := range []vg.Length{r.Min.Y, r.Max.Y} {
			sides.include(float64((b.X-a.X)*(y-a.Y) - (b.Y-a.Y)*(x-a.X)))
		}
	}
	return sides.low <= 0 && 0 <= sides.high
}

package figure

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"petz/dsl/internal/lettering"
)

const (
	maxLegendEntries = 42
	swatchWidth      = 22
)

// A legend is a grid of the named series, filled column by column.
type legend struct {
	entries []trace
	cell    vg.Point
	rows    int
	box     vg.Rectangle
	framed  bool
}

// newLegend gives a legend of one column, no wider than width, or nil if no series has a name.
func newLegend(traces []trace, width vg.Length) *legend {
	entries := slices.DeleteFunc(slices.Clone(traces), func(t trace) bool { return t.Name == "" })
	if len(entries) == 0 {
		return nil
	}
	if len(entries) > maxLegendEntries {
		rest := fmt.Sprintf("and %d more", len(entries)-maxLegendEntries+1)
		entries = append(entries[:maxLegendEntries-1], trace{Series: Series{Name: rest}, pen: pen{color: color.White}})
	}
	style := lettering.Style(smallSize)
	g := &legend{entries: entries, rows: len(entries)}
	for i, e := range entries {
		name := lettering.Wrap(e.Name, style, width-swatchWidth-4*gap)
		entries[i].Name = name
		g.cell.X = max(g.cell.X, swatchWidth+3*gap+style.Width(name))
		g.cell.Y = max(g.cell.Y, style.Height(name)+gap*0.75)
	}
	return g
}

func (g *legend) size() vg.Point {
	columns := (len(g.entries) + g.rows - 1) / g.rows
	return vg.Point{X: vg.Length(columns) * g.cell.X, Y: vg.Length(g.rows)*g.cell.Y + gap}
}

// placeLegends puts each legend where it covers no data, or else beneath the axes, at
// negative heights. It returns the room that it needs there. Panels with the same
// series share a legend beneath them all.
func placeLegends(panels []*layout, width vg.Length) (below vg.Length) {
	if len(panels) > 1 && !slices.ContainsFunc(panels, func(l *layout) bool { return !sameEntries(l, panels[0]) }) {
		return panels[0].legendBeneath(margin, width-margin)
	}
	for _, l := range panels {
		if !l.legendInside() {
			below = max(below, l.legendBeneath(l.whole.Min.X, l.whole.Max.X))
		}
	}
	return below
}

func sameEntries(a, b *layout) bool {
	return slices.EqualFunc(a.Series, b.Series, func(s, t Series) bool { return s.Name == t.Name && s.Kind == t.Kind })
}

func (l *layout) legendInside() bool {
	g := newLegend(l.traces, l.data.Size().X)
	if g == nil || l.Heat != nil {
		return false
	}
	inner := grown(l.data, -1.5*gap)
	slack := inner.Size().Sub(g.size())
	var corners []vg.Point
	// The corners come first, then the middles of the sides, then places in between.
	for _, at := range [][2]vg.Length{
		{1, 1}, {0, 1}, {1, 0}, {0, 0}, {1, 0.5}, {0, 0.5}, {0.5, 1}, {0.5, 0},
		{1, 0.75}, {1, 0.25}, {0, 0.75}, {0, 0.25}, {0.75, 1}, {0.25, 1}, {0.75, 0}, {0.25, 0},
	} {
		corners = append(corners, inner.Min.Add(vg.Point{X: at[0] * slack.X, Y: at[1] * slack.Y}))
	}
	if g.box, g.framed = l.firstFree(corners, g.size(), gap); g.framed {
		l.legend = g
	}
	return g.framed
}

func (l *layout) legendBeneath(left, right vg.Length) vg.Length {
	g := newLegend(l.traces, right-left)
	if g == nil {
		return 0
	}
	columns := max(1, int((right-left)/g.cell.X))
	g.rows = (len(g.entries) + columns - 1) / columns
	size := g.size()
	corner := vg.Point{X: (left + right - size.X) / 2, Y: gap - size.Y}
	g.box, l.legend = vg.Rectangle{Min: corner, Max: corner.Add(size)}, g
	return size.Y
}

func (g *legend) draw(c *draw.Canvas) {
	if g.framed {
		fill(c, color.White, g.box)
		outline(c, draw.LineStyle{Color: color.Gray{Y: 0xbb}, Width: 0.5}, g.box)
	}
	style := lettering.Style(smallSize)
	for i, e := range g.entries {
		x := g.box.Min.X + vg.Length(i/g.rows)*g.cell.X + gap
		y := g.box.Max.Y - gap/2 - (vg.Length(i%g.rows)+0.5)*g.cell.Y
		switch e.Kind {
		case Line:
			c.StrokeLine2(e.line(), x, y, x+swatchWidth, y)
		case Points:
			e.marker(c, vg.Point{X: x + swatchWidth/2, Y: y}, markerSize)
		case Bars:
			fill(c, e.color, box(x+gap, y-gap, x+swatchWidth-gap, y+gap))
		}
		laterLines := style.Height(e.Name) - style.Height("")
		c.FillText(style, vg.Point{X: x + swatchWidth + gap, Y: y - middle(style) - laterLines/2}, e.Name)
	}
}

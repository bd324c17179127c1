package figure

import (
	"context"
	"errors"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"petz/dsl/internal/lettering"
)

// A layout is a panel with everything in its place.
type layout struct {
	Panel
	ctx            context.Context
	plot           *plot.Plot
	whole, data    vg.Rectangle // with and without the axes
	x, y           scale
	xTicks, yTicks []plot.Tick
	colours        *colourScale
	traces         []trace
	notes          []note
	legend         *legend
}

// A note is the line of a mark, and the box of its label.
type note struct {
	from, to vg.Point
	label    string
	box      vg.Rectangle
}

func newLayout(ctx context.Context, p Panel, whole vg.Rectangle) (*layout, error) {
	l := &layout{Panel: p, ctx: ctx, plot: plot.New(), whole: whole}
	if err := l.settleScales(); err != nil {
		return nil, err
	}
	if p.Heat != nil {
		l.colours = newColourScale(p.Heat, whole.Size().Y)
		l.whole.Max.X -= l.colours.width()
	}
	l.settleAxes()
	if size := l.data.Size(); !(size.X >= 20 && size.Y >= 20) {
		return nil, errors.New("the labels leave no room for the data: shorten them, or give the figure a larger Size")
	}
	l.traceSeries()
	l.placeNotes()
	return l, ctx.Err()
}

func (l *layout) settleScales() error {
	xs, ys := emptyInterval(), emptyInterval()
	bars := false
	for _, s := range l.Series {
		bars = bars || s.Kind == Bars
		for i, x := range s.X {
			if !l.X.admits(x) {
				continue
			}
			// A gap at the end of a curve stays in view.
			xs.include(x)
			if s.Kind == Bars && !l.X.Log {
				xs.include(x - 0.5)
				xs.include(x + 0.5)
			}
			if l.Y.admits(s.Y[i]) {
				ys.include(s.Y[i])
			}
		}
	}
	if bars && l.Y.admits(0) {
		ys.include(0)
	}
	if bars && l.Y.Log && !ys.empty() {
		ys.include(ys.low / 2) // the shortest bar still has a height
	}
	xSpare, ySpare := 0.025, 0.05
	if l.Heat != nil {
		if !l.X.shows(l.Heat.X[0]) || !l.Y.shows(l.Heat.Y[0]) {
			return errors.New("a heat map on a logarithmic axis needs positive coordinates: set them with Over")
		}
		xs, ys = span(edges(l.Heat.X, l.X)), span(edges(l.Heat.Y, l.Y))
		xSpare, ySpare = 0, 0
	}
	var xErr, yErr error
	l.x, xErr = newScale(l.X, xs, xSpare)
	l.y, yErr = newScale(l.Y, ys, ySpare)
	if bars && ys.low == 0 && !l.Y.Limited && !l.Y.Log {
		l.y.low = 0 // bars stand on the axis
	}
	l.y.downward = l.Heat != nil && l.Y.Counts
	if xErr != nil {
		return xErr
	}
	return yErr
}

// settleAxes chooses the ticks, and with them the room that is left for the data.
func (l *layout) settleAxes() {
	p, size := l.plot, l.whole.Size()
	p.BackgroundColor = nil
	if l.Title != "" {
		l.Title = lettering.Wrap(l.Title, centred(titleSize), size.X)
		l.whole.Max.Y -= centred(titleSize).Height(l.Title) + gap/2
	}

	l.yTicks = l.y.ticks(size.Y-40, false)
	l.y.configure(&p.Y, l.yTicks)
	p.Y.Label.Text = lettering.Wrap(l.Y.Label, p.Y.Label.TextStyle, size.Y-30)
	p.Y.Tick.Label = lettering.Style(smallSize)
	p.Y.Tick.Label.XAlign, p.Y.Tick.Label.YAlign = text.XRight, text.YCenter

	l.x.configure(&p.X, nil)
	p.X.Tick.Label = centred(smallSize)
	p.X.Tick.Label.YAlign = 1.2 * text.YTop // superscripts clear the ticks
	length := p.DataCanvas(draw.Canvas{Rectangle: l.whole}).Size().X
	p.X.Label.Text = lettering.Wrap(l.X.Label, p.X.Label.TextStyle, length)
	l.xTicks = l.x.ticks(length, true)
	if upright := l.x.ticks(length, false); l.X.Names != nil && len(upright) > len(l.xTicks) {
		l.xTicks = upright
		p.X.Tick.Label.Rotation = math.Pi / 2
		p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = text.XRight, -0.3
	}
	l.x.configure(&p.X, l.xTicks)

	l.data = p.DataCanvas(draw.Canvas{Rectangle: l.whole}).Rectangle
	p.Add(l)
}

func (l *layout) place(x, y float64) vg.Point {
	c := draw.Canvas{Rectangle: l.data}
	return vg.Point{X: c.X(l.x.fraction(x)), Y: c.Y(l.y.fraction(y))}
}

// placeNotes puts the label of each mark beside its line, where it covers nothing.
func (l *layout) placeNotes() {
	style := lettering.Style(smallSize)
	for i, m := range slices.Concat(l.X.Marks, l.Y.Marks) {
		vertical := i < len(l.X.Marks)
		size := vg.Point{X: style.Width(m.Label), Y: style.Height(m.Label)}
		var n note
		var corners []vg.Point
		switch at := l.place(m.At, m.At); {
		case vertical && l.X.admits(m.At):
			n = note{from: vg.Point{X: at.X, Y: l.data.Min.Y}, to: vg.Point{X: at.X, Y: l.data.Max.Y}}
			for y := l.data.Max.Y - gap - size.Y; y > l.data.Min.Y; y -= size.Y {
				corners = append(corners, vg.Point{X: at.X + gap, Y: y}, vg.Point{X: at.X - gap - size.X, Y: y})
			}
		case !vertical && l.Y.admits(m.At):
			n = note{from: vg.Point{X: l.data.Min.X, Y: at.Y}, to: vg.Point{X: l.data.Max.X, Y: at.Y}}
			for x := l.data.Min.X + gap; x < l.data.Max.X; x += 4 * gap {
				corners = append(corners, vg.Point{X: x, Y: at.Y + gap/2}, vg.Point{X: x, Y: at.Y - gap/2 - size.Y})
			}
		default:
			continue
		}
		n.label = m.Label
		if m.Label != "" && len(corners) > 0 {
			var free bool
			if n.box, free = l.firstFree(corners, size, 1); !free {
				n.box = vg.Rectangle{Min: corners[0], Max: corners[0].Add(size)}
				n.box = n.box.Add(vg.Point{X: min(0, l.data.Max.X-n.box.Max.X), Y: min(0, l.data.Max.Y-n.box.Max.Y)})
			}
		}
		l.notes = append(l.notes, n)
	}
}

// firstFree finds the first box of this size, at one of the corners, that lies inside
// the axes and keeps the clearance from all that is drawn.
func (l *layout) firstFree(corners []vg.Point, size vg.Point, clearance vg.Length) (vg.Rectangle, bool) {
	area := draw.Canvas{Rectangle: l.data}
	for _, corner := range corners {
		r := vg.Rectangle{Min: corner, Max: corner.Add(size)}
		wide := grown(r, clearance)
		hitsTrace := func(t trace) bool { return t.hits(wide) }
		hitsNote := func(n note) bool { return crosses(n.from, n.to, wide) || n.label != "" && overlap(n.box, wide) }
		if area.Contains(r.Min) && area.Contains(r.Max) &&
			!slices.ContainsFunc(l.traces, hitsTrace) && !slices.ContainsFunc(l.notes, hitsNote) {
			return r, true
		}
	}
	return vg.Rectangle{}, false
}

func (l *layout) draw(c vg.Canvas) {
	l.plot.Draw(draw.Canvas{Canvas: c, Rectangle: l.whole})
	// The title is centred on the axes, as far as its width allows.
	page, style := draw.Canvas{Canvas: c}, centred(titleSize)
	x := min((l.data.Min.X+l.data.Max.X)/2, l.whole.Max.X-style.Width(l.Title)/2)
	page.FillText(style, vg.Point{X: x, Y: l.whole.Max.Y + gap/2 + descent(style)}, l.Title)
}

// Plot implements plot.Plotter: it draws all but the axes and the title.
func (l *layout) Plot(c draw.Canvas, _ *plot.Plot) {
	if l.Heat != nil {
		l.drawHeat(&c)
	} else {
		l.drawGrid(&c)
	}
	small := lettering.Style(smallSize)
	for _, n := range l.notes {
		c.StrokeLines(markLine, []vg.Point{n.from, n.to})
	}
	// Bars would hide lines, and lines points.
	for _, kind := range []Kind{Bars, Line, Points} {
		for _, t := range l.traces {
			if t.Kind == kind {
				t.draw(l.ctx, &c)
			}
		}
	}
	small.Color = markLine.Color
	for _, n := range l.notes {
		if n.label != "" {
			fill(&c, color.White, n.box)
			c.FillText(small, n.box.Min.Add(vg.Point{Y: descent(small)}), n.label)
		}
	}
	if l.Heat == nil && !slices.ContainsFunc(l.traces, func(t trace) bool { return t.hits(l.data) }) {
		c.FillText(centred(labelSize), c.Center(), "no points within these axes")
	}
	outline(&c, frameLine, l.data)
	if l.legend != nil {
		l.legend.draw(&c)
	}
}

func (l *layout) drawGrid(c *draw.Canvas) {
	for _, t := range l.xTicks {
		if x := c.X(l.x.fraction(t.Value)); !t.IsMinor() && !slices.ContainsFunc(l.Series, isBars) {
			c.StrokeLine2(gridLine, x, c.Min.Y, x, c.Max.Y)
		}
	}
	for _, t := range l.yTicks {
		if y := c.Y(l.y.fraction(t.Value)); !t.IsMinor() {
			c.StrokeLine2(gridLine, c.Min.X, y, c.Max.X, y)
		}
	}
}

func isBars(s Series) bool { return s.Kind == Bars }

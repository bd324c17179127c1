package dsl

import (
	"cmp"
	"math"
	"slices"

	"petz/dsl/host"
	"petz/dsl/internal/figure"
)

// A Figure is a picture, shown when it is a cell's last expression or given to Show.
// Its methods change it and return it, so they can be chained.
//
// In titles, axis labels and names, what stands between dollar signs is mathematics, as
// in matplotlib: Greek letters, subscripts, superscripts and common symbols. Write such
// labels between backquotes, where a backslash needs no doubling.
//
//	Curve("", Linspace(0, 3, 50), math.Exp).Labels(`$\alpha$`, `$e^\alpha$`).LogY()
type Figure struct{ layout figure.Figure }

func (f *Figure) drawn() figure.Figure {
	if f == nil || len(f.layout.Panels) == 0 {
		fail("the figure is empty: make one with Plot, Curve, Points, Bars or Heatmap")
	}
	return f.layout
}

// Plot draws several series between one pair of axes, each in its own colour and dashes,
// with a legend of those that have names.
//
//	xs := Linspace(0, 6, 60)
//	Plot(Curve("sine", xs, math.Sin), Curve("cosine", xs, math.Cos)).Labels("x", "y")
func Plot(series ...Series) *Figure {
	if len(series) == 0 {
		fail("Plot needs at least one series, such as a Curve")
	}
	f := single(figure.Panel{})
	whole := &f.layout.Panels[0]
	for i, part := range layouts("Plot", series) {
		if len(part.Panels) > 1 {
			fail("argument %d of Plot has %d panels, and only single ones can be overlaid", i+1, len(part.Panels))
		}
		p := part.Panels[0]
		if p.Heat != nil && whole.Heat != nil {
			fail("one heat map would hide the other: put them side by side with Beside")
		}
		if p.X.Names != nil && whole.X.Names != nil && !slices.Equal(p.X.Names, whole.X.Names) {
			fail("the bars of one Plot must have the same labels in the same order")
		}
		whole.Series = append(whole.Series, p.Series...)
		whole.Title, whole.Heat = cmp.Or(whole.Title, p.Title), cmp.Or(whole.Heat, p.Heat)
		whole.X, whole.Y = merge(whole.X, p.X), merge(whole.Y, p.Y)
		f.layout.Width, f.layout.Height = cmp.Or(f.layout.Width, part.Width), cmp.Or(f.layout.Height, part.Height)
	}
	return f
}

func layouts(caller string, series []Series) []figure.Figure {
	parts := make([]figure.Figure, len(series))
	for i, s := range series {
		if s == nil {
			fail("argument %d of %s is nil", i+1, caller)
		}
		parts[i] = s.drawn()
	}
	return parts
}

// merge keeps the settings of a, and takes from b those that a lacks.
func merge(a, b figure.Axis) figure.Axis {
	a.Label, a.Marks = cmp.Or(a.Label, b.Label), slices.Concat(a.Marks, b.Marks)
	a.Log, a.Counts = a.Log || b.Log, a.Counts || b.Counts
	if a.Names == nil {
		a.Names = b.Names
	}
	if !a.Limited {
		a.Limited, a.From, a.To = b.Limited, b.From, b.To
	}
	return a
}

// Beside sets up to four figures side by side, as the panels of one. Labels, limits and
// log axes given to the whole go to every panel.
//
//	xs := Linspace(0.1, 3, 30)
//	Beside(Curve("", xs, math.Exp).Title("exp"), Curve("", xs, math.Log).Title("log"))
func Beside(figures ...Series) *Figure {
	f := new(Figure)
	for _, part := range layouts("Beside", figures) {
		f.layout.Panels = append(f.layout.Panels, part.Panels...)
	}
	if n := len(f.layout.Panels); n < 1 || n > 4 {
		fail("Beside takes one to four panels, not %d", n)
	}
	return f
}

func (f *Figure) edit(change func(*figure.Panel)) *Figure {
	for i := range f.drawn().Panels {
		change(&f.layout.Panels[i])
	}
	return f
}

// Title writes a heading above the figure.
//
//	Bars("", []float64{0.2, 0.5, 0.3}).Title(`An input $p^*$`)
func (f *Figure) Title(title string) *Figure {
	if panels := f.drawn().Panels; len(panels) == 1 {
		panels[0].Title = title
	} else {
		f.layout.Title = title
	}
	return f
}

// Labels names the horizontal and the vertical axis.
//
//	Curve("", Linspace(0, 1, 30), math.Sqrt).Labels("rate (nats)", `$E_r(R)$`)
func (f *Figure) Labels(x, y string) *Figure {
	return f.edit(func(p *figure.Panel) { p.X.Label, p.Y.Label = x, y })
}

// LogX makes the horizontal axis logarithmic. Points that are not positive leave a gap.
//
//	Curve("", Logspace(0.01, 100, 40), math.Log1p).LogX()
func (f *Figure) LogX() *Figure { return f.edit(func(p *figure.Panel) { p.X.Log = true }) }

// LogY makes the vertical axis logarithmic. Points that are not positive leave a gap.
//
//	Curve("", Linspace(0, 5, 40), math.Erfc).LogY()
func (f *Figure) LogY() *Figure { return f.edit(func(p *figure.Panel) { p.Y.Log = true }) }

// XLim sets the ends of the horizontal axis. An infinite end is left to the data.
//
//	Curve("", Linspace(0, 10, 100), math.Sin).XLim(0, 2*math.Pi)
func (f *Figure) XLim(from, to float64) *Figure {
	return f.edit(func(p *figure.Panel) { limit(&p.X, from, to) })
}

// YLim sets the ends of the vertical axis. An infinite end is left to the data.
//
//	Curve("", Linspace(0, 1.5, 100), math.Tan).YLim(0, 5)
func (f *Figure) YLim(from, to float64) *Figure {
	return f.edit(func(p *figure.Panel) { limit(&p.Y, from, to) })
}

func limit(a *figure.Axis, from, to float64) {
	if !(from < to) {
		fail("the limits of an axis must ascend, but they are %g and %g", from, to)
	}
	a.Limited, a.From, a.To = true, from, to
}

// MarkX draws a labelled vertical line at x.
//
//	Curve("", Linspace(0, 6, 60), math.Sin).MarkX(math.Pi, `$\pi$`)
func (f *Figure) MarkX(x float64, label string) *Figure {
	return f.edit(func(p *figure.Panel) { mark(&p.X, x, label) })
}

// MarkY draws a labelled horizontal line at y.
//
//	Curve("", Linspace(0, 3, 60), math.Tanh).MarkY(1, "limit")
func (f *Figure) MarkY(y float64, label string) *Figure {
	return f.edit(func(p *figure.Panel) { mark(&p.Y, y, label) })
}

func mark(a *figure.Axis, at float64, label string) {
	if math.IsNaN(at) {
		fail("the mark %q is at NaN", label)
	}
	a.Marks = append(slices.Clip(a.Marks), figure.Mark{At: at, Label: label}) // copies share the old array
}

// Size sets the width and the height in inches, each from 1.5 to 20. Text keeps its size
// in points, so give the size at which the figure will be printed. A legend that finds
// no room among the data is added beneath that height.
//
//	Curve("", Linspace(0, 1, 30), math.Sqrt).Size(3.4, 2.4) // one column of a journal
func (f *Figure) Size(width, height float64) *Figure {
	f.drawn()
	if !(min(width, height) >= 1.5 && max(width, height) <= 20) {
		fail("a figure's width and height are in inches, from 1.5 to 20, not %g and %g", width, height)
	}
	f.layout.Width, f.layout.Height = width, height
	return f
}

// Save writes the figure to a .pdf, .svg or .png file (300 dpi), and returns it, so that
// it is still shown.
//
//	Curve("", Linspace(0, 1, 30), math.Sqrt).Save("root.pdf")
func (f *Figure) Save(path string) *Figure {
	format := extension(path, "a figure", ".pdf", ".svg", ".png")
	ctx := host.Current().Context()
	drawing := must(f.drawn().Drawing(ctx))
	var data []byte
	switch format {
	case ".pdf":
		data = must(drawing.PDF())
	case ".svg":
		data = must(drawing.SVG())
	default:
		data = must(drawing.PNG(300))
	}
	check(ctx.Err()) // an interrupted drawing lacks some of its data
	write(path, data)
	return f
}

// Render gives the figure as Jupyter shows it: a PNG image and a description.
//
//	Bars("", []float64{1, 2}).Render().Metadata
func (f *Figure) Render() host.Bundle { return render(f.drawn()) }

// String describes the figure in words.
//
//	fmt.Println(Curve("root", Linspace(0, 1, 30), math.Sqrt))
func (f *Figure) String() string {
	if f == nil || len(f.layout.Panels) == 0 {
		return "an empty figure"
	}
	return f.layout.String()
}

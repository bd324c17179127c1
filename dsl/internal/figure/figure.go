// Package figure lays out and draws the DSL's figures with gonum/plot.
package figure

import (
	"context"
	"fmt"
	"image/color"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"petz/dsl/internal/canvas"
	"petz/dsl/internal/lettering"
	"petz/dsl/internal/tex"
)

// A Figure is a row of panels. Its labels are read by tex.Parse.
type Figure struct {
	Title         string
	Panels        []Panel
	Width, Height float64 // in inches, or 0 for the usual size
}

// A Panel is one pair of axes and what is drawn between them.
type Panel struct {
	Title  string
	X, Y   Axis
	Series []Series
	Heat   *Heat // drawn beneath the series
}

// An Axis is what was asked of one direction of a panel.
type Axis struct {
	Label    string
	Log      bool
	Limited  bool
	From, To float64 // if Limited; an infinite end is left to the data
	Marks    []Mark
	Counts   bool     // positions are whole numbers
	Names    []string // of the positions 0, 1, …, as plain text
}

// A Mark is a labelled line across a panel.
type Mark struct {
	At    float64
	Label string
}

// A Kind is a way to draw a series.
type Kind int

// The kinds of series.
const (
	Line Kind = iota
	Points
	Bars
)

// A Series is a named list of points. One that is not finite leaves a gap.
type Series struct {
	Kind Kind
	Name string
	X, Y []float64
}

// String describes the figure in words.
func (f Figure) String() string {
	lines := []string{strings.TrimSuffix("Figure: "+tex.Plain(f.Title), ": ")}
	for _, p := range f.Panels {
		if p.Title != "" {
			lines = append(lines, "  "+tex.Plain(p.Title))
		}
		if p.X.Label != "" || p.Y.Label != "" {
			lines = append(lines, "  "+p.Y.describe("y")+" against "+p.X.describe("x"))
		}
		if p.Heat != nil {
			lines = append(lines, fmt.Sprintf("    heat map, %d × %d", len(p.Heat.Y), len(p.Heat.X)))
		}
		for _, s := range p.Series[:min(len(p.Series), maxLegendEntries)] {
			lines = append(lines, "    "+s.describe())
		}
		if more := len(p.Series) - maxLegendEntries; more > 0 {
			lines = append(lines, fmt.Sprintf("    and %d more", more))
		}
	}
	return strings.Join(lines, "\n")
}

func (a Axis) describe(fallback string) string {
	label := fallback
	if a.Label != "" {
		label = tex.Plain(a.Label)
	}
	if a.Log {
		label += " [log]"
	}
	return label
}

func (s Series) describe() string {
	values, gaps := emptyInterval(), 0
	for i, y := range s.Y {
		if finite(y) && finite(s.X[i]) {
			values.include(y)
		} else {
			gaps++
		}
	}
	text := fmt.Sprintf("%s: %d values", tex.Plain(s.Name), len(s.Y))
	if len(s.Y) == 1 {
		text = strings.TrimSuffix(text, "s")
	}
	if !values.empty() {
		text += fmt.Sprintf(" from %.4g to %.4g", values.low, values.high)
	}
	if gaps > 0 {
		text += fmt.Sprintf(", %d not finite", gaps)
	}
	return strings.TrimPrefix(text, ": ")
}

// size is the size asked for, or one that fits a page and a notebook.
func (f Figure) size() vg.Point {
	width, height := f.Width, f.Height
	switch {
	case width > 0:
	case len(f.Panels) == 1:
		width, height = 5.6, 3.6
	default:
		width, height = min(4.2*float64(len(f.Panels)), 10.5), 3.4
	}
	return vg.Point{X: vg.Length(width) * vg.Inch, Y: vg.Length(height) * vg.Inch}
}

// Drawing lays the figure out. Once ctx is cancelled, it draws no more data.
func (f Figure) Drawing(ctx context.Context) (canvas.Drawing, error) {
	size := f.size()
	heading := centred(titleSize)
	title := lettering.Wrap(f.Title, heading, size.X-2*margin)
	top := size.Y - margin
	if title != "" {
		top -= heading.Height(title) + gap
	}

	panels := make([]*layout, len(f.Panels))
	width := (size.X - margin) / vg.Length(len(panels))
	for i, p := range f.Panels {
		left := margin + vg.Length(i)*width
		var err error
		panels[i], err = newLayout(ctx, p, box(left, margin, left+width-margin, top))
		if err != nil {
			return canvas.Drawing{}, err
		}
	}
	// Legends with no room among the data make the figure taller, not the axes smaller.
	below := placeLegends(panels, size.X)
	size.Y += below

	paint := func(c draw.Canvas) {
		c.SetColor(color.White)
		c.Fill(c.Path())
		c.Push()
		defer c.Pop()
		c.Translate(vg.Point{Y: below})
		c.FillText(heading, vg.Point{X: size.X / 2, Y: top + gap + descent(heading)}, title)
		for _, p := range panels {
			p.draw(c.Canvas)
		}
	}
	return canvas.Drawing{Size: size, Description: f.String(), Draw: paint}, nil
}

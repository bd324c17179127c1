package figure

import (
	"image"
	"image/color"
	"math"
	"sort"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"petz/dsl/internal/lettering"
)

// A Heat is a grid of values, drawn as colours. One that is not finite stays blank.
type Heat struct {
	X, Y   []float64 // the centres of the columns and rows, ascending
	Values [][]float64
}

// edges gives the borders of the cells with these centres, half way between them.
func edges(centres []float64, a Axis) []float64 {
	s, n := scale{Axis: a}, len(centres)
	at := func(i int) float64 { return s.forward(s.clamp(centres[i])) }
	if n == 1 {
		return []float64{s.backward(at(0) - 0.5), s.backward(at(0) + 0.5)}
	}
	borders := []float64{s.backward(1.5*at(0) - 0.5*at(1))}
	for i := 1; i < n; i++ {
		borders = append(borders, s.backward((at(i-1)+at(i))/2))
	}
	return append(borders, s.backward(1.5*at(n-1)-0.5*at(n-2)))
}

func span(ascending []float64) interval { return interval{ascending[0], ascending[len(ascending)-1]} }

// A colourScale maps values to colours, and is drawn as a bar beside the panel.
type colourScale struct {
	scale
	colours []color.Color
	marks   []plot.Tick
}

const colourBarWidth = 10

// newColourScale runs from dark to light, or from blue to red around zero if signs differ.
func newColourScale(h *Heat, height vg.Length) *colourScale {
	values := emptyInterval()
	for _, row := range h.Values {
		for _, v := range row {
			if finite(v) {
				values.include(v)
			}
		}
	}
	ramp, err := moreland.NewLuminance([]color.Color{ // five colours of viridis
		color.RGBA{0x44, 0x01, 0x54, 0xff}, color.RGBA{0x3b, 0x52, 0x8b, 0xff}, color.RGBA{0x21, 0x91, 0x8c, 0xff},
		color.RGBA{0x5e, 0xc9, 0x62, 0xff}, color.RGBA{0xfd, 0xe7, 0x25, 0xff},
	})
	if err != nil {
		panic(err) // these colours do grow lighter
	}
	if reach := max(-values.low, values.high); min(-values.low, values.high) > 1e-9*reach {
		values, ramp = interval{-reach, reach}, moreland.SmoothBlueRed()
	}
	ramp.SetMax(1)
	s, _ := newScale(Axis{}, values, 0) // only limits can be refused
	return &colourScale{scale: s, colours: ramp.Palette(256).Colors(), marks: s.ticks(height-40, false)}
}

func (s *colourScale) colour(fraction float64) color.Color {
	return s.colours[int(math.Round(min(max(fraction, 0), 1)*float64(len(s.colours)-1)))]
}

func (s *colourScale) width() vg.Length {
	var widest vg.Length
	for _, t := range s.marks {
		widest = max(widest, lettering.Style(smallSize).Width(t.Label))
	}
	return margin + colourBarWidth + 1.5*tickLength + widest
}

// pixels is the size of a length in an image fit to print.
func pixels(length vg.Length) int { return int(length.Dots(300)) }

func (s *colourScale) draw(c *draw.Canvas) {
	bar := box(c.Max.X+margin, c.Min.Y, c.Max.X+margin+colourBarWidth, c.Max.Y)
	picture := image.NewRGBA(image.Rect(0, 0, pixels(colourBarWidth), pixels(bar.Size().Y)))
	size := picture.Rect.Size()
	for y := range size.Y {
		for x := range size.X {
			picture.Set(x, y, s.colour(1-(float64(y)+0.5)/float64(size.Y)))
		}
	}
	c.DrawImage(bar, picture)
	outline(c, frameLine, bar)
	style := lettering.Style(smallSize)
	for _, t := range s.marks {
		if y := c.Y(s.fraction(t.Value)); !t.IsMinor() {
			c.StrokeLine2(frameLine, bar.Max.X, y, bar.Max.X+tickLength, y)
			c.FillText(style, vg.Point{X: bar.Max.X + 1.5*tickLength, Y: y - middle(style)}, t.Label)
		}
	}
}

// cellsAt gives the cells [first, end) that each of n pixels along an axis covers: those
// whose centres it holds, or else the one that holds its own.
func cellsAt(s scale, centres []float64, n int, reversed bool) [][2]int {
	borders := edges(centres, s.Axis)
	value := func(pixel float64) float64 {
		return s.backward(s.forward(s.low) + pixel/float64(n)*(s.forward(s.high)-s.forward(s.low)))
	}
	cells := make([][2]int, n)
	for i := range cells {
		pixel := float64(i)
		if reversed {
			pixel = float64(n - 1 - i)
		}
		first, end := sort.SearchFloat64s(centres, value(pixel)), sort.SearchFloat64s(centres, value(pixel+1))
		if k := sort.SearchFloat64s(borders, value(pixel+0.5)); first == end && 0 < k && k < len(borders) {
			first, end = k-1, k
		}
		cells[i] = [2]int{first, end}
	}
	return cells
}

// drawHeat draws an image, since adjoining rectangles leave seams in most viewers.
func (l *layout) drawHeat(c *draw.Canvas) {
	columns := cellsAt(l.x, l.Heat.X, pixels(c.Size().X), false)
	rows := cellsAt(l.y, l.Heat.Y, pixels(c.Size().Y), !l.y.downward)
	picture := image.NewRGBA(image.Rect(0, 0, len(columns), len(rows)))
	for y, down := range rows {
		for x, across := range columns {
			sum, count := 0.0, 0.0
			for _, row := range l.Heat.Values[down[0]:down[1]] {
				for _, v := range row[across[0]:across[1]] {
					if finite(v) {
						sum, count = sum+l.colours.fraction(v), count+1
					}
				}
			}
			if count > 0 {
				picture.Set(x, y, l.colours.colour(sum/count))
			} else {
				picture.Set(x, y, color.White)
			}
		}
	}
	c.DrawImage(c.Rectangle, picture)
	l.colours.draw(c)
}

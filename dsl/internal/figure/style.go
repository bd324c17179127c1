package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"petz/dsl/internal/lettering"
)

// Sizes, in points.
const (
	titleSize  = 11
	labelSize  = 10
	smallSize  = 9
	margin     = 8 // around a panel
	gap        = 4
	tickLength = 4
	markerSize = 2.8
)

var (
	frameLine = draw.LineStyle{Color: color.Gray{Y: 0x22}, Width: 0.6}
	gridLine  = draw.LineStyle{Color: color.Gray{Y: 0xe4}, Width: 0.5}
	markLine  = draw.LineStyle{Color: color.Gray{Y: 0x55}, Width: 0.7, Dashes: []vg.Length{2, 2}}
)

// palette is Okabe and Ito's for colour-blind readers, less the yellow, which is faint on white.
var palette = [...]color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0x00, 0x00, 0x00, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
}

// dashes tell lines apart in grey. There are six to the seven colours, so 42 lines differ.
var dashes = [...][]vg.Length{nil, {6, 2.5}, {1.5, 2}, {7, 2, 1.5, 2}, {3, 3}, {7, 2, 1.5, 2, 1.5, 2}}

// markers are regular polygons: a disc, a square, a triangle, a diamond and an inverted triangle.
var markers = [...]struct {
	corners      int
	turn, radius float64
}{{20, 0, 1}, {4, math.Pi / 4, 1.25}, {3, math.Pi / 2, 1.35}, {4, 0, 1.3}, {3, -math.Pi / 2, 1.35}}

// A pen is how one series looks.
type pen struct {
	color   color.Color
	variant int // which dashes or marker, or which bar of a group
}

func (p pen) line() draw.LineStyle {
	return draw.LineStyle{Color: p.color, Width: 1.5, Dashes: dashes[p.variant%len(dashes)]}
}

func (p pen) marker(c *draw.Canvas, at vg.Point, size float64) {
	shape := markers[p.variant%len(markers)]
	corners := make([]vg.Point, shape.corners)
	for i := range corners {
		sin, cos := math.Sincos(shape.turn + 2*math.Pi*float64(i)/float64(shape.corners))
		corners[i] = at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(vg.Length(size * shape.radius)))
	}
	c.FillPolygon(p.color, corners)
}

func centred(size vg.Length) text.Style {
	style := lettering.Style(size)
	style.XAlign = text.XCenter
	return style
}

func descent(style text.Style) vg.Length { return style.FontExtents().Descent }

// middle is how far the middle of a line of digits lies above its baseline.
func middle(style text.Style) vg.Length { return 0.35 * style.Font.Size }

func box(left, bottom, right, top vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{X: left, Y: bottom}, Max: vg.Point{X: right, Y: top}}
}

func grown(r vg.Rectangle, by vg.Length) vg.Rectangle {
	return box(r.Min.X-by, r.Min.Y-by, r.Max.X+by, r.Max.Y+by)
}

func fill(c *draw.Canvas, ink color.Color, r vg.Rectangle) {
	c.SetColor(ink)
	c.Fill(r.Path())
}

func outline(c *draw.Canvas, style draw.LineStyle, r vg.Rectangle) {
	c.SetLineStyle(style)
	c.Stroke(r.Path())
}

// Package lettering sets the labels of figures, with Greek letters, subscripts and
// superscripts, as a text handler for gonum/plot.
package lettering

import (
	"image/color"
	"math"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	stdfont "golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"petz/dsl/internal/tex"
)

type fontSet struct {
	cache                    *font.Cache
	regular, italic, symbols font.Face
}

var fonts = sync.OnceValue(func() fontSet {
	dejaVu, err := opentype.Parse(dejavusans.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	cache := font.NewCache(liberation.Collection())
	return fontSet{
		cache:   cache,
		regular: cache.Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, 0),
		italic:  cache.Lookup(font.Font{Typeface: "Liberation", Variant: "Sans", Style: stdfont.StyleItalic}, 0),
		symbols: font.Face{Font: font.Font{Typeface: "DejaVu", Variant: "Sans"}, Face: dejaVu},
	}
})

// Style is black lettering of the given size, aligned by the left end of its baseline.
func Style(size vg.Length) text.Style {
	return text.Style{Color: color.Black, Font: font.From(fonts().regular.Font, size), Handler: handler{}}
}

// faceFor picks a font that has the character, or else a replacement character.
func faceFor(n tex.Node, size vg.Length) (font.Face, rune) {
	set := fonts()
	preferred := set.regular
	if n.Italic {
		preferred = set.italic
	}
	set.symbols.Font.Size, preferred.Font.Size = size, size
	if n.Rune <= math.MaxUint16 { // the PDF writer stops there
		for _, face := range []font.Face{preferred, set.symbols} {
			if glyph, err := face.Face.GlyphIndex(nil, n.Rune); err == nil && glyph != 0 {
				return face, n.Rune
			}
		}
	}
	return set.symbols, unicode.ReplacementChar
}

// A run is text in one font, placed relative to the start of its line's baseline.
type run struct {
	face font.Face
	at   vg.Point
	text string
}

// Scripts are sized and shifted by these fractions of the surrounding size.
const (
	scriptSize = 0.72
	raise      = 0.40
	lower      = 0.20
)

// set appends the nodes to runs, starting at pen, and returns where they end.
func set(runs []run, nodes []tex.Node, pen vg.Point, size vg.Length) ([]run, vg.Length) {
	scriptStart, joinable := pen.X, false
	for i, n := range nodes {
		if n.Level != 0 {
			if i == 0 || nodes[i-1].Level != -n.Level { // else the two scripts stack
				scriptStart = pen.X
			}
			at := vg.Point{X: scriptStart + 0.04*size, Y: pen.Y + raise*size}
			if n.Level < 0 {
				at = vg.Point{X: scriptStart, Y: pen.Y - lower*size}
			}
			var end vg.Length
			runs, end = set(runs, n.Script, at, scriptSize*size)
			pen.X, joinable = max(pen.X, end+0.04*size), false
			continue
		}
		face, r := faceFor(n, size)
		if i > 0 && nodes[i-1].Level == 0 && '\u0300' <= r && r <= '\u030c' {
			runs, joinable = append(runs, accent(face, r, nodes[i-1], pen)), false
			continue
		}
		if last := len(runs) - 1; joinable && runs[last].face == face {
			runs[last].text += string(r)
		} else {
			runs = append(runs, run{face, pen, string(r)})
		}
		pen.X += face.Width(string(r))
		joinable = true
	}
	return runs, pen.X
}

// accent centres a combining mark above the letter that ends at pen.
func accent(face font.Face, mark rune, letter tex.Node, pen vg.Point) run {
	letterFace, base := faceFor(letter, face.Font.Size)
	under, over := ink(letterFace, base), ink(face, mark)
	pen.X += (under.Min.X+under.Max.X-over.Min.X-over.Max.X)/2 - letterFace.Width(string(base))
	pen.Y += under.Max.Y + 0.08*face.Font.Size - over.Min.Y
	if letter.Italic {
		pen.X += 0.08 * face.Font.Size
	}
	return run{face, pen, string(mark)}
}

// ink is the box around what a character draws, or an empty one if the font does not say.
func ink(face font.Face, r rune) vg.Rectangle {
	em := fixed.I(int(face.Face.UnitsPerEm()))
	glyph, _ := face.Face.GlyphIndex(nil, r)
	b, _, _ := face.Face.GlyphBounds(nil, glyph, em, stdfont.HintingNone)
	scale := face.Font.Size / vg.Length(em)
	return vg.Rectangle{
		Min: vg.Point{X: vg.Length(b.Min.X), Y: -vg.Length(b.Max.Y)}.Scale(scale),
		Max: vg.Point{X: vg.Length(b.Max.X), Y: -vg.Length(b.Min.Y)}.Scale(scale),
	}
}

type handler struct{}

func (handler) Cache() *font.Cache { return fonts().cache }

func (handler) Extents(f font.Font) font.Extents {
	face := fonts().cache.Lookup(f, f.Size)
	return face.Extents()
}

func (handler) Lines(label string) []string {
	return strings.Split(strings.TrimRight(label, "\n"), "\n")
}

func (h handler) Box(line string, f font.Font) (width, height, depth vg.Length) {
	_, width = set(nil, tex.Parse(line), vg.Point{}, f.Size)
	extents := h.Extents(f)
	return width, extents.Ascent, extents.Descent
}

func (h handler) Draw(c vg.Canvas, label string, style text.Style, at vg.Point) {
	c.Push()
	defer c.Pop()
	c.SetColor(style.Color)
	c.Translate(at)
	if style.Rotation != 0 {
		c.Rotate(style.Rotation)
	}
	lines := h.Lines(label)
	bottom := style.Height(label) * vg.Length(style.YAlign)
	for i, line := range lines {
		runs, width := set(nil, tex.Parse(line), vg.Point{}, style.Font.Size)
		start := vg.Point{
			X: width * vg.Length(style.XAlign),
			Y: bottom + vg.Length(len(lines)-1-i)*h.Extents(style.Font).Height,
		}
		for _, r := range runs {
			c.FillString(r.face, start.Add(r.at), r.text)
		}
	}
}

package canvas

import (
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// outlined is a canvas that fills the outlines of glyphs where it is asked for text.
type outlined struct{ vg.Canvas }

func (c outlined) FillString(face font.Face, pen vg.Point, text string) {
	var (
		buffer sfnt.Buffer
		path   vg.Path
	)
	em := fixed.I(int(face.Face.UnitsPerEm()))
	scale := face.Font.Size / vg.Length(em)
	place := func(p fixed.Point26_6) vg.Point {
		return vg.Point{X: pen.X + scale*vg.Length(p.X), Y: pen.Y - scale*vg.Length(p.Y)}
	}
	for _, r := range text {
		glyph, err := face.Face.GlyphIndex(&buffer, r)
		if err != nil {
			glyph = 0 // the font's own sign for a missing character
		}
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil) // none, if it has no outline
		for _, s := range segments {
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(place(s.Args[0]))
			case sfnt.SegmentOpLineTo:
				path.Line(place(s.Args[0]))
			case sfnt.SegmentOpQuadTo:
				path.QuadTo(place(s.Args[0]), place(s.Args[1]))
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(place(s.Args[0]), place(s.Args[1]), place(s.Args[2]))
			}
		}
		pen.X += face.Width(string(r))
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}

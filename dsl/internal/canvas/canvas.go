// Package canvas turns a drawing into PNG, SVG or PDF. It mends what gonum/plot's own
// back ends do to text: PDF knows no Greek, SVG depends on the reader's fonts, and PNG
// blurs what is rotated.
package canvas

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"hash/crc32"
	"image/png"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Drawing is a picture of a known size, not yet in any format.
type Drawing struct {
	Size        vg.Point
	Description string // for readers who cannot see it
	Draw        func(draw.Canvas)
}

// Inset gives the drawing a blank margin, within its size.
func (d Drawing) Inset(margin vg.Length) Drawing {
	inner := d.Draw
	d.Draw = func(c draw.Canvas) { inner(draw.Crop(c, margin, -margin, margin, -margin)) }
	return d
}

func (d Drawing) drawOn(c vg.Canvas) {
	d.Draw(draw.Canvas{Canvas: c, Rectangle: vg.Rectangle{Max: d.Size}})
}

// PNG draws on white, and records the resolution so that documents get the size right.
func (d Drawing) PNG(dpi int) ([]byte, error) {
	c := vgimg.NewWith(vgimg.UseWH(d.Size.X, d.Size.Y), vgimg.UseDPI(dpi))
	d.drawOn(outlined{c})
	var b bytes.Buffer
	if err := png.Encode(&b, c.Image()); err != nil {
		return nil, err
	}
	const headerEnd = 33 // the signature and the IHDR chunk
	return slices.Insert(b.Bytes(), headerEnd, resolutionChunk(dpi)...), nil
}

func resolutionChunk(dpi int) []byte {
	const metresPerInch, unitMetre = 0.0254, 1
	perMetre := uint32(math.Round(float64(dpi) / metresPerInch))
	chunk := []byte("\x00\x00\x00\x09pHYs")
	chunk = binary.BigEndian.AppendUint32(chunk, perMetre)
	chunk = binary.BigEndian.AppendUint32(chunk, perMetre)
	chunk = append(chunk, unitMetre)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}

// SVG draws text as outlines, and keeps the words in the image's description.
func (d Drawing) SVG() ([]byte, error) {
	c := vgsvg.New(d.Size.X, d.Size.Y)
	d.drawOn(outlined{c})
	var b, description bytes.Buffer
	if _, err := c.WriteTo(&b); err != nil {
		return nil, err
	}
	if err := xml.EscapeText(&description, []byte(d.Description)); err != nil {
		return nil, err
	}
	svg := bytes.ReplaceAll(b.Bytes(), []byte("data:image/jpg;"), []byte("data:image/png;")) // vgsvg mislabels them
	const firstGroup = "<g "
	return bytes.Replace(svg, []byte(firstGroup), []byte("<desc>"+description.String()+"</desc>\n"+firstGroup), 1), nil
}

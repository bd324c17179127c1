package host

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"reflect"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"petz/dsl/internal/canvas"
	"petz/dsl/internal/figure"
	"petz/dsl/internal/view"
	"petz/solverlib"
)

// A Renderer is a value with a rich display.
type Renderer interface {
	Render() Bundle
}

// Render gives the rich display of value, and false if it has none. Besides a Renderer,
// it takes a *plot.Plot, an image.Image, gonum's matrices, [][]float64, [][]complex128,
// solverlib's states, channels and results, and slices of the DSL's. It panics with a
// Failure if a figure cannot be drawn.
func Render(value any) (Bundle, bool) {
	if v := reflect.ValueOf(value); v.Kind() == reflect.Pointer && v.IsNil() {
		return Bundle{}, false
	}
	switch v := value.(type) {
	case Renderer:
		return v.Render(), true
	case figure.Figure:
		drawing, err := v.Drawing(Current().Context())
		if err != nil {
			panic(Failure{err})
		}
		return picture(drawing), true
	case *plot.Plot:
		return userPlot(v), true
	case image.Image:
		return userImage(v)
	}
	text, ok := describe(value)
	if !ok {
		return Bundle{}, false
	}
	data := map[string]any{"text/plain": text.Plain, "text/latex": text.LaTeX}
	if text.HTML != "" {
		data["text/html"] = text.HTML
	}
	return Bundle{Data: data}, true
}

func describe(value any) (view.Text, bool) {
	switch v := value.(type) {
	case view.Text:
		return v, true
	case solverlib.State:
		return view.State(v), true
	case *solverlib.Channel:
		return view.Channel(v), true
	case solverlib.Result:
		return view.Result(v), true
	case mat.Matrix:
		rows, columns := v.Dims()
		return view.Matrix(rows, columns, func(i, j int) complex128 { return complex(v.At(i, j), 0) }), true
	case mat.CMatrix:
		rows, columns := v.Dims()
		return view.Matrix(rows, columns, v.At), true
	case [][]float64:
		return nested(v, func(x float64) complex128 { return complex(x, 0) })
	case [][]complex128:
		return nested(v, func(z complex128) complex128 { return z })
	}
	return view.Collection(value)
}

// nested shows rows as a matrix, unless they are empty or ragged.
func nested[T any](rows [][]T, entry func(T) complex128) (view.Text, bool) {
	for _, row := range rows {
		if len(row) == 0 || len(row) != len(rows[0]) {
			return view.Text{}, false
		}
	}
	if len(rows) == 0 {
		return view.Text{}, false
	}
	return view.Matrix(len(rows), len(rows[0]), func(i, j int) complex128 { return entry(rows[i][j]) }), true
}

// picture is a PNG, which every viewer and exporter takes, with two pixels to each of
// the screen's so that it is sharp on a dense one.
func picture(d canvas.Drawing) Bundle {
	const screenDPI = 110
	data, err := d.PNG(2 * screenDPI)
	if err == nil {
		err = Current().Context().Err() // an interrupted drawing lacks some of its data
	}
	if err != nil {
		panic(Failure{err})
	}
	size := map[string]any{"width": int(d.Size.X.Dots(screenDPI) + 0.5), "height": int(d.Size.Y.Dots(screenDPI) + 0.5)}
	return Bundle{
		Data:     map[string]any{"text/plain": d.Description, "image/png": data},
		Metadata: map[string]any{"image/png": size},
	}
}

func userPlot(p *plot.Plot) Bundle {
	if p.TextHandler == nil {
		panic(Failure{fmt.Errorf("the plot cannot be drawn: make it with plot.New()")})
	}
	defer func() {
		// gonum/plot refuses data by panicking with a string; any other panic is the user's own.
		switch cause := recover().(type) {
		case nil:
		case string:
			panic(Failure{fmt.Errorf("the plot cannot be drawn: %s", cause)})
		default:
			panic(cause)
		}
	}()
	description := "Figure"
	if p.Title.Text != "" {
		description += ": " + p.Title.Text
	}
	size := vg.Point{X: 5.6 * vg.Inch, Y: 3.6 * vg.Inch}
	return picture(canvas.Drawing{Size: size, Description: description, Draw: p.Draw}.Inset(8))
}

func userImage(picture image.Image) (Bundle, bool) {
	const mostPixels = 1 << 26 // an image.Uniform, for one, has no real bounds
	size := picture.Bounds().Size()
	if size.X <= 0 || size.Y <= 0 {
		return Bundle{}, false
	}
	description := fmt.Sprintf("Image, %d × %d pixels", size.X, size.Y)
	if float64(size.X)*float64(size.Y) > mostPixels {
		return Bundle{Data: map[string]any{"text/plain": description + ": too large to show"}}, true
	}
	var b bytes.Buffer
	if err := png.Encode(&b, picture); err != nil {
		panic(Failure{err})
	}
	return Bundle{Data: map[string]any{"text/plain": description, "image/png": b.Bytes()}}, true
}

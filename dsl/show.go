package dsl

import (
	"fmt"
	"reflect"

	"petz/dsl/host"
	"petz/dsl/internal/view"
)

// Show displays each value as if it were a cell's last expression, like IPython's
// display. Use it for several things in one cell, or inside a loop.
//
//	W := Trine()
//	Show(W, Capacity(W, 0.6))
func Show(values ...any) {
	const mostCharacters = 20_000
	for _, value := range values {
		bundle, ok := host.Render(value)
		if !ok {
			bundle.Data = map[string]any{"text/plain": view.Shorten(fmt.Sprint(value), mostCharacters)}
		}
		host.Current().Display(bundle)
	}
}

// Prose is formatted text, as Markdown makes it.
//
//	var note Prose = Markdown("**Done.**")
//	note
type Prose struct{ source string }

// Markdown is text to show as a Markdown cell is shown, with mathematics between dollar
// signs. With fmt.Sprintf it puts computed numbers into a report's sentences.
//
//	Markdown(fmt.Sprintf("The capacity is $C = %.4f$ bits.", Capacity(BSC(0.1), 1).Bits()))
func Markdown(source string) Prose { return Prose{source} }

// Render gives the text as Jupyter shows it.
//
//	Markdown("*yes*").Render().Data["text/markdown"]
func (p Prose) Render() host.Bundle {
	return host.Bundle{Data: map[string]any{"text/plain": p.source, "text/markdown": p.source}}
}

// String gives the Markdown source.
//
//	fmt.Println(Markdown("*yes*"))
func (p Prose) String() string { return p.source }

// render is for values that are known to have a rich display.
func render(value any) host.Bundle {
	bundle, _ := host.Render(value)
	return bundle
}

func isNil(value any) bool {
	v := reflect.ValueOf(value)
	return value == nil || v.Kind() == reflect.Pointer && v.IsNil()
}

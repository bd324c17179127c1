package view

import "fmt"

// Collection shows a slice or a map of the DSL's values, and gives false for anything else.
// Package dsl sets it, since package host cannot import the types that it would need.
var Collection = func(any) (Text, bool) { return Text{}, false }

// List sets n items one beneath another, each after its index, without the middle of a long list.
func List(n int, noun string, item func(i int) Text) Text {
	const most = 8
	var parts []Text
	for _, i := range excerpt(n, most) {
		if i == elided {
			parts = append(parts, dotsDown)
			continue
		}
		parts = append(parts, bold(Words(fmt.Sprintf("%s %d", noun, i))), item(i))
	}
	return stack(parts...)
}

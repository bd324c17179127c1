// Package view writes tables, matrices, states, channels and results as plain text,
// HTML and LaTeX at once.
//
// The HTML has no style sheet and sets no text colour, so it follows the notebook's
// theme and survives the sanitiser that Jupyter applies to untrusted notebooks.
package view

import (
	"html"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"petz/dsl/internal/tex"
)

// A Text is one thing to show, in each of three forms.
type Text struct{ Plain, HTML, LaTeX string }

// Words is text that stays text in every form, whatever it holds.
func Words(s string) Text {
	s = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
	escaped := html.EscapeString(s)
	if strings.ContainsAny(s, `$\`) {
		escaped = `<span class="tex2jax_ignore mathjax_ignore">` + escaped + "</span>"
	}
	return Text{s, escaped, tex.Escape(s)}
}

// formula is mathematics for MathJax or LaTeX to set.
func formula(plain, source string) Text {
	return Text{plain, `\(` + html.EscapeString(source) + `\)`, `$\displaystyle ` + source + "$"}
}

func bold(t Text) Text {
	return Text{t.Plain, "<strong>" + t.HTML + "</strong>", `\textbf{\boldmath ` + t.LaTeX + "}"}
}

func joinWith(separator Text, parts []Text) Text {
	var plain, markup, latex []string
	for _, p := range parts {
		plain, markup, latex = append(plain, p.Plain), append(markup, p.HTML), append(latex, p.LaTeX)
	}
	return Text{strings.Join(plain, separator.Plain), strings.Join(markup, separator.HTML), strings.Join(latex, separator.LaTeX)}
}

// line sets the parts one after another.
func line(parts ...Text) Text { return joinWith(Text{}, parts) }

// stack sets the parts one beneath another.
func stack(parts ...Text) Text {
	blocks := make([]Text, len(parts))
	for i, p := range parts {
		blocks[i] = Text{p.Plain, `<div style="margin-bottom:4px">` + p.HTML + "</div>", `\noindent ` + p.LaTeX + `\par\smallskip`}
	}
	return joinWith(Text{"\n", "\n", "\n"}, blocks)
}

// columnsOf is the width of s in a terminal.
func columnsOf(s string) int {
	n := 0
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// elided marks the place of what excerpt leaves out.
const elided = -1

// excerpt lists the indices below n, or if they are more than most, the first and last few.
func excerpt(n, most int) []int {
	var indices []int
	for i := 0; i < n; i++ {
		if few := (most - 1) / 2; n > most && i == few {
			indices, i = append(indices, elided), n-few
		}
		indices = append(indices, i)
	}
	return indices
}

// Shorten cuts s to about this many characters, and says so with an ellipsis.
func Shorten(s string, most int) string {
	count := 0
	for i := range s {
		if count++; count > most {
			return s[:i] + "…"
		}
	}
	return s
}

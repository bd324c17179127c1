package tex

import (
	"strings"
	"unicode"
)

// Escape gives LaTeX source that prints text as it is. Greek letters and common
// symbols become commands, so that pdfLaTeX takes them.
func Escape(text string) string {
	var b strings.Builder
	var previous rune
	for _, r := range text {
		if r == previous && strings.ContainsRune("-'`,", r) {
			b.WriteString("{}") // no ligature
		}
		previous = r
		switch ordinary, level := script(r); level {
		case +1:
			b.WriteString(`\textsuperscript{` + escapeRune(ordinary) + "}")
		case -1:
			b.WriteString(`\textsubscript{` + escapeRune(ordinary) + "}")
		default:
			b.WriteString(escapeRune(r))
		}
	}
	return b.String()
}

func escapeRune(r rune) string {
	switch r {
	case '&', '%', '$', '#', '_', '{', '}':
		return `\` + string(r)
	case '[', ']', '*': // after the end of a row they would be read as its arguments
		return "{" + string(r) + "}"
	case '\\':
		return `\textbackslash{}`
	case '~':
		return `\textasciitilde{}`
	case '^':
		return `\textasciicircum{}`
	case '<':
		return `\textless{}`
	case '>':
		return `\textgreater{}`
	case '|':
		return `\textbar{}`
	case '−':
		return `\ensuremath{-}`
	}
	if command, ok := symbols().command[r]; ok {
		return `\ensuremath{\` + command + "}"
	}
	if unicode.IsControl(r) {
		return " "
	}
	return string(r)
}

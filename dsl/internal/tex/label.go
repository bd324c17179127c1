package tex

import (
	"slices"
	"strings"
	"unicode"
)

// A Node is one character of a label, or a subscript or superscript.
type Node struct {
	Rune   rune
	Italic bool
	Level  int    // +1 for a superscript and −1 for a subscript, which have no Rune
	Script []Node // their content
}

// Literal gives the label that Parse reads as exactly this text.
func Literal(text string) string { return strings.ReplaceAll(text, "$", `\$`) }

// Parse reads a label. As in matplotlib, what stands between two dollar signs is
// mathematics and the rest is text. It never fails: what it does not know stays as typed.
func Parse(label string) []Node {
	const escapedDollar = "\x00"
	label = strings.ReplaceAll(label, escapedDollar, " ")
	parts := strings.Split(strings.ReplaceAll(label, `\$`, escapedDollar), "$")
	if len(parts)%2 == 0 {
		parts = []string{strings.Join(parts, "$")}
	}
	var nodes []Node
	for i, part := range parts {
		part = strings.ReplaceAll(part, escapedDollar, "$")
		if i%2 == 0 {
			nodes = append(nodes, upright(part)...)
			continue
		}
		for f := (formula{rest: []rune(part)}); len(f.rest) > 0; {
			nodes = append(nodes, f.atom(true)...)
		}
	}
	return nodes
}

// Plain gives a label without its markup, for where only text can be shown.
func Plain(label string) string { return flatten(Parse(label)) }

func flatten(nodes []Node) string {
	var b strings.Builder
	for _, n := range nodes {
		switch {
		case n.Level > 0:
			b.WriteString("^" + flatten(bracketed(n.Script)))
		case n.Level < 0:
			b.WriteString("_" + flatten(bracketed(n.Script)))
		default:
			b.WriteRune(n.Rune)
		}
	}
	return b.String()
}

func upright(text string) []Node {
	var nodes []Node
	for _, r := range text {
		if unicode.IsControl(r) {
			r = ' '
		}
		ordinary, level := script(r)
		switch last := len(nodes) - 1; {
		case level == 0:
			nodes = append(nodes, Node{Rune: r})
		case last >= 0 && nodes[last].Level == level:
			nodes[last].Script = append(nodes[last].Script, Node{Rune: ordinary})
		default:
			nodes = append(nodes, Node{Level: level, Script: []Node{{Rune: ordinary}}})
		}
	}
	return nodes
}

// bracketed puts parentheses around anything but one number or word.
func bracketed(nodes []Node) []Node {
	compound := func(n Node) bool { return n.Level == 0 && !unicode.In(n.Rune, unicode.Letter, unicode.Digit) }
	if len(nodes) > 1 && slices.ContainsFunc(nodes, compound) {
		return slices.Concat(upright("("), nodes, upright(")"))
	}
	return nodes
}

type formula struct {
	rest  []rune
	depth int
}

const maxDepth = 32

// atom reads one character, command, group or script.
func (f *formula) atom(italic bool) []Node {
	if len(f.rest) == 0 {
		return nil
	}
	r := f.rest[0]
	f.rest = f.rest[1:]
	if f.depth >= maxDepth {
		return upright(string(r))
	}
	f.depth++
	defer func() { f.depth-- }()
	switch r {
	case '{':
		var nodes []Node
		for len(f.rest) > 0 && f.rest[0] != '}' {
			nodes = append(nodes, f.atom(italic)...)
		}
		f.rest = f.rest[min(1, len(f.rest)):]
		return nodes
	case '^':
		return []Node{{Level: +1, Script: f.argument(italic)}}
	case '_':
		return []Node{{Level: -1, Script: f.argument(italic)}}
	case '\\':
		return f.command(italic)
	case '-':
		if italic {
			r = '−'
		}
	}
	return letter(r, italic)
}

func (f *formula) argument(italic bool) []Node {
	for len(f.rest) > 0 && f.rest[0] == ' ' {
		f.rest = f.rest[1:]
	}
	return f.atom(italic)
}

// letter slants what TeX slants: Latin and small Greek letters.
func letter(r rune, italic bool) []Node {
	nodes := upright(string(r))
	nodes[0].Italic = italic && (unicode.IsLower(r) || isASCIILetter(r))
	return nodes
}

func isASCIILetter(r rune) bool { return r < unicode.MaxASCII && unicode.IsLetter(r) }

// command reads what follows a backslash.
func (f *formula) command(italic bool) []Node {
	length := 0
	for length < len(f.rest) && isASCIILetter(f.rest[length]) {
		length++
	}
	length = max(length, min(1, len(f.rest)))
	name := string(f.rest[:length])
	f.rest = f.rest[length:]
	if r, ok := symbols().character[name]; ok {
		return letter(r, italic)
	}
	switch name {
	case "mathrm", "text", "textrm", "operatorname", "mathsf", "mathbf":
		return f.argument(false)
	case "mathit", "mathcal":
		return f.argument(true)
	case "frac", "tfrac":
		numerator := bracketed(f.argument(italic))
		return slices.Concat(numerator, upright("/"), divisor(f.argument(italic)))
	case "sqrt":
		return append(upright("√"), divisor(f.argument(italic))...)
	case "bar", "overline":
		return append(f.argument(italic), Node{Rune: '\u0304'})
	case "hat":
		return append(f.argument(italic), Node{Rune: '\u0302'})
	case "tilde":
		return append(f.argument(italic), Node{Rune: '\u0303'})
	case "log", "ln", "exp", "min", "max", "sup", "inf", "lim", "sin", "cos", "tan", "det", "Tr",
		"{", "}", "_", "%", "&", "#":
		return upright(name)
	case "|":
		return upright("‖")
	case ",", ";", ":", " ", "quad":
		return upright(" ")
	case "left", "right", "!":
		return nil
	}
	return upright(`\` + name)
}

// divisor brackets a product too, since 1/2x would be misread.
func divisor(nodes []Node) []Node {
	if len(nodes) > 1 && slices.ContainsFunc(nodes, func(n Node) bool { return !unicode.IsDigit(n.Rune) }) {
		return slices.Concat(upright("("), nodes, upright(")"))
	}
	return nodes
}

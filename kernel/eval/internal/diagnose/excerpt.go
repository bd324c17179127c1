package diagnose

import (
	"fmt"
	"go/token"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"petz/kernel/eval/internal/syntax"
)

// The terminal colours that every Jupyter frontend adapts to its theme.
const (
	red   = "\x1b[31m"
	bold  = "\x1b[1m"
	plain = "\x1b[0m"
)

const (
	tabWidth = 4
	margin   = 60 // characters kept on each side of a span in a long line
)

// Excerpt gives the numbered line of c that holds pos, and a line that underlines
// from pos to end. If end is not after pos, it underlines the token at pos.
func Excerpt(c *syntax.Cell, pos, end token.Pos) []string {
	from := offset(c, pos)
	to := c.File.Offset(end)
	if end <= pos {
		to = tokenEnd(c.Source, from)
	}
	lineStart := strings.LastIndexByte(c.Source[:from], '\n') + 1
	line, _, _ := strings.Cut(c.Source[lineStart:], "\n")
	line = strings.TrimSuffix(line, "\r")
	from = min(from-lineStart, len(line))
	to = min(max(to-lineStart, from), len(line))

	before, span, after := []rune(line[:from]), []rune(line[from:to]), []rune(line[to:])
	if len(before) > margin {
		before = append([]rune("…"), before[len(before)-margin:]...)
	}
	if len(span) > 2*margin {
		span, after = span[:2*margin], []rune("…")
	}
	if len(after) > margin {
		after = append(after[:margin], '…')
	}
	var text strings.Builder
	left := layOut(&text, before, 0)
	right := layOut(&text, span, left)
	layOut(&text, after, right)
	number := fmt.Sprintf("%4d", lineOf(c, pos))
	return []string{
		number + " | " + text.String(),
		strings.Repeat(" ", len(number)) + " | " + strings.Repeat(" ", left) + red + strings.Repeat("^", max(1, right-left)) + plain,
	}
}

// offset places pos in the source; the cell's end counts as the end of its last words.
func offset(c *syntax.Cell, pos token.Pos) int {
	return min(c.File.Offset(pos), len(strings.TrimRight(c.Source, " \t\r\n")))
}

func lineOf(c *syntax.Cell, pos token.Pos) int {
	return 1 + strings.Count(c.Source[:offset(c, pos)], "\n")
}

func tokenEnd(source string, start int) int {
	for _, t := range syntax.Tokens(source) {
		if t.Start <= start && start < t.End {
			return t.End
		}
	}
	return start
}

// layOut writes text from a column on, and returns the next column. Tabs become
// spaces, since frontends disagree on their width, and control codes become visible.
func layOut(out *strings.Builder, text []rune, column int) int {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case r == '\t':
			n := tabWidth - column%tabWidth
			out.WriteString(strings.Repeat(" ", n))
			column += n
			continue
		case unicode.In(r, unicode.Cc, unicode.Cf):
			r = unicode.ReplacementChar
			column++
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			column += 2
		default:
			column++
		}
		out.WriteRune(r)
	}
	return column
}

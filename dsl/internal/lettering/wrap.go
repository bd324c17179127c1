package lettering

import (
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// mostLines is where a label that is really a paragraph is cut off.
const mostLines = 6

// Wrap breaks a label outside its mathematics, so that its lines fit the width.
func Wrap(label string, style text.Style, width vg.Length) string {
	var lines []string
	for _, paragraph := range style.Handler.Lines(label) {
		line := ""
		for _, piece := range pieces(paragraph, style, width) {
			if line != "" && style.Width(strings.TrimRight(line+piece, " ")) > width {
				lines, line = append(lines, strings.TrimRight(line, " ")), ""
			}
			if len(lines) >= mostLines {
				return strings.Join(lines, "\n") + "…"
			}
			line += piece
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// pieces splits a paragraph into words and whole formulas, and a word too wide for a
// line into its characters.
func pieces(paragraph string, style text.Style, width vg.Length) (parts []string) {
	unclosed := func(s string) bool { return (strings.Count(s, "$")-strings.Count(s, `\$`))%2 == 1 }
	hasFormulas := !unclosed(paragraph)
	for word := range strings.SplitAfterSeq(paragraph, " ") {
		switch last := len(parts) - 1; {
		case hasFormulas && last >= 0 && unclosed(parts[last]):
			parts[last] += word
		case !strings.Contains(word, "$") && style.Width(word) > width:
			parts = append(parts, strings.Split(word, "")...)
		default:
			parts = append(parts, word)
		}
	}
	return parts
}

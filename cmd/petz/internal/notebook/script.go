package notebook

import (
	"regexp"
	"strings"
)

var (
	// marker starts a cell in the percent format of Jupytext and VS Code.
	marker  = regexp.MustCompile(`(?m)^// ?%%( .*)?$\n?`)
	tagList = regexp.MustCompile(`tags=\[([^]]*)]`)
	slashes = regexp.MustCompile(`(?m)^// ?`)
)

// fromScript cuts a Go file into cells at its markers. Without any it is one cell.
func fromScript(source string) *Notebook {
	n := &Notebook{fields: Object{"nbformat": 4, "nbformat_minor": 5}}
	source = strings.ReplaceAll(source, "\r\n", "\n")
	heading, start := "", 0
	for _, match := range append(marker.FindAllStringIndex(source, -1), []int{len(source), len(source)}) {
		text := strings.TrimRight(source[start:match[0]], "\n")
		var tags []string
		if list := tagList.FindStringSubmatch(heading); list != nil {
			tags = strings.FieldsFunc(list[1], func(r rune) bool { return strings.ContainsRune(`"', `, r) })
		}
		switch {
		case strings.TrimSpace(text) == "":
		case strings.Contains(heading, "[markdown]") || strings.Contains(heading, "[md]"):
			n.Cells = append(n.Cells, NewCell("markdown", slashes.ReplaceAllString(text, ""), tags...))
		default:
			n.Cells = append(n.Cells, NewCell("code", text, tags...))
		}
		heading, start = source[match[0]:match[1]], match[1]
	}
	return n
}

package syntax

import (
	"errors"
	"go/token"
	"strings"

	"petz/kernel/cell"
)

// Completeness tells whether source can run as it is, and the next line's indent
// if it is only unfinished.
func Completeness(source string) (status cell.Completeness, indent string) {
	parsed, err := Parse(token.NewFileSet(), "", source)
	var e *Error
	switch {
	case !errors.As(err, &e):
		return cell.Complete, ""
	case !e.Unfinished:
		return cell.Invalid, ""
	case parsed.File.Offset(e.Pos) < len(source):
		return cell.Incomplete, "" // an indent would become part of the raw string
	}
	// As in gofmt, the brackets opened on one line count once.
	lines := map[int]bool{}
	for _, offset := range Unclosed(source) {
		lines[parsed.File.Line(parsed.File.Pos(offset))] = true
	}
	return cell.Incomplete, strings.Repeat("\t", max(1, len(lines)))
}

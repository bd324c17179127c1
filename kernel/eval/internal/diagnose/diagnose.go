// Package diagnose reports why a cell does not compile: the user's own line with
// the span underlined, and what was probably meant.
package diagnose

import (
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"strings"

	"petz/kernel/cell"
	"petz/kernel/eval/internal/syntax"
	"petz/kernel/eval/internal/visible"
)

// A Problem is one reason why a cell cannot run.
type Problem struct {
	Cell     *syntax.Cell // that holds Pos, or nil if none does
	Pos, End token.Pos    // End may be left out
	Message  string
	Hint     string
}

// CompileError names the error of a cell that did not begin to run.
const CompileError = "CompileError"

// shown bounds a report, since later problems often follow from the first.
const shown = 5

// Report makes the error of a cell from at least one problem.
func Report(problems ...Problem) *cell.Error {
	report := &cell.Error{Name: CompileError}
	for i, p := range problems[:min(shown, len(problems))] {
		message, details, _ := strings.Cut(p.Message, "\n")
		where := ""
		if p.Cell != nil {
			where = fmt.Sprintf("%s, line %d: ", p.Cell.File.Name(), lineOf(p.Cell, p.Pos))
		}
		var lines []string
		if i == 0 {
			report.Value = where + message
		} else {
			lines = append(lines, "")
		}
		lines = append(lines, red+report.Name+plain+": "+where+message)
		for detail := range strings.Lines(details) {
			lines = append(lines, "       "+strings.TrimSpace(detail))
		}
		if p.Cell != nil {
			lines = append(lines, Excerpt(p.Cell, p.Pos, p.End)...)
		}
		if p.Hint != "" {
			lines = append(lines, bold+"hint"+plain+": "+p.Hint)
		}
		report.Traceback = append(report.Traceback, lines...)
	}
	if more := len(problems) - shown; more > 0 {
		report.Traceback = append(report.Traceback, "", fmt.Sprintf("… and %d more", more))
	}
	return report
}

// Syntax explains a syntax error of c.
func Syntax(c *syntax.Cell, err *syntax.Error) Problem {
	return Problem{Cell: c, Pos: err.Pos, Message: "syntax error: " + err.Msg, Hint: syntaxHint(c, err)}
}

// Type explains a type error in the cell of view.
func Type(view visible.View, err types.Error) Problem {
	p := Problem{Cell: view.Cell, Pos: err.Pos, Message: err.Msg}
	// go/types records the span, but in fields that it does not export.
	fields := reflect.ValueOf(err)
	if start, end := fields.FieldByName("go116start"), fields.FieldByName("go116end"); start.CanInt() && end.CanInt() && start.Int() > 0 {
		p.Pos, p.End = token.Pos(start.Int()), token.Pos(end.Int())
	}
	p.Hint = typeHint(view, err)
	return p
}

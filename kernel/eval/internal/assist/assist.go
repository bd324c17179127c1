// Package assist answers an editor's questions about unfinished code: what could
// stand at the cursor, and what the name there means. It runs nothing.
package assist

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"petz/kernel/eval/internal/syntax"
	"petz/kernel/eval/internal/visible"
)

// A Notebook is the state against which code is read.
type Notebook interface {
	// View type-checks source as the next cell, errors and all, to no effect.
	View(source string) visible.View
	// CellAt gives the earlier cell that holds pos, or nil.
	CellAt(pos token.Pos) *syntax.Cell
	// Variable gives the present value of a variable, or the zero Value if it has none.
	Variable(v *types.Var) reflect.Value
}

func inName(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// word gives the span of the letters and digits that touch the cursor.
func word(code string, cursor int) (start, end int) {
	start = len(strings.TrimRightFunc(code[:cursor], inName))
	end = len(code) - len(strings.TrimLeftFunc(code[cursor:], inName))
	return start, end
}

// clamp moves a cursor into code, and onto the start of a character.
func clamp(code string, cursor int) int {
	cursor = max(0, min(cursor, len(code)))
	for cursor > 0 && cursor < len(code) && !utf8.RuneStart(code[cursor]) {
		cursor--
	}
	return cursor
}

// locate type-checks code with name in place of code[start:end], and gives the
// nodes around that name, the innermost first. They are nil if no name fits there.
func locate(notebook Notebook, code string, start, end int, name string) (visible.View, []ast.Node) {
	view := notebook.View(mend(code[:start]+name, code[end:]))
	path := view.Path(view.Cell.File.Pos(start))
	if len(path) > 0 {
		if ident, ok := path[0].(*ast.Ident); ok && ident.Name == name {
			return view, path
		}
	}
	return view, nil
}

// mend makes unfinished code parse, keeping head as it is and as much of tail as it can.
func mend(head, tail string) string {
	open := syntax.Unclosed(head)
	lineStart := strings.LastIndexByte(head, '\n') + 1
	inner, _ := slices.BinarySearch(open, lineStart)
	_, laterLines, _ := strings.Cut(tail, "\n")

	attempts := []string{head + tail}
	for _, ending := range endings(head, open[inner:]) {
		attempts = append(attempts, head+ending+"\n"+laterLines)
	}
	truncated := endings(head, open)
	for _, ending := range truncated {
		attempts = append(attempts, head+ending)
	}
	for _, attempt := range attempts {
		if _, err := syntax.Parse(token.NewFileSet(), "", attempt); err == nil {
			return attempt
		}
	}
	return head + truncated[0] // an earlier line is broken too, and the parser does what it can
}

// endings lists ways to close the open brackets of head: plainly, and with what an
// unfinished if, for, case, defer or go lacks.
func endings(head string, open []int) []string {
	closers := make([]byte, len(open))
	for i, offset := range open {
		closers[len(open)-1-i] = ")]}"[strings.IndexByte("([{", head[offset])]
	}
	all := []string{string(closers)}
	for level := range min(len(closers), 4) + 1 {
		for _, lacking := range []string{" {}", "; {}", ";; {}", ":", "()"} {
			all = append(all, string(closers[:level])+lacking+string(closers[level:]))
		}
	}
	return all
}

// quoted gives the string or comment that the cursor is inside, if there is one.
func quoted(code string, cursor int) (syntax.Token, bool) {
	// A letter at the cursor falls into an unfinished literal, but not into a finished one.
	for _, t := range syntax.Tokens(code[:cursor] + "x") {
		if t.End > cursor && t.Start < cursor && (t.Kind == token.STRING || t.Kind == token.CHAR || t.Kind == token.COMMENT) {
			return t, true
		}
	}
	return syntax.Token{}, false
}

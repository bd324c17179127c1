package eval

import (
	"go/token"
	"go/types"
	"reflect"

	"petz/kernel/cell"
	"petz/kernel/eval/internal/assist"
	"petz/kernel/eval/internal/syntax"
	"petz/kernel/eval/internal/visible"
)

// Complete lists what could replace a span around the cursor.
func (s *Session) Complete(code string, cursor int) cell.Completions {
	return assist.Complete(probe{s}, code, cursor)
}

// Inspect describes the name at the cursor, or returns nil.
func (s *Session) Inspect(code string, cursor int) *cell.Bundle {
	return assist.Inspect(probe{s}, code, cursor)
}

// Completeness tells whether code can run as it is, and the next line's indent if not.
func (s *Session) Completeness(code string) (cell.Completeness, string) {
	return syntax.Completeness(assist.WithoutMagics(code))
}

// A probe reads code against a session without changing it. It is an assist.Notebook.
type probe struct{ *Session }

func (p probe) View(source string) visible.View {
	parsed, _ := syntax.Parse(p.sources.fset, "", source) // what could be read will do
	defer p.sources.fset.RemoveFile(parsed.File)
	return p.view(parsed)
}

func (p probe) CellAt(pos token.Pos) *syntax.Cell { return p.sources.cellAt(pos) }

func (p probe) Variable(v *types.Var) reflect.Value {
	if !visible.IsOwn(v.Pkg()) || p.notebook.Lookup(v.Name()) != v {
		return reflect.Value{} // a field, a local, or one that only the probed code declares
	}
	return p.program.Variable(v)
}

// view checks a cell, to no effect, with all of the notebook's names in scope.
func (s *Session) view(parsed *syntax.Cell) visible.View {
	probed := s.notebook.Probe(parsed)
	return visible.View{Cell: parsed, Info: probed.Info, Scope: probed.Scope, Importer: s.library}
}

// Package eval runs the cells of a Go notebook, so that each means what it would to the
// Go compiler. A cell goes through four stages, each a package under internal:
//
//	syntax  parses declarations and statements in any order
//	check   type-checks them against the notebook's names, and makes them plain functions
//	lower   translates each function to a small part of Go that yaegi gets right
//	run     runs that in yaegi, with a run-time system that can stop it and survives its faults
//
// Beneath them, rtype gives the notebook's types a real identity at run time.
package eval

import (
	"context"
	"errors"
	"fmt"
	"go/token"

	"petz/kernel/cell"
	"petz/kernel/eval/internal/assist"
	"petz/kernel/eval/internal/check"
	"petz/kernel/eval/internal/diagnose"
	"petz/kernel/eval/internal/lower"
	"petz/kernel/eval/internal/rtype"
	"petz/kernel/eval/internal/run"
	"petz/kernel/eval/internal/syntax"
)

// A Session is the state of one notebook. It is a cell.Evaluator.
type Session struct {
	sources  *sources
	library  *lower.Library
	notebook *check.Notebook
	program  *lower.Program
	machine  *run.Machine
}

// New returns an empty session. It loads each package when a cell first uses it.
func New() *Session {
	s := new(Session)
	s.reset()
	return s
}

// reset forgets all that cells have declared, and stops their goroutines.
func (s *Session) reset() {
	if s.machine != nil {
		s.machine.Close()
	}
	sources := newSources()
	s.sources, s.library = sources, lower.NewLibrary(sources.fset)
	s.machine = run.NewMachine(sources.reportLate)
	s.program = lower.NewProgram(sources.fset, s.library, s.machine)
	s.notebook = check.NewNotebook(sources.fset, s.library, s.program.Types)
}

// Execute runs a cell and returns its last expression, or nil if there is none to show.
// A cell that fails returns a *cell.Error, and one that does not compile has no effect.
func (s *Session) Execute(ctx context.Context, request cell.Request) (*cell.Bundle, error) {
	if magic, found := assist.CutMagic(request.Code); found {
		return s.obey(ctx, request, magic)
	}
	return s.execute(ctx, request)
}

func (s *Session) execute(ctx context.Context, request cell.Request) (*cell.Bundle, error) {
	checked, unit, compileError := s.compile(request)
	if compileError != nil {
		return nil, compileError
	}
	for _, note := range append(diagnose.Surprises(checked.Syntax, checked.Info), unit.Notes...) {
		fmt.Fprintln(request.Frontend.Stderr(), "note:", note)
	}
	last := s.lastExpression(checked)
	var shown *cell.Bundle
	fault := s.machine.Run(ctx, request.Frontend, func() {
		unit.Run()
		shown = last.display() // it may call the user's methods, so it runs as a part of the cell
	})

	notes, unreachable := checked.Commit(unit.Progress())
	for _, note := range notes {
		fmt.Fprintln(request.Frontend.Stderr(), "note:", note)
	}
	s.program.Release(checked, unreachable)
	if fault != nil {
		return nil, s.sources.report(fault)
	}
	return shown, nil
}

func cellName(request cell.Request) string {
	if request.Count == 0 {
		return "this cell"
	}
	return fmt.Sprint("cell ", request.Count)
}

// compile takes a cell through all the stages but the last.
func (s *Session) compile(request cell.Request) (*check.Cell, *lower.Unit, *cell.Error) {
	if err := rtype.Verify(); err != nil {
		return nil, nil, diagnose.Report(diagnose.Problem{Message: err.Error()})
	}
	parsed, err := syntax.Parse(s.sources.fset, cellName(request), request.Code)
	if syntaxError, ok := errors.AsType[*syntax.Error](err); ok {
		defer s.sources.fset.RemoveFile(parsed.File)
		return nil, nil, diagnose.Report(diagnose.Syntax(parsed, syntaxError))
	}
	checked := s.notebook.Check(parsed)
	if len(checked.Errors) > 0 {
		defer s.sources.fset.RemoveFile(parsed.File)
		outdated := checked.Outdated()
		checked.Discard()
		return nil, nil, s.explain(checked, outdated)
	}
	s.sources.add(parsed)
	unit, refusal := s.program.Lower(checked)
	if refusal != nil {
		return nil, nil, diagnose.Report(diagnose.Problem{Cell: s.sources.cellAt(refusal.Pos), Pos: refusal.Pos, Message: refusal.Reason})
	}
	return checked, unit, nil
}

// explain reports the type errors of a cell. Suggestions need all of the notebook's names, which only a probe has.
func (s *Session) explain(checked *check.Cell, outdated map[token.Pos]string) *cell.Error {
	view := s.view(checked.Syntax)
	problems := make([]diagnose.Problem, len(checked.Errors))
	for i, err := range checked.Errors {
		if problems[i] = diagnose.Type(view, err); outdated[err.Pos] != "" {
			problems[i].Hint = outdated[err.Pos]
		}
	}
	return diagnose.Report(problems...)
}

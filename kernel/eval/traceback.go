package eval

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"runtime"
	"strings"
	"sync"

	"petz/dsl/host"
	"petz/kernel/cell"
	"petz/kernel/eval/internal/diagnose"
	"petz/kernel/eval/internal/lower"
	"petz/kernel/eval/internal/run"
	"petz/kernel/eval/internal/syntax"
)

// sources holds the text of the cells that have run. Goroutines that outlive their cell read it too.
type sources struct {
	fset  *token.FileSet
	cells sync.Map // from *token.File to *syntax.Cell
}

func newSources() *sources { return &sources{fset: token.NewFileSet()} }

func (s *sources) add(c *syntax.Cell) { s.cells.Store(c.File, c) }

// cellAt gives the cell that holds pos, or nil.
func (s *sources) cellAt(pos token.Pos) *syntax.Cell {
	c, _ := s.cells.Load(s.fset.File(pos))
	found, _ := c.(*syntax.Cell)
	return found
}

const (
	red   = "\x1b[31m"
	plain = "\x1b[0m"
)

// shownCalls is how many calls a traceback shows at each of its ends.
const shownCalls = 6

// report words a fault, with the user's frames from the innermost on.
func (s *sources) report(fault *run.Fault) *cell.Error {
	name, sentence := classify(fault)
	report := &cell.Error{Name: name, Value: sentence}
	if len(fault.Trace) > 0 {
		if c := s.cellAt(fault.Trace[0].Pos); c != nil {
			report.Value = fmt.Sprintf("%s, line %d: %s", c.File.Name(), c.File.Line(fault.Trace[0].Pos), sentence)
		}
	}
	report.Traceback = strings.Split(red+name+plain+": "+report.Value, "\n")
	for i, call := range fault.Trace {
		switch hidden := len(fault.Trace) - 2*shownCalls; {
		case i < shownCalls || i >= shownCalls+hidden:
			report.Traceback = append(report.Traceback, s.describeCall(call, i == 0)...)
		case i == shownCalls:
			report.Traceback = append(report.Traceback, fmt.Sprintf("… %d more calls", hidden))
		}
	}
	return report
}

func classify(fault *run.Fault) (name, sentence string) {
	err, _ := fault.Value.(error)
	failure, failed := errors.AsType[host.Failure](err)
	_, ofRuntime := errors.AsType[runtime.Error](err)
	name, sentence = "Panic", fault.Text
	switch {
	case fault.Kind == run.Interrupted && failed && failure.Error() != context.Canceled.Error():
		return "Interrupted", failure.Error() // it may tell how far a solver came
	case fault.Kind == run.Interrupted:
		name = "Interrupted"
	case fault.Kind == run.Exited:
		name = "Exit"
	case fault.Kind == run.Overflowed:
		name = "StackOverflow"
	case fault.Kind == run.OutOfMemory:
		name = "OutOfMemory"
	case failed:
		name = "Error"
	case ofRuntime:
		name, sentence = "RuntimeError", strings.TrimPrefix(sentence, "runtime error: ")
	}
	if fault.Background {
		sentence += " (in a goroutine)"
	}
	return name, sentence
}

func (s *sources) describeCall(call run.Call, innermost bool) []string {
	c := s.cellAt(call.Pos)
	if c == nil {
		return nil
	}
	heading := fmt.Sprintf("%s, line %d", c.File.Name(), c.File.Line(call.Pos))
	if call.Function != lower.TopLevel {
		heading = call.Function + " (" + heading + ")"
	}
	if call.Times > 1 {
		heading += fmt.Sprintf(", %d times", call.Times)
	}
	line := diagnose.Excerpt(c, call.Pos, token.NoPos)[0] // only the line is known, so nothing is underlined
	switch {
	case !innermost:
		return []string{"called from " + heading, line}
	case call.Function != lower.TopLevel:
		return []string{"in " + heading, line}
	}
	return []string{line}
}

// reportLate shows the fault of a goroutine whose cell has ended.
func (s *sources) reportLate(frontend cell.Frontend, fault *run.Fault) {
	fmt.Fprintln(frontend.Stderr(), strings.Join(s.report(fault).Traceback, "\n"))
}

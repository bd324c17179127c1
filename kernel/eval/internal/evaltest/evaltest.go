// Package evaltest runs cells with no frontend, for tests and tools.
package evaltest

import (
	"context"
	"errors"
	"io"
	"regexp"
	"strings"
	"sync"
	"time"

	"petz/kernel/cell"
)

// An Outcome is all that came of a cell.
type Outcome struct {
	Stdout, Stderr string
	Output         string      // both streams, in the order written
	Shown          string      // the plain text of the displays and the last expression, a line each
	Err            *cell.Error // nil if the cell ran to its end
}

var colour = regexp.MustCompile("\x1b\\[[0-9;]*m")

// Report is the error as the user sees it, without colours, or "" if there is none.
func (o Outcome) Report() string {
	if o.Err == nil {
		return ""
	}
	return colour.ReplaceAllString(strings.Join(o.Err.Traceback, "\n"), "")
}

// A Notebook runs and numbers cells.
type Notebook struct {
	Evaluator cell.Evaluator
	count     int
}

// patience ends a cell that would otherwise hang its test. It is no measure of speed.
const patience = 2 * time.Minute

// Run runs the next cell.
func (n *Notebook) Run(code string) Outcome {
	// A cell's end must not cancel its context, since its goroutines may live on.
	ctx, interrupt := context.WithCancelCause(context.Background())
	defer time.AfterFunc(patience, func() { interrupt(context.DeadlineExceeded) }).Stop()
	n.count++
	r := new(recorder)
	last, err := n.Evaluator.Execute(ctx, cell.Request{Code: code, Count: n.count, Frontend: r})
	if last != nil {
		r.Display(*last)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	outcome := Outcome{Stdout: r.stdout.String(), Stderr: r.stderr.String(), Output: r.output.String(), Shown: r.shown.String()}
	if err != nil && !errors.As(err, &outcome.Err) {
		outcome.Err = &cell.Error{Name: "Error", Value: err.Error(), Traceback: []string{err.Error()}}
	}
	return outcome
}

type recorder struct {
	mu                            sync.Mutex
	stdout, stderr, output, shown strings.Builder
}

type stream struct {
	*recorder
	own *strings.Builder
}

func (s stream) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.output.Write(p)
	return s.own.Write(p)
}

func (r *recorder) Stdout() io.Writer { return stream{r, &r.stdout} }
func (r *recorder) Stderr() io.Writer { return stream{r, &r.stderr} }
func (r *recorder) Progress(string)   {}

func (r *recorder) Display(b cell.Bundle) {
	r.mu.Lock()
	defer r.mu.Unlock()
	text, _ := b.Data["text/plain"].(string)
	r.shown.WriteString(strings.TrimSuffix(text, "\n") + "\n")
}

func (r *recorder) ReadLine(context.Context, string) (string, error) { return "", cell.ErrNoInput }

package dsl

import (
	"context"
	"math"
	"sync"
	"testing"

	"petz/dsl/host"
)

// notebook is a host that remembers what it is told.
type notebook struct {
	ctx       context.Context
	interrupt func()
	onLine    func(line string)

	mutex    sync.Mutex
	shown    []host.Bundle
	warnings []string
	lines    []string
}

// open attaches a new notebook, and moves to an empty folder.
func open(t *testing.T) *notebook {
	t.Chdir(t.TempDir())
	n := new(notebook)
	n.ctx, n.interrupt = context.WithCancel(context.Background())
	previous := host.Current()
	host.Attach(n)
	t.Cleanup(func() { host.Attach(previous) })
	return n
}

func (n *notebook) Context() context.Context { return n.ctx }
func (n *notebook) Display(b host.Bundle)    { n.shown = append(n.shown, b) }
func (n *notebook) Warn(sentence string)     { n.warnings = append(n.warnings, sentence) }

func (n *notebook) Progress(line string) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	n.lines = append(n.lines, line)
	if n.onLine != nil {
		n.onLine(line)
	}
}

// failure gives the error with which f fails, or nil. Any other panic goes on.
func failure(f func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			failure, ok := cause.(host.Failure)
			if !ok {
				panic(cause)
			}
			err = failure
		}
	}()
	f()
	return nil
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

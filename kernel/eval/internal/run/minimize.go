package run

import (
	"errors"
	"math"
	"sync/atomic"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

// A search is one call of optimize.Minimize. That runs its method and its callbacks on
// goroutines of its own, where a panic would end the process and a halt would block the rest.
type search struct {
	caller *task
	failed atomic.Bool
}

var errSearchFailed = errors.New("the cell has failed")

// minimize stands for optimize.Minimize. After a failure it winds the search up, and then ends its caller.
func minimize(p optimize.Problem, start []float64, settings *optimize.Settings, method optimize.Method) (*optimize.Result, error) {
	s := &search{caller: currentTask()}
	if s.caller == nil {
		return optimize.Minimize(p, start, settings, method)
	}
	if method == nil { // gonum's defaults
		if method = new(optimize.NelderMead); p.Grad != nil {
			method = new(optimize.LBFGS)
		}
	}
	result, err := optimize.Minimize(s.problem(p), start, s.settings(settings), searchMethod{method, s})
	if s.failed.Load() {
		s.caller.halt()
	}
	return result, err
}

// do runs body on behalf of the caller, unless the search has failed, and tells whether it returned.
func (s *search) do(body func()) (returned bool) {
	c := s.caller.cell
	if !s.failed.Load() && !c.stopped.Load() {
		done := make(chan struct{})
		c.enter()
		go func() { // since nothing can stop a halt from ending its goroutine
			defer close(done)
			returned = c.asTask(s.caller.top, body, false)
		}()
		<-done
	}
	if !returned {
		s.failed.Store(true)
	}
	return returned
}

func (s *search) problem(p optimize.Problem) (guarded optimize.Problem) {
	if p.Func != nil {
		guarded.Func = func(x []float64) float64 {
			value := math.NaN()
			s.do(func() { value = p.Func(x) })
			return value
		}
	}
	if p.Grad != nil {
		guarded.Grad = func(grad, x []float64) { s.do(func() { p.Grad(grad, x) }) }
	}
	if p.Hess != nil {
		guarded.Hess = func(hess *mat.SymDense, x []float64) { s.do(func() { p.Hess(hess, x) }) }
	}
	guarded.Status = func() (status optimize.Status, err error) {
		if p.Status != nil {
			s.do(func() { status, err = p.Status() })
		}
		if s.failed.Load() {
			return optimize.Failure, errSearchFailed
		}
		return status, err
	}
	return guarded
}

func (s *search) settings(given *optimize.Settings) *optimize.Settings {
	if given == nil {
		return nil
	}
	guarded := *given
	if given.Recorder != nil {
		guarded.Recorder = searchRecorder{given.Recorder, s}
	}
	if given.Converger != nil {
		guarded.Converger = searchConverger{given.Converger, s}
	}
	return &guarded
}

type searchRecorder struct {
	optimize.Recorder
	search *search
}

func (r searchRecorder) Record(at *optimize.Location, op optimize.Operation, stats *optimize.Stats) error {
	err := errSearchFailed
	r.search.do(func() { err = r.Recorder.Record(at, op, stats) })
	return err
}

type searchConverger struct {
	optimize.Converger
	search *search
}

func (c searchConverger) Converged(at *optimize.Location) optimize.Status {
	status := optimize.Failure
	c.search.do(func() { status = c.Converger.Converged(at) })
	return status
}

type searchMethod struct {
	optimize.Method
	search *search
}

// Run takes the method's part in the shutdown that optimize.Method describes, if the method cannot.
func (m searchMethod) Run(operations chan<- optimize.Task, results <-chan optimize.Task, tasks []optimize.Task) {
	if m.search.do(func() { m.Method.Run(operations, results, tasks) }) {
		return
	}
	defer func() { _ = recover() }() // the method may have closed operations before it failed
	for unsent := operations; results != nil; {
		select {
		case unsent <- optimize.Task{Op: optimize.MethodDone, Location: new(optimize.Location)}:
			unsent = nil
		case _, open := <-results:
			if !open {
				results = nil
			}
		}
	}
	close(operations)
}

func (m searchMethod) Status() (optimize.Status, error) {
	status, err := optimize.Failure, errSearchFailed
	m.search.do(func() { status, err = m.Method.(optimize.Statuser).Status() })
	return status, err
}

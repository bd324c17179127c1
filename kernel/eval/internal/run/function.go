package run

import (
	"go/token"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"petz/kernel/eval/internal/rtype"
)

// An Op is an operation of the run-time system, in the form that reflect.MakeFunc takes.
type Op = func(args []reflect.Value) []reflect.Value

// A Code is the lowered body of a function.
type Code struct {
	Name string       // for traces, which leave out code that has none
	Type reflect.Type // of the function, without the variables that it captures
	// Source declares the function Main, which takes the captured variables first.
	// It may use Symbols, and the marks in this package.
	Source  string
	Symbols map[string]reflect.Value
	Sites   []Site
	// Forwards is set for a wrapper that the compiler would have made. What it calls
	// may recover as if it had been deferred itself.
	Forwards bool

	compile sync.Once
	body    Op
}

// A Site is a stretch of a function that can panic. The function keeps the index of
// the current one in the variable that it has shown to WatchSite.
type Site struct {
	Pos token.Pos
	// Interpreted is set where yaegi itself indexes and follows pointers, so that a
	// panic of package reflect stands for one of Go's run-time errors.
	Interpreted bool
}

// A Function is a function whose code can be replaced.
type Function struct {
	machine *Machine
	code    atomic.Pointer[Code]
	value   reflect.Value
}

// NewFunction returns a function of type t, which must be defined before it is called.
func (m *Machine) NewFunction(t reflect.Type) *Function {
	f := &Function{machine: m}
	f.value = reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
		return m.callAs(t, f.code.Load(), args)
	})
	return f
}

// Define gives the function new code, for all its callers.
func (f *Function) Define(code *Code) { f.code.Store(code) }

// Value is a Go function that runs the latest code.
func (f *Function) Value() reflect.Value { return f.value }

// Snapshot is the operation that gives a function of type t that keeps the code of that moment.
func (f *Function) Snapshot(t reflect.Type) Op {
	return func([]reflect.Value) []reflect.Value {
		code := f.code.Load()
		return one(reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
			return f.machine.callAs(t, code, args)
		}))
	}
}

// Closure is the operation that binds the captured variables of code.
func (m *Machine) Closure(code *Code) Op {
	return func(captured []reflect.Value) []reflect.Value {
		return one(reflect.MakeFunc(code.Type, func(args []reflect.Value) []reflect.Value {
			return m.call(code, slices.Concat(captured, args))
		}))
	}
}

func one(v reflect.Value) []reflect.Value { return []reflect.Value{v} }

// callAs calls code for a function of type t, which may be from before a renewal of types.
func (m *Machine) callAs(t reflect.Type, code *Code, args []reflect.Value) []reflect.Value {
	if t == code.Type {
		return m.call(code, args)
	}
	for i := range args {
		args[i] = rtype.Retype(args[i], code.Type.In(i))
	}
	results := m.call(code, args)
	for i := range results {
		results[i] = rtype.Retype(results[i], t.Out(i))
	}
	return results
}

// A frame is one call of a Code.
type frame struct {
	code   *Code
	caller *frame
	// The interpreted function's own variables, which tell where and why it panicked.
	site, index, length *int
	deferred            []deferredCall
	results             []reflect.Value // pointers, for a function that may recover
	recoverable         *panicking
}

func (m *Machine) call(code *Code, args []reflect.Value) (results []reflect.Value) {
	t := currentTask()
	if t == nil {
		return m.callFromOutside(code, args)
	}
	t.poll()
	t.checkStack()
	code.compile.Do(code.load)
	f := &frame{code: code, caller: t.top, recoverable: t.handoff}
	if !code.Forwards {
		t.handoff = nil
	}
	t.top = f
	if p := t.try(f, func() { results = code.body(args) }); p != nil {
		if p = t.runDeferred(f, p); p != nil {
			t.top = f.caller
			t.throw(p)
		}
		results = f.recoveredResults()
	}
	t.top = f.caller
	return results
}

func (m *Machine) callFromOutside(code *Code, args []reflect.Value) (results []reflect.Value) {
	m.latest.Load().adopt(func() { results = m.call(code, args) })
	return results
}

func (f *frame) currentSite() Site {
	if f.site == nil {
		return Site{}
	}
	return f.code.Sites[*f.site]
}

// trace lists the user's frames.
func (t *task) trace() []Call {
	var calls []Call
	for f := t.top; f != nil; f = f.caller {
		if f.code == nil || f.code.Name == "" {
			continue
		}
		pos := f.currentSite().Pos
		if last := len(calls) - 1; last >= 0 && calls[last].Pos == pos && calls[last].Function == f.code.Name {
			calls[last].Times++
		} else {
			calls = append(calls, Call{f.code.Name, pos, 1})
		}
	}
	return calls
}

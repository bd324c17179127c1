package run

import (
	"fmt"
	"reflect"
	"strings"
	"time"
	"unsafe"

	"petz/kernel/eval/internal/rtype"
)

// yaegi never defers and never recovers. Each call catches a panic in compiled code,
// runs the function's deferred calls, and panics again if none of them recovered.

// A panicking is a panic that has not been dealt with.
type panicking struct {
	value     any
	trace     []Call
	recovered bool
}

type deferredCall struct {
	fn   reflect.Value
	args []reflect.Value
}

func (d deferredCall) call() {
	if d.fn.Type().IsVariadic() {
		d.fn.CallSlice(d.args)
	} else {
		d.fn.Call(d.args)
	}
}

// try runs body on behalf of f, and returns its panic.
func (t *task) try(f *frame, body func()) (p *panicking) {
	returned := false
	defer func() {
		if returned {
			return
		}
		t.top = f
		if value := recover(); value != nil {
			p = t.catch(f, value)
		} else if p := t.runDeferred(f, nil); p != nil { // the goroutine is exiting
			t.fail(&Fault{Kind: Panicked, Value: p.value, Text: t.describe(p.value), Trace: p.trace})
		}
	}()
	body()
	returned = true
	return nil
}

func (t *task) catch(f *frame, value any) *panicking {
	p := t.thrown
	t.thrown, t.handoff = nil, nil
	if p == nil || *(*[2]unsafe.Pointer)(unsafe.Pointer(&p.value)) != *(*[2]unsafe.Pointer)(unsafe.Pointer(&value)) {
		p = &panicking{value: f.translate(value), trace: t.trace()}
	}
	return p
}

func (t *task) throw(p *panicking) {
	t.thrown = p
	panic(p.value)
}

// runDeferred makes the deferred calls of f, and returns the panic that is left after them.
func (t *task) runDeferred(f *frame, p *panicking) *panicking {
	if p != nil && t.cell.stopped.Load() && !t.halting {
		// A solver that is interrupted panics, and recover must not let the cell run on.
		t.haltedBy = p
		t.try(f, t.halt)
	}
	for len(f.deferred) > 0 && (!t.halting || !t.cell.stopped.Load() || time.Since(t.cell.cleanUpBy) < cleanUpTime) {
		next := f.deferred[len(f.deferred)-1]
		f.deferred = f.deferred[:len(f.deferred)-1]
		t.handoff = p
		if newer := t.try(f, next.call); newer != nil {
			p = newer
		} else if p != nil && p.recovered {
			p = nil
		}
		t.handoff = nil
	}
	return p
}

func (f *frame) recoveredResults() []reflect.Value {
	results := make([]reflect.Value, f.code.Type.NumOut())
	for i := range results {
		results[i] = f.results[i].Elem()
	}
	return results
}

// KeepResults takes the addresses of a function's results, which it returns if it recovers.
func KeepResults(addresses []reflect.Value) []reflect.Value {
	currentTask().top.results = addresses
	return nil
}

// DeferStack is the operation that gives the calling frame as an opaque pointer of type t.
func DeferStack(t reflect.Type) Op {
	return func([]reflect.Value) []reflect.Value {
		return one(rtype.Retype(reflect.ValueOf(unsafe.Pointer(currentTask().top)), t))
	}
}

// Defer takes a function and its arguments. Before them may come the DeferStack of
// another frame, when the caller is the body of a loop over a function.
func Defer(args []reflect.Value) []reflect.Value {
	f := currentTask().top
	if args[0].Kind() == reflect.UnsafePointer {
		f, args = (*frame)(args[0].UnsafePointer()), args[1:]
	}
	f.deferred = append(f.deferred, deferredCall{args[0], args[1:]})
	return nil
}

// RunDeferred makes the deferred calls of a function that is about to return.
func RunDeferred() {
	t := currentTask()
	if p := t.runDeferred(t.top, nil); p != nil {
		t.throw(p)
	}
}

// Go takes a function and its arguments.
func Go(args []reflect.Value) []reflect.Value {
	currentTask().cell.spawn(deferredCall{args[0], args[1:]}.call)
	return nil
}

// Panic is the builtin.
func Panic(value any) { panic(value) }

// Recover is the builtin.
func Recover() any {
	p := currentTask().top.recoverable
	if p == nil || p.recovered {
		return nil
	}
	p.recovered = true
	return p.value
}

// A runtimeError is a runtime.Error that there is no simple way to have the runtime raise.
type runtimeError string

func (e runtimeError) Error() string { return string(e) }
func (runtimeError) RuntimeError()   {}

// Raise panics with a runtime.Error.
func Raise(message string) { panic(runtimeError(message)) }

// raised gives the value that mistake panics with, which is then exactly Go's.
func raised(mistake func()) (value any) {
	defer func() { value = recover() }()
	mistake()
	return nil
}

var errNilPointer = runtimeError("runtime error: invalid memory address or nil pointer dereference")

// translate turns a panic of package reflect on behalf of the interpreter into Go's own.
func (f *frame) translate(value any) any {
	switch v := value.(type) {
	case *reflect.ValueError:
		if f.currentSite().Interpreted && v.Kind == reflect.Invalid {
			return errNilPointer
		}
	case string:
		switch {
		case v == "reflect.Value.Call: call of nil function":
			return errNilPointer
		case f.currentSite().Interpreted && strings.HasSuffix(v, "index out of range"):
			return raised(func() { _ = make([]struct{}, *f.length)[*f.index] })
		}
	}
	return value
}

// describe words a panic's value as Go does. That may run the user's methods.
func (t *task) describe(value any) string {
	switch value.(type) {
	case error, fmt.Stringer:
		return fmt.Sprint(value)
	}
	switch v := reflect.ValueOf(value); {
	case v.Type().PkgPath() == "" && v.Type().Name() != "":
		return fmt.Sprint(value)
	case v.Kind() == reflect.String:
		return fmt.Sprintf("%T(%q)", value, value)
	case v.Kind() <= reflect.Complex128:
		return fmt.Sprintf("%T(%v)", value, value)
	}
	return fmt.Sprintf("%T %s", value, Format("%+v", value))
}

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
	origin    *frame
	recovered bool
}

// try runs body on behalf of f, and returns its panic.
func (t *task) try(f *frame, body func()) (p *panicking) {
	returned, height := false, len(t.operands)
	defer func() {
		if returned {
			return
		}
		t.top, t.operands = f, t.operands[:height]
		if value := recover(); value != nil {
			p = t.catch(f, value)
		} else if p := t.runDeferred(f, nil); p != nil { // the goroutine is exiting
			t.fail(p.fault(false))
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
		p = &panicking{value: f.translate(value), origin: f}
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
		if newer := t.try(f, next); newer != nil {
			p = newer
		} else if p != nil && p.recovered {
			p = nil
		}
		t.handoff = nil
	}
	return p
}

// unwind ends the call f, and gives its results unless a panic is left.
func (t *task) unwind(f *frame, p *panicking) []reflect.Value {
	if p = t.runDeferred(f, p); p != nil {
		t.top = f.caller
		t.throw(p)
	}
	results := make([]reflect.Value, len(f.code.Out))
	for i := range results {
		results[i] = detach(f.results[i].Elem())
	}
	return results
}

// KeepResults takes the addresses of a function's results, which it returns if it recovers.
func KeepResults(addresses []reflect.Value) []reflect.Value {
	currentTask().top.results = detachAll(addresses)
	return nil
}

// DeferStack is the operation that gives the calling frame as an opaque pointer of type t.
func DeferStack(t reflect.Type) Op {
	return func([]reflect.Value) []reflect.Value {
		return one(rtype.Retype(reflect.ValueOf(unsafe.Pointer(currentTask().top)), t))
	}
}

// Defer defers a call. In the body of a loop over a function, the DeferStack of
// the function that has the loop comes before the call's arguments.
func Defer(call Op, hasStack bool) Op {
	return func(args []reflect.Value) []reflect.Value {
		f := currentTask().top
		if hasStack {
			f, args = (*frame)(args[0].UnsafePointer()), args[1:]
		}
		args = detachAll(args)
		f.deferred = append(f.deferred, func() { call(args) })
		return nil
	}
}

// RunDeferred makes the deferred calls of a function that is about to return.
func RunDeferred([]reflect.Value) []reflect.Value {
	t := currentTask()
	if p := t.runDeferred(t.top, nil); p != nil {
		t.throw(p)
	}
	return nil
}

// Panic is the builtin.
func Panic(args []reflect.Value) []reflect.Value { panic(args[0].Interface()) }

// Recover is the builtin.
func Recover([]reflect.Value) []reflect.Value {
	var value any
	if p := currentTask().top.recoverable; p != nil && !p.recovered {
		value, p.recovered = p.value, true
	}
	return one(reflect.ValueOf(&value).Elem())
}

// A runtimeError is a runtime.Error that there is no simple way to have the runtime raise.
type runtimeError string

func (e runtimeError) Error() string { return string(e) }
func (runtimeError) RuntimeError()   {}

// Raise is the operation that panics with a runtime.Error.
func Raise(message string) Op {
	return func([]reflect.Value) []reflect.Value { panic(runtimeError(message)) }
}

func raisef(format string, args ...any) { panic(runtimeError(fmt.Sprintf(format, args...))) }

// raised gives the value that mistake panics with, which is then exactly Go's.
func raised(mistake func()) (value any) {
	defer func() { value = recover() }()
	mistake()
	return nil
}

var errNilPointer = runtimeError("runtime error: invalid memory address or nil pointer dereference")

// translate turns a panic of package reflect on behalf of the interpreter into Go's own.
func (f *frame) translate(value any) any {
	site := f.site()
	if site == nil {
		return value
	}
	switch v := value.(type) {
	case *reflect.ValueError:
		if v.Kind == reflect.Invalid {
			return errNilPointer
		}
	case string:
		if strings.HasSuffix(v, "index out of range") {
			return raised(func() { checkIndex(f.value(site.Index), reflect.Indirect(f.value(site.Sequence)).Len()) })
		}
	}
	return value
}

func (p *panicking) fault(background bool) *Fault {
	return &Fault{Kind: Panicked, Value: p.value, Trace: p.origin.trace(), Text: describe(p.value), Background: background}
}

// describe words a panic's value as Go does. That may run the user's methods.
func describe(value any) string {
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

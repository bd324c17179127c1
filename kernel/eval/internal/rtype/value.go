package rtype

import (
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"
)

// Retype gives v another type of the same kind and layout. It copies nothing.
func Retype(v reflect.Value, t reflect.Type) reflect.Value {
	*(**descriptor)(unsafe.Pointer(&v)) = descriptorOf(t)
	return v
}

var (
	successors    sync.Map // from a reflect.Type to the one that Table.Renew put in its place
	anySuccessors atomic.Bool
)

// Current gives the type that stands for t now, which has the methods declared since t was made.
func Current(t reflect.Type) reflect.Type {
	for anySuccessors.Load() {
		next, ok := successors.Load(t)
		if !ok {
			break
		}
		t = next.(reflect.Type)
	}
	return t
}

// An itab is the runtime's table of one type's methods for one interface.
type itab struct {
	_, _ unsafe.Pointer
	_    uint32
	code [1]uintptr
}

// Word gives the one word that an interface holds for v.
func Word(v reflect.Value) unsafe.Pointer {
	boxed := v.Interface()
	return (*pair)(unsafe.Pointer(&boxed)).word
}

func fromWord(t *descriptor, word unsafe.Pointer) reflect.Value {
	return reflect.ValueOf(*(*any)(unsafe.Pointer(&pair{unsafe.Pointer(t), word})))
}

// InterfaceMethod splits the i-th method of the non-nil interface value v into a function
// and the receiver that it takes first. Unlike reflect, it reaches unexported methods.
// A cell's method comes as it was given to the table. A compiled one has the type t, with an unsafe.Pointer first.
func InterfaceMethod(v reflect.Value, i int, t reflect.Type) (fn, receiver reflect.Value) {
	p := (*pair)((*[2]unsafe.Pointer)(unsafe.Pointer(&v))[1]) // a reflect.Value points to an interface
	// A func value points to a word that holds the address of its code.
	code := (*uintptr)(unsafe.Add(unsafe.Pointer(&(*itab)(p.typ).code), uintptr(i)*unsafe.Sizeof(uintptr(0))))
	if closure := closureAt(*code); closure != nil && *(*uintptr)(closure) == madeFuncCode {
		fn = fromWord((*madeFunc)(closure).typ, closure)
		return fn, fromWord(descriptorOf(fn.Type().In(0)), p.word)
	}
	return fromWord(descriptorOf(t), unsafe.Pointer(code)), reflect.ValueOf(p.word)
}

// AssertionError is what Go panics with when an interface of type static,
// which holds a dynamic or nil, is not an asserted.
func AssertionError(static, dynamic, asserted reflect.Type, missingMethod string) error {
	return (*runtime.TypeAssertionError)(unsafe.Pointer(&struct {
		static, dynamic, asserted *descriptor
		missingMethod             string
	}{descriptorOf(static), descriptorOf(dynamic), descriptorOf(asserted), missingMethod}))
}

// A madeFunc is reflect's makeFuncImpl.
type madeFunc struct {
	_, _, _, _ uintptr
	typ        *descriptor
	body       func([]reflect.Value) []reflect.Value
}

var madeFuncCode = reflect.MakeFunc(reflect.TypeFor[func()](), nil).Pointer()

// Body gives what reflect.MakeFunc made the non-nil function fn from, or nil if it did not make it.
func Body(fn reflect.Value) func([]reflect.Value) []reflect.Value {
	if closure := Word(fn); *(*uintptr)(closure) == madeFuncCode {
		return (*madeFunc)(closure).body
	}
	return nil
}

// singleMethods maps a method of an interface to an interface that has only that one.
var singleMethods sync.Map

// MissingMethod names the first method of the interface that t lacks.
func MissingMethod(t, iface reflect.Type) string {
	for m := range iface.Methods() {
		key := method{name: m.Name, pkgPath: m.PkgPath, signature: m.Type}
		single, ok := singleMethods.Load(key)
		if !ok {
			single = newInterface([]method{key})
			singleMethods.Store(key, single)
		}
		if !t.Implements(single.(reflect.Type)) {
			return m.Name
		}
	}
	return ""
}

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

// InterfaceMethod splits the i-th method of the non-nil interface value v into a function
// of type t and the unsafe.Pointer that it takes first. Unlike reflect, it reaches unexported methods.
func InterfaceMethod(v reflect.Value, i int, t reflect.Type) (fn, receiver reflect.Value) {
	var held interface{ sample() }
	Retype(reflect.ValueOf(&held).Elem(), v.Type()).Set(v)
	p := (*pair)(unsafe.Pointer(&held))
	// A func value points to a word that holds the address of its code.
	closure := unsafe.Add(unsafe.Pointer(&(*itab)(p.typ).code), uintptr(i)*unsafe.Sizeof(uintptr(0)))
	return reflect.ValueOf(*(*any)(unsafe.Pointer(&pair{unsafe.Pointer(descriptorOf(t)), closure}))), reflect.ValueOf(p.word)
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

// Body gives what reflect.MakeFunc made fn from. Calling it saves two changes of calling convention.
func Body(fn reflect.Value) func([]reflect.Value) []reflect.Value {
	boxed := fn.Interface()
	if made := (*madeFunc)((*pair)(unsafe.Pointer(&boxed)).word); made.typ == descriptorOf(fn.Type()) {
		return made.body
	}
	return fn.Call
}

// MissingMethod names the first method of the interface that t lacks.
func MissingMethod(t, iface reflect.Type) string {
	for m := range iface.Methods() {
		single := clone(reflect.TypeFor[sampleInterface](), "", "", false, 0)
		setInterfaceMethods(single, []method{{name: m.Name, pkgPath: m.PkgPath, signature: m.Type}})
		if !t.Implements(single) {
			return m.Name
		}
	}
	return ""
}

// Distinct makes a new named type whose underlying type is that of t.
func Distinct(t reflect.Type, name string) reflect.Type { return clone(t, name, "", true, 0) }

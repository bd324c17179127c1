package run

import (
	"go/token"
	"reflect"

	"petz/kernel/eval/internal/rtype"
)

// Compiled calls a compiled function. If spread is set, its variadic arguments are not in a slice yet.
func Compiled(fn reflect.Value, spread bool) Op {
	// reflect.Call costs several times as much as most of package math.
	switch fn := fn.Interface().(type) {
	case func(float64) float64:
		return func(args []reflect.Value) []reflect.Value { return one(reflect.ValueOf(fn(args[0].Float()))) }
	case func(float64, float64) float64:
		return func(args []reflect.Value) []reflect.Value {
			return one(reflect.ValueOf(fn(args[0].Float(), args[1].Float())))
		}
	case func(complex128) complex128:
		return func(args []reflect.Value) []reflect.Value { return one(reflect.ValueOf(fn(args[0].Complex()))) }
	case func(complex128) float64:
		return func(args []reflect.Value) []reflect.Value { return one(reflect.ValueOf(fn(args[0].Complex()))) }
	}
	if fn.Type().IsVariadic() && !spread {
		return fn.CallSlice
	}
	return fn.Call
}

// enterBinding is the code of the method value that every binding gives to reflect.MakeFunc.
var enterBinding = reflect.ValueOf(new(binding).enter).Pointer()

// interpreted gives the way into fn that spares two changes of calling convention, or nil if fn is compiled.
func interpreted(fn reflect.Value) Op {
	if body := rtype.Body(fn); body != nil && reflect.ValueOf(body).Pointer() == enterBinding {
		return body
	}
	return nil
}

// Dynamic takes a function and its arguments.
func Dynamic(args []reflect.Value) []reflect.Value {
	fn := args[0]
	if fn.IsNil() {
		panic(errNilPointer)
	}
	if enter := interpreted(fn); enter != nil {
		return enter(args[1:])
	}
	return callCompiled(fn, args[1:])
}

func callCompiled(fn reflect.Value, args []reflect.Value) []reflect.Value {
	if fn.Type().IsVariadic() {
		return fn.CallSlice(args)
	}
	return fn.Call(args)
}

// Invoke takes an interface and the arguments of its i-th method. That has the
// given name, and the type t once an unsafe.Pointer is put first for the receiver.
func (m *Machine) Invoke(i int, name string, t reflect.Type) Op {
	replaceable := token.IsExported(name) && m.replacesMethod(name)
	return func(args []reflect.Value) []reflect.Value {
		if args[0].IsNil() {
			panic(errNilPointer)
		}
		fn, receiver := rtype.InterfaceMethod(args[0], i, t)
		if enter := interpreted(fn); enter != nil {
			args[0] = receiver
			return enter(args)
		}
		if replaceable {
			if replacement := m.Replacement("(" + args[0].Elem().Type().String() + ")." + name); replacement.IsValid() {
				fn = replacement
			}
		}
		args[0] = reflect.ValueOf(rtype.Word(receiver))
		return callCompiled(rtype.Retype(fn, t), args)
	}
}

// Go makes a call on a new goroutine.
func Go(call Op) Op {
	return func(args []reflect.Value) []reflect.Value {
		args = detachAll(args)
		currentTask().cell.spawn(func() { call(args) })
		return nil
	}
}

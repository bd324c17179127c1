package run

import (
	"reflect"
	"unsafe"

	"petz/kernel/eval/internal/rtype"
	"petz/solverlib"
)

// At each call, yaegi allocates room for every expression in the function, even for
// the array of which it only takes an element. So large variables are reached from here.

// New allocates a variable.
func New(pointer reflect.Type) Op {
	return func([]reflect.Value) []reflect.Value {
		refuse(solverlib.CheckMemory("this variable", float64(pointer.Elem().Size())))
		return one(rtype.Retype(reflect.New(pointer.Elem()), pointer))
	}
}

func follow(pointer reflect.Value) reflect.Value {
	if pointer.IsNil() {
		panic(errNilPointer)
	}
	return pointer.Elem()
}

// Load takes a pointer.
func Load(args []reflect.Value) []reflect.Value {
	variable := follow(args[0])
	refuse(solverlib.CheckMemory("a copy of this variable", float64(variable.Type().Size())))
	return one(detach(variable))
}

// Store takes a pointer and a value, without which it stores zero.
func Store(args []reflect.Value) []reflect.Value {
	if variable := follow(args[0]); len(args) == 1 {
		variable.SetZero()
	} else {
		variable.Set(args[1])
	}
	return nil
}

func addressAt(start reflect.Value, offset uintptr) []reflect.Value {
	return one(reflect.ValueOf((*struct{})(unsafe.Add(start.UnsafePointer(), offset))))
}

// FieldAddress takes a pointer to a struct, and gives one to its field at an offset.
func FieldAddress(offset uintptr) Op {
	return func(args []reflect.Value) []reflect.Value {
		follow(args[0])
		return addressAt(args[0], offset)
	}
}

// ElementAddress takes a slice or a pointer to an array, and an index.
func ElementAddress(elementSize uintptr) Op {
	return func(args []reflect.Value) []reflect.Value {
		sequence := args[0]
		if sequence.Kind() == reflect.Pointer {
			sequence = follow(sequence)
		}
		checkIndex(args[1], sequence.Len())
		return addressAt(args[0], uintptr(intOf(args[1]))*elementSize)
	}
}

// checkIndex raises Go's own error for an index that is out of range.
func checkIndex(index reflect.Value, length int) {
	if model := make([]struct{}, length); index.CanInt() {
		_ = model[index.Int()]
	} else {
		_ = model[index.Uint()]
	}
}

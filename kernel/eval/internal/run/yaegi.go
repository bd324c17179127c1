package run

import (
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
	"unsafe"

	"github.com/traefik/yaegi/interp"

	"petz/kernel/eval/internal/rtype"
)

// A call from yaegi to compiled code goes through reflect.Call, which costs as much as
// twenty simple statements. A conversion can be hooked, and costs no more than one. So
// lowered code reaches this package by conversions, to these marks or to a variable's own type:
//
//	T(variable)      binds the variable as the next of its frame
//	Bind(&variable)  does the same, for types whose conversions yaegi does not hook
//	Do(operation)    performs an *Operation
//	Checked(p)       is the pointer p as an unsafe.Pointer, and panics if it is nil
type (
	markBind    unsafe.Pointer
	markDo      unsafe.Pointer
	markChecked unsafe.Pointer
)

var marks = map[string]reflect.Value{
	"Bind":    reflect.ValueOf((*markBind)(nil)),
	"Do":      reflect.ValueOf((*markDo)(nil)),
	"Checked": reflect.ValueOf((*markChecked)(nil)),
}

// load has yaegi compile the code. Each function has an interpreter of its own, so
// that nothing accumulates, and a function that is replaced takes its interpreter with it.
func (code *Code) load() {
	fn, err := code.interpret()
	if err != nil {
		err = fmt.Errorf("the interpreter cannot run %s, which is a fault of petz: %w", code.Name, err)
		code.body = func([]reflect.Value) []reflect.Value {
			currentTask().abort(Panicked, err.Error())
			return nil
		}
		return
	}
	code.body, code.Source, code.Symbols = rtype.Body(fn), "", nil
}

func (code *Code) interpret() (fn reflect.Value, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = errors.New(fmt.Sprint(r))
		}
	}()
	interpreter := interp.New(interp.Options{Stdin: strings.NewReader(""), Stdout: io.Discard, Stderr: io.Discard})
	err = interpreter.Use(interp.Exports{
		"symbols/symbols":                code.Symbols,
		"marks/marks":                    marks,
		"github.com/traefik/yaegi/yaegi": {"convert": reflect.ValueOf(conversion)},
	})
	if err != nil {
		return fn, err
	}
	if _, err = interpreter.Eval(`package main; import (. "symbols"; . "marks"); ` + code.Source); err != nil {
		return fn, err
	}
	return interpreter.Eval("Main")
}

// conversion carries out every conversion that yaegi meets.
func conversion(from, to reflect.Type) func(src, dest reflect.Value) {
	switch to {
	case from:
		return func(src, _ reflect.Value) { currentTask().top.bind(src) }
	case reflect.TypeFor[markBind]():
		return func(src, _ reflect.Value) { currentTask().top.bind(src.Elem()) }
	case reflect.TypeFor[markDo]():
		return func(src, _ reflect.Value) { currentTask().perform((*Operation)(src.UnsafePointer())) }
	case reflect.TypeFor[markChecked]():
		return func(src, dest reflect.Value) {
			if src.IsNil() {
				panic(errNilPointer)
			}
			dest.SetPointer(src.UnsafePointer())
		}
	}
	switch {
	case from.Kind() == to.Kind():
		return func(src, dest reflect.Value) { dest.Set(rtype.Retype(src, to)) }
	case to.Kind() == reflect.Pointer:
		return func(src, dest reflect.Value) {
			dest.Set(rtype.Retype(reflect.ValueOf((*byte)(src.UnsafePointer())), to))
		}
	}
	switch zero := reflect.Zero(from); {
	case zero.CanInt():
		return numberConversion(reflect.Value.Int, to)
	case zero.CanUint():
		return numberConversion(reflect.Value.Uint, to)
	case zero.CanFloat():
		return numberConversion(reflect.Value.Float, to)
	}
	return func(src, dest reflect.Value) { dest.SetComplex(src.Complex()) }
}

// numberConversion converts straight to each width, since a detour through 64 bits
// would round twice, or treat a float that is out of range otherwise.
func numberConversion[N int64 | uint64 | float64](get func(reflect.Value) N, to reflect.Type) func(src, dest reflect.Value) {
	switch to.Kind() {
	case reflect.Float32:
		return func(src, dest reflect.Value) { dest.SetFloat(float64(float32(get(src)))) }
	case reflect.Float64:
		return func(src, dest reflect.Value) { dest.SetFloat(float64(get(src))) }
	case reflect.Int8, reflect.Int16, reflect.Int32:
		return func(src, dest reflect.Value) { dest.SetInt(int64(int32(get(src)))) }
	case reflect.Int, reflect.Int64:
		return func(src, dest reflect.Value) { dest.SetInt(int64(get(src))) }
	case reflect.Uint8, reflect.Uint16:
		return func(src, dest reflect.Value) { dest.SetUint(uint64(uint16(get(src)))) }
	case reflect.Uint32:
		return func(src, dest reflect.Value) { dest.SetUint(uint64(uint32(get(src)))) }
	}
	return func(src, dest reflect.Value) { dest.SetUint(uint64(get(src))) }
}

package run

import (
	"reflect"
	"sync"

	"petz/kernel/eval/internal/rtype"
)

// box puts the concrete value v in an interface of type t. Code from before a
// method was added to v's type boxes it as the type that has the method.
func box(v reflect.Value, t reflect.Type) reflect.Value {
	boxed := reflect.New(t).Elem()
	newV, newT := rtype.Current(v.Type()), rtype.Current(t)
	if (newV != v.Type() || newT != t) && newV.Implements(newT) {
		rtype.Retype(boxed, newT).Set(rtype.Retype(v, newV))
	} else {
		boxed.Set(v)
	}
	return boxed
}

// unbox gives what the interface v holds, or the zero Value.
func unbox(v reflect.Value) reflect.Value {
	if v = v.Elem(); !v.IsValid() {
		return v
	}
	if v.Type() == reflect.TypeFor[stream]() {
		return v.Field(0)
	}
	return rtype.Retype(v, rtype.Current(v.Type()))
}

// Box converts a value, or another interface, to the interface t.
func (m *Machine) Box(t reflect.Type) Op {
	return func(args []reflect.Value) []reflect.Value {
		v := args[0]
		if v.Kind() == reflect.Interface {
			if v = unbox(v); !v.IsValid() {
				return one(reflect.Zero(t))
			}
		}
		return one(box(m.streams.disguise(v, t), t))
	}
}

// Assert is x.(t).
func (m *Machine) Assert(t reflect.Type, commaOk bool) Op {
	var verdicts sync.Map // from a pair of types to whether the first implements the second
	implements := func(dynamic, asserted reflect.Type) bool {
		key := [2]reflect.Type{dynamic, asserted}
		verdict, known := verdicts.Load(key)
		if !known {
			verdict = dynamic.Implements(asserted)
			verdicts.Store(key, verdict)
		}
		return verdict.(bool)
	}
	return func(args []reflect.Value) []reflect.Value {
		v, asserted := unbox(args[0]), rtype.Current(t)
		switch {
		case !v.IsValid():
		case t.Kind() == reflect.Interface && implements(v.Type(), asserted):
			return withOk(box(m.streams.disguise(v, t), t), true, commaOk)
		case v.Type() == asserted:
			return withOk(rtype.Retype(v, t), true, commaOk)
		}
		if !commaOk {
			panic(assertionError(args[0].Type(), v, asserted))
		}
		return withOk(reflect.Zero(t), false, true)
	}
}

func assertionError(static reflect.Type, v reflect.Value, asserted reflect.Type) error {
	switch {
	case asserted.Kind() != reflect.Interface && v.IsValid():
		return rtype.AssertionError(static, v.Type(), asserted, "")
	case asserted.Kind() != reflect.Interface:
		return rtype.AssertionError(static, nil, asserted, "")
	case !v.IsValid():
		return rtype.AssertionError(nil, nil, asserted, "")
	}
	return rtype.AssertionError(nil, v.Type(), asserted, rtype.MissingMethod(v.Type(), asserted))
}

// NotNil takes an interface, and panics if that is nil.
func NotNil(args []reflect.Value) []reflect.Value {
	if args[0].IsNil() {
		panic(errNilPointer)
	}
	return nil
}

// Equal is == if equal is set, and else !=, for two structs, arrays or interfaces.
func Equal(equal bool) Op {
	held := func(v reflect.Value) any {
		if v.Kind() == reflect.Interface {
			if v = unbox(v); !v.IsValid() {
				return nil
			}
		}
		return v.Interface()
	}
	return func(args []reflect.Value) []reflect.Value {
		return one(reflect.ValueOf((held(args[0]) == held(args[1])) == equal))
	}
}

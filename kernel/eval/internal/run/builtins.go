package run

import (
	"fmt"
	"io"
	"reflect"
	"strconv"
	"unsafe"

	"petz/kernel/eval/internal/rtype"
)

// Extreme is min or max of floats, which spread NaN and tell -0 from 0.
func Extreme(t reflect.Type, greatest bool) Op {
	return func(args []reflect.Value) []reflect.Value {
		x := args[0].Float()
		for _, arg := range args[1:] {
			if greatest {
				x = max(x, arg.Float())
			} else {
				x = min(x, arg.Float())
			}
		}
		result := reflect.New(t).Elem()
		result.SetFloat(x)
		return one(result)
	}
}

// NilReceiver panics as a value method does that is called through a nil pointer of type t.
func NilReceiver(t reflect.Type, method string) Op {
	return func([]reflect.Value) []reflect.Value {
		raisef("value method %s.%s called using nil *%s pointer", t.Elem(), method, t.Elem().Name())
		return nil
	}
}

// Print is the builtin print, or println. Both write to standard error, as in Go.
func (m *Machine) Print(line bool) Op {
	return func(args []reflect.Value) []reflect.Value {
		var text string
		for i, arg := range args {
			if line && i > 0 {
				text += " "
			}
			text += printed(arg)
		}
		if line {
			text += "\n"
		}
		_, _ = io.WriteString(m.frontend().Stderr(), text)
		return nil
	}
}

func printed(v reflect.Value) string {
	switch {
	case v.Kind() == reflect.Bool:
		return strconv.FormatBool(v.Bool())
	case v.Kind() == reflect.String:
		return v.String()
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	case v.CanFloat():
		return strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits())
	case v.CanComplex():
		return strconv.FormatComplex(v.Complex(), 'g', -1, v.Type().Bits())
	case v.Kind() == reflect.Slice:
		return fmt.Sprintf("[%d/%d]%#x", v.Len(), v.Cap(), v.Pointer())
	case v.Kind() == reflect.Interface:
		var held any
		rtype.Retype(reflect.ValueOf(&held).Elem(), v.Type()).Set(v)
		words := (*[2]uintptr)(unsafe.Pointer(&held))
		return fmt.Sprintf("(%#x,%#x)", words[0], words[1])
	case v.Kind() == reflect.Struct, v.Kind() == reflect.Array:
		return Format("%v", v.Interface())
	}
	return fmt.Sprintf("%#x", v.Pointer())
}

// Complex is the builtin.
func Complex(t reflect.Type) Op {
	return func(parts []reflect.Value) []reflect.Value {
		z := reflect.New(t).Elem()
		z.SetComplex(complex(parts[0].Float(), parts[1].Float()))
		return one(z)
	}
}

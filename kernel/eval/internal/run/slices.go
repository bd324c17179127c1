package run

import (
	"math"
	"reflect"

	"petz/kernel/eval/internal/rtype"
	"petz/solverlib"
)

// intOf gives an index or a size of any integer type. One too large for an int stays too large.
func intOf(v reflect.Value) int {
	if v.CanInt() {
		return int(v.Int())
	}
	return int(min(v.Uint(), math.MaxInt))
}

// maxAllocation is the size beyond which Go itself refuses to make a slice, with a panic.
const maxAllocation = 1 << 48

// MakeSlice takes a length and a capacity.
func MakeSlice(t reflect.Type) Op {
	size := float64(t.Elem().Size())
	return func(args []reflect.Value) []reflect.Value {
		length, capacity := intOf(args[0]), intOf(args[1])
		switch {
		case length < 0 || float64(length)*size > maxAllocation:
			raisef("runtime error: makeslice: len out of range")
		case capacity < length || float64(capacity)*size > maxAllocation:
			raisef("runtime error: makeslice: cap out of range")
		}
		refuse(solverlib.CheckMemory("this slice", float64(capacity)*size))
		return one(reflect.MakeSlice(t, length, capacity))
	}
}

// SliceOf takes the elements of a new slice.
func SliceOf(t reflect.Type) Op {
	return func(elements []reflect.Value) []reflect.Value {
		s := reflect.MakeSlice(t, len(elements), len(elements))
		for i, element := range elements {
			s.Index(i).Set(element)
		}
		return one(s)
	}
}

// Slice takes a string, a slice or a pointer to an array, and then the bounds that are present.
func Slice(t reflect.Type, hasLow, hasHigh, hasMax bool) Op {
	return func(args []reflect.Value) []reflect.Value {
		x := args[0]
		bound := func(present bool, otherwise int) int {
			if !present {
				return otherwise
			}
			args = args[1:]
			return intOf(args[0])
		}
		if x.Kind() == reflect.Pointer {
			x = follow(x)
		}
		low, high := bound(hasLow, 0), bound(hasHigh, x.Len())
		if x.Kind() == reflect.String {
			return one(rtype.Retype(reflect.ValueOf(x.String()[low:high]), t))
		}
		// A slice of nothing raises Go's own errors, at no cost.
		model, limit := make([]struct{}, x.Len(), x.Cap()), bound(hasMax, x.Cap())
		if hasMax {
			_ = model[low:high:limit]
		} else {
			_ = model[low:high]
		}
		return one(rtype.Retype(x.Slice3(low, high, limit), t))
	}
}

// ArrayPointer converts a slice to a pointer to an array.
func ArrayPointer(t reflect.Type) Op {
	return func(args []reflect.Value) []reflect.Value {
		if have, want := args[0].Len(), t.Elem().Len(); have < want {
			raisef("runtime error: cannot convert slice with length %d to array or pointer to array with length %d", have, want)
		}
		return one(rtype.Retype(reflect.ValueOf((*byte)(args[0].UnsafePointer())), t))
	}
}

func checkGrowth(s reflect.Value, more int) {
	if s.Len()+more < 0 {
		raisef("runtime error: growslice: len out of range")
	}
	if needed := s.Len() + more; needed > s.Cap() {
		refuse(solverlib.CheckMemory("this slice", 1.25*float64(needed)*float64(s.Type().Elem().Size())))
	}
}

// Append takes a slice and the elements to add.
func Append(args []reflect.Value) []reflect.Value {
	checkGrowth(args[0], len(args)-1)
	return one(reflect.Append(args[0], args[1:]...))
}

// AppendSlice takes a slice, and a slice or a string to add.
func AppendSlice(args []reflect.Value) []reflect.Value {
	checkGrowth(args[0], args[1].Len())
	return one(reflect.AppendSlice(args[0], sliceLike(args[0], args[1])))
}

// Concatenate joins two strings.
func Concatenate(args []reflect.Value) []reflect.Value {
	refuse(solverlib.CheckMemory("this string", float64(args[0].Len())+float64(args[1].Len())))
	return one(reflect.ValueOf(args[0].String() + args[1].String()))
}

// Copy is the builtin.
func Copy(args []reflect.Value) []reflect.Value {
	return one(reflect.ValueOf(reflect.Copy(args[0], sliceLike(args[0], args[1]))))
}

func sliceLike(model, v reflect.Value) reflect.Value {
	if v.Kind() == reflect.String {
		v = reflect.ValueOf([]byte(v.String()))
	}
	return rtype.Retype(v, model.Type())
}

// Clear is the builtin.
func Clear(args []reflect.Value) []reflect.Value {
	if args[0].Kind() == reflect.Map {
		defer writing(args[0]).endTurn()
	}
	args[0].Clear()
	return nil
}

// ConvertText converts to or from a string.
func ConvertText(to reflect.Type) Op {
	plain := func(t reflect.Type) reflect.Type {
		switch {
		case t.Kind() != reflect.Slice:
			return t
		case t.Elem().Kind() == reflect.Uint8:
			return reflect.TypeFor[[]byte]()
		}
		return reflect.TypeFor[[]rune]()
	}
	return func(args []reflect.Value) []reflect.Value {
		return one(rtype.Retype(rtype.Retype(args[0], plain(args[0].Type())).Convert(plain(to)), to))
	}
}

// Retype converts between types that have one representation.
func Retype(to reflect.Type) Op {
	return func(args []reflect.Value) []reflect.Value { return one(rtype.Retype(detach(args[0]), to)) }
}

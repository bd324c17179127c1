package run

import (
	"reflect"
	"unicode/utf8"
	"unsafe"

	"petz/solverlib"
)

// MakeMap takes a size hint.
func MakeMap(t reflect.Type) Op {
	entry := float64(t.Key().Size()+t.Elem().Size()) + 1
	return func(args []reflect.Value) []reflect.Value {
		hint := max(intOf(args[0]), 0)
		if float64(hint)*entry > maxAllocation {
			hint = 0 // as Go does
		}
		refuse(solverlib.CheckMemory("this map", 2*float64(hint)*entry))
		return one(reflect.MakeMapWithSize(t, hint))
	}
}

// Lookup takes a map and a key, and gives the element and, if asked, whether it is there.
func Lookup(commaOk bool) Op {
	return func(args []reflect.Value) []reflect.Value {
		defer reading(args[0]).endTurn()
		element := args[0].MapIndex(args[1])
		found := element.IsValid()
		if !found {
			element = reflect.Zero(args[0].Type().Elem())
		}
		return withOk(element, found, commaOk)
	}
}

func withOk(v reflect.Value, ok, wanted bool) []reflect.Value {
	if !wanted {
		return one(v)
	}
	return []reflect.Value{v, reflect.ValueOf(ok)}
}

// Update takes a map, a key and an element.
func Update(args []reflect.Value) []reflect.Value {
	defer writing(args[0]).endTurn()
	args[0].SetMapIndex(args[1], args[2])
	return nil
}

// Delete is the builtin.
func Delete(args []reflect.Value) []reflect.Value {
	defer writing(args[0]).endTurn()
	args[0].SetMapIndex(args[1], reflect.Value{})
	return nil
}

type mapIterator struct {
	*reflect.MapIter
	over reflect.Value
}

type textIterator struct {
	text   string
	offset int
}

// Range takes a map or a string, and gives an iterator as an unsafe.Pointer.
func Range(args []reflect.Value) []reflect.Value {
	if args[0].Kind() == reflect.String {
		return one(reflect.ValueOf(unsafe.Pointer(&textIterator{text: args[0].String()})))
	}
	m := detach(args[0])
	return one(reflect.ValueOf(unsafe.Pointer(&mapIterator{m.MapRange(), m})))
}

// NextRune advances an iterator over a string, and gives ok, the offset and the rune.
func NextRune(args []reflect.Value) []reflect.Value {
	it := (*textIterator)(args[0].UnsafePointer())
	r, size := utf8.DecodeRuneInString(it.text[it.offset:])
	it.offset += size
	return []reflect.Value{reflect.ValueOf(size > 0), reflect.ValueOf(it.offset - size), reflect.ValueOf(r)}
}

// NextEntry advances an iterator over a map of type t, and gives ok, the key and the element.
func NextEntry(t reflect.Type) Op {
	return func(args []reflect.Value) []reflect.Value {
		it := (*mapIterator)(args[0].UnsafePointer())
		defer reading(it.over).endTurn()
		if it.Next() {
			return []reflect.Value{reflect.ValueOf(true), it.Key(), it.Value()}
		}
		return []reflect.Value{reflect.ValueOf(false), reflect.Zero(t.Key()), reflect.Zero(t.Elem())}
	}
}

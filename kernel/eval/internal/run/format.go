package run

import (
	"fmt"
	"reflect"
	"slices"
)

// Format is fmt.Sprintf for one value, but survives a map or slice that contains
// itself, on which fmt would overflow the stack and end the process.
func Format(format string, value any) string {
	if printsWithoutEnd(reflect.ValueOf(value)) {
		return fmt.Sprintf("(a %T that contains itself)", value)
	}
	return fmt.Sprintf(format, value)
}

// printsWithoutEnd follows what fmt follows, which is a pointer only at the top.
func printsWithoutEnd(v reflect.Value) bool {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if v.Kind() == reflect.Pointer && !printsItself(v) {
		v = v.Elem()
	}
	return containsItself(v, nil)
}

func printsItself(v reflect.Value) bool {
	if v.Type().NumMethod() == 0 || !v.CanInterface() {
		return false
	}
	switch v.Interface().(type) {
	case fmt.Formatter, fmt.Stringer, error:
		return true
	}
	return false
}

// A reference identifies a map or a slice.
type reference struct {
	typ     reflect.Type
	address uintptr
	length  int
}

func containsItself(v reflect.Value, enclosing []reference) bool {
	switch v.Kind() {
	case reflect.Interface:
		return containsItself(v.Elem(), enclosing)
	case reflect.Struct:
		for i := range v.NumField() {
			if containsItself(v.Field(i), enclosing) {
				return !printsItself(v)
			}
		}
	case reflect.Map, reflect.Slice, reflect.Array:
		if kind := v.Type().Elem().Kind(); kind <= reflect.Complex128 || kind == reflect.String || printsItself(v) {
			return false
		}
		if v.Kind() != reflect.Array {
			r := reference{v.Type(), v.Pointer(), v.Len()}
			if slices.Contains(enclosing, r) {
				return true
			}
			enclosing = append(enclosing, r)
		}
		for _, element := range v.Seq2() {
			if containsItself(element, enclosing) {
				return true
			}
		}
	}
	return false
}

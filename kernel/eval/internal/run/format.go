package run

import (
	"fmt"
	"reflect"
)

// Format is fmt.Sprintf for one value, but survives a map or slice that contains
// itself, on which fmt would overflow the stack and end the process.
func Format(format string, value any) string {
	if containsItself(reflect.ValueOf(value), map[reference]bool{}, true) {
		return fmt.Sprintf("(a %T that contains itself)", value)
	}
	return fmt.Sprintf(format, value)
}

type reference struct {
	address uintptr
	length  int
}

// containsItself follows what fmt follows, which is pointers only at the top.
func containsItself(v reflect.Value, enclosing map[reference]bool, top bool) bool {
	if v.Kind() == reflect.Map || v.Kind() == reflect.Slice {
		r := reference{v.Pointer(), v.Len()}
		if enclosing[r] {
			return r.length > 0
		}
		enclosing[r] = true
		defer delete(enclosing, r)
	}
	switch v.Kind() {
	case reflect.Pointer:
		return top && containsItself(v.Elem(), enclosing, false)
	case reflect.Interface:
		return containsItself(v.Elem(), enclosing, false)
	case reflect.Struct:
		for i := range v.NumField() {
			if containsItself(v.Field(i), enclosing, false) {
				return true
			}
		}
	case reflect.Map, reflect.Slice, reflect.Array:
		if v.Type().Elem().Kind() <= reflect.Complex128 {
			return false
		}
		for _, element := range v.Seq2() {
			if containsItself(element, enclosing, false) {
				return true
			}
		}
	}
	return false
}

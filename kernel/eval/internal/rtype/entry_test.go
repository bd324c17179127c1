package rtype

import (
	"reflect"
	"testing"
	"unsafe"
)

func TestEachEntryPointReachesItsClosure(t *testing.T) {
	// More arguments than there are registers, of both kinds.
	type call = func(a, b, c, d, e, f, g, h, i, j int, x float64, s string) (int, float64, string)
	for index := range entryCount {
		target := func(a, b, c, d, e, f, g, h, i, j int, x float64, s string) (int, float64, string) {
			return index + a + b + c + d + e + f + g + h + i + j, x, s
		}
		closure := Word(reflect.ValueOf(target))
		before := closures[index]
		closures[index] = closure
		code := new(entryPoint(index))
		sum, x, s := (*(*call)(unsafe.Pointer(&code)))(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0.5, "s")
		found := closureAt(uintptr(*code))
		if closures[index] = before; sum != index+55 || x != 0.5 || s != "s" || found != closure {
			t.Fatalf("entry point %d gave %d, %v, %q", index, sum, x, s)
		}
	}
}

func TestDescriptorsMatchThisGo(t *testing.T) {
	if err := Verify(); err != nil {
		t.Error(err)
	}
}

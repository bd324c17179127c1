package rtype

import (
	"errors"
	"reflect"
	"sync"
	"unsafe"
)

// A method table holds addresses of machine code, but a cell's method is a closure.
// So the assembly files hold a row of entry points, and the i-th jumps to closures[i].

const entryCount = 1 << 16

var (
	closures [entryCount]unsafe.Pointer

	entries struct {
		sync.Mutex
		offsets map[unsafe.Pointer]int32
	}
)

// entryPoint gives the address of the i-th entry point.
func entryPoint(i int) unsafe.Pointer

// entryPoints and dispatch are reached only by jumps.
func entryPoints() //nolint:unused // see above
func dispatch()    //nolint:unused // see above

// closureAt gives the closure that the code at an address jumps to, or nil if it is no entry point.
func closureAt(address uintptr) unsafe.Pointer {
	first := uintptr(entryPoint(0))
	if i := (address - first) / (uintptr(entryPoint(1)) - first); i < entryCount {
		return closures[i]
	}
	return nil
}

var errNoEntries = errors.New("this kernel has no room for more methods: restart it")

// entryFor gives the offset of machine code that calls the function fn.
func entryFor(fn reflect.Value) int32 {
	closure := Word(fn)
	entries.Lock()
	defer entries.Unlock()
	offset, ok := entries.offsets[closure]
	if ok {
		return offset
	}
	i := len(entries.offsets)
	switch i {
	case 0:
		entries.offsets = map[unsafe.Pointer]int32{}
	case entryCount:
		panic(errNoEntries)
	}
	closures[i] = closure
	offset = register(entryPoint(i))
	entries.offsets[closure] = offset
	return offset
}

package rtype

import (
	"fmt"
	"reflect"
	"runtime"
	"sync"
)

// Verify makes one type and uses it, to learn whether this release of Go
// still lays out its descriptors as this package expects.
var Verify = sync.OnceValue(func() (err error) {
	unsupported := fmt.Errorf("this petz was built with %s, whose types it does not understand: build it with the Go release in its go.mod", runtime.Version())
	defer func() {
		if recover() != nil {
			err = unsupported
		}
	}()
	t := clone(reflect.TypeFor[map[string]int](), "main.Probe", NotebookPath, true, 1)
	called := false
	body := func([]reflect.Value) []reflect.Value {
		called = true
		return []reflect.Value{reflect.ValueOf("probe")}
	}
	fn := reflect.MakeFunc(reflect.FuncOf([]reflect.Type{t}, []reflect.Type{reflect.TypeFor[string]()}, false), body)
	entry := entryFor(fn)
	setMethods(t, []method{{name: "String", signature: reflect.TypeFor[func() string](), direct: entry, viaInterface: entry}})
	m := reflect.MakeMap(t)
	m.SetMapIndex(reflect.ValueOf("a"), reflect.ValueOf(1))
	if Body(fn)(nil); !called || fmt.Sprintf("%v %#[1]v", m) != `probe main.Probe{"a":1}` {
		return unsupported
	}
	return nil
})

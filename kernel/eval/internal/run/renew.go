package run

import (
	"reflect"
	"slices"
	"sync"
	"unsafe"

	"petz/kernel/eval/internal/rtype"
)

// RenewValues gives what the interfaces within some variables hold its current type, after a
// renewal of types. It does nothing while goroutines of cells live, since they may be using
// the data, and then returns false.
func (m *Machine) RenewValues(variables []reflect.Value) bool {
	for range m.live.Range {
		return false
	}
	r := renewal{pending: variables, seen: map[reference]bool{}}
	for len(r.pending) > 0 {
		v := r.pending[len(r.pending)-1]
		r.pending = r.pending[:len(r.pending)-1]
		r.visit(v)
	}
	return true
}

type renewal struct {
	pending []reflect.Value // kept off the stack, which a long list would overflow
	seen    map[reference]bool
}

// containers are the packages whose types are looked into. The data of others may be in use by compiled goroutines.
var containers = []string{"", rtype.NotebookPath, "container/list", "container/ring", "errors", "fmt"}

func mayHoldInterfaces(t reflect.Type) bool {
	return t.Kind() == reflect.Interface || t == reflect.TypeFor[sync.Map]() ||
		t.Kind() > reflect.Complex128 && t.Kind() != reflect.String && slices.Contains(containers, t.PkgPath())
}

func (r *renewal) isNew(v reflect.Value, length int) bool {
	at := reference{v.Type(), v.Pointer(), length}
	seen := r.seen[at]
	r.seen[at] = true
	return !seen
}

// visit renews the addressable v.
func (r *renewal) visit(v reflect.Value) {
	if !mayHoldInterfaces(v.Type()) {
		return
	}
	v = reflect.NewAt(v.Type(), unsafe.Pointer(v.UnsafeAddr())).Elem() // even if it is an unexported field
	switch v.Kind() {
	case reflect.Interface:
		if !v.IsNil() {
			v.Set(box(r.renewedCopy(v.Elem()), v.Type()))
		}
	case reflect.Pointer:
		if !v.IsNil() && r.isNew(v, 0) {
			r.pending = append(r.pending, v.Elem())
		}
	case reflect.Struct:
		if v.Type() == reflect.TypeFor[sync.Map]() {
			r.visitSyncMap(v.Addr().Interface().(*sync.Map))
			return
		}
		for i := range v.NumField() {
			r.visit(v.Field(i))
		}
	case reflect.Slice, reflect.Array:
		if mayHoldInterfaces(v.Type().Elem()) && (v.Kind() == reflect.Array || r.isNew(v, v.Len())) {
			for i := range v.Len() {
				r.visit(v.Index(i))
			}
		}
	case reflect.Map:
		r.visitMap(v)
	}
}

func (r *renewal) renewedCopy(v reflect.Value) reflect.Value {
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	r.visit(copied)
	return copied
}

// visitMap fills m anew, since a key's type is a part of its hash.
func (r *renewal) visitMap(m reflect.Value) {
	if !mayHoldInterfaces(m.Type().Key()) && !mayHoldInterfaces(m.Type().Elem()) || !r.isNew(m, 0) {
		return
	}
	var entries [][2]reflect.Value
	for key, element := range m.Seq2() {
		entries = append(entries, [2]reflect.Value{r.renewedCopy(key), r.renewedCopy(element)})
	}
	m.Clear()
	for _, entry := range entries {
		m.SetMapIndex(entry[0], entry[1])
	}
}

func (r *renewal) visitSyncMap(m *sync.Map) {
	var entries [][2]any
	for key, element := range m.Range {
		entries = append(entries, [2]any{key, element})
	}
	m.Clear()
	for _, entry := range entries {
		r.visit(reflect.ValueOf(&entry).Elem())
		m.Store(entry[0], entry[1])
	}
}

// Package rtype gives each type of a notebook a real reflect.Type, with its name,
// its fields and its methods. Compiled code cannot tell such a type from its own, so
// fmt, encoding/json, sort, errors.As, type switches and == need no help.
package rtype

import (
	"cmp"
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"unsafe"

	"golang.org/x/tools/go/types/typeutil"
)

// A Table makes the reflect.Type of a types.Type, the same one each time.
// Its methods panic with an error for a type that they cannot make.
type Table struct {
	compiled     compiledTypes
	methodOf     func(*types.Selection) reflect.Value
	known        typeutil.Map
	localNumbers map[token.Pos]int
	// A type may refer to itself, so it starts as a clone of its bare layout. These
	// wait for their structure, and then for their methods.
	unshaped, methodless []types.Type
	finishing            bool

	// Enclosing is the type arguments of the function being lowered, which are a part of the names of its local types.
	Enclosing []types.Type
}

// NewTable returns a table for the types of library and of the notebook's package.
// methodOf gives a method as a function that takes the selection's receiver first.
func NewTable(library Library, methodOf func(*types.Selection) reflect.Value) *Table {
	return &Table{compiled: newCompiledTypes(library), methodOf: methodOf, localNumbers: map[token.Pos]int{}}
}

// Of returns the type that values of t have at run time.
func (tb *Table) Of(t types.Type) reflect.Type {
	rt := tb.of(t)
	for len(tb.unshaped) > 0 {
		t := pop(&tb.unshaped)
		adoptStructure(tb.of(t), tb.of(t.Underlying()))
	}
	if !tb.finishing {
		tb.finishing = true
		defer func() { tb.finishing = false }()
		for len(tb.methodless) > 0 {
			tb.addMethods(pop(&tb.methodless))
		}
	}
	return rt
}

func pop[T any](stack *[]T) T {
	last := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return last
}

var basics = map[types.BasicKind]any{
	types.Bool: false, types.String: "", types.UnsafePointer: unsafe.Pointer(nil), types.UntypedNil: unsafe.Pointer(nil),
	types.Int: 0, types.Int8: int8(0), types.Int16: int16(0), types.Int32: int32(0), types.Int64: int64(0),
	types.Uint: uint(0), types.Uint8: uint8(0), types.Uint16: uint16(0), types.Uint32: uint32(0), types.Uint64: uint64(0),
	types.Uintptr: uintptr(0), types.Float32: float32(0), types.Float64: 0.0, types.Complex64: complex64(0), types.Complex128: 0i,
}

var directions = map[types.ChanDir]reflect.ChanDir{
	types.SendRecv: reflect.BothDir, types.SendOnly: reflect.SendDir, types.RecvOnly: reflect.RecvDir,
}

func (tb *Table) of(t types.Type) reflect.Type {
	t = types.Default(types.Unalias(t))
	if basic, ok := t.(*types.Basic); ok {
		return reflect.TypeOf(basics[basic.Kind()])
	}
	rt, ok := tb.known.At(t).(reflect.Type)
	if !ok {
		rt = tb.build(t)
		tb.known.Set(t, rt)
	}
	return rt
}

func (tb *Table) build(t types.Type) reflect.Type {
	if rt := tb.compiled.find(t); rt != nil {
		return rt
	}
	switch t := t.(type) {
	case *types.Named:
		tb.unshaped = append(tb.unshaped, t)
		return tb.cloneFor(t, tb.layout(t.Underlying()), tb.nameOf(t), t.Obj().Pkg().Path())
	case *types.Pointer:
		return reflect.PointerTo(tb.of(t.Elem()))
	case *types.Slice:
		return reflect.SliceOf(tb.of(t.Elem()))
	case *types.Array:
		return reflect.ArrayOf(int(t.Len()), tb.of(t.Elem()))
	case *types.Map:
		return reflect.MapOf(tb.of(t.Key()), tb.of(t.Elem()))
	case *types.Chan:
		return reflect.ChanOf(directions[t.Dir()], tb.of(t.Elem()))
	case *types.Signature:
		return reflect.FuncOf(each(t.Params(), tb.of), each(t.Results(), tb.of), t.Variadic())
	case *types.Interface:
		return tb.buildInterface(t)
	case *types.Struct:
		rt := reflect.StructOf(fieldsOf(t, tb.of))
		if slices.ContainsFunc(slices.Collect(t.Fields()), (*types.Var).Embedded) {
			rt = tb.cloneFor(t, rt, tb.structText(t), "")
			markEmbedded(rt, func(i int) bool { return t.Field(i).Embedded() })
		}
		return rt
	}
	panic(fmt.Errorf("the type %s has no values", t))
}

func each(tuple *types.Tuple, convert func(types.Type) reflect.Type) []reflect.Type {
	list := make([]reflect.Type, tuple.Len())
	for i := range list {
		list[i] = convert(tuple.At(i).Type())
	}
	return list
}

func fieldsOf(t *types.Struct, convert func(types.Type) reflect.Type) []reflect.StructField {
	fields := make([]reflect.StructField, t.NumFields())
	for i := range fields {
		f := t.Field(i)
		fields[i] = reflect.StructField{Name: f.Name(), Type: convert(f.Type()), Tag: reflect.StructTag(t.Tag(i))}
		if !f.Exported() {
			fields[i].PkgPath = f.Pkg().Path()
		}
	}
	return fields
}

// layout gives a type that is stored, compared and passed as t is, but that refers to no other.
func (tb *Table) layout(t types.Type) reflect.Type {
	switch t := t.Underlying().(type) {
	case *types.Pointer:
		return reflect.TypeFor[*byte]()
	case *types.Slice:
		return reflect.TypeFor[[]byte]()
	case *types.Map:
		return reflect.TypeFor[map[int]int]()
	case *types.Chan:
		return reflect.TypeFor[chan int]()
	case *types.Array:
		return reflect.ArrayOf(int(t.Len()), tb.layout(t.Elem()))
	case *types.Struct:
		return reflect.StructOf(fieldsOf(t, tb.layout))
	case *types.Signature:
		word := func(types.Type) reflect.Type { return reflect.TypeFor[int]() }
		return reflect.FuncOf(each(t.Params(), word), each(t.Results(), word), false)
	case *types.Interface:
		if t.NumMethods() == 0 {
			return reflect.TypeFor[any]()
		}
		return tb.buildInterface(types.Universe.Lookup("error").Type().Underlying().(*types.Interface))
	}
	return tb.of(t.Underlying())
}

// cloneFor makes the type of t, and of its pointer, with room for their methods.
func (tb *Table) cloneFor(t types.Type, model reflect.Type, text, pkgPath string) reflect.Type {
	methods := types.NewMethodSet(types.NewPointer(t)).Len()
	rt := clone(model, text, pkgPath, pkgPath != "", methods)
	if methods > 0 {
		addPointer(rt, pkgPath, methods)
		tb.methodless = append(tb.methodless, t)
	}
	return rt
}

func (tb *Table) buildInterface(t *types.Interface) reflect.Type {
	if t.NumMethods() == 0 {
		return reflect.TypeFor[any]()
	}
	var methods []method
	for _, m := range InterfaceMethods(t) {
		methods = append(methods, tb.describe(m))
	}
	return newInterface(methods)
}

// InterfaceMethods lists the methods of t in the runtime's order.
func InterfaceMethods(t *types.Interface) []*types.Func {
	return slices.SortedFunc(t.Methods(), compareMethods)
}

func compareMethods(a, b *types.Func) int {
	if a.Exported() != b.Exported() {
		if a.Exported() {
			return -1
		}
		return 1
	}
	return cmp.Or(cmp.Compare(a.Name(), b.Name()), cmp.Compare(a.Id(), b.Id()))
}

func (tb *Table) describe(m *types.Func) method {
	described := method{name: m.Name(), signature: tb.of(m.Type())}
	if m.Pkg() != nil {
		described.pkgPath = m.Pkg().Path()
	}
	return described
}

func (tb *Table) addMethods(t types.Type) {
	rt, valueSet := tb.of(t), types.NewMethodSet(t)
	selections := slices.SortedFunc(types.NewMethodSet(types.NewPointer(t)).Methods(), func(a, b *types.Selection) int {
		return compareMethods(a.Obj().(*types.Func), b.Obj().(*types.Func))
	})
	var ofValue, ofPointer []method
	for _, selection := range selections {
		fn := selection.Obj().(*types.Func)
		m := tb.describe(fn)
		m.direct = entryFor(tb.methodOf(selection))
		m.viaInterface = m.direct
		ofPointer = append(ofPointer, m)
		if selection := valueSet.Lookup(fn.Pkg(), fn.Name()); selection != nil {
			if m.direct = entryFor(tb.methodOf(selection)); heldDirectly(rt) {
				m.viaInterface = m.direct
			}
			ofValue = append(ofValue, m)
		}
	}
	setMethods(rt, ofValue)
	setMethods(reflect.PointerTo(rt), ofPointer)
}

// heldDirectly tells whether an interface holds a value of type t itself, and not a pointer to it.
func heldDirectly(t reflect.Type) bool {
	return t.Size() == unsafe.Sizeof(uintptr(0)) && Word(reflect.Zero(t)) == nil
}

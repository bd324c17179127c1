package rtype

import (
	"go/types"
	"reflect"

	"golang.org/x/tools/go/types/typeutil"
)

// A Library is the compiled packages that cells may import.
type Library interface {
	// Value gives a function, an addressable variable, or a nil pointer to a type.
	// It gives the zero Value for an object that is not compiled in under its name.
	Value(types.Object) reflect.Value
	// Imported lists the packages imported so far.
	Imported() []*types.Package
}

// compiledTypes finds the types that the binary already has. Some have no symbol,
// being unexported or from a package that cells cannot import. A cell can only have
// come by such a type through a symbol, so walking the two descriptions of the
// symbols side by side finds it.
type compiledTypes struct {
	library    Library
	found      *typeutil.Map
	unexplored []*types.Named
	walked     map[*types.Package]bool
}

func newCompiledTypes(library Library) compiledTypes {
	return compiledTypes{library: library, found: new(typeutil.Map), walked: map[*types.Package]bool{}}
}

// NotebookPath is the path of the package in which cells declare their names.
const NotebookPath = "main"

// find gives the compiled type for t, or nil if t has to be made.
func (c *compiledTypes) find(t types.Type) reflect.Type {
	named, ok := t.(*types.Named)
	switch {
	case ok && named.Obj().Pkg() == nil:
		return reflect.TypeFor[error]()
	case ok && named.Obj().Pkg().Path() != NotebookPath && named.Obj().Parent() == named.Obj().Pkg().Scope() && named.TypeArgs().Len() == 0:
		c.search(named)
	}
	// If only unexported fields and methods mention t, its layout is all that matters.
	rt, _ := c.found.At(t).(reflect.Type)
	if ok && rt != nil {
		c.explore(named) // so that the unnamed types within it are never made a second time
	}
	return rt
}

func (c *compiledTypes) search(t *types.Named) {
	if v := c.library.Value(t.Obj()); v.IsValid() {
		c.match(t, v.Type().Elem())
		return
	}
	for _, imported := range c.library.Imported() {
		c.walkPackage(imported)
	}
	for c.found.At(t) == nil && len(c.unexplored) > 0 {
		c.explore(pop(&c.unexplored))
	}
}

func (c *compiledTypes) walkPackage(pkg *types.Package) {
	if c.walked[pkg] {
		return
	}
	c.walked[pkg] = true
	for _, name := range pkg.Scope().Names() {
		obj := pkg.Scope().Lookup(name)
		v := c.library.Value(obj)
		if !v.IsValid() {
			continue
		}
		switch obj.(type) {
		case *types.TypeName:
			c.match(obj.Type(), v.Type().Elem())
		default:
			c.match(obj.Type(), v.Type())
		}
	}
}

func (c *compiledTypes) explore(t *types.Named) {
	rt := c.found.At(t).(reflect.Type)
	c.match(t.Underlying(), rt)
	for m := range t.Methods() {
		if compiled, ok := reflect.PointerTo(rt).MethodByName(m.Name()); ok {
			c.matchSignature(m.Signature(), compiled.Type)
		}
	}
}

// match notes the types within t that reflect cannot make, given that rt describes the same type.
func (c *compiledTypes) match(t types.Type, rt reflect.Type) {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if c.found.At(t) == nil && rt.Name() != "" {
			c.found.Set(t, rt)
			c.unexplored = append(c.unexplored, t)
		}
	case *types.Map:
		c.match(t.Key(), rt.Key())
		c.match(t.Elem(), rt.Elem())
	case interface{ Elem() types.Type }:
		c.match(t.Elem(), rt.Elem())
	case *types.Signature:
		c.matchSignature(t, rt)
	case *types.Struct:
		c.matchUnnamed(t, rt)
		for f := range t.Fields() {
			if f.Exported() || f.Embedded() {
				if compiled, ok := rt.FieldByName(f.Name()); ok {
					c.match(f.Type(), compiled.Type)
				}
			}
		}
	case *types.Interface:
		c.matchUnnamed(t, rt)
		for m := range t.Methods() {
			if compiled, ok := rt.MethodByName(m.Name()); ok {
				c.matchSignature(m.Signature(), compiled.Type)
			}
		}
	}
}

func (c *compiledTypes) matchUnnamed(t types.Type, rt reflect.Type) {
	if rt.Name() == "" {
		c.found.Set(t, rt)
	}
}

func (c *compiledTypes) matchSignature(t *types.Signature, rt reflect.Type) {
	receivers := rt.NumIn() - t.Params().Len()
	for i := range t.Params().Len() {
		c.match(t.Params().At(i).Type(), rt.In(receivers+i))
	}
	for i := range t.Results().Len() {
		c.match(t.Results().At(i).Type(), rt.Out(i))
	}
}

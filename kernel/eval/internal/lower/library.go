package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"sync/atomic"

	"petz/kernel/eval/internal/check"
	"petz/kernel/eval/internal/rtype"
	"petz/kernel/symbols"
)

// A Library is the packages that cells may import: their types and their compiled values.
type Library struct {
	importer *symbols.Importer
	imported []*types.Package
}

// NewLibrary returns a library that adds the source of generic functions to fset.
func NewLibrary(fset *token.FileSet) *Library {
	return &Library{importer: symbols.NewImporter(fset)}
}

// Import makes the library a types.Importer.
func (l *Library) Import(path string) (*types.Package, error) {
	pkg, err := l.importer.Import(path)
	if err == nil && !slices.Contains(l.imported, pkg) {
		l.imported = append(l.imported, pkg)
	}
	return pkg, err
}

// Imported lists the packages imported so far.
func (l *Library) Imported() []*types.Package { return l.imported }

// Value gives a function, an addressable variable, or a nil pointer to a type.
func (l *Library) Value(obj types.Object) reflect.Value {
	if _, constant := obj.(*types.Const); constant || !obj.Exported() {
		return reflect.Value{}
	}
	return symbols.Lookup(obj.Pkg().Path(), obj.Name())
}

// sourceOf gives the source that stands for a generic function of the library, or for one that such a source calls.
func (l *Library) sourceOf(fn *types.Func) source {
	for _, path := range symbols.Paths() {
		if symbols.Name(path) != fn.Pkg().Name() {
			continue
		}
		twin, err := l.importer.Twin(path)
		if err != nil {
			panic(err)
		}
		if twin == nil || path != fn.Pkg().Path() && twin.Package != fn.Pkg() {
			continue
		}
		for _, file := range twin.Files {
			for _, decl := range file.Decls {
				if decl, ok := decl.(*ast.FuncDecl); ok && decl.Recv == nil && decl.Name.Name == fn.Name() {
					return source{decl, twin.Info}
				}
			}
		}
	}
	panic(fmt.Errorf("%s is generic compiled code, which cells cannot instantiate: write the function in a cell", fn.FullName()))
}

// compiled gives a package-level function or variable of the library.
func (p *Program) compiled(obj types.Object) reflect.Value {
	name := obj.Pkg().Path() + "." + obj.Name()
	if v := p.machine.Replacement(name); v.IsValid() {
		return v
	}
	if v := p.library.Value(obj); v.IsValid() {
		return v
	}
	panic(fmt.Errorf("%s is not available to cells", name))
}

// compiledMethod gives a method of the library as a function of type t.
func (p *Program) compiledMethod(obj *types.Func, t reflect.Type) reflect.Value {
	if v := p.machine.Replacement(obj.FullName()); v.IsValid() {
		return rtype.Retype(v, t)
	}
	receiver := t.In(0)
	if owner := check.Receiver(obj).Obj(); owner.Pkg().Path() == "sync/atomic" && owner.Name() == "Pointer" {
		receiver = reflect.TypeFor[*atomic.Pointer[byte]]() // all its instances have the same machine code
	}
	if method, ok := receiver.MethodByName(obj.Name()); ok {
		return rtype.Retype(method.Func, t)
	}
	// Only a type that embeds the receiver gets here, and seldom calls the method.
	return reflect.MakeFunc(t, func([]reflect.Value) []reflect.Value {
		panic(fmt.Errorf("the unexported method %s cannot be promoted to a cell's type: use the embedded field itself", obj.FullName()))
	})
}

// fastInstances are compiled, since sorting is slow when each comparison is interpreted.
var fastInstances = map[string][]any{
	"slices.Sort":     {slices.Sort[[]float64], slices.Sort[[]int], slices.Sort[[]string]},
	"slices.Max":      {slices.Max[[]float64], slices.Max[[]int]},
	"slices.Min":      {slices.Min[[]float64], slices.Min[[]int]},
	"slices.Reverse":  {slices.Reverse[[]float64], slices.Reverse[[]int]},
	"slices.Index":    {slices.Index[[]float64], slices.Index[[]int], slices.Index[[]string]},
	"slices.Contains": {slices.Contains[[]float64], slices.Contains[[]int], slices.Contains[[]string]},
}

func fastInstance(fn *types.Func, t reflect.Type) reflect.Value {
	for _, compiled := range fastInstances[fn.Pkg().Path()+"."+fn.Name()] {
		if reflect.TypeOf(compiled) == t {
			return reflect.ValueOf(compiled)
		}
	}
	return reflect.Value{}
}

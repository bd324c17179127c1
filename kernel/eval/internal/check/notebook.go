// Package check type-checks a cell against the names that earlier cells declared, and
// turns it into ordinary functions of one package, which the next stage can lower.
//
// A name keeps its object for as long as it keeps its type. So declaring a variable or
// a function again reaches all its earlier users, unless its type changes.
// A name that returns to an earlier type gets that object back, and so reaches its users again.
package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"petz/kernel/eval/internal/rtype"
)

// predeclared lists the packages that need no import. The names of the last need no qualifier either.
var predeclared = map[string]string{"fmt": "fmt", "math": "math", "dsl": dslPath}

const dslPath = "petz/dsl"

// A Notebook is the scope that the cells so far have left.
type Notebook struct {
	fset     *token.FileSet
	importer types.Importer
	pkg      *types.Package
	names    map[string]types.Object
	origins  map[types.Object]*declaration // of the constants and types among names
	unset    map[string]*types.Var         // declared by a cell that failed before it came to them; its functions may use them
	uses     map[types.Object][]types.Object
	retired  []types.Object // have lost their names, but are still among the uses
	retained func() []types.Type
}

// NewNotebook returns an empty scope. retained lists the types that later stages hold
// on to, which have to be brought up to date when a generic type gains a method.
func NewNotebook(fset *token.FileSet, importer types.Importer, retained func() []types.Type) *Notebook {
	return &Notebook{
		fset:     fset,
		importer: importer,
		pkg:      types.NewPackage(rtype.NotebookPath, "main"),
		names:    map[string]types.Object{},
		origins:  map[types.Object]*declaration{},
		unset:    map[string]*types.Var{},
		uses:     map[types.Object][]types.Object{},
		retained: retained,
	}
}

// Package is the package of all that cells declare. Its scope is that of the latest check.
func (nb *Notebook) Package() *types.Package { return nb.pkg }

// Names lists what the cells have declared or imported, in order of name.
func (nb *Notebook) Names() []types.Object {
	var objects []types.Object
	for _, name := range slices.Sorted(maps.Keys(nb.names)) {
		objects = append(objects, nb.names[name])
	}
	return objects
}

// Lookup gives what a name means to the next cell, leaving aside Go's own names, or nil.
func (nb *Notebook) Lookup(name string) types.Object {
	if obj := nb.names[name]; obj != nil {
		return obj
	}
	if path, ok := predeclared[name]; ok {
		if imported, err := nb.importer.Import(path); err == nil {
			return types.NewPkgName(token.NoPos, nb.pkg, name, imported)
		}
	}
	if token.IsExported(name) {
		if dsl, err := nb.importer.Import(dslPath); err == nil {
			return dsl.Scope().Lookup(name)
		}
	}
	return nil
}

// meanings lists the objects of the cells that had a name and are still in use, and then the one that has it.
func (nb *Notebook) meanings(name string) (objects []types.Object) {
	for _, obj := range slices.Concat(nb.retired, []types.Object{nb.names[name]}) {
		if obj != nil && obj.Name() == name && obj.Pkg() == nb.pkg {
			objects = append(objects, obj)
		}
	}
	return objects
}

// scopeOf gives a scope with the meanings of some names. A cell gets only those that
// it mentions, so that its cost does not grow with the notebook.
func (nb *Notebook) scopeOf(names map[string]bool) *types.Scope {
	scope := types.NewScope(types.Universe, token.NoPos, token.NoPos, "notebook")
	for name := range names {
		if obj := nb.Lookup(name); obj != nil {
			scope.Insert(obj)
		}
	}
	return scope
}

func (nb *Notebook) allNames() map[string]bool {
	all := map[string]bool{}
	for name := range nb.names {
		all[name] = true
	}
	for name := range predeclared {
		all[name] = true
	}
	if dsl, err := nb.importer.Import(dslPath); err == nil {
		for _, name := range dsl.Scope().Names() {
			all[name] = true
		}
	}
	return all
}

func eachIdent(node ast.Node, visit func(*ast.Ident)) {
	ast.Inspect(node, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok {
			visit(id)
		}
		return true
	})
}

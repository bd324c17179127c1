// Package visible lists the names that could stand at a place in a type-checked
// cell, for completion, help and suggestions.
package visible

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"petz/kernel/eval/internal/syntax"
	"petz/kernel/symbols"
)

// A View is a cell, perhaps a broken one, with what the type checker made of it.
type View struct {
	Cell     *syntax.Cell
	Info     *types.Info
	Scope    *types.Scope // of the cell's top level; its parents hold the notebook's names
	Importer types.Importer
}

// At lists the objects that a name at pos could denote, the innermost first.
func (v View) At(pos token.Pos) []types.Object {
	scope := v.Scope
	for _, s := range v.Info.Scopes {
		// The scope of the cell's statements spans its functions too, so depth alone does not decide.
		if s.Contains(pos) && cmp.Or(cmp.Compare(s.Pos(), scope.Pos()), cmp.Compare(scope.End(), s.End()), nesting(s)-nesting(scope)) > 0 {
			scope = s
		}
	}
	var objects []types.Object
	seen := map[string]bool{"_": true}
	for s := scope; s != nil; s = s.Parent() {
		for _, name := range s.Names() {
			if _, object := scope.LookupParent(name, pos); object != nil && !seen[name] && token.IsIdentifier(name) {
				seen[name] = true
				objects = append(objects, object)
			}
		}
	}
	return objects
}

func nesting(s *types.Scope) (n int) {
	for ; s != nil; s = s.Parent() {
		n++
	}
	return n
}

// Path lists the nodes that hold pos, the innermost first.
func (v View) Path(pos token.Pos) []ast.Node {
	var path []ast.Node
	visit := func(n ast.Node) bool {
		holds := n != nil && n.Pos() <= pos && pos < n.End()
		if signature, ok := n.(*ast.FuncType); ok && len(path) > 0 && path[len(path)-1].Pos() > signature.Pos() {
			return false // a declaration's signature spans its receiver and name too
		}
		if holds {
			path = append(path, n)
		}
		return holds
	}
	for _, n := range v.Cell.Funcs {
		ast.Inspect(n, visit)
	}
	for _, n := range v.Cell.Stmts {
		ast.Inspect(n, visit)
	}
	slices.Reverse(path)
	return path
}

// Candidates lists what could stand in place of the identifier path[0]: members
// after a dot, fields too before a colon, and else the names in scope.
func (v View) Candidates(path []ast.Node) []types.Object {
	name := path[0]
	if len(path) > 1 {
		if selector, ok := path[1].(*ast.SelectorExpr); ok && selector.Sel == name {
			return v.members(selector.X)
		}
	}
	var fields []types.Object
	for _, outer := range path[1:min(3, len(path))] {
		if pair, ok := outer.(*ast.KeyValueExpr); ok && pair.Key == name {
			continue
		}
		if literal, ok := outer.(*ast.CompositeLit); ok && literal.Type != name {
			fields = v.fields(v.Info.TypeOf(literal))
		}
		if len(fields) > 0 && outer != path[1] {
			return fields
		}
		break
	}
	return append(fields, v.At(name.Pos())...)
}

// members lists what may follow x and a dot. A package need not be imported yet.
func (v View) members(x ast.Expr) []types.Object {
	if name, ok := x.(*ast.Ident); ok {
		switch object := v.Info.ObjectOf(name).(type) {
		case *types.PkgName:
			return Exported(object.Imported())
		case nil:
			if pkg := v.Unimported(name.Name); pkg != nil {
				return Exported(pkg)
			}
		}
	}
	return Members(v.Info.TypeOf(x))
}

// Unimported gives the package that a cell could import under name, or nil.
func (v View) Unimported(name string) *types.Package {
	// Backwards, so that math/rand/v2 is preferred to math/rand.
	for _, path := range slices.Backward(symbols.Paths()) {
		if symbols.Name(path) == name {
			pkg, _ := v.Importer.Import(path) // nil is the answer to a failure too
			return pkg
		}
	}
	return nil
}

// Exported lists the exported objects of pkg by name.
func Exported(pkg *types.Package) []types.Object {
	var objects []types.Object
	for _, name := range pkg.Scope().Names() {
		if token.IsExported(name) {
			objects = append(objects, pkg.Scope().Lookup(name))
		}
	}
	return objects
}

// Members lists by name the fields and methods of a variable of type t, promoted ones too.
func Members(t types.Type) []types.Object {
	if t == nil {
		return nil
	}
	var members []types.Object
	seen := map[string]bool{}
	visited := map[types.Type]bool{}
	consider := func(candidate types.Object) {
		// The lookup settles which of several embedded namesakes is meant, if any.
		member, _, _ := types.LookupFieldOrMethod(t, true, candidate.Pkg(), candidate.Name())
		if member != nil && accessible(member) && !seen[member.Name()] {
			seen[member.Name()] = true
			members = append(members, member)
		}
	}
	var walk func(types.Type)
	walk = func(part types.Type) {
		if part = pointee(part); visited[part] {
			return
		}
		visited[part] = true
		if named, ok := part.(*types.Named); ok {
			for method := range named.Methods() {
				consider(method)
			}
		}
		switch u := part.Underlying().(type) {
		case *types.Interface:
			for method := range u.Methods() {
				consider(method)
			}
		case *types.Struct:
			for field := range u.Fields() {
				if consider(field); field.Embedded() {
					walk(field.Type())
				}
			}
		}
	}
	walk(t)
	slices.SortFunc(members, func(a, b types.Object) int { return strings.Compare(a.Name(), b.Name()) })
	return members
}

// fields lists the keys that a literal of type t may have.
func (v View) fields(t types.Type) (fields []types.Object) {
	if t == nil {
		return nil
	}
	if s, ok := pointee(t).Underlying().(*types.Struct); ok {
		for field := range s.Fields() {
			if accessible(field) {
				fields = append(fields, field)
			}
		}
	}
	return fields
}

func pointee(t types.Type) types.Type {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		t = p.Elem()
	}
	return types.Unalias(t)
}

func accessible(member types.Object) bool {
	return member.Name() != "_" && (member.Exported() || IsOwn(member.Pkg()))
}

// IsOwn tells whether pkg holds the notebook's own declarations.
func IsOwn(pkg *types.Package) bool { return pkg != nil && pkg.Name() == "main" }

// Qualifier spells types as a cell does, with no package before its own names or the DSL's.
func Qualifier(pkg *types.Package) string {
	if IsOwn(pkg) || pkg.Path() == "petz/dsl" {
		return ""
	}
	return pkg.Name()
}

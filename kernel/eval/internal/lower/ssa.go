package lower

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"petz/kernel/eval/internal/check"
)

// A source is a declaration of a function, with its types.
type source struct {
	decl *ast.FuncDecl
	info *types.Info
}

func (p *Program) newSSA() *ssa.Program {
	return ssa.NewProgram(p.fset, ssa.BareInits|ssa.BuildSerially|ssa.InstantiateGenerics)
}

// buildSSA gives the SSA form of one function, instantiated if there are type arguments.
// It is a program of its own, in which all that the function refers to is only declared,
// so the cost does not grow with the notebook.
func (p *Program) buildSSA(src source, arguments []types.Type) *ssa.Function {
	self := src.info.Defs[src.decl.Name].(*types.Func)
	info, added := *src.info, []*ast.Ident(nil)
	info.InitOrder = nil
	identFor := func(obj types.Object, meanings map[*ast.Ident]types.Object) *ast.Ident {
		id := ast.NewIdent(obj.Name())
		meanings[id], added = obj, append(added, id)
		return id
	}
	defer func() {
		for _, id := range added {
			delete(info.Defs, id)
			delete(info.Uses, id)
			delete(info.Instances, id)
			delete(info.Types, id)
		}
	}()

	files := map[*types.Package]*ast.File{self.Pkg(): {Decls: []ast.Decl{src.decl}}}
	declare := func(obj types.Object) {
		if files[obj.Pkg()] == nil {
			files[obj.Pkg()] = &ast.File{}
		}
		id := identFor(obj, info.Defs)
		var decl ast.Decl = &ast.FuncDecl{Name: id, Type: &ast.FuncType{}}
		if _, ok := obj.(*types.Var); ok {
			decl = &ast.GenDecl{Tok: token.VAR, Specs: []ast.Spec{&ast.ValueSpec{Names: []*ast.Ident{id}}}}
		}
		files[obj.Pkg()].Decls = append(files[obj.Pkg()].Decls, decl)
	}
	fromExportData := map[*types.Package]bool{} // ssa cannot instantiate their declarations, which have no scopes
	for obj := range src.packageLevelUses() {
		if fn, ok := obj.(*types.Func); ok && isGeneric(fn) && fn.Pkg() != self.Pkg() {
			fromExportData[fn.Pkg()] = true
		}
		if obj != self {
			declare(obj)
		}
	}
	// ssa instantiates a function only where it is used, so a variable is initialised with it.
	if len(arguments) > 0 && self.Signature().Recv() == nil {
		holder, use := types.NewVar(token.NoPos, self.Pkg(), "·instance", types.NewInterfaceType(nil, nil)), identFor(self, info.Uses)
		declare(holder)
		info.Instances[use], info.Types[use] = instanceOf(self.Type(), arguments), types.TypeAndValue{Type: self.Type()}
		info.InitOrder = []*types.Initializer{{Lhs: []*types.Var{holder}, Rhs: use}}
	}

	program := p.newSSA()
	for pkg, file := range files {
		if fromExportData[pkg] {
			program.CreatePackage(pkg, nil, nil, false)
		} else {
			program.CreatePackage(pkg, []*ast.File{file}, &info, false)
		}
	}
	pkg := program.Package(self.Pkg())
	pkg.Build()
	switch {
	case len(arguments) == 0:
		return program.FuncValue(self)
	case self.Signature().Recv() == nil:
		return pkg.Func("init").Blocks[0].Instrs[0].(*ssa.MakeInterface).X.(*ssa.Function)
	}
	receiver := instantiate(check.Receiver(self).Origin(), arguments)
	if isPointer(self.Signature().Recv().Type()) {
		receiver = types.NewPointer(receiver)
	}
	return program.LookupMethod(receiver, self.Pkg(), self.Name())
}

// packageLevelUses gives the set of functions and package-level variables that the source refers to.
func (src source) packageLevelUses() map[types.Object]bool {
	used := map[types.Object]bool{}
	ast.Inspect(src.decl, func(n ast.Node) bool {
		id, _ := n.(*ast.Ident)
		switch obj := src.info.Uses[id].(type) {
		case *types.Func:
			if obj.Signature().Recv() == nil {
				used[obj] = true
			}
		case *types.Var:
			if obj.Kind() == types.PackageVar && !obj.IsField() {
				used[obj] = true
			}
		}
		return true
	})
	return used
}

func instantiate(t types.Type, arguments []types.Type) types.Type {
	instance, err := types.Instantiate(nil, t, arguments, false)
	if err != nil {
		panic(err)
	}
	return instance
}

// instanceOf describes an instance of a signature. Only an instance of a named type gives out a TypeList.
func instanceOf(signature types.Type, arguments []types.Type) types.Instance {
	carrier := types.NewNamed(types.NewTypeName(token.NoPos, nil, "carrier", nil), types.NewStruct(nil, nil), nil)
	parameters := make([]*types.TypeParam, len(arguments))
	for i := range parameters {
		parameters[i] = types.NewTypeParam(types.NewTypeName(token.NoPos, nil, "P", nil), types.NewInterfaceType(nil, nil))
	}
	carrier.SetTypeParams(parameters)
	return types.Instance{TypeArgs: instantiate(carrier, arguments).(*types.Named).TypeArgs(), Type: instantiate(signature, arguments)}
}

func isPointer(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.Pointer)
	return ok
}

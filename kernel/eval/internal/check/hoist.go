package check

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"petz/kernel/eval/internal/rtype"
)

// publishVariables lets the cell's functions see what its statements declare.
func (c *Cell) publishVariables() {
	scope := c.Info.Scopes[c.statements.Type]
	for _, name := range scope.Names() {
		switch obj := scope.Lookup(name).(type) {
		case *types.Var:
			if name != lastValue {
				c.variables.Insert(c.variableFor(obj))
			}
		default:
			c.variables.Insert(obj)
		}
	}
}

// variableFor gives the package-level variable that takes the place of v.
func (c *Cell) variableFor(v *types.Var) *types.Var {
	global := types.NewVar(v.Pos(), c.nb.pkg, v.Name(), v.Type())
	for _, obj := range append([]types.Object{c.nb.unset[v.Name()]}, c.nb.meanings(v.Name())...) {
		if earlier, _ := obj.(*types.Var); earlier != nil && types.Identical(earlier.Type(), v.Type()) {
			global = earlier
		}
	}
	c.identity[v] = global
	return global
}

// functionFor gives the earlier function that fn declares again, or nil.
func (nb *Notebook) functionFor(fn *types.Func) (earlier *types.Func) {
	for _, obj := range nb.meanings(fn.Name()) {
		if old, ok := obj.(*types.Func); ok && sameSignature(old, fn) {
			earlier = old
		}
	}
	return earlier
}

// hoist rewrites the checked statements to assign to package-level variables, and lists the cell's steps.
func (c *Cell) hoist() {
	index := types.NewTuple(types.NewParam(token.NoPos, c.nb.pkg, "", types.Typ[types.Int]))
	c.Declared = c.scratch(types.NewSignatureType(nil, nil, nil, index, nil, false))
	c.literals = map[*types.Var][]ast.Node{}
	c.initialiser.Body.List = c.initialisePackageVariables()
	var body []ast.Stmt
	for _, stmt := range c.statements.Body.List {
		body = append(body, c.hoistStatement(stmt)...)
	}
	c.statements.Body.List = body
	c.keepLastValue()

	var inits, main []*ast.FuncDecl
	for _, decl := range c.Syntax.Funcs {
		fn := c.Info.Defs[decl.Name].(*types.Func)
		switch old := c.nb.functionFor(fn); {
		case fn.Name() == "_":
			continue
		case decl.Recv != nil:
		case fn.Name() == "init":
			inits = append(inits, decl)
			continue
		case old != nil:
			c.redefine(old, decl)
		}
		if c.Funcs = append(c.Funcs, decl); decl.Recv == nil && fn.Name() == "main" {
			main = append(main, decl)
		}
	}
	for id, obj := range c.Info.Uses {
		if identity := c.identity[obj]; identity != nil {
			c.Info.Uses[id] = identity
		}
	}
	if slices.ContainsFunc(c.Syntax.Stmts, func(s ast.Stmt) bool { return genDecl(s) == nil }) {
		main = nil // statements take its place, and may call it
	}
	c.Steps = slices.DeleteFunc(slices.Concat([]*ast.FuncDecl{c.initialiser}, inits, []*ast.FuncDecl{c.statements}, main),
		func(step *ast.FuncDecl) bool { return len(step.Body.List) == 0 })
}

// initialisePackageVariables gives the statements that initialise the leading variables in Go's order.
func (c *Cell) initialisePackageVariables() (body []ast.Stmt) {
	initialised := map[*types.Var]bool{}
	for _, initializer := range c.Info.InitOrder {
		for _, v := range initializer.Lhs {
			initialised[v] = true
		}
	}
	var zeroed []*ast.Ident
	for _, name := range c.Scope.Names() {
		if v, ok := c.Scope.Lookup(name).(*types.Var); ok {
			if c.variableFor(v); !initialised[v] {
				zeroed = append(zeroed, c.definitionOf(v))
			}
		}
	}
	body = c.define(zeroed, nil)
	for _, initializer := range c.Info.InitOrder {
		var names []*ast.Ident
		for _, v := range initializer.Lhs {
			names = append(names, c.definitionOf(v))
		}
		body = append(body, c.define(names, []ast.Expr{initializer.Rhs})...)
	}
	return body
}

func (c *Cell) definitionOf(v *types.Var) *ast.Ident {
	id := &ast.Ident{NamePos: v.Pos(), Name: v.Name()}
	c.Info.Defs[id] = v
	return id
}

func assignment(left []ast.Expr, right ...ast.Expr) ast.Stmt {
	return &ast.AssignStmt{Lhs: left, TokPos: left[0].Pos(), Tok: token.ASSIGN, Rhs: right}
}

func (c *Cell) hoistStatement(stmt ast.Stmt) (hoisted []ast.Stmt) {
	if labelled, ok := stmt.(*ast.LabeledStmt); ok && len(declaredBy(stmt)) > 0 {
		return []ast.Stmt{&ast.LabeledStmt{Label: labelled.Label, Stmt: &ast.BlockStmt{List: c.hoistStatement(labelled.Stmt)}}}
	}
	if assign, ok := stmt.(*ast.AssignStmt); ok && assign.Tok == token.DEFINE {
		names := declaredBy(stmt)
		if names[0].Name == lastValue {
			c.Results = []*types.Var{c.scratch(c.Info.Defs[names[0]].Type())}
			return []ast.Stmt{assignment([]ast.Expr{c.refer(c.Results[0], stmt.Pos())}, assign.Rhs...)}
		}
		c.assignToExisting(names)
		return c.define(names, assign.Rhs)
	}
	decl := genDecl(stmt)
	if decl == nil || decl.Tok != token.VAR {
		return []ast.Stmt{stmt}
	}
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		hoisted = append(hoisted, c.define(spec.Names, spec.Values)...)
	}
	return hoisted
}

// assignToExisting makes `x, y := ...` only assign to the notebook's x if y is new, as it would within one cell.
func (c *Cell) assignToExisting(names []*ast.Ident) {
	exists := func(id *ast.Ident) bool { return c.identity[c.Info.Defs[id]] == c.nb.names[id.Name] }
	if !slices.ContainsFunc(names, func(id *ast.Ident) bool { return id.Name != "_" && c.nb.names[id.Name] == nil }) {
		return
	}
	for _, id := range names {
		if c.Info.Defs[id] != nil && id.Name != "_" && exists(id) {
			c.Info.Uses[id] = c.Info.Defs[id]
			delete(c.Info.Defs, id)
		}
	}
}

// define gives the statements that stand for a declaration of variables.
func (c *Cell) define(names []*ast.Ident, values []ast.Expr) (body []ast.Stmt) {
	var left []ast.Expr
	var declaration []Fresh
	for i, id := range names {
		target := c.Info.ObjectOf(id)
		if v, ok := c.identity[c.Info.Defs[id]].(*types.Var); ok {
			fresh := Fresh{v, c.scratch(v.Type())}
			declaration, target = append(declaration, fresh), fresh.Storage
			if len(values) == len(names) {
				c.literals[v] = c.literalsIn(values[i])
			}
		}
		left = append(left, c.refer(target, id.Pos()))
	}
	if len(values) > 0 {
		body = append(body, assignment(left, values...))
	}
	if len(declaration) == 0 {
		return body
	}
	index := &ast.BasicLit{Kind: token.INT}
	call := &ast.CallExpr{Fun: c.refer(c.Declared, token.NoPos), Args: []ast.Expr{index}}
	c.Info.Types[index] = types.TypeAndValue{Type: types.Typ[types.Int], Value: constant.MakeInt64(int64(len(c.Declarations)))}
	c.Info.Types[call] = types.TypeAndValue{Type: types.NewTuple()}
	c.Declarations = append(c.Declarations, declaration)
	return append(body, &ast.ExprStmt{X: call})
}

// literalsIn lists the function literals that a value holds. Those given to a call count if it returns a function.
func (c *Cell) literalsIn(value ast.Expr) (literals []ast.Node) {
	ast.Inspect(value, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			literals = append(literals, n)
			return false
		case *ast.CallExpr:
			_, returnsFunction := c.Info.TypeOf(n).Underlying().(*types.Signature)
			return returnsFunction
		}
		return true
	})
	return literals
}

// keepLastValue assigns the results of a final call. Only the checker can tell whether it has any.
func (c *Cell) keepLastValue() {
	call, ok := ast.Unparen(c.Syntax.Last).(*ast.CallExpr)
	if !ok {
		return
	}
	results := []types.Type{c.Info.TypeOf(call)}
	if tuple, ok := results[0].(*types.Tuple); ok {
		results = rtype.Parts(tuple)
	}
	var left []ast.Expr
	for _, t := range results {
		v := c.scratch(types.Default(t))
		c.Results, left = append(c.Results, v), append(left, c.refer(v, call.Pos()))
	}
	if body := c.statements.Body.List; len(left) > 0 {
		body[len(body)-1] = assignment(left, call)
	}
}

func (c *Cell) scratch(t types.Type) *types.Var {
	v := types.NewVar(token.NoPos, c.nb.pkg, "·scratch", t)
	c.Scratch = append(c.Scratch, v)
	return v
}

func (c *Cell) refer(obj types.Object, pos token.Pos) *ast.Ident {
	if obj == nil || obj.Name() == "_" {
		return &ast.Ident{NamePos: pos, Name: "_"}
	}
	id := &ast.Ident{NamePos: pos, Name: "v"} // so short that it overlaps nothing that follows
	c.Info.Uses[id], c.Info.Types[id] = obj, types.TypeAndValue{Type: obj.Type()}
	return id
}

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
	global, ok := c.nb.names[v.Name()].(*types.Var)
	if !ok || global.Pkg() != c.nb.pkg || !types.Identical(global.Type(), v.Type()) {
		global = types.NewVar(v.Pos(), c.nb.pkg, v.Name(), v.Type())
	}
	c.identity[v] = global
	return global
}

// hoist rewrites the checked statements to assign to package-level variables, and lists the cell's steps.
func (c *Cell) hoist() {
	c.Progress = c.scratch(types.Typ[types.Int])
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
		switch old, _ := c.nb.names[fn.Name()].(*types.Func); {
		case fn.Name() == "_":
			continue
		case decl.Recv != nil:
		case fn.Name() == "init":
			inits = append(inits, decl)
			continue
		case old != nil && old.Pkg() == c.nb.pkg && sameSignature(old, fn):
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
	var zeroed []*types.Var
	for _, name := range c.Scope.Names() {
		if v, ok := c.Scope.Lookup(name).(*types.Var); ok {
			if global := c.variableFor(v); !initialised[v] {
				body, zeroed = append(body, c.zero(global)...), append(zeroed, global)
			}
		}
	}
	body = append(body, c.count(zeroed)...)
	for _, initializer := range c.Info.InitOrder {
		var left []ast.Expr
		var defined []*types.Var
		for _, v := range initializer.Lhs {
			if left = append(left, c.refer(v, v.Pos())); v.Name() != "_" {
				defined = append(defined, c.identity[v].(*types.Var))
			}
		}
		body = append(append(body, assignment(left, initializer.Rhs)), c.count(defined)...)
	}
	return body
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

// define gives the statements that stand for a declaration of variables.
func (c *Cell) define(names []*ast.Ident, values []ast.Expr) (body []ast.Stmt) {
	var left []ast.Expr
	var defined []*types.Var
	for _, id := range names {
		left = append(left, c.refer(c.Info.ObjectOf(id), id.Pos()))
		if v, ok := c.identity[c.Info.Defs[id]].(*types.Var); ok {
			if defined = append(defined, v); len(values) == 0 {
				body = append(body, c.zero(v)...)
			}
		}
	}
	if len(values) > 0 {
		body = append(body, assignment(left, values...))
	}
	return append(body, c.count(defined)...)
}

// zero gives the statement that clears v, if it has a value from an earlier cell.
func (c *Cell) zero(v *types.Var) []ast.Stmt {
	if c.nb.names[v.Name()] != v {
		return nil
	}
	return []ast.Stmt{assignment([]ast.Expr{c.refer(v, token.NoPos)}, c.refer(c.scratch(v.Type()), token.NoPos))}
}

// count gives the statement that records that some variables now have their values.
func (c *Cell) count(variables []*types.Var) []ast.Stmt {
	if len(variables) == 0 {
		return nil
	}
	c.defined = append(c.defined, variables)
	number := &ast.BasicLit{Kind: token.INT}
	c.Info.Types[number] = types.TypeAndValue{Type: types.Typ[types.Int], Value: constant.MakeInt64(int64(len(c.defined)))}
	return []ast.Stmt{assignment([]ast.Expr{c.refer(c.Progress, token.NoPos)}, number)}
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
	id := &ast.Ident{NamePos: pos, Name: obj.Name()}
	c.Info.Uses[id], c.Info.Types[id] = obj, types.TypeAndValue{Type: obj.Type()}
	return id
}

package check

import (
	"fmt"
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"
)

// checkOrder refuses a statement that calls one of the cell's functions before
// a new variable that it uses has been declared. The function would read a zero.
func (c *Cell) checkOrder() {
	undeclared := map[types.Object]bool{}
	for _, name := range c.variables.Names() {
		if v, ok := c.variables.Lookup(name).(*types.Var); ok && c.nb.names[name] != v {
			undeclared[v] = true
		}
	}
	bodies := map[types.Object]*ast.FuncDecl{}
	for _, decl := range c.Syntax.Funcs {
		bodies[c.Info.Defs[decl.Name]] = decl
	}
	// A function that has been looked at cannot fail later, when more is declared.
	var uses func(call *ast.CallExpr) (callee, variable types.Object)
	uses = func(call *ast.CallExpr) (callee, variable types.Object) {
		fn, ok := typeutil.Callee(c.Info, call).(*types.Func)
		if !ok || bodies[fn.Origin()] == nil {
			return nil, nil
		}
		body := bodies[fn.Origin()]
		delete(bodies, fn.Origin())
		eachOutsideLiterals(body, func(n ast.Node) {
			if id, ok := n.(*ast.Ident); ok && undeclared[c.Info.Uses[id]] {
				variable = c.Info.Uses[id]
			} else if inner, ok := n.(*ast.CallExpr); ok && variable == nil {
				_, variable = uses(inner)
			}
		})
		return fn, variable
	}
	for _, stmt := range c.Syntax.Stmts {
		eachOutsideLiterals(stmt, func(n ast.Node) {
			if call, ok := n.(*ast.CallExpr); ok {
				if callee, variable := uses(call); variable != nil {
					c.errorAt(call, fmt.Sprintf("%s uses %s, which is not declared until later in the cell: move its declaration up", callee.Name(), variable.Name()))
				}
			}
		})
		for _, id := range declaredBy(stmt) {
			delete(undeclared, c.identity[c.Info.Defs[id]])
		}
	}
}

func eachOutsideLiterals(root ast.Node, visit func(ast.Node)) {
	ast.Inspect(root, func(n ast.Node) bool {
		_, literal := n.(*ast.FuncLit)
		visit(n)
		return !literal
	})
}

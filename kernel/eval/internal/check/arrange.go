package check

import (
	"go/ast"
	"go/token"
	"maps"
	"slices"
)

// lastValue is the variable that a cell's last expression is assigned to.
const lastValue = "·last"

// arrange makes a Go file of the cell. Constants and types go to the package level, and so
// do the var declarations that come before all statements, as in a program. Other variables
// stay among the statements, where `n := n * 2` means what it should.
func (c *Cell) arrange(toRun bool) *ast.File {
	cell := c.Syntax
	var statements []ast.Stmt
	for _, stmt := range cell.Stmts {
		if decl := genDecl(stmt); decl == nil || decl.Tok == token.VAR {
			statements = append(statements, stmt)
		} else {
			c.lifted = append(c.lifted, c.newDeclaration(decl))
		}
	}
	if toRun && cell.Package == nil {
		c.dropUnchanged()
	}
	c.findLateMethods()

	var decls []ast.Decl
	leading := c.leadingVariables(statements)
	for _, stmt := range statements[:leading] {
		decls = append(decls, genDecl(stmt))
	}
	statements = c.keepInPlace(statements[leading:])
	for _, d := range c.lifted {
		decls = append(decls, d.syntax)
	}
	if _, isCall := ast.Unparen(cell.Last).(*ast.CallExpr); toRun && cell.Last != nil && !isCall {
		pos := cell.Last.Pos()
		statements[len(statements)-1] = &ast.AssignStmt{
			Lhs: []ast.Expr{&ast.Ident{NamePos: pos, Name: lastValue}}, TokPos: pos, Tok: token.DEFINE, Rhs: []ast.Expr{cell.Last},
		}
	}
	c.statements = c.function(statements...)
	c.initialiser = c.nowhere()
	decls = append(decls, c.initialiser, c.callback(beforeStatements), c.statements, c.callback(afterStatements))
	for _, fn := range cell.Funcs {
		decls = append(decls, fn)
	}
	start, end := c.span()
	return &ast.File{Package: start, Name: &ast.Ident{NamePos: start, Name: "main"}, Decls: decls, FileStart: start, FileEnd: end}
}

func (c *Cell) span() (start, end token.Pos) {
	file := c.Syntax.File
	return file.Pos(0), file.Pos(file.Size())
}

func (c *Cell) function(body ...ast.Stmt) *ast.FuncDecl {
	start, end := c.span()
	return &ast.FuncDecl{
		Name: &ast.Ident{NamePos: start, Name: "_"},
		Type: &ast.FuncType{Func: start, Params: &ast.FieldList{}},
		Body: &ast.BlockStmt{Lbrace: start, List: body, Rbrace: end},
	}
}

// nowhere makes a function whose scope holds no position of the cell.
func (c *Cell) nowhere(body ...ast.Stmt) *ast.FuncDecl {
	fn := c.function(body...)
	fn.Body.Rbrace = fn.Body.Lbrace - 1
	return fn
}

func (c *Cell) callback(name string) *ast.FuncDecl {
	start, _ := c.span()
	return c.nowhere(&ast.AssignStmt{
		Lhs: []ast.Expr{&ast.Ident{NamePos: start, Name: name}}, Tok: token.DEFINE,
		Rhs: []ast.Expr{&ast.BasicLit{ValuePos: start, Kind: token.INT, Value: "0"}},
	})
}

func unlabelled(stmt ast.Stmt) ast.Stmt {
	for {
		labelled, ok := stmt.(*ast.LabeledStmt)
		if !ok {
			return stmt
		}
		stmt = labelled.Stmt
	}
}

func genDecl(stmt ast.Stmt) *ast.GenDecl {
	if d, ok := stmt.(*ast.DeclStmt); ok {
		decl, _ := d.Decl.(*ast.GenDecl)
		return decl
	}
	return nil
}

// declaredBy lists the names that a statement may declare.
func declaredBy(stmt ast.Stmt) (names []*ast.Ident) {
	if assign, ok := unlabelled(stmt).(*ast.AssignStmt); ok && assign.Tok == token.DEFINE {
		for _, left := range assign.Lhs {
			if id, ok := left.(*ast.Ident); ok {
				names = append(names, id)
			}
		}
	}
	if decl := genDecl(unlabelled(stmt)); decl != nil {
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.ValueSpec:
				names = append(names, spec.Names...)
			case *ast.TypeSpec:
				names = append(names, spec.Name)
			}
		}
	}
	return names
}

// leadingVariables counts the first statements that can be package-level declarations.
func (c *Cell) leadingVariables(statements []ast.Stmt) int {
	if len(c.late) > 0 {
		return 0 // their values would be checked before the methods are attached
	}
	n := 0
	for n < len(statements) && genDecl(statements[n]) != nil && (c.Syntax.Package != nil || !mentionsItself(statements[n])) {
		n++
	}
	later := namesOfVariables(statements[n:])
	for name := range namesOfVariables(statements[:n]) {
		if later[name] && name != "_" {
			return 0
		}
	}
	return n
}

func namesOfVariables(statements []ast.Stmt) map[string]bool {
	names := map[string]bool{}
	for _, stmt := range statements {
		if decl := genDecl(stmt); decl == nil || decl.Tok == token.VAR {
			for _, id := range declaredBy(stmt) {
				names[id.Name] = true
			}
		}
	}
	return names
}

// mentionsItself finds `var n = n * 2`, which in a program would be a cycle.
func mentionsItself(stmt ast.Stmt) bool {
	for _, spec := range genDecl(stmt).Specs {
		spec := spec.(*ast.ValueSpec)
		for _, value := range spec.Values {
			used := freeNames(value)
			if slices.ContainsFunc(spec.Names, func(id *ast.Ident) bool { return used[id.Name] }) {
				return true
			}
		}
	}
	return false
}

// freeNames lists the names in node that may refer to something outside it. It leaves
// out selectors, fields and what functions within it declare, but may list too many.
func freeNames(node ast.Node) map[string]bool {
	names, bound := map[string]bool{}, map[string]bool{}
	var visit func(ast.Node) bool
	visit = func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			if !bound[n.Name] && n.Name != "_" {
				names[n.Name] = true
			}
		case *ast.SelectorExpr:
			ast.Inspect(n.X, visit)
			return false
		case *ast.Field:
			ast.Inspect(n.Type, visit)
			return false
		case *ast.KeyValueExpr:
			if _, maybeField := n.Key.(*ast.Ident); maybeField {
				ast.Inspect(n.Value, visit)
				return false
			}
		case *ast.FuncLit:
			for _, field := range n.Type.Params.List {
				for _, id := range field.Names {
					bound[id.Name] = true
				}
			}
		case ast.Stmt:
			for _, id := range declaredBy(n) {
				bound[id.Name] = true
			}
		}
		return true
	}
	ast.Inspect(node, visit)
	return names
}

// keepInPlace puts back among the statements the declarations that need one of the
// cell's variables, such as `const n = len(array)`.
func (c *Cell) keepInPlace(statements []ast.Stmt) []ast.Stmt {
	variables, kept := namesOfVariables(statements), map[string]bool{}
	needsOneOf := func(node ast.Node, names map[string]bool) bool {
		return slices.ContainsFunc(slices.Collect(maps.Keys(freeNames(node))), func(name string) bool { return names[name] })
	}
	c.lifted = slices.DeleteFunc(c.lifted, func(d *declaration) bool {
		stays := needsOneOf(d.syntax, kept)
		for n := range ast.Preorder(d.syntax) {
			if call, ok := n.(*ast.CallExpr); ok && len(call.Args) == 1 && needsOneOf(call.Args[0], variables) {
				stays = true
			}
		}
		if stays {
			statements = append(statements, &ast.DeclStmt{Decl: d.syntax})
			for _, name := range d.names {
				kept[name] = true
			}
		}
		return stays
	})
	slices.SortStableFunc(statements, func(a, b ast.Stmt) int { return int(a.Pos() - b.Pos()) })
	return statements
}

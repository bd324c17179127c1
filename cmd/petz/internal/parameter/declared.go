// Package parameter turns name=value pairs from the command line into Go that sets
// a notebook's parameters. A value is parsed as data of the parameter's type and
// written out again as a literal, so nothing in it can run.
package parameter

import (
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
)

// A Declaration is a variable or constant at the top level of a cell.
type Declaration struct {
	Name       string
	IsConstant bool
	written    string // the type, if a constant is declared with one
}

// Declared lists what a cell declares or assigns, in order.
func Declared(source string) []Declaration {
	var all []Declaration
	for _, text := range statements(source) {
		// Imports and functions do not parse here, and declare no parameter.
		file, err := parser.ParseFile(token.NewFileSet(), "", "package p; func _() {"+text+"\n}", parser.SkipObjectResolution)
		if err != nil {
			continue
		}
		for _, statement := range file.Decls[0].(*ast.FuncDecl).Body.List {
			all = append(all, declaredBy(statement)...)
		}
	}
	return all
}

// statements cuts a cell at the semicolons, written or implied, outside all brackets.
func statements(source string) (pieces []string) {
	file := token.NewFileSet().AddFile("", -1, len(source))
	var s scanner.Scanner
	s.Init(file, []byte(source), nil, 0)
	for start, depth := 0, 0; ; {
		switch position, tok, _ := s.Scan(); tok {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			depth++
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth--
		case token.SEMICOLON:
			if end := file.Offset(position); depth == 0 {
				pieces, start = append(pieces, source[start:end]), end
			}
		case token.EOF:
			return pieces
		}
	}
}

func declaredBy(statement ast.Stmt) (all []Declaration) {
	add := func(name ast.Expr, d Declaration) {
		if ident, ok := name.(*ast.Ident); ok && ident.Name != "_" {
			d.Name = ident.Name
			all = append(all, d)
		}
	}
	switch s := statement.(type) {
	case *ast.AssignStmt:
		for _, name := range s.Lhs {
			if s.Tok == token.DEFINE || s.Tok == token.ASSIGN {
				add(name, Declaration{})
			}
		}
	case *ast.DeclStmt:
		group := s.Decl.(*ast.GenDecl)
		for _, spec := range group.Specs {
			values, ok := spec.(*ast.ValueSpec)
			if !ok {
				continue
			}
			d := Declaration{IsConstant: group.Tok == token.CONST}
			if d.IsConstant && values.Type != nil {
				d.written = " " + types.ExprString(values.Type)
			}
			for _, name := range values.Names {
				add(name, d)
			}
		}
	}
	return all
}

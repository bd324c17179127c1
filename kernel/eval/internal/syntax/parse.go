// Package syntax parses a cell: Go's declarations and statements in any order.
//
// go/parser reads either a file or a function's body, so a cell is read as both:
// once with only its imports and functions, and once with only the rest. What is
// left out is blanked, not cut, so every node keeps its place in the user's text.
package syntax

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"strings"
)

// A Cell is a parsed cell. Every position in it lies in File, whose offsets,
// lines and columns are those of Source.
type Cell struct {
	Source   string
	File     *token.File
	Package  *ast.Ident // the name in a pasted program's package clause, or nil
	Imports  []*ast.ImportSpec
	Funcs    []*ast.FuncDecl // functions and methods
	Stmts    []ast.Stmt      // all the rest in order; var, const and type are *ast.DeclStmt
	Last     ast.Expr        // the X of the last of Stmts, if that is an *ast.ExprStmt
	Quiet    bool            // a semicolon follows Last, which asks not to show it
	Comments []*ast.CommentGroup
}

// An Error is the first syntax error of a cell.
type Error struct {
	Pos        token.Pos
	Msg        string
	Unfinished bool // more text could mend it
}

func (e *Error) Error() string { return e.Msg }

const (
	fileHead = "package p;"
	bodyHead = fileHead + "func _() {\n"
	bodyTail = "\n}"
)

// Parse adds source to fset as the file name and parses it. An error is an
// *Error, and comes with as much of the cell as could be read.
func Parse(fset *token.FileSet, name, source string) (*Cell, error) {
	// The gaps give the wrappers positions that belong to no other file.
	file := fset.AddFile(name, fset.Base()+len(bodyHead)+len(bodyTail)+2, len(source))
	file.SetLinesForContent([]byte(source))
	r := reader{cell: &Cell{Source: source, File: file}}
	parts := split(source)
	if parts.fault != "" {
		r.fail(parts.faultOffset, parts.fault)
	}
	if parts.packageName != "" {
		r.cell.Package = &ast.Ident{NamePos: file.Pos(parts.packageOffset), Name: parts.packageName}
	}
	for _, declaration := range parts.declarations {
		r.readDeclaration(declaration)
	}
	r.readStatements(parts.statements)
	if r.first != nil {
		return r.cell, r.first
	}
	return r.cell, nil
}

type reader struct {
	cell  *Cell
	first *Error
}

func (r *reader) readDeclaration(s span) {
	for _, declaration := range r.parse(fileHead, r.cell.Source[s.start:s.end], "", s.start).Decls {
		switch d := declaration.(type) {
		case *ast.FuncDecl:
			r.cell.Funcs = append(r.cell.Funcs, d)
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				if spec, ok := spec.(*ast.ImportSpec); ok {
					r.cell.Imports = append(r.cell.Imports, spec)
				}
			}
		}
	}
}

func (r *reader) readStatements(text string) {
	c := r.cell
	declarations := r.parse(bodyHead, text, bodyTail, 0).Decls
	if len(declarations) == 0 {
		return
	}
	wrapper, ok := declarations[0].(*ast.FuncDecl)
	if !ok || wrapper.Body == nil {
		return
	}
	semicolon := false
	for _, stmt := range wrapper.Body.List {
		if _, semicolon = stmt.(*ast.EmptyStmt); !semicolon {
			c.Stmts = append(c.Stmts, stmt)
		}
	}
	if len(c.Stmts) == 0 {
		return
	}
	if last, ok := c.Stmts[len(c.Stmts)-1].(*ast.ExprStmt); ok {
		c.Last = last.X
		rest := strings.TrimLeft(text[c.File.Offset(last.End()):], " \t")
		c.Quiet = semicolon || strings.HasPrefix(rest, ";")
	}
}

// parse reads head+text+tail so that text gets the positions of the cell from offset on.
func (r *reader) parse(head, text, tail string, offset int) *ast.File {
	scratch := token.NewFileSet()
	scratch.AddFile("", r.cell.File.Base()+offset-len(head)-1, 0)
	const mode = parser.ParseComments | parser.AllErrors | parser.SkipObjectResolution
	file, err := parser.ParseFile(scratch, "", head+text+tail, mode)
	var list scanner.ErrorList
	if errors.As(err, &list) {
		for _, e := range list {
			r.fail(offset+e.Pos.Offset-len(head), e.Msg)
		}
	}
	r.cell.Comments = append(r.cell.Comments, file.Comments...)
	return file
}

// fail records an error, unless an earlier one is known.
func (r *reader) fail(offset int, message string) {
	source, pos := r.cell.Source, r.cell.File.Pos(offset)
	// Of two errors at one place, the scanner's names the character that the parser calls ILLEGAL.
	if r.first != nil && (pos > r.first.Pos || pos == r.first.Pos && !strings.HasSuffix(r.first.Msg, "'ILLEGAL'")) {
		return
	}
	r.first = &Error{Pos: pos, Msg: message}
	switch {
	case offset >= len(source):
		r.first.Msg, r.first.Unfinished = "the cell ends too soon", true
		if open := Unclosed(source); len(open) > 0 {
			last := open[len(open)-1]
			r.first.Msg += ": a " + source[last:last+1] + " is not closed"
		}
	case message == "raw string literal not terminated", message == "comment not terminated":
		r.first.Unfinished = true
	}
}

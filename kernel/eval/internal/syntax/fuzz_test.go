package syntax

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"strings"
	"testing"

	"petz/kernel/cell"
)

// FuzzParse holds Parse to go/parser, on whatever is a valid file or a valid body,
// and every name that it finds to the user's text.
func FuzzParse(f *testing.F) {
	for source := range outlines {
		f.Add(source)
	}
	for _, source := range []string{"}{", "func (", "x := `", "/*", "import", "package", "switch x := y.(type) {\ncase int:\n}", "\xff\x00"} {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		c, err := Parse(token.NewFileSet(), "cell", source)
		if status, _ := Completeness(source); (status == cell.Complete) != (err == nil) {
			t.Errorf("completeness is %s, but the error is %v", status, err)
		}
		if e, failed := errors.AsType[*Error](err); failed {
			if offset := int(e.Pos) - c.File.Base(); offset < 0 || offset > len(source) {
				t.Errorf("the error lies at offset %d", offset)
			}
			if isFile(source) || isFile("package p\n"+source) || isBody(source) {
				t.Errorf("valid Go is refused: %v", err)
			}
			return
		}
		check := func(n ast.Node) bool {
			if name, ok := n.(*ast.Ident); ok && text(c, name) != name.Name {
				t.Errorf("%s lies at %q", name.Name, text(c, name))
			}
			return true
		}
		for _, n := range c.Funcs {
			ast.Inspect(n, check)
		}
		for _, n := range c.Stmts {
			ast.Inspect(n, check)
		}
	})
}

func isFile(source string) bool {
	_, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
	return err == nil
}

func isBody(source string) bool {
	literal, err := parser.ParseExprFrom(token.NewFileSet(), "", "func() {\n"+source+"\n}", parser.SkipObjectResolution)
	_, ok := literal.(*ast.FuncLit)
	// A conversion such as func() T(f) is read as a method, and is no statement anyway.
	return ok && err == nil && !strings.Contains(source, "func")
}

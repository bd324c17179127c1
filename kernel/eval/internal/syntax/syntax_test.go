package syntax

import (
	"errors"
	"go/ast"
	"go/token"
	"slices"
	"strings"
	"testing"

	"petz/kernel/cell"
)

func text(c *Cell, n ast.Node) string {
	return c.Source[c.File.Offset(n.Pos()):c.File.Offset(n.End())]
}

// outline lists the cell's parts by kind, each as the text that its positions span.
func outline(c *Cell) []string {
	var parts []string
	if c.Package != nil {
		parts = append(parts, "package: "+text(c, c.Package))
	}
	for _, n := range c.Imports {
		parts = append(parts, "import: "+text(c, n))
	}
	for _, n := range c.Funcs {
		parts = append(parts, "func: "+text(c, n))
	}
	for _, n := range c.Stmts {
		parts = append(parts, text(c, n))
	}
	if c.Last != nil && !c.Quiet {
		parts = append(parts, "shown: "+text(c, c.Last))
	}
	return parts
}

var outlines = map[string][]string{
	"":                                      nil,
	"// a comment":                          nil,
	"α := 0.6; α":                           {"α := 0.6", "α", "shown: α"},
	"f(); // quiet":                         {"f()"},
	"\uFEFFimport \"os\"\r\nx := `a\r\nb`":  {`import: "os"`, "x := `a\r\nb`"},
	"x := 1\nimport (\"a\"; b \"c\"); x++":  {`import: "a"`, `import: b "c"`, "x := 1", "x++"},
	"package main\nfunc main() {}\nvar x T": {"package: main", "func: func main() {}", "var x T"},
	"func() {}()":                           {"func() {}()", "shown: func() {}()"},
	"func(x T) L[int] { return x }(1);":     {"func(x T) L[int] { return x }(1)"},
	"func(x T) (a T) { return }(1);":        {"func(x T) (a T) { return }(1)"},
	"func (l *L[T]) M() {} /* a\nb */ x++":  {"func: func (l *L[T]) M() {}", "x++"},
	"f(1)\nfunc f[T any](T) {} // end":      {"func: func f[T any](T) {}", "f(1)", "shown: f(1)"},
	"if x := 1; func() bool {}() {}":        {"if x := 1; func() bool {}() {}"},
	"//line other.go:40\nL:\nfor {}":        {"L:\nfor {}"},
}

func TestPartsKeepTheirPlaces(t *testing.T) {
	fset := token.NewFileSet()
	for source, want := range outlines {
		c, err := Parse(fset, "cell", source)
		if got := outline(c); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %q, %v, want %q", source, got, err, want)
		}
	}
}

func TestDocCommentsStayWithTheirFunctions(t *testing.T) {
	c, _ := Parse(token.NewFileSet(), "cell", "x := 1 // about x\n// About f.\nfunc f() {}\ny := 2 // about y\nfunc g() {}")
	if f, g := c.Funcs[0].Doc.Text(), c.Funcs[1].Doc.Text(); f != "About f.\n" || g != "" {
		t.Errorf("got %q and %q", f, g)
	}
}

func TestErrorsPointAtTheFirstFault(t *testing.T) {
	for marked, want := range map[string]string{
		"x := 1\n§}\nfunc f() {":              "closes nothing",
		"func f() { x := §) }\ny := )":        "expected operand",
		"y := §/ 2":                           "expected operand",
		"x := 1\n§package main":               "package clause",
		"for {\n\tf(§":                        "a ( is not closed",
		"func f() {\n§":                       "a { is not closed",
		"x := 1\nfunc f() {}\ns := §\"open\n": "not terminated",
	} {
		c, err := Parse(token.NewFileSet(), "cell", strings.Replace(marked, "§", "", 1))
		var e *Error
		if !errors.As(err, &e) || !strings.Contains(e.Msg, want) || c.File.Offset(e.Pos) != strings.Index(marked, "§") {
			t.Errorf("%q: got %+v, want %q", marked, e, want)
		}
	}
}

func TestCompleteness(t *testing.T) {
	for _, c := range []struct {
		source string
		status cell.Completeness
		indent string
	}{
		{"", cell.Complete, ""},
		{"x := 1\n", cell.Complete, ""},
		{"x := 1 +", cell.Incomplete, "\t"},
		{"x := 1 +\n", cell.Incomplete, "\t"},
		{"W.", cell.Incomplete, "\t"},
		{"import (", cell.Incomplete, "\t"},
		{"func f() {\n\tfor {\n", cell.Incomplete, "\t\t"},
		{"f(func() { // {", cell.Incomplete, "\t"},
		{"type T struct {\n\tX int", cell.Incomplete, "\t"},
		{"s := `one\n", cell.Incomplete, ""},
		{"/* one", cell.Incomplete, ""},
		{"x := )", cell.Invalid, ""},
		{"s := \"one", cell.Invalid, ""},
		{"x := 1 2\nfor {", cell.Invalid, ""},
	} {
		if status, indent := Completeness(c.source); status != c.status || indent != c.indent {
			t.Errorf("%q: got %s, %q, want %s, %q", c.source, status, indent, c.status, c.indent)
		}
	}
}

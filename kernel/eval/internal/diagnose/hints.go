package diagnose

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"petz/kernel/eval/internal/visible"
)

// A site is a type error with the nodes around it, the innermost first.
type site struct {
	visible.View
	message string
	path    []ast.Node
}

// typeHint guesses what was meant where err arose.
func typeHint(view visible.View, err types.Error) string {
	s := site{view, err.Msg, view.Path(err.Pos)}
	if len(s.path) == 0 {
		return ""
	}
	for _, hint := range []func() string{s.unknownName, s.operator, s.conversion, s.statement} {
		if text := hint(); text != "" {
			return text
		}
	}
	return ""
}

func (s site) says(phrases ...string) bool {
	return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(s.message, phrase) })
}

func (s site) text(n ast.Node) string {
	if text := s.Cell.Source[s.Cell.File.Offset(n.Pos()):s.Cell.File.Offset(n.End())]; len(text) <= 40 && !strings.Contains(text, "\n") {
		return text
	}
	return "…"
}

func (s site) unknownName() string {
	name, ok := s.path[0].(*ast.Ident)
	if !ok || !s.says("undefined", "unknown field", "not exported") || s.Info.Uses[name] != nil && !s.says("not exported") {
		return ""
	}
	var selector *ast.SelectorExpr
	if len(s.path) > 1 {
		selector, _ = s.path[1].(*ast.SelectorExpr)
	}
	if isMember := selector != nil && selector.Sel == name; isMember {
		if hint := s.foreignMember(selector); hint != "" {
			return hint
		}
	} else if !s.says("unknown field") {
		if strings.HasPrefix(s.Cell.Source, "!"+name.Name) {
			return shellHint
		}
		if pkg := s.Unimported(name.Name); pkg != nil && selector != nil {
			return fmt.Sprintf("add import %q", pkg.Path())
		}
		if hint := foreignNames[name.Name]; hint != "" {
			return hint
		}
		if assignment, ok := s.path[min(1, len(s.path)-1)].(*ast.AssignStmt); ok && assignment.Tok == token.ASSIGN && name.Pos() < assignment.TokPos {
			return strings.TrimPrefix(s.suggestion(name.Name)+" a new variable is declared with :=, as in "+name.Name+" := …", " ")
		}
	}
	return s.suggestion(name.Name)
}

func (s site) suggestion(name string) string {
	var names []string
	for _, object := range s.Candidates(s.path) {
		names = append(names, object.Name())
	}
	// Python's sqrt and pi are in math.
	if math := s.Unimported("math"); math != nil && s.message == "undefined: "+name {
		for _, object := range visible.Exported(math) {
			if strings.EqualFold(object.Name(), name) {
				return "did you mean math." + object.Name() + "?"
			}
		}
	}
	if nearest := Nearest(name, names); nearest != "" {
		return "did you mean " + nearest + "?"
	}
	return ""
}

// foreignMember knows the methods of Python's lists and numbers.
func (s site) foreignMember(selector *ast.SelectorExpr) string {
	x := s.text(selector.X)
	switch t := s.Info.TypeOf(selector.X); {
	case t == nil:
	case isSlice(t) && selector.Sel.Name == "append":
		return fmt.Sprintf("write %[1]s = append(%[1]s, …)", x)
	case isSlice(t) && slices.Contains([]string{"size", "shape", "length", "len"}, selector.Sel.Name):
		return fmt.Sprintf("write len(%s)", x)
	case is(t, types.IsComplex) && (selector.Sel.Name == "real" || selector.Sel.Name == "imag"):
		return fmt.Sprintf("write %s(%s)", selector.Sel.Name, x)
	}
	return ""
}

func isSlice(t types.Type) bool {
	_, ok := t.Underlying().(*types.Slice)
	return ok
}

// statement knows the errors whose message alone shows the habit behind them.
func (s site) statement() string {
	switch {
	case s.says("index") && s.says("must not be negative"):
		return "indices do not count from the end: the last element is xs[len(xs)-1]"
	case s.says("non-boolean condition"):
		return "a condition must be a comparison, such as n != 0 or len(xs) > 0"
	case s.says("operator % not defined"):
		return "for floats, write math.Mod(x, y)"
	case s.says("untyped rune constant") && s.says(") as string value"):
		return `a string takes double quotes, "like this"`
	case s.says("append(") && s.says("is not used"):
		return "append returns the longer slice: write xs = append(xs, x)"
	case s.says("is not used"):
		return "only a cell's last expression is shown: pass the others to Show or fmt.Println"
	case s.says("operator") && s.says("not defined on") && s.says("of type []"), s.says("mismatched types") && s.says(" []"):
		return "arithmetic does not apply to whole slices: write a loop, or use gonum's floats"
	case s.says("as Series value", "as dsl.Series value"):
		return `wrap the data in a series, as in Plot(Line("name", xs, ys))`
	case s.says("as []Series value", "as []dsl.Series value"):
		return "declare the slice as []Series"
	case s.says("cannot use") && s.says("of type []") && s.says("in argument") && s.isSpreadable():
		return "to pass a slice as the arguments, put ... after it"
	}
	return ""
}

// isSpreadable tells whether the error lies in a last argument that is a slice of the variadic ones.
func (s site) isSpreadable() bool {
	for _, n := range s.path[1:] {
		if call, ok := n.(*ast.CallExpr); ok && len(call.Args) > 0 && call.Lparen < s.path[0].Pos() {
			signature, ok := s.Info.TypeOf(call.Fun).(*types.Signature)
			last := s.Info.TypeOf(call.Args[len(call.Args)-1])
			return ok && last != nil && signature.Variadic() &&
				types.AssignableTo(last, signature.Params().At(signature.Params().Len()-1).Type())
		}
	}
	return false
}

package diagnose

import (
	"fmt"
	"go/ast"
	"go/constant"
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

// operator finds a power written as ** or ^, and a zero that comes of integer division.
func (s site) operator() string {
	var outermost ast.Node
	for _, n := range s.path {
		if _, ok := n.(ast.Expr); !ok {
			break
		}
		if _, ok := n.(*ast.CallExpr); ok && outermost != nil {
			break // the other arguments are not at fault
		}
		outermost = n
	}
	if outermost == nil {
		return ""
	}
	for n := range ast.Preorder(outermost) {
		b, ok := n.(*ast.BinaryExpr)
		if !ok {
			continue
		}
		star, isStar := b.Y.(*ast.StarExpr)
		switch {
		case b.Op == token.MUL && isStar && star.Star == b.OpPos+1 && s.says("cannot indirect"),
			b.Op == token.XOR && s.says("^", "mismatched types", "truncated", "division by zero"):
			return powerHint
		case b.Op == token.QUO && s.says("division by zero") && s.truncates(b):
			return fmt.Sprintf("%s is %v, since integers divide to an integer: write %s.0/%s",
				s.text(b), s.Info.Types[b].Value, s.Info.Types[b.X].Value, s.text(b.Y))
		}
	}
	return ""
}

// truncates tells whether a quotient of constants has lost a remainder.
func (s site) truncates(quotient *ast.BinaryExpr) bool {
	x, y, q := s.Info.Types[quotient.X].Value, s.Info.Types[quotient.Y].Value, s.Info.Types[quotient].Value
	return x != nil && y != nil && q != nil && constant.Compare(constant.BinaryOp(q, token.MUL, y), token.NEQ, x)
}

// conversion spells the conversion between two kinds of number that Go wants written out.
func (s site) conversion() string {
	for _, n := range s.path {
		switch n := n.(type) {
		case *ast.BinaryExpr:
			if x, y := s.Info.TypeOf(n.X), s.Info.TypeOf(n.Y); s.says("mismatched types") && rank(x) != rank(y) {
				if rank(x) > rank(y) {
					return s.convert(n.Y, x)
				}
				return s.convert(n.X, y)
			}
		case *ast.AssignStmt:
			if s.says("mismatched types") {
				return s.convert(n.Rhs[0], s.Info.TypeOf(n.Lhs[0]))
			}
		}
		e, ok := n.(ast.Expr)
		if !ok {
			break
		}
		for _, wanted := range []types.BasicKind{types.Complex128, types.Float64, types.Int} {
			to := types.Typ[wanted]
			if strings.Contains(s.message, " "+types.ExprString(e)+" (") && s.says(") as "+to.Name()+" value", ") to type "+to.Name()) {
				return s.convert(e, to)
			}
		}
	}
	if s.says("truncated") && s.says(" int") {
		return "the other side is an integer: declare it as a float, as in x := 1.0, or convert it with float64(n)"
	}
	return ""
}

func (s site) convert(e ast.Expr, to types.Type) string {
	from, x := s.Info.TypeOf(e), s.text(e)
	const rule = "Go never converts numbers by itself: write "
	switch {
	case rank(from) == 0 || rank(to) == 0 || s.Info.Types[e].Value != nil && rank(to) == 1:
		return ""
	case rank(to) == 3 && rank(from) == 1:
		return rule + "complex(float64(" + x + "), 0)"
	case rank(to) == 3 && rank(from) == 2:
		return rule + "complex(" + x + ", 0)"
	case rank(from) == 3 && rank(to) < 3:
		return rule + "real(" + x + ") or cmplx.Abs(" + x + ")"
	case rank(to) == 1 && rank(from) == 2:
		return rule + types.TypeString(to, visible.Qualifier) + "(" + x + "), which drops the fraction"
	}
	return rule + types.TypeString(to, visible.Qualifier) + "(" + x + ")"
}

// rank is 1 for an integer, 2 for a float, 3 for a complex number, and else 0.
func rank(t types.Type) int {
	return 1 + slices.IndexFunc([]types.BasicInfo{types.IsInteger, types.IsFloat, types.IsComplex},
		func(class types.BasicInfo) bool { return is(t, class) })
}

func is(t types.Type, class types.BasicInfo) bool {
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&class != 0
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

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
			if hint := s.mixture(n); hint != "" {
				return hint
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
	switch {
	case s.says("truncated to int"):
		return "an integer is wanted here; for a float, write x := 1.0 and not x := 1, or convert with float64(n)"
	case s.says("index") && s.says("must be integer"):
		return "convert the index with int(x), which drops the fraction"
	case s.says("of type []") && s.says("]complex128 value", "]float64 value") && s.says("]int)", "]float64)"):
		return "a slice does not convert to another element type: declare it with the wanted one, or copy it in a loop"
	}
	return ""
}

// mixture converts the narrower operand of an operation on two kinds of value.
func (s site) mixture(b *ast.BinaryExpr) string {
	narrow, wide := b.X, b.Y
	if rank(s.Info.TypeOf(narrow)) > rank(s.Info.TypeOf(wide)) {
		narrow, wide = wide, narrow
	}
	from, to := s.Info.TypeOf(narrow), s.Info.TypeOf(wide)
	switch {
	case !s.says("mismatched types", "overflows", "truncated") || rank(from) == rank(to):
		return ""
	case is(from, types.IsString) && b.Op == token.ADD:
		return "turn the number into text with fmt.Sprint(" + s.text(wide) + ")"
	case s.Info.Types[narrow].Value != nil && is(from, types.IsUntyped):
		return ""
	}
	return s.convert(narrow, types.Default(to))
}

func (s site) convert(e ast.Expr, to types.Type) string {
	from, x := s.Info.TypeOf(e), s.text(e)
	const rule = "Go never converts numbers by itself: write "
	switch {
	case rank(from) == 0 || rank(to) == 0 || s.Info.Types[e].Value != nil && rank(to) <= rank(from):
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

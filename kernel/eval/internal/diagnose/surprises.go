package diagnose

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"petz/kernel/eval/internal/syntax"
)

// Surprises gives a sentence for each place where a cell that compiles takes integer
// arithmetic on literals as a float, such as BSC(1/10) or Tolerance(10^-9). They run
// as Go says, which is hardly what someone used to Python or MATLAB meant.
func Surprises(c *syntax.Cell, info *types.Info) (sentences []string) {
	found := map[token.Pos]string{}
	for e, typed := range info.Types {
		if typed.Value == nil || rank(typed.Type) < 2 {
			continue
		}
		for n := range ast.Preorder(e) {
			if b, ok := n.(*ast.BinaryExpr); ok && c.File.Base() <= int(b.OpPos) && b.OpPos < token.Pos(c.File.Base()+c.File.Size()) {
				if sentence := surprise(b); sentence != "" {
					found[b.OpPos] = fmt.Sprintf("line %d: %s", lineOf(c, b.OpPos), sentence)
				}
			}
		}
	}
	for _, pos := range slices.Sorted(maps.Keys(found)) {
		if !slices.Contains(sentences, found[pos]) && len(sentences) < shown {
			sentences = append(sentences, found[pos])
		}
	}
	return sentences
}

func surprise(b *ast.BinaryExpr) string {
	x, y := integerLiteral(b.X), integerLiteral(b.Y)
	switch {
	case x == nil || y == nil:
	case b.Op == token.QUO && constant.Sign(constant.BinaryOp(x, token.REM, y)) != 0:
		return fmt.Sprintf("%v/%v is %v, since integers divide to an integer: for the fraction, write %[1]v.0/%[2]v",
			x, y, constant.BinaryOp(x, token.QUO_ASSIGN, y))
	case b.Op == token.XOR:
		return fmt.Sprintf("%v^%v is %v, since ^ is the exclusive or: for the power, write math.Pow(%[1]v, %[2]v)",
			x, y, constant.BinaryOp(x, token.XOR, y))
	}
	return ""
}

// integerLiteral gives the value of a signed integer literal, or nil.
func integerLiteral(e ast.Expr) constant.Value {
	switch e := ast.Unparen(e).(type) {
	case *ast.BasicLit:
		if e.Kind == token.INT {
			return constant.MakeFromLiteral(e.Value, e.Kind, 0)
		}
	case *ast.UnaryExpr:
		if x := integerLiteral(e.X); x != nil && e.Op == token.SUB {
			return constant.UnaryOp(e.Op, x, 0)
		}
	}
	return nil
}

package lower

import (
	"go/constant"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"petz/kernel/eval/internal/run"
)

func is(t types.Type, kind types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&kind != 0
}

func isNil(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.IsNil()
}

func isComparison(op token.Token) bool { return op.Precedence() == token.EQL.Precedence() }

// comparesNatively tells whether i is a comparison that yaegi can be trusted with.
func comparesNatively(i *ssa.BinOp) bool {
	switch i.X.Type().Underlying().(type) {
	case *types.Struct, *types.Array, *types.Interface:
		return isNil(i.X) || isNil(i.Y)
	}
	return isComparison(i.Op)
}

func (f *function) comparison(i *ssa.BinOp) phrase {
	switch {
	case isNil(i.Y):
		return say("%v %v nil", f.variable(i.X), i.Op)
	case isNil(i.X):
		return say("%v %v nil", f.variable(i.Y), i.Op)
	}
	x := f.variable(i.X)
	return say("%v %v %v", x, i.Op, f.coerceOperand(i.Y, i.X.Type()))
}

func (f *function) binary(i *ssa.BinOp) {
	r := f.result(i)
	switch {
	case comparesNatively(i):
		f.write("%v = %v", r, f.comparison(i))
	case isComparison(i.Op):
		f.operation(f.results(i), run.Equal(i.Op == token.EQL), f.operand(i.X), f.coerceOperand(i.Y, i.X.Type()))
	case is(i.Type(), types.IsString):
		f.operation(f.results(i), run.Concatenate, f.operands(i.X, i.Y)...)
	case i.Op == token.SHL || i.Op == token.SHR:
		count := f.operand(i.Y)
		if known, ok := i.Y.(*ssa.Const); !is(i.Y.Type(), types.IsUnsigned) && (!ok || constant.Sign(known.Value) < 0) {
			count = f.variable(i.Y)
			f.write("if %v < %v {", count, f.zero(count.Type()))
			f.operation(nil, run.Raise("runtime error: negative shift amount"))
			f.write("}")
		}
		f.write("%v = %v %v %v", r, f.variable(i.X), i.Op, count)
	default:
		x, y := f.operand(i.X), f.operand(i.Y)
		known, isConstant := i.Y.(*ssa.Const)
		if (i.Op == token.QUO || i.Op == token.REM) && (!isConstant || constant.Sign(known.Value) == 0) {
			if y = f.variable(i.Y); is(i.Type(), types.IsInteger) {
				f.mayPanic()
			}
		} else if isConstant {
			x = f.variable(i.X)
		}
		f.write("%v = %v %v %v", r, x, i.Op, y)
	}
}

func (f *function) unary(i *ssa.UnOp) {
	switch i.Op {
	case token.MUL:
		f.write("%v = %v", f.result(i), f.place(i.X))
	case token.ARROW:
		f.operation(f.results(i), run.Receive(i.CommaOk), f.operand(i.X))
	default:
		f.write("%v = %v%v", f.result(i), i.Op, f.variable(i.X))
	}
}

// extreme writes min or max.
func (f *function) extreme(call *ssa.Call, greatest bool) {
	r, operands := f.result(call), f.operands(call.Call.Args...)
	if is(call.Type(), types.IsFloat) {
		f.operation(f.results(call), run.Extreme(r.typ, greatest), operands...)
		return
	}
	beats := token.LSS
	if greatest {
		beats = token.GTR
	}
	f.write("%v = %v", r, operands[0])
	for _, operand := range operands[1:] {
		f.write("if %v %v %v { %[3]v = %[1]v }", operand, beats, r)
	}
}

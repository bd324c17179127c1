package lower

import (
	"fmt"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"petz/kernel/eval/internal/run"
)

// convert writes any of ssa's conversions of x.
func (f *function) convert(converted, x ssa.Value) {
	r, from, to := f.result(converted), x.Type(), converted.Type()
	_, isChange := converted.(*ssa.ChangeType)
	switch _, toArray := converted.(*ssa.SliceToArrayPointer); {
	case isNil(x) && isChange:
		f.write("%v = %v", r, f.zero(r.typ))
	case f.types.Of(from) == r.typ:
		f.write("%v = %v", r, f.operand(x))
	case toArray:
		f.operation(f.results(converted), run.ArrayPointer(r.typ), f.operand(x))
	case types.IsInterface(to):
		f.operation(f.results(converted), f.machine.Box(r.typ), f.operand(x))
	case is(from, types.IsNumeric) && is(to, types.IsNumeric), isChange && is(to, types.IsConstType):
		f.write("%v = %v(%v)", r, f.typeName(r.typ), f.variable(x))
	case isChange:
		f.operation(f.results(converted), run.Retype(r.typ), f.operand(x))
	case is(from, types.IsString) || is(to, types.IsString):
		f.operation(f.results(converted), run.ConvertText(r.typ), f.operand(x))
	default:
		panic(fmt.Errorf("cells cannot convert %s to %s, since that is unsafe", from, to))
	}
}

// coerce gives the value of r as one of type t, to which it is assignable. ssa leaves a few such conversions implicit.
func (f *function) coerce(r *register, t types.Type) *register {
	coerced := &register{typ: f.types.Of(t)}
	switch {
	case coerced.typ == r.typ:
		return r
	case coerced.typ.Kind() == reflect.Interface:
		f.operation([]*register{coerced}, f.machine.Box(coerced.typ), r)
	default:
		f.operation([]*register{coerced}, run.Retype(coerced.typ), r)
	}
	return coerced
}

func (f *function) coerceOperand(v ssa.Value, t types.Type) operand {
	if c, ok := v.(*ssa.Const); ok {
		return f.constant(c.Value, f.types.Of(t))
	}
	if f.types.Of(v.Type()) == f.types.Of(t) {
		return f.operand(v)
	}
	return f.coerce(f.variable(v), t)
}

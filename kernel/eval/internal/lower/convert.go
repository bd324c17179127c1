package lower

import (
	"fmt"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"petz/kernel/eval/internal/rtype"
	"petz/kernel/eval/internal/run"
)

// convert writes any of ssa's conversions of x.
func (f *function) convert(converted, x ssa.Value) {
	r, from, to := f.result(converted), x.Type(), converted.Type()
	_, isChange := converted.(*ssa.ChangeType)
	switch _, toArray := converted.(*ssa.SliceToArrayPointer); {
	case isNil(x) && isChange:
		f.write("%v = %v", r, f.zero(r.typ))
	case toArray:
		f.mayPanic(false)
		f.operation(f.results(converted), run.ArrayPointer(r.typ), f.operand(x))
	case types.IsInterface(to):
		// A type of the notebook may gain methods later, which Box takes into account.
		if r.typ.NumMethod() == 0 && !types.IsInterface(from) && !rtype.Involves(from, func(*types.Named) bool { return true }) {
			f.write("%v = %v", r, f.variable(x))
		} else {
			f.operation(f.results(converted), f.machine.Box(r.typ), f.operand(x))
		}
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

func (f *function) coerceOperand(v ssa.Value, t types.Type) any {
	if c, ok := v.(*ssa.Const); ok && !types.IsInterface(t) {
		return f.constant(c.Value, f.types.Of(t))
	}
	return f.coerce(f.variable(v), t)
}

package lower

import (
	"go/constant"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"petz/kernel/eval/internal/rtype"
	"petz/kernel/eval/internal/run"
)

// results gives the registers that hold v: one, or as many as a tuple has members.
func (f *function) results(v ssa.Value) []*register {
	registers, ok := f.values[v]
	if !ok {
		members := []types.Type{v.Type()}
		if tuple, ok := v.Type().(*types.Tuple); ok {
			members = rtype.Parts(tuple)
		}
		for _, t := range members {
			registers = append(registers, &register{typ: f.types.Of(t)})
		}
		f.values[v] = registers
	}
	return registers
}

func (f *function) result(v ssa.Value) *register { return f.results(v)[0] }

// operand gives the register or the literal for v.
func (f *function) operand(v ssa.Value) operand {
	switch v := v.(type) {
	case *ssa.Const:
		return f.constant(v.Value, f.types.Of(v.Type()))
	case *ssa.Global:
		address := f.address(v.Object().(*types.Var))
		if address.CanAddr() { // yaegi would copy it once and for all
			return f.copyOf(say("*%v", &literal{value: address.Addr()}), address.Type())
		}
		return &literal{value: address}
	case *ssa.Function:
		value, interpreted := f.callee(v)
		if obj := v.Object(); v.Parent() != nil || isWrapper(v) || !inNotebook(obj) {
			return &literal{value: value}
		}
		// `old := f` keeps its meaning when f is declared again.
		r := &register{typ: value.Type()}
		f.operation([]*register{r}, interpreted.Snapshot(r.typ))
		return r
	}
	return f.result(v)
}

// pointer gives v as an operand that is only followed, which spares a copy if it is a variable's address.
func (f *function) pointer(v ssa.Value) operand {
	if global, ok := v.(*ssa.Global); ok {
		return &literal{value: f.address(global.Object().(*types.Var))}
	}
	return f.operand(v)
}

func (f *function) operands(values ...ssa.Value) []operand {
	operands := make([]operand, len(values))
	for i, v := range values {
		operands[i] = f.operand(v)
	}
	return operands
}

// variable gives v in a register, where yaegi would otherwise fold it as a constant, by other rules than Go's at run time.
func (f *function) variable(v ssa.Value) *register {
	o := f.operand(v)
	if r, ok := o.(*register); ok {
		return r
	}
	return f.copyOf(o, o.Type())
}

func (f *function) constant(value constant.Value, t reflect.Type) operand {
	if value == nil {
		return f.zero(t)
	}
	v := reflect.New(t).Elem()
	switch {
	case v.CanInt():
		n, _ := constant.Int64Val(constant.ToInt(value))
		v.SetInt(n)
	case v.CanUint():
		n, _ := constant.Uint64Val(constant.ToInt(value))
		v.SetUint(n)
	case v.CanFloat():
		v.SetFloat(rounded(value, t.Bits()))
	case v.CanComplex():
		v.SetComplex(complex(rounded(constant.Real(value), t.Bits()/2), rounded(constant.Imag(value), t.Bits()/2)))
	case t.Kind() == reflect.String:
		v.SetString(constant.StringVal(value))
	default:
		v.SetBool(constant.BoolVal(value))
	}
	return &literal{value: reflect.ValueOf(v.Interface())}
}

// rounded adds zero because a constant that underflows is never -0.
func rounded(value constant.Value, bits int) float64 {
	if bits == 32 {
		x, _ := constant.Float32Val(constant.ToFloat(value))
		return float64(x) + 0
	}
	x, _ := constant.Float64Val(constant.ToFloat(value))
	return x + 0
}

// operation writes an operation that package run carries out.
func (f *function) operation(results []*register, op run.Op, operands ...operand) {
	f.perform(&run.Operation{Pos: f.pos, Op: op}, results, operands...)
}

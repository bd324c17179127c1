package run

import (
	"math"
	"math/cmplx"
	"reflect"
	"sync"

	"petz/kernel/eval/internal/rtype"
)

// inlinable lists the functions that numeric loops spend their time calling.
var inlinable = map[string]any{
	"math.Abs": math.Abs, "math.Sqrt": math.Sqrt, "math.Cbrt": math.Cbrt, "math.Floor": math.Floor, "math.Ceil": math.Ceil,
	"math.Exp": math.Exp, "math.Expm1": math.Expm1, "math.Log": math.Log, "math.Log2": math.Log2, "math.Log10": math.Log10,
	"math.Log1p": math.Log1p, "math.Sin": math.Sin, "math.Cos": math.Cos, "math.Tan": math.Tan, "math.Tanh": math.Tanh,
	"math/cmplx.Conj": cmplx.Conj, "math/cmplx.Exp": cmplx.Exp, "math/cmplx.Sqrt": cmplx.Sqrt,
}

type inlineTable struct {
	marks       map[string]reflect.Type
	conversions map[reflect.Type]func(src, dest reflect.Value)
}

var inlined = sync.OnceValue(func() inlineTable {
	table := inlineTable{map[string]reflect.Type{}, map[reflect.Type]func(src, dest reflect.Value){}}
	for name, fn := range inlinable {
		mark := rtype.Distinct(reflect.TypeOf(fn).In(0), name)
		switch table.marks[name] = mark; fn := fn.(type) {
		case func(float64) float64:
			table.conversions[mark] = func(src, dest reflect.Value) { dest.SetFloat(fn(src.Float())) }
		case func(complex128) complex128:
			table.conversions[mark] = func(src, dest reflect.Value) { dest.SetComplex(fn(src.Complex())) }
		}
	}
	return table
})

// Inlined gives a type such that converting to it applies the named function of the library, or nil.
func Inlined(name string) reflect.Type { return inlined().marks[name] }

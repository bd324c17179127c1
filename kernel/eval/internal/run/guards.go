package run

import (
	"context"
	"math"
	"reflect"
	"regexp"
	"strings"

	"petz/solverlib"
)

// Guarded puts a check before the call of a function of the library that an ordinary
// mistake would make end the process. The name is as types.Func.FullName spells it.
func Guarded(name string, call Op) Op {
	if strings.Contains(name, "petz/solverlib") {
		return stoppable(call)
	}
	check := checkFor(name)
	if check == nil {
		return call
	}
	return func(args []reflect.Value) []reflect.Value {
		check(args)
		return call(args)
	}
}

// stoppable cancels the context of a call when its cell is stopped. A solver that was
// given context.Background() would otherwise go on computing after an interrupt.
func stoppable(call Op) Op {
	return func(args []reflect.Value) []reflect.Value {
		for i, arg := range args {
			if arg.Type() == reflect.TypeFor[context.Context]() && !arg.IsNil() {
				ctx, cancel := context.WithCancel(arg.Interface().(context.Context))
				defer cancel()
				defer context.AfterFunc(currentTask().cell.ctx, cancel)()
				args[i] = reflect.ValueOf(&ctx).Elem()
			}
		}
		return call(args)
	}
}

func checkFor(name string) func(args []reflect.Value) {
	if size := allocations[strings.Replace(name, "gonum.org/v1/gonum/", "", 1)]; size != nil {
		what := "the result of " + name[strings.LastIndexByte(name, '.')+1:]
		return func(args []reflect.Value) {
			if bytes := size(args); bytes <= maxAllocation { // beyond it the library panics by itself
				refuse(solverlib.CheckMemory(what, bytes))
			}
		}
	}
	if !strings.HasPrefix(name, "fmt.") && !strings.Contains(name, "log.") || strings.Contains(strings.ToLower(name), "scan") {
		return nil
	}
	return func(args []reflect.Value) {
		for _, arg := range args {
			if arg.Kind() == reflect.String && strings.HasSuffix(name, "f") && !followsValues.MatchString(arg.String()) {
				return
			}
			if printsWithoutEnd(arg) {
				currentTask().abort(Overflowed, "stack overflow: the value to print contains itself")
			}
		}
	}
}

// followsValues finds a verb other than %T and %p.
var followsValues = regexp.MustCompile(`%[^a-zA-Z%]*[a-oq-zA-SU-Z]`)

// An allocation estimates the bytes that a call will ask for. A method's receiver is its first argument.
type allocation func(args []reflect.Value) float64

// product multiplies a size by some arguments: numbers, or the lengths of strings and slices.
func product(size float64, positions ...int) allocation {
	return func(args []reflect.Value) float64 {
		bytes := size
		for _, i := range positions {
			if args[i].CanInt() {
				bytes *= float64(max(args[i].Int(), 0))
			} else {
				bytes *= float64(args[i].Len())
			}
		}
		return bytes
	}
}

// unlessGiven is for constructors that allocate only if their last argument is nil.
func unlessGiven(size allocation) allocation {
	return func(args []reflect.Value) float64 {
		if !args[len(args)-1].IsNil() {
			return 0
		}
		return size(args)
	}
}

// ofMatrices is for a method that sizes its empty receiver by its last two arguments.
func ofMatrices(entries func(r1, c1, r2, c2 float64) float64) allocation {
	return func(args []reflect.Value) float64 {
		var sizes []float64
		for _, arg := range args[len(args)-2:] {
			r, c := arg.Interface().(interface{ Dims() (int, int) }).Dims()
			sizes = append(sizes, float64(r), float64(c))
		}
		if !args[0].Interface().(interface{ IsEmpty() bool }).IsEmpty() {
			return 0
		}
		return 8 * entries(sizes[0], sizes[1], sizes[2], sizes[3])
	}
}

// ofChoices is for a function that lists the ways to choose k of n things.
func ofChoices(ordered bool) allocation {
	return func(args []reflect.Value) float64 {
		n, k := float64(args[0].Int()), float64(args[1].Int())
		if k < 0 || k > n {
			return 0
		}
		logFactorial := func(x float64) float64 { y, _ := math.Lgamma(x + 1); return y }
		logCount := logFactorial(n) - logFactorial(n-k)
		if !ordered {
			logCount -= logFactorial(k)
		}
		return min(math.Exp(logCount)*(24+8*k), maxAllocation) // the count may overflow in the library, with no panic
	}
}

var allocations = map[string]allocation{
	"strings.Repeat":            product(1, 0, 1),
	"bytes.Repeat":              product(1, 0, 1),
	"(*strings.Builder).Grow":   product(1, 1),
	"(*bytes.Buffer).Grow":      product(1, 1),
	"bufio.NewReaderSize":       product(1, 1),
	"bufio.NewWriterSize":       product(1, 1),
	"math/rand.Perm":            product(8, 0),
	"math/rand/v2.Perm":         product(8, 0),
	"(*math/rand.Rand).Perm":    product(8, 1),
	"(*math/rand/v2.Rand).Perm": product(8, 1),
	"reflect.MakeSlice": func(args []reflect.Value) float64 {
		return product(float64(args[0].Interface().(reflect.Type).Elem().Size()), 2)(args)
	},

	"stat/combin.Combinations": ofChoices(false),
	"stat/combin.Permutations": ofChoices(true),

	"mat.NewDense":           unlessGiven(product(8, 0, 1)),
	"mat.NewCDense":          unlessGiven(product(16, 0, 1)),
	"mat.NewSymDense":        unlessGiven(product(8, 0, 0)),
	"mat.NewTriDense":        unlessGiven(product(8, 0, 0)),
	"mat.NewVecDense":        unlessGiven(product(8, 0)),
	"mat.NewDiagDense":       unlessGiven(product(8, 0)),
	"(*mat.Dense).ReuseAs":   product(8, 1, 2),
	"(*mat.Dense).Mul":       ofMatrices(func(r1, _, _, c2 float64) float64 { return r1 * c2 }),
	"(*mat.Dense).Outer":     ofMatrices(func(r1, c1, r2, c2 float64) float64 { return r1 * c1 * r2 * c2 }),
	"(*mat.Dense).Kronecker": ofMatrices(func(r1, c1, r2, c2 float64) float64 { return r1 * c1 * r2 * c2 }),
}

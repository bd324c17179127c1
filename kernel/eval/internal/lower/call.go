package lower

import (
	"fmt"
	"go/constant"
	"go/types"
	"reflect"
	"slices"
	"unsafe"

	"golang.org/x/tools/go/ssa"

	"petz/kernel/eval/internal/rtype"
	"petz/kernel/eval/internal/run"
)

// call writes a call, a go statement or a defer statement.
func (f *function) call(instr ssa.CallInstruction) {
	common := instr.Common()
	call, immediate := instr.(*ssa.Call)
	if builtin, ok := common.Value.(*ssa.Builtin); ok && immediate && f.inlineBuiltin(builtin.Name(), call) {
		return
	}
	if callee := common.StaticCallee(); immediate && callee != nil && callee.Pkg != nil && callee.Signature.Recv() == nil {
		if mark := run.Inlined(callee.String()); mark != nil {
			r := f.result(call)
			f.write("%v = %v(%v(%v))", r, f.typeName(r.typ), f.typeName(mark), f.variable(common.Args[0]))
			return
		}
	}
	f.mayPanic(false)
	arguments, spread := f.arguments(common)
	callee, arguments, mayBlock := f.target(common, arguments, spread)
	switch instr := instr.(type) {
	case *ssa.Go:
		f.operation(nil, run.Go, append(list{callee}, arguments...)...)
	case *ssa.Defer:
		operands := append(list{callee}, arguments...)
		if instr.DeferStack != nil {
			operands = append(f.operands(instr.DeferStack), operands...)
		}
		f.operation(nil, run.Defer, operands...)
	default:
		ellipsis := ""
		if typeOf(callee).IsVariadic() && !spread {
			ellipsis = "..."
		}
		f.assignCall(f.results(call), say("%v(%v%v)", callee, arguments, ellipsis))
		if mayBlock { // the cell may have been stopped, and even given up on, meanwhile
			f.poll()
		}
	}
}

// arguments gives the arguments of a call, and whether the variadic ones among them are not in a slice.
func (f *function) arguments(call *ssa.CallCommon) (arguments list, spread bool) {
	if n := len(call.Args); n > 0 {
		if slice, ok := call.Args[n-1].(*ssa.Slice); ok && f.plan.absorbed[slice] {
			return f.operands(slices.Concat(call.Args[:n-1], f.plan.elements[slice])...), true
		}
	}
	return f.operands(call.Args...), false
}

// target gives the function to call, with all its arguments, and whether it may be compiled code that takes long.
func (f *function) target(call *ssa.CallCommon, arguments list, spread bool) (callee any, all list, mayBlock bool) {
	if call.IsInvoke() {
		methods := rtype.InterfaceMethods(call.Value.Type().Underlying().(*types.Interface))
		i := slices.IndexFunc(methods, func(m *types.Func) bool { return m.Id() == call.Method.Id() })
		receiver := &register{typ: reflect.TypeFor[unsafe.Pointer]()}
		method := &register{typ: withFirst(receiver.typ, f.types.Of(methods[i].Type()))}
		f.operation([]*register{method, receiver}, f.machine.Method(i, call.Method.Name(), method.typ), f.operand(call.Value))
		return method, append(list{receiver}, arguments...), true
	}
	switch v := call.Value.(type) {
	case *ssa.Builtin:
		return f.builtin(v.Name(), call.Signature(), arguments, spread), arguments, false
	case *ssa.Function:
		value, interpreted := f.callee(v)
		quick := v.Object() != nil && v.Object().Pkg() != nil && v.Object().Pkg().Path() == "math"
		return f.symbol(value), arguments, interpreted == nil && !quick
	}
	return f.operand(call.Value), arguments, true
}

// inlineBuiltin writes a call of a builtin that needs no function, and tells whether it is one.
func (f *function) inlineBuiltin(name string, call *ssa.Call) bool {
	args := call.Call.Args
	switch name {
	case "len", "cap":
		t := args[0].Type().Underlying()
		if pointer, ok := t.(*types.Pointer); ok {
			t = pointer.Elem().Underlying()
		}
		if array, ok := t.(*types.Array); ok {
			f.write("%v = %v", f.result(call), array.Len())
		} else {
			f.write("%v = %v(%v)", f.result(call), name, f.variable(args[0]))
		}
	case "real", "imag":
		f.write("%v = %v(%v)", f.result(call), name, f.variable(args[0]))
	case "min", "max":
		f.extreme(call, name == "max")
	case "ssa:deferstack":
		f.operation(f.results(call), run.DeferStack(f.result(call).typ))
	case "ssa:wrapnilchk":
		receiver, method := f.variable(args[0]), constant.StringVal(args[2].(*ssa.Const).Value)
		f.write("if %v == nil { %v() }", receiver, f.operationSymbol(nil, run.NilReceiver(receiver.typ, method), nil))
		f.values[call] = []*register{receiver}
	default:
		return false
	}
	return true
}

// builtin gives a function that does what a builtin does with these arguments.
func (f *function) builtin(name string, signature *types.Signature, arguments list, spread bool) symbol {
	var results []*register
	for v := range signature.Results().Variables() {
		results = append(results, &register{typ: f.types.Of(v.Type())})
	}
	var op run.Op
	switch name {
	case "panic":
		return f.symbol(reflect.ValueOf(run.Panic))
	case "recover":
		return f.symbol(reflect.ValueOf(run.Recover))
	case "complex":
		op = run.Complex(results[0].typ)
	case "append":
		if op = run.AppendSlice; spread {
			op = run.Append
		}
	case "copy":
		op = run.Copy
	case "clear":
		op = run.Clear
	case "close":
		op = run.Close
	case "delete":
		op = run.Delete
	case "print", "println":
		op = f.machine.Print(name == "println")
	default:
		panic(fmt.Errorf("cells cannot use the builtin %s", name))
	}
	return f.operationSymbol(results, op, arguments)
}

package lower

import (
	"fmt"
	"go/constant"
	"go/types"
	"reflect"
	"slices"
	"strings"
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
	if common.IsInvoke() && !immediate {
		f.operation(nil, run.NotNil, f.operand(common.Value))
	}
	op, operands, mayBlock := f.target(common)
	switch instr := instr.(type) {
	case *ssa.Go:
		f.operation(nil, run.Go(op), operands...)
	case *ssa.Defer:
		if instr.DeferStack != nil {
			operands = append(f.operands(instr.DeferStack), operands...)
		}
		f.operation(nil, run.Defer(op, instr.DeferStack != nil), operands...)
	default:
		// While compiled code runs, the cell may be stopped, and even given up on.
		f.perform(&run.Operation{Pos: f.pos, Op: op, Polls: mayBlock}, f.results(call), operands...)
	}
}

// target gives the operation that makes a call, and whether it may run compiled code that takes long.
func (f *function) target(call *ssa.CallCommon) (op run.Op, operands []operand, mayBlock bool) {
	if call.IsInvoke() {
		methods := rtype.InterfaceMethods(call.Value.Type().Underlying().(*types.Interface))
		i := slices.IndexFunc(methods, func(m *types.Func) bool { return m.Id() == call.Method.Id() })
		t := withFirst(reflect.TypeFor[unsafe.Pointer](), f.types.Of(methods[i].Type()))
		return f.machine.Invoke(i, call.Method.Name(), t), append(f.operands(call.Value), f.packedArguments(call)...), !takesLock(call.Method)
	}
	switch v := call.Value.(type) {
	case *ssa.Builtin:
		arguments, spread := f.arguments(call)
		return f.builtin(v.Name(), call.Signature(), spread), arguments, false
	case *ssa.Function:
		value, interpreted := f.callee(v)
		if interpreted != nil {
			return interpreted.Call, f.packedArguments(call), false
		}
		arguments, spread := f.arguments(call)
		return run.Guarded(v.Object().(*types.Func).FullName(), run.Compiled(value, spread)), arguments, !takesLock(v.Object())
	}
	return run.Dynamic, append(f.operands(call.Value), f.packedArguments(call)...), true
}

// takesLock recognises the calls after which a goroutine must not end before it has deferred the unlocking.
func takesLock(callee types.Object) bool {
	return callee.Pkg() != nil && callee.Pkg().Path() == "sync" && strings.HasSuffix(callee.Name(), "Lock")
}

// arguments gives the arguments of a call, and whether the variadic ones among them are not in a slice.
func (f *function) arguments(call *ssa.CallCommon) (arguments []operand, spread bool) {
	if n := len(call.Args); n > 0 {
		if slice, ok := call.Args[n-1].(*ssa.Slice); ok && f.plan.absorbed[slice] {
			return f.operands(slices.Concat(call.Args[:n-1], f.plan.elements[slice])...), true
		}
	}
	return f.operands(call.Args...), false
}

func (f *function) packedArguments(call *ssa.CallCommon) []operand {
	arguments, spread := f.arguments(call)
	if !spread {
		return arguments
	}
	fixed := len(call.Args) - 1
	packed := f.result(call.Args[fixed])
	f.operation([]*register{packed}, run.SliceOf(packed.typ), arguments[fixed:]...)
	return append(arguments[:fixed], packed)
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
		f.write("if %v == nil {", receiver)
		f.operation(nil, run.NilReceiver(receiver.typ, method))
		f.write("}")
		f.values[call] = []*register{receiver}
	default:
		return false
	}
	return true
}

var simpleBuiltins = map[string]run.Op{
	"append": run.AppendSlice, "clear": run.Clear, "close": run.Close, "copy": run.Copy,
	"delete": run.Delete, "panic": run.Panic, "recover": run.Recover,
}

func (f *function) builtin(name string, signature *types.Signature, spread bool) run.Op {
	switch {
	case name == "append" && spread:
		return run.Append
	case name == "complex":
		return run.Complex(f.types.Of(signature.Results().At(0).Type()))
	case name == "print" || name == "println":
		return f.machine.Print(name == "println")
	case simpleBuiltins[name] == nil:
		panic(fmt.Errorf("cells cannot use the builtin %s", name))
	}
	return simpleBuiltins[name]
}

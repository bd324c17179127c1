package lower

import (
	"fmt"
	"go/constant"
	"go/types"
	"reflect"
	"unsafe"

	"golang.org/x/tools/go/ssa"

	"petz/kernel/eval/internal/run"
)

// delegate writes an instruction that package run carries out as a whole.
func (f *function) delegate(instr ssa.Instruction) {
	var results []*register
	switch i := instr.(type) {
	case *ssa.Next:
		f.advance(i)
		return
	case *ssa.TypeAssert:
		if len(*i.Referrers()) == 0 && types.Identical(i.X.Type(), i.Type()) { // how ssa checks the x of a method value x.m
			f.operation(nil, run.NotNil, f.operand(i.X))
			return
		}
		results = f.results(i)
	case *ssa.Range:
		f.values[i] = []*register{{typ: reflect.TypeFor[unsafe.Pointer]()}}
		results = f.values[i]
	case ssa.Value:
		results = f.results(i)
	}
	op, operands := f.operationFor(instr, results)
	f.operation(results, op, operands...)
}

func (f *function) operationFor(instr ssa.Instruction, results []*register) (run.Op, []operand) {
	switch i := instr.(type) {
	case *ssa.MakeClosure:
		return f.machine.Closure(f.lowerFunction(i.Fn.(*ssa.Function)), results[0].typ), f.operands(i.Bindings...)
	case *ssa.TypeAssert:
		return f.machine.Assert(results[0].typ, i.CommaOk), f.operands(i.X)
	case *ssa.MakeSlice:
		return run.MakeSlice(results[0].typ), f.operands(i.Len, i.Cap)
	case *ssa.Slice:
		if elements, ok := f.plan.elements[i]; ok {
			return run.SliceOf(results[0].typ), f.operands(elements...)
		}
		if array, ok := i.X.(*ssa.Alloc); ok && array.Comment == "makeslice" { // how ssa makes a slice of constant capacity
			capacity := constant.MakeInt64(array.Type().(*types.Pointer).Elem().(*types.Array).Len())
			return run.MakeSlice(results[0].typ), append(f.operands(i.High), f.constant(capacity, reflect.TypeFor[int]()))
		}
		operands := f.operands(i.X)
		for _, bound := range []ssa.Value{i.Low, i.High, i.Max} {
			if bound != nil {
				operands = append(operands, f.operand(bound))
			}
		}
		return run.Slice(results[0].typ, i.Low != nil, i.High != nil, i.Max != nil), operands
	case *ssa.MakeMap:
		if i.Reserve == nil {
			return run.MakeMap(results[0].typ), []operand{f.constant(constant.MakeInt64(0), reflect.TypeFor[int]())}
		}
		return run.MakeMap(results[0].typ), f.operands(i.Reserve)
	case *ssa.Lookup:
		return run.Lookup(i.CommaOk), f.operands(i.X, i.Index)
	case *ssa.MapUpdate:
		return run.Update, f.operands(i.Map, i.Key, i.Value)
	case *ssa.Range:
		return run.Range, f.operands(i.X)
	case *ssa.MakeChan:
		return run.MakeChannel(results[0].typ), f.operands(i.Size)
	case *ssa.Send:
		return run.Send, f.operands(i.Chan, i.X)
	case *ssa.Select:
		var operands []operand
		sends := make([]bool, len(i.States))
		for j, state := range i.States {
			operands, sends[j] = append(operands, f.operand(state.Chan)), state.Dir == types.SendOnly
			if sends[j] {
				operands = append(operands, f.operand(state.Send))
			}
		}
		return run.Select(sends, i.Blocking), operands
	}
	panic(fmt.Errorf("petz does not know the instruction %T, which is a fault of its own", instr))
}

// advance writes a step of a loop over a string or a map. ssa gives no type to a key or element that is unused.
func (f *function) advance(i *ssa.Next) {
	ok, iterator := &register{typ: reflect.TypeFor[bool]()}, f.operand(i.Iter)
	if i.IsString {
		f.values[i] = []*register{ok, {typ: reflect.TypeFor[int]()}, {typ: reflect.TypeFor[rune]()}}
		f.operation(f.values[i], run.NextRune, iterator)
		return
	}
	t := f.types.Of(i.Iter.(*ssa.Range).X.Type())
	f.values[i] = []*register{ok, {typ: t.Key()}, {typ: t.Elem()}}
	f.operation(f.values[i], run.NextEntry(t), iterator)
}

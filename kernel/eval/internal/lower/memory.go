package lower

import (
	"fmt"
	"go/token"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"petz/kernel/eval/internal/run"
)

// isLarge tells whether a value of type t takes long to allocate, which yaegi would do at each call for each expression.
func isLarge(t reflect.Type) bool { return t.Size() > 256 }

// accessLarge leaves an instruction to package run if it touches a large variable, and tells whether it does.
func (f *function) accessLarge(instr ssa.Instruction) bool {
	if !f.touchesLarge(instr) {
		return false
	}
	switch i := instr.(type) {
	case *ssa.Alloc:
		f.operation(f.results(i), run.New(f.result(i).typ))
	case *ssa.UnOp:
		f.operation(f.results(i), run.Load, f.pointer(i.X))
	case *ssa.Store:
		if _, isZero := i.Val.(*ssa.Const); isZero {
			f.operation(nil, run.Store, f.pointer(i.Addr))
		} else {
			f.operation(nil, run.Store, f.pointer(i.Addr), f.operand(i.Val))
		}
	case *ssa.FieldAddr:
		f.operation(f.results(i), run.FieldAddress(f.types.Of(i.X.Type()).Elem().Field(i.Field).Offset), f.pointer(i.X))
	case *ssa.IndexAddr:
		f.operation(f.results(i), run.ElementAddress(f.result(i).typ.Elem().Size()), f.pointer(i.X), f.operand(i.Index))
	}
	return true
}

func (p *Program) touchesLarge(instr ssa.Instruction) bool {
	pointsToLarge := func(v ssa.Value) bool { return isLarge(p.types.Of(v.Type()).Elem()) }
	switch i := instr.(type) {
	case *ssa.Alloc:
		return pointsToLarge(i)
	case *ssa.FieldAddr:
		return pointsToLarge(i)
	case *ssa.IndexAddr:
		return pointsToLarge(i.X)
	case *ssa.UnOp:
		return i.Op == token.MUL && pointsToLarge(i.X)
	case *ssa.Store:
		return pointsToLarge(i.Addr)
	}
	return false
}

// access writes the instructions on variables, fields and elements.
func (f *function) access(instr ssa.Instruction) {
	switch i := instr.(type) {
	case *ssa.Alloc:
		f.write("%v = new(%v)", f.result(i), f.typeName(f.result(i).typ.Elem()))
	case *ssa.Store:
		value := f.operand(i.Val)
		f.write("%v = %v", f.place(i.Addr), value)
	case *ssa.FieldAddr:
		f.write("%v = &%v", f.result(i), f.fieldPlace(i))
	case *ssa.IndexAddr:
		f.write("%v = &%v", f.result(i), f.element(i.X, i.Index))
	case *ssa.Index:
		f.write("%v = %v", f.result(i), f.element(i.X, i.Index))
	case *ssa.Field:
		x := f.variable(i.X)
		pointer := &register{typ: reflect.PointerTo(x.typ)}
		f.write("%v = &%v", pointer, x)
		f.write("%v = %v", f.result(i), f.field(pointer, i.Field))
		f.keepAlive(x)
	}
}

// place gives the variable that address points to.
func (f *function) place(address ssa.Value) phrase {
	if instr, ok := address.(ssa.Instruction); ok && f.plan.absorbed[instr] {
		f.reach(instr.Pos())
		if element, ok := instr.(*ssa.IndexAddr); ok {
			return f.element(element.X, element.Index)
		}
		return f.fieldPlace(instr.(*ssa.FieldAddr))
	}
	if mayBeNil(address) {
		f.mayPanic()
	}
	return say("*%v", f.pointer(address))
}

func mayBeNil(pointer ssa.Value) bool {
	switch pointer.(type) {
	case *ssa.Alloc, *ssa.Global, *ssa.FieldAddr, *ssa.IndexAddr:
		return false
	case *ssa.FreeVar:
		return isWrapper(pointer.Parent()) // others are the addresses of variables
	}
	return true
}

func (f *function) fieldPlace(i *ssa.FieldAddr) phrase {
	if mayBeNil(i.X) {
		f.mayPanic()
	}
	x := f.pointer(i.X)
	if blank := x.Type().Elem().Field(i.Field); blank.Name == "_" {
		// Blank fields stay zero, since reflect's == does not skip them.
		return say("*%v", f.copyOf(say("new(%v)", f.typeName(blank.Type)), reflect.PointerTo(blank.Type)))
	}
	return f.field(x, i.Field)
}

// field selects the i-th field through a pointer. reflect would not let yaegi use an
// unexported one, so the pointer is first converted to a struct that exports them all.
func (f *function) field(pointer operand, i int) phrase {
	t := pointer.Type()
	if field := t.Elem().Field(i); field.IsExported() && t.Name() == "" {
		return say("%v.%v", pointer, field.Name)
	}
	if f.exposed[pointer] == nil {
		fields := make([]reflect.StructField, t.Elem().NumField())
		for j := range fields {
			fields[j] = reflect.StructField{Name: fmt.Sprint("F", j), Type: t.Elem().Field(j).Type}
		}
		exposed := reflect.PointerTo(reflect.StructOf(fields))
		f.exposed[pointer] = f.copyOf(say("%v(Checked(%v))", f.typeName(exposed), pointer), exposed)
	}
	return say("%v.F%v", f.exposed[pointer], i)
}

// element indexes a string, a slice, an array or a pointer to an array.
func (f *function) element(sequence, position ssa.Value) phrase {
	x := f.pointer(sequence)
	t, indexed := x.Type(), say("%v", x)
	if t.Kind() == reflect.Pointer {
		t, indexed = t.Elem(), say("(*%v)", x)
	} else if _, isLiteral := x.(*literal); isLiteral {
		indexed = say("%v", f.variable(sequence))
	}
	var index operand
	switch known, isConstant := position.(*ssa.Const); {
	case !isConstant || known.Int64() < 0 || t.Kind() == reflect.Array && known.Int64() >= int64(t.Len()):
		index = f.variable(position)
	case t.Kind() == reflect.Array:
		if x.Type().Kind() == reflect.Pointer && mayBeNil(sequence) {
			f.mayPanic()
		}
		return say("%v[%v]", indexed, known.Int64())
	default:
		index = f.constant(known.Value, reflect.TypeFor[int]())
	}
	// reflect does not say which index was out of range, so package run reads these two itself.
	site, shared := f.newSite(), []operand{f.plain(x), f.plain(index)}
	f.add(statement{say("%v = %v", f.site, site), shared, func() {
		f.code.Sites[site].Sequence, f.code.Sites[site].Index = locate(shared[0]), locate(shared[1])
	}})
	return say("%v[%v]", indexed, index)
}

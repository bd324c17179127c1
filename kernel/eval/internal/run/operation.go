package run

import (
	"go/token"
	"reflect"

	"petz/kernel/eval/internal/rtype"
)

// An Op is an operation of the run-time system. Its arguments may be the caller's own
// variables, so it detaches those that it keeps or gives back.
type Op = func(args []reflect.Value) []reflect.Value

func one(v reflect.Value) []reflect.Value { return []reflect.Value{v} }

func detach(v reflect.Value) reflect.Value {
	if !v.CanAddr() {
		return v
	}
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	return copied
}

func detachAll(values []reflect.Value) []reflect.Value {
	detached := make([]reflect.Value, len(values))
	for i, v := range values {
		detached[i] = detach(v)
	}
	return detached
}

// An Operand is a constant, or else one of a frame's variables.
type Operand struct {
	Constant reflect.Value
	Variable int
}

// A Result is the variable that gets a result.
type Result struct {
	Variable int
	Type     reflect.Type
}

// An Operation is an Op at one place in a function, which spells it Do(operation).
type Operation struct {
	Pos   token.Pos
	Op    Op // may be nil
	In    []Operand
	Out   []Result
	Polls bool // the goroutine ends here, after the Op, if its cell has been stopped
}

func (f *frame) value(operand Operand) reflect.Value {
	if operand.Constant.IsValid() {
		return operand.Constant
	}
	return f.variables[operand.Variable]
}

func (f *frame) set(variable int, v reflect.Value) {
	if variable < f.code.Hidden {
		f.variables[variable] = v
	} else {
		f.variables[variable].Set(v)
	}
}

func (t *task) perform(o *Operation) {
	f := t.top
	f.operation = o
	var results []reflect.Value
	if o.Op != nil {
		base := len(t.operands)
		for _, operand := range o.In {
			t.operands = append(t.operands, f.value(operand))
		}
		results = o.Op(t.operands[base:])
		t.operands = t.operands[:base]
	}
	if o.Polls {
		t.poll()
	}
	for i, out := range o.Out {
		f.set(out.Variable, rtype.Retype(results[i], out.Type)) // its type may be from before or after a renewal
	}
	f.operation = nil
}

package run

import (
	"go/token"
	"reflect"
	"sync"
	"sync/atomic"

	"petz/kernel/eval/internal/rtype"
)

// A Code is the lowered body of a function.
type Code struct {
	Name    string // for traces, which leave out code that has none
	In, Out []reflect.Type
	// Source declares the function Main. It may use Symbols, and the marks of this package.
	Source  string
	Symbols map[string]reflect.Value
	// A frame's variables are the Hidden ones, which only operations use, and then
	// the Shared ones of the interpreted function, in the order in which it binds them.
	Hidden, Shared int
	// Parameters are the variables that get the captured values and then the
	// arguments. Main itself takes none, since yaegi is slow to pass them.
	Parameters []int
	// Sites are where the interpreted function itself can panic. If there
	// are any, its first shared variable holds the index of the current one.
	Sites []Site
	// Forwards is set for a wrapper that the compiler would have made. What it calls
	// may recover as if it had been deferred itself.
	Forwards bool

	compile sync.Once
	body    Op
}

// A Site is a stretch of a function in which yaegi divides, follows pointers, or indexes one Sequence.
type Site struct {
	Pos             token.Pos
	Sequence, Index Operand
}

// A Function is a function whose code can be replaced.
type Function struct {
	machine *Machine
	code    atomic.Pointer[Code]
	value   reflect.Value
}

// NewFunction returns a function of type t, which must be defined before it is called.
func (m *Machine) NewFunction(t reflect.Type) *Function {
	f := &Function{machine: m}
	f.value = (&binding{function: f}).funcValue(m, t)
	return f
}

// Define gives the function new code, for all its callers.
func (f *Function) Define(code *Code) { f.code.Store(code) }

// Value is a Go function that runs the latest code.
func (f *Function) Value() reflect.Value { return f.value }

// ThroughPointer gives a method with a value receiver as a function of type t, which takes a pointer to it.
func (f *Function) ThroughPointer(t reflect.Type, name string) reflect.Value {
	return (&binding{function: f, indirect: NilReceiver(t.In(0), name)}).funcValue(f.machine, t)
}

// Call is the operation that calls the latest code.
func (f *Function) Call(args []reflect.Value) []reflect.Value {
	return currentTask().call(f.code.Load(), nil, args)
}

// Snapshot is the operation that gives a function of type t that keeps the code of that moment.
func (f *Function) Snapshot(t reflect.Type) Op {
	return func([]reflect.Value) []reflect.Value {
		return one((&binding{code: f.code.Load()}).funcValue(f.machine, t))
	}
}

// Closure is the operation that binds the captured variables of code, in a function of type t.
func (m *Machine) Closure(code *Code, t reflect.Type) Op {
	return func(captured []reflect.Value) []reflect.Value {
		return one((&binding{code: code, captured: detachAll(captured)}).funcValue(m, t))
	}
}

// A binding is what is behind each Go function value that runs interpreted code.
type binding struct {
	machine  *Machine
	typ      reflect.Type
	function *Function // if there is no code
	code     *Code
	captured []reflect.Value
	indirect Op // if the first argument has to be dereferenced: what to do if it is nil
}

func (b *binding) funcValue(m *Machine, t reflect.Type) reflect.Value {
	b.machine, b.typ = m, t
	return reflect.MakeFunc(t, b.enter)
}

func (b *binding) enter(args []reflect.Value) []reflect.Value {
	t := currentTask()
	if t == nil {
		return b.enterFromOutside(args)
	}
	code := b.code
	if code == nil {
		code = b.function.code.Load()
	}
	if b.indirect != nil {
		if args[0].IsNil() {
			b.indirect(nil)
		}
		args[0] = detach(args[0].Elem())
	}
	results := t.call(code, b.captured, args)
	for i := range results {
		results[i] = rtype.Retype(results[i], b.typ.Out(i))
	}
	return results
}

func (b *binding) enterFromOutside(args []reflect.Value) (results []reflect.Value) {
	b.machine.latest.Load().adopt(func() { results = b.enter(args) })
	return results
}

// A frame is one call of a Code.
type frame struct {
	code                *Code
	caller              *frame
	variables           []reflect.Value
	captured, arguments []reflect.Value // until the last variable is bound
	operation           *Operation      // in progress
	deferred            []func()
	results             []reflect.Value // pointers, for a function that may recover
	recoverable         *panicking
}

func (t *task) call(code *Code, captured, args []reflect.Value) (results []reflect.Value) {
	t.poll()
	t.checkStack()
	code.compile.Do(code.load)
	for i := range args {
		args[i] = rtype.Retype(args[i], code.In[i]) // the caller may be from before a renewal of types
	}
	f := &frame{code: code, caller: t.top, recoverable: t.handoff, arguments: args, captured: captured}
	if f.variables = make([]reflect.Value, code.Hidden, code.Hidden+code.Shared); code.Shared == 0 {
		f.takeArguments()
	}
	if !code.Forwards {
		t.handoff = nil
	}
	t.top = f
	// ssa leaves out RunDeferred if the function only defers in the bodies of loops over functions.
	if p := t.try(f, func() { results = code.body(nil) }); p != nil || len(f.deferred) > 0 {
		results = t.unwind(f, p)
	}
	t.top = f.caller
	return results
}

// bind takes the next of the interpreted function's variables.
func (f *frame) bind(variable reflect.Value) {
	if f.variables = append(f.variables, variable); len(f.variables) == cap(f.variables) {
		f.takeArguments()
	}
}

// takeArguments may leave a caller's variable in a hidden one. It cannot change before the call is over.
func (f *frame) takeArguments() {
	for i, v := range f.captured {
		f.set(f.code.Parameters[i], v)
	}
	for i, v := range f.arguments {
		f.set(f.code.Parameters[len(f.captured)+i], v)
	}
}

// site gives the Site that the interpreted function has reached, or nil if it is in an operation.
func (f *frame) site() *Site {
	if f.operation != nil || f.code == nil || len(f.code.Sites) == 0 || len(f.variables) == f.code.Hidden {
		return nil
	}
	return &f.code.Sites[f.variables[f.code.Hidden].Int()]
}

// trace lists the user's frames, from this one outwards. A frame keeps its place while a panic unwinds it.
func (f *frame) trace() []Call {
	var calls []Call
	for ; f != nil; f = f.caller {
		if f.code == nil || f.code.Name == "" {
			continue
		}
		var pos token.Pos
		if site := f.site(); site != nil {
			pos = site.Pos
		} else if f.operation != nil {
			pos = f.operation.Pos
		}
		if last := len(calls) - 1; last >= 0 && calls[last].Pos == pos && calls[last].Function == f.code.Name {
			calls[last].Times++
		} else {
			calls = append(calls, Call{f.code.Name, pos, 1})
		}
	}
	return calls
}

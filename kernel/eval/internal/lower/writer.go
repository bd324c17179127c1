package lower

import (
	"fmt"
	"reflect"
	"strings"

	"petz/kernel/eval/internal/run"
)

// An operand is a *register or a *literal.
type operand interface{ Type() reflect.Type }

// A register holds a value that the lowered function computes.
type register struct {
	typ         reflect.Type
	lasting     bool // it is used in several blocks, or has to keep a variable to itself for another reason
	interpreted bool // yaegi's statements use it, and not only operations
	block, last int  // the block, counting from 1, and the last statement that mention it
	variable    *variable
}

func (r *register) Type() reflect.Type { return r.typ }
func (r *register) String() string     { return r.variable.name }

// A literal is a value that is known already, which yaegi gets as a compiled symbol.
type literal struct {
	value reflect.Value
	name  string
}

func (l *literal) Type() reflect.Type { return l.value.Type() }
func (l *literal) String() string     { return l.name }

// A phrase is a piece of source whose registers have no names yet.
type phrase struct {
	format string
	parts  []any
}

func say(format string, parts ...any) phrase { return phrase{format, parts} }

func (p phrase) String() string { return fmt.Sprintf(p.format, p.parts...) }

// eachOperand visits the operands among parts.
func eachOperand(parts []any, visit func(operand)) {
	for _, part := range parts {
		switch part := part.(type) {
		case operand:
			visit(part)
		case phrase:
			eachOperand(part.parts, visit)
		}
	}
}

// commas joins parts.
func commas[T any](parts []T) phrase {
	joined := phrase{format: strings.TrimSuffix(strings.Repeat("%v, ", len(parts)), ", ")}
	for _, part := range parts {
		joined.parts = append(joined.parts, part)
	}
	return joined
}

// A statement is a line of source. It may let package run use some operands behind yaegi's back.
type statement struct {
	text   phrase
	shared []operand
	link   func() // tells package run where they are, once that is known
}

// A writer collects the statements of a function, and the symbols that they use.
type writer struct {
	statements []statement
	symbols    map[string]reflect.Value
	typeNames  map[reflect.Type]string
	zeros      map[reflect.Type]*register
	block      int
	blockStart int
}

func newWriter() writer {
	return writer{symbols: map[string]reflect.Value{}, typeNames: map[reflect.Type]string{}, zeros: map[reflect.Type]*register{}}
}

func (w *writer) write(format string, parts ...any) { w.add(statement{text: say(format, parts...)}) }

func (w *writer) add(s statement) {
	eachOperand(s.text.parts, func(o operand) {
		switch o := o.(type) {
		case *register:
			o.interpreted = true
		case *literal:
			if o.name == "" {
				o.name = fmt.Sprint("c", len(w.symbols))
				w.symbols[o.name] = o.value
			}
		}
	})
	s.eachRegister(func(r *register) {
		r.lasting = r.lasting || r.block != 0 && r.block != w.block
		r.block, r.last = w.block, len(w.statements)
	})
	w.statements = append(w.statements, s)
}

func (s statement) eachRegister(visit func(*register)) {
	each := func(o operand) {
		if r, ok := o.(*register); ok {
			visit(r)
		}
	}
	eachOperand(s.text.parts, each)
	for _, o := range s.shared {
		each(o)
	}
}

// perform writes an operation of package run.
func (w *writer) perform(o *run.Operation, results []*register, operands ...operand) {
	s := statement{text: say("Do(%v)", &literal{value: reflect.ValueOf(o)})}
	for _, in := range operands {
		s.shared = append(s.shared, w.plain(in))
	}
	inputs := s.shared
	for _, r := range results {
		s.shared = append(s.shared, r)
	}
	s.link = func() {
		for _, in := range inputs {
			o.In = append(o.In, locate(in))
		}
		for _, r := range results {
			o.Out = append(o.Out, run.Result{Variable: r.variable.index, Type: r.typ})
		}
	}
	w.add(s)
}

// plain gives a zero value as a literal, which an operation can take and yaegi cannot.
func (w *writer) plain(o operand) operand {
	if r, ok := o.(*register); ok && w.zeros[r.typ] == r {
		return &literal{value: reflect.Zero(r.typ)}
	}
	return o
}

func locate(o operand) run.Operand {
	if r, ok := o.(*register); ok {
		return run.Operand{Variable: r.variable.index}
	}
	return run.Operand{Constant: o.(*literal).value}
}

// keepAlive keeps r's variable from being reused before this point.
func (w *writer) keepAlive(r *register) { w.write("// %v", r) }

func (w *writer) beginBlock(label int) {
	w.block++
	w.write("L%v:", label)
	w.blockStart = len(w.statements)
}

// blockIsEmpty matters because yaegi cannot put two labels on one statement.
func (w *writer) blockIsEmpty() bool { return len(w.statements) == w.blockStart }

func (w *writer) typeName(t reflect.Type) string {
	name, ok := w.typeNames[t]
	if !ok {
		name = fmt.Sprint("T", len(w.typeNames))
		w.typeNames[t], w.symbols[name] = name, reflect.Zero(reflect.PointerTo(t))
	}
	return name
}

// zero gives a register that nothing assigns to. As a symbol, a nil pointer would be a type to yaegi.
func (w *writer) zero(t reflect.Type) *register {
	if w.zeros[t] == nil {
		w.zeros[t] = &register{typ: t, lasting: true}
	}
	return w.zeros[t]
}

func (w *writer) copyOf(value any, t reflect.Type) *register {
	r := &register{typ: t}
	w.write("%v = %v", r, value)
	return r
}

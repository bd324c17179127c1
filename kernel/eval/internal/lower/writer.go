package lower

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"petz/solverlib"
)

// A register is a local variable of the lowered function. yaegi allocates each variable
// at each call, so registers that live within one block share variables.
type register struct {
	typ         reflect.Type
	name        string
	lasting     bool // it keeps a variable to itself
	block, last int  // the block, counting from 1, and the last statement that mention it
}

func (r *register) String() string { return r.name }

// A symbol is the name of a compiled value.
type symbol struct {
	name string
	typ  reflect.Type
}

func (s symbol) String() string { return s.name }

// A phrase is a piece of source whose registers have no names yet.
type phrase struct {
	format string
	parts  []any
}

func say(format string, parts ...any) phrase { return phrase{format, parts} }

func (p phrase) String() string { return fmt.Sprintf(p.format, p.parts...) }

// A list is parts with commas between them.
type list []any

func (l list) String() string {
	texts := make([]string, len(l))
	for i, part := range l {
		texts[i] = fmt.Sprint(part)
	}
	return strings.Join(texts, ", ")
}

func eachRegister(part any, visit func(*register)) {
	switch part := part.(type) {
	case *register:
		visit(part)
	case phrase:
		eachRegister(list(part.parts), visit)
	case list:
		for _, inner := range part {
			eachRegister(inner, visit)
		}
	}
}

func typeOf(operand any) reflect.Type {
	if r, ok := operand.(*register); ok {
		return r.typ
	}
	return operand.(symbol).typ
}

// A writer collects the statements of a function, and the symbols that they use.
type writer struct {
	statements []phrase
	symbols    map[string]reflect.Value
	typeNames  map[reflect.Type]string
	zeros      map[reflect.Type]*register
	watch      []string
	block      int
	blockStart int
}

func newWriter() writer {
	return writer{symbols: map[string]reflect.Value{}, typeNames: map[reflect.Type]string{}, zeros: map[reflect.Type]*register{}}
}

func (w *writer) write(format string, parts ...any) {
	eachRegister(list(parts), func(r *register) {
		r.lasting = r.lasting || r.block != 0 && r.block != w.block
		r.block, r.last = w.block, len(w.statements)
	})
	w.statements = append(w.statements, say(format, parts...))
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

// symbol names v, which must not be a nil pointer: yaegi would take that for a type.
func (w *writer) symbol(v reflect.Value) symbol {
	s := symbol{fmt.Sprint("c", len(w.symbols)), v.Type()}
	w.symbols[s.name] = v
	return s
}

func (w *writer) typeName(t reflect.Type) string {
	name, ok := w.typeNames[t]
	if !ok {
		name = fmt.Sprint("T", len(w.typeNames))
		w.typeNames[t], w.symbols[name] = name, reflect.Zero(reflect.PointerTo(t))
	}
	return name
}

// zero gives a register that nothing assigns to.
func (w *writer) zero(t reflect.Type) *register {
	if w.zeros[t] == nil {
		w.zeros[t] = &register{typ: t, lasting: true}
	}
	return w.zeros[t]
}

func (w *writer) copyOf(operand any, t reflect.Type) *register {
	r := &register{typ: t}
	w.write("%v = %v", r, operand)
	return r
}

// watched gives one of the variables site, index and length, which package run reads after a panic.
func (w *writer) watched(name string) string {
	if !slices.Contains(w.watch, name) {
		w.watch = append(w.watch, name)
	}
	return name
}

// finish gives the source of the function.
func (w *writer) finish(parameters []*register, results []reflect.Type) string {
	var in, out list
	for i, r := range parameters {
		r.name, r.lasting = fmt.Sprint("p", i), true
		in = append(in, r.name+" "+w.typeName(r.typ))
	}
	for _, t := range results {
		out = append(out, w.typeName(t))
	}
	var text strings.Builder
	// The declarations are jumped over, since a call starts with zeroed variables anyway.
	fmt.Fprintf(&text, "func Main(%v) (%v) {\ngoto start\n", in, out)
	for i, t := range w.nameRegisters() {
		fmt.Fprintf(&text, "var r%d %s\n", i, w.typeName(t))
	}
	for _, name := range w.watch {
		fmt.Fprintf(&text, "var %s %s\n", name, w.typeName(reflect.TypeFor[int]()))
	}
	text.WriteString("start:\n")
	for _, name := range w.watch {
		fmt.Fprintf(&text, "Watch%s(%s)\n", strings.ToUpper(name[:1])+name[1:], name)
	}
	for _, statement := range w.statements[1:] { // nothing jumps to the first block
		fmt.Fprintln(&text, statement)
	}
	return text.String() + "}\n"
}

// nameRegisters gives each register a variable, and returns the types of the variables.
func (w *writer) nameRegisters() (variables []reflect.Type) {
	free := map[reflect.Type][]string{}
	for i, statement := range w.statements {
		eachRegister(statement, func(r *register) {
			switch names := free[r.typ]; {
			case r.name != "":
			case len(names) > 0 && !r.lasting:
				r.name, free[r.typ] = names[len(names)-1], names[:len(names)-1]
			default:
				if err := solverlib.CheckMemory("a value of type "+r.typ.String(), float64(r.typ.Size())); err != nil {
					panic(err)
				}
				r.name, variables = fmt.Sprint("r", len(variables)), append(variables, r.typ)
			}
		})
		eachRegister(statement, func(r *register) {
			if !r.lasting && r.last == i {
				r.last, free[r.typ] = -1, append(free[r.typ], r.name)
			}
		})
	}
	return variables
}

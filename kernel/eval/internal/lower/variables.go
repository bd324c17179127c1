package lower

import (
	"fmt"
	"reflect"
	"strings"

	"petz/kernel/eval/internal/run"
	"petz/solverlib"
)

// A variable is where registers are kept. yaegi allocates each of its variables at each
// call, so registers that live within one block take turns, and it does not even see those
// that only operations use.
type variable struct {
	typ    reflect.Type
	name   string // in the source, or "" if it is hidden from yaegi
	shared bool   // package run uses it
	index  int    // among the variables of package run's frame
}

// finish completes code. The register site tells the current run.Site, if there are any.
func (w *writer) finish(code *run.Code, parameters []*register, site *register) {
	var variables []*variable
	for _, r := range append([]*register{site}, parameters...) {
		if r != site || len(code.Sites) > 0 {
			r.variable, r.lasting = newVariable(r, len(variables)), true
			r.variable.shared, variables = true, append(variables, r.variable)
		}
	}
	variables = w.assignVariables(variables)

	var results []string
	for _, t := range code.Out {
		results = append(results, w.typeName(t))
	}
	var text strings.Builder
	// The declarations are jumped over, since a call starts with zeroed variables anyway.
	fmt.Fprintf(&text, "func Main() (%v) {\ngoto start\n", commas(results))
	for _, v := range variables {
		if v.name != "" {
			fmt.Fprintf(&text, "var %s %s\n", v.name, w.typeName(v.typ))
		} else {
			v.index = code.Hidden
			code.Hidden++
		}
	}
	text.WriteString("start:\n")
	for _, v := range variables {
		if v.name != "" && v.shared {
			v.index = code.Hidden + code.Shared
			code.Shared++
			text.WriteString(w.binding(v))
		}
	}
	for _, r := range parameters {
		code.Parameters = append(code.Parameters, r.variable.index)
	}
	for _, s := range w.statements[1:] { // nothing jumps to the first label
		if fmt.Fprintln(&text, s.text); s.link != nil {
			s.link()
		}
	}
	code.Source, code.Symbols = text.String()+"}\n", w.symbols
}

// binding gives the statement that shows v to package run. The shorter form costs a second variable of its type.
func (w *writer) binding(v *variable) string {
	if v.typ.Kind() == reflect.Interface || v.typ.Size() > 64 {
		return "Bind(&" + v.name + ")\n"
	}
	return w.typeName(v.typ) + "(" + v.name + ")\n"
}

// assignVariables gives each register a variable, and appends the new ones.
func (w *writer) assignVariables(variables []*variable) []*variable {
	free := map[reflect.Type][]*variable{}
	pool := func(r *register) reflect.Type {
		if r.interpreted {
			return r.typ
		}
		return nil // a hidden variable can hold a value of any type
	}
	for i, s := range w.statements {
		s.eachRegister(func(r *register) {
			switch spare := free[pool(r)]; {
			case r.variable != nil:
			case len(spare) > 0 && !r.lasting:
				r.variable, free[pool(r)] = spare[len(spare)-1], spare[:len(spare)-1]
			default:
				r.variable = newVariable(r, len(variables))
				variables = append(variables, r.variable)
			}
		})
		for _, o := range s.shared {
			if r, ok := o.(*register); ok {
				r.variable.shared = true
			}
		}
		s.eachRegister(func(r *register) {
			if !r.lasting && r.last == i {
				r.last, free[pool(r)] = -1, append(free[pool(r)], r.variable)
			}
		})
	}
	return variables
}

func newVariable(r *register, number int) *variable {
	if err := solverlib.CheckMemory("a value of this type", float64(r.typ.Size())); err != nil {
		panic(err)
	}
	v := &variable{typ: r.typ}
	if r.interpreted {
		v.name = fmt.Sprint("r", number)
	}
	return v
}

package lower

import (
	"go/types"
	"reflect"
	"unsafe"

	"petz/kernel/eval/internal/check"
	"petz/solverlib"
)

// slot gives the word that points to a variable of the notebook.
func (p *Program) slot(v *types.Var) *unsafe.Pointer {
	if p.variables[v] == nil {
		t := p.types.Of(v.Type())
		if err := solverlib.CheckMemory("a variable of this type", float64(t.Size())); err != nil {
			panic(err)
		}
		p.variables[v] = new(reflect.New(t).UnsafePointer())
		p.undo = append(p.undo, func() { delete(p.variables, v) })
	}
	return p.variables[v]
}

// address gives a pointer to a package-level variable. For one of the notebook it is
// addressable, and follows the variable when that is declared again.
func (p *Program) address(v *types.Var) reflect.Value {
	t := p.types.Of(v.Type())
	if !inNotebook(v) {
		return reflect.NewAt(t, p.compiled(v).Addr().UnsafePointer())
	}
	return reflect.NewAt(reflect.PointerTo(t), unsafe.Pointer(p.slot(v))).Elem()
}

// Variable gives a variable of the notebook.
func (p *Program) Variable(v *types.Var) reflect.Value { return p.address(v).Elem() }

// linkDeclarations gives the cell's steps the function that they call after each declaration of variables.
func (p *Program) linkDeclarations(cell *check.Cell, unit *Unit) {
	type move struct{ to, from *unsafe.Pointer }
	moves := make([][]move, len(cell.Declarations))
	for i, declaration := range cell.Declarations {
		for _, fresh := range declaration {
			moves[i] = append(moves[i], move{p.slot(fresh.Variable), p.slot(fresh.Storage)})
		}
	}
	p.Variable(cell.Declared).Set(reflect.ValueOf(func(i int) {
		for _, m := range moves[i] {
			*m.to = *m.from
		}
		unit.progress.Store(max(unit.progress.Load(), int64(i+1)))
	}))
}

// renewValues gives the values that interfaces already hold the methods that their types have gained.
func (p *Program) renewValues() {
	var variables []reflect.Value
	for v := range p.variables {
		variables = append(variables, p.Variable(v))
	}
	p.machine.RenewValues(variables)
}

package lower

import (
	"go/types"
	"reflect"
	"sync/atomic"
	"unsafe"

	"golang.org/x/tools/go/ssa"

	"petz/kernel/eval/internal/check"
	"petz/kernel/eval/internal/run"
	"petz/solverlib"
)

// A slot tells where a variable of the notebook is now. Declaring it again moves it.
type slot struct {
	address  unsafe.Pointer
	declared atomic.Bool
}

func (p *Program) slot(v *types.Var) *slot {
	if p.variables[v] == nil {
		t := p.types.Of(v.Type())
		if err := solverlib.CheckMemory("a variable of this type", float64(t.Size())); err != nil {
			panic(err)
		}
		p.variables[v] = &slot{address: reflect.New(t).UnsafePointer()}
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
	return reflect.NewAt(reflect.PointerTo(t), unsafe.Pointer(&p.slot(v).address)).Elem()
}

// Variable gives a variable of the notebook.
func (p *Program) Variable(v *types.Var) reflect.Value { return p.address(v).Elem() }

// linkDeclarations gives the cell's steps the function that they call after each declaration of variables.
func (p *Program) linkDeclarations(cell *check.Cell, unit *Unit) {
	type move struct{ to, from *slot }
	moves := make([][]move, len(cell.Declarations))
	for i, declaration := range cell.Declarations {
		for _, fresh := range declaration {
			moves[i] = append(moves[i], move{p.slot(fresh.Variable), p.slot(fresh.Storage)})
			if cell.Syntax.Package != nil { // a program may read a variable before it is initialised
				p.slot(fresh.Variable).declared.Store(true)
			}
		}
	}
	p.Variable(cell.Declared).Set(reflect.ValueOf(func(i int) {
		for _, m := range moves[i] {
			m.to.address = m.from.address
			m.to.declared.Store(true)
		}
		unit.progress.Store(max(unit.progress.Load(), int64(i+1)))
	}))
}

// checkDeclared writes a check ahead of an instruction that uses a variable whose declaration
// has yet to run. A function of the same cell may be called earlier, or the cell may fail before it.
func (f *function) checkDeclared(instr ssa.Instruction) {
	if f.isTopLevel() {
		return
	}
	for _, used := range instr.Operands(nil) {
		global, ok := (*used).(*ssa.Global)
		if !ok || !inNotebook(global.Object()) || f.checked[global] {
			continue
		}
		if s := f.slot(global.Object().(*types.Var)); !s.declared.Load() {
			f.reach(instr.Pos())
			f.operation(nil, run.Require(&s.declared, global.Name()+" has no value yet, since its declaration has not run"))
		}
		f.checked[global] = true
	}
}

func (f *function) isTopLevel() bool {
	root := f.fn
	for root.Parent() != nil {
		root = root.Parent()
	}
	return traceName(root) == TopLevel
}

// renewValues gives the values that interfaces already hold the methods that their types have gained, if it can.
func (p *Program) renewValues() bool {
	var variables []reflect.Value
	for v := range p.variables {
		variables = append(variables, p.Variable(v))
	}
	return p.machine.RenewValues(variables)
}

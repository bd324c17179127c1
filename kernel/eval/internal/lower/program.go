// Package lower translates checked cells to the small part of Go that yaegi gets right.
//
// go/ssa does the first half. It folds constants, makes conversions and the order of
// evaluation explicit, instantiates generics, and reduces all statements to some thirty
// kinds of instruction. This package writes each instruction as a simple statement on
// local variables. Labels and gotos are the only control flow, and types and constants are
// handed to yaegi ready-made, as compiled symbols. `for _, x := range xs { s += f(x) }` becomes
//
//	L1:
//		r4 = r2 + c1   // the next index
//		if r4 < r1 {
//		} else {
//			goto L3
//		}
//	L2:
//		r5 = 0         // where a panic would be
//		r6 = r0[r4]
//		Do(c2)         // r7 = f(r6)
//		r6 = r3 + r7
//		r3 = r6
//		r2 = r4
//		Do(c3)         // has the cell been stopped?
//		goto L1
//
// Whatever is more than arithmetic, a comparison or an access to memory is an operation of package run.
package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"sync/atomic"

	"petz/kernel/eval/internal/check"
	"petz/kernel/eval/internal/rtype"
	"petz/kernel/eval/internal/run"
)

// A Program is the functions and variables of a notebook.
type Program struct {
	fset      *token.FileSet
	library   *Library
	machine   *run.Machine
	types     *rtype.Table
	functions map[*types.Func]*run.Function
	generics  map[*types.Func]*generic
	variables map[*types.Var]*slot

	// The state of one call of Lower.
	queue    []func()
	undo     []func()
	refusal  *Refusal
	position token.Pos // the latest of the user's that has been reached
}

// NewProgram returns an empty program for machine to run.
func NewProgram(fset *token.FileSet, library *Library, machine *run.Machine) *Program {
	p := &Program{
		fset: fset, library: library, machine: machine,
		functions: map[*types.Func]*run.Function{},
		generics:  map[*types.Func]*generic{},
		variables: map[*types.Var]*slot{},
	}
	p.types = rtype.NewTable(library, p.method)
	return p
}

// A Refusal is valid Go that cannot be run.
type Refusal struct {
	Pos    token.Pos
	Reason string
}

func (r *Refusal) Error() string { return r.Reason }

// A Unit is a lowered cell.
type Unit struct {
	Notes    []string // for the user, a sentence each
	steps    []func()
	progress atomic.Int64
}

// Run runs the cell. It has to be called through the machine.
func (u *Unit) Run() {
	for _, step := range u.steps {
		step()
	}
}

// Progress tells how many of the cell's declarations of variables have run.
func (u *Unit) Progress() int { return int(u.progress.Load()) }

// Lower defines the functions of a cell. After a refusal the cell has been discarded, and the program is as it was.
func (p *Program) Lower(cell *check.Cell) (*Unit, *Refusal) {
	p.refusal, p.undo, p.position = nil, nil, cell.Syntax.File.Pos(0)
	p.types.NumberLocalTypes(cell.Syntax.Funcs)
	unit := new(Unit)
	var definitions []func() // of functions that earlier cells may be calling
	define := func(f *run.Function, code *run.Code) {
		definitions = append(definitions, func() { f.Define(code) })
	}
	p.later(func() { p.types.Renew(cell.Reshaped) })
	p.later(func() { p.linkDeclarations(cell, unit) })
	for _, decl := range cell.Funcs {
		p.declare(decl, cell.Info, define)
	}
	for _, decl := range cell.Steps {
		p.later(func() {
			f := p.machine.NewFunction(reflect.TypeFor[func()]())
			f.Define(p.lowerDeclared(source{decl, cell.Info}, nil))
			unit.steps = append(unit.steps, f.Value().Interface().(func()))
		})
	}
	p.drain()
	if refusal := p.refusal; refusal != nil {
		for _, undo := range slices.Backward(p.undo) {
			undo()
		}
		cell.Discard()
		p.later(func() { p.types.Renew(cell.Reshaped) })
		p.drain()
		p.Release(cell, nil)
		return nil, refusal
	}
	for _, definition := range definitions {
		definition()
	}
	if len(cell.Reshaped) > 0 && !p.renewValues() {
		unit.Notes = append(unit.Notes, fmt.Sprintf("a goroutine is still running, so values of %s that are already inside interfaces keep their "+
			"earlier methods. As map keys, and to errors.Is and errors.As, they do not match new values: make them again.", cell.Reshaped[0].Obj().Name()))
	}
	p.undo = nil
	return unit, nil
}

// declare arranges for a function of the cell to be lowered, or for a generic one's instances.
func (p *Program) declare(decl *ast.FuncDecl, info *types.Info, define func(*run.Function, *run.Code)) {
	obj, src := info.Defs[decl.Name].(*types.Func), source{decl, info}
	if !isGeneric(obj) {
		p.later(func() { define(p.function(obj), p.lowerDeclared(src, nil)) })
		return
	}
	g := p.generic(obj)
	before := g.source
	g.source, p.undo = src, append(p.undo, func() { g.source = before })
	for _, made := range g.instances {
		p.later(func() { define(made.function, p.lowerDeclared(src, made.arguments)) })
	}
}

func (p *Program) later(job func()) { p.queue = append(p.queue, job) }

// drain does the jobs, which add more as they meet new instances and wrappers. A job refuses by panicking.
func (p *Program) drain() {
	for len(p.queue) > 0 {
		job := p.queue[0]
		p.queue = p.queue[1:]
		func() {
			defer func() {
				if reason := recover(); reason != nil && p.refusal == nil {
					p.refusal = &Refusal{p.position, fmt.Sprint(reason)}
				}
			}()
			job()
		}()
	}
	p.queue = nil
}

func (p *Program) function(obj *types.Func) *run.Function {
	t := p.functionType(obj.Signature()) // first, since making a receiver's type comes back here
	f := p.functions[obj]
	if f == nil {
		f = p.machine.NewFunction(t)
		p.functions[obj] = f
		p.undo = append(p.undo, func() { delete(p.functions, obj) })
	}
	return f
}

// functionType is the type of a function, or of a method with its receiver first.
func (p *Program) functionType(sig *types.Signature) reflect.Type {
	if sig.Recv() == nil {
		return p.types.Of(sig)
	}
	return withFirst(p.types.Of(sig.Recv().Type()), p.types.Of(types.NewSignatureType(nil, nil, nil, sig.Params(), sig.Results(), sig.Variadic())))
}

func withFirst(first, fn reflect.Type) reflect.Type {
	return reflect.FuncOf(slices.AppendSeq([]reflect.Type{first}, fn.Ins()), slices.Collect(fn.Outs()), fn.IsVariadic())
}

func inNotebook(obj types.Object) bool {
	return obj.Pkg() != nil && obj.Pkg().Path() == rtype.NotebookPath
}

// Release forgets the scratch variables of a cell that has run, and the objects that it has
// replaced. Code that uses them keeps them alive by itself, but a generic may yet be instantiated.
func (p *Program) Release(cell *check.Cell, replaced []types.Object) {
	for _, v := range cell.Scratch {
		delete(p.variables, v)
	}
	for _, obj := range replaced {
		if p.usedByGeneric(obj) {
			continue
		}
		switch obj := obj.(type) {
		case *types.Var:
			delete(p.variables, obj)
		case *types.Func:
			if obj.Signature().Recv() == nil {
				delete(p.functions, obj)
				delete(p.generics, obj)
			}
		}
	}
}

// Types lists the types that the program holds on to.
func (p *Program) Types() []types.Type {
	all := p.types.Types()
	for obj := range p.functions {
		all = append(all, obj.Type())
	}
	for _, g := range p.generics {
		for _, made := range g.instances {
			all = append(all, made.arguments...)
		}
		if g.decl != nil {
			for _, tv := range g.info.Types {
				all = append(all, tv.Type)
			}
		}
	}
	return all
}

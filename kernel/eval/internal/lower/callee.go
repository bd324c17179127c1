package lower

import (
	"fmt"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"petz/kernel/eval/internal/check"
	"petz/kernel/eval/internal/rtype"
	"petz/kernel/eval/internal/run"
)

// A generic is a generic function or method, with the instances that cells have used.
type generic struct {
	source
	instances []instance
}

type instance struct {
	arguments []types.Type
	function  *run.Function
}

func isGeneric(fn *types.Func) bool {
	return fn.Signature().TypeParams().Len()+fn.Signature().RecvTypeParams().Len() > 0
}

func (p *Program) generic(fn *types.Func) *generic {
	g := p.generics[fn]
	if g == nil {
		g = &generic{}
		if !inNotebook(fn) {
			g.source = p.library.sourceOf(fn)
		}
		p.generics[fn] = g
	}
	return g
}

func (p *Program) usedByGeneric(obj types.Object) bool {
	for fn, g := range p.generics {
		if fn != obj && inNotebook(fn) && g.decl != nil && g.packageLevelUses()[obj] {
			return true
		}
	}
	return false
}

// maxInstances stops generics that, having been redefined, instantiate each other without end.
const maxInstances = 500

func (p *Program) instance(fn *types.Func, arguments []types.Type, t reflect.Type) *run.Function {
	g := p.generic(fn)
	for _, made := range g.instances {
		if slices.EqualFunc(made.arguments, arguments, types.Identical) {
			return made.function
		}
	}
	if len(p.undo) > maxInstances && len(g.instances) > maxInstances {
		panic(fmt.Errorf("%s is instantiated without end", fn.Name()))
	}
	f, count := p.machine.NewFunction(t), len(g.instances)
	g.instances = append(g.instances, instance{arguments, f})
	p.undo = append(p.undo, func() { g.instances = g.instances[:count] })
	p.later(func() { f.Define(p.lowerDeclared(g.source, arguments)) })
	return f
}

// callee gives the function value of fn, and the Function behind it unless it is compiled.
func (p *Program) callee(fn *ssa.Function) (reflect.Value, *run.Function) {
	t := p.functionType(fn.Signature)
	obj, _ := fn.Object().(*types.Func)
	if fn.Parent() == nil && obj != nil && !isWrapper(fn) {
		return p.declared(obj, fn.TypeArgs(), t)
	}
	f := p.machine.NewFunction(t)
	p.later(func() { f.Define(p.lowerFunction(fn)) })
	return f.Value(), f
}

// isWrapper recognises what ssa makes for method values, method expressions and promoted methods.
func isWrapper(fn *ssa.Function) bool { return fn.Syntax() == nil && fn.Blocks != nil }

// declared gives a function or method that is declared in a cell or in the library, as a value of type t.
func (p *Program) declared(obj *types.Func, arguments []types.Type, t reflect.Type) (reflect.Value, *run.Function) {
	isMethod := obj.Signature().Recv() != nil
	if isMethod {
		arguments = slices.Collect(check.Receiver(obj).TypeArgs().Types())
	}
	var f *run.Function
	switch {
	case isMethod && !inNotebook(obj):
		return p.compiledMethod(obj, t), nil
	case len(arguments) > 0:
		if fast := fastInstance(obj, t); fast.IsValid() {
			return fast, nil
		}
		f = p.instance(obj.Origin(), arguments, t)
	case inNotebook(obj):
		f = p.function(obj)
	default:
		return rtype.Retype(p.compiled(obj), t), nil
	}
	return rtype.Retype(f.Value(), t), f
}

// method gives a member of a method set as a function that takes the selection's receiver first.
func (p *Program) method(selection *types.Selection) reflect.Value {
	obj := selection.Obj().(*types.Func)
	if len(selection.Index()) == 1 {
		v, interpreted := p.declared(obj, nil, p.functionType(obj.Signature()))
		if isPointer(selection.Recv()) == isPointer(obj.Signature().Recv().Type()) {
			return v
		}
		if interpreted != nil {
			return interpreted.ThroughPointer(withFirst(p.types.Of(selection.Recv()), p.types.Of(obj.Type())), obj.Name())
		}
	}
	v, _ := p.callee(p.newSSA().MethodValue(selection))
	return v
}

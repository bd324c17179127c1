package check

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"petz/kernel/eval/internal/rtype"
)

// A late method is one for a type of an earlier cell. The checker finds no declaration
// of the type to attach it to, so this file does that, in a way that can be undone.

func receiverName(fn *ast.FuncDecl) string {
	if fn.Recv == nil || len(fn.Recv.List) == 0 {
		return ""
	}
	for t := fn.Recv.List[0].Type; ; {
		switch e := t.(type) {
		case *ast.Ident:
			return e.Name
		case *ast.StarExpr:
			t = e.X
		case *ast.ParenExpr:
			t = e.X
		case *ast.IndexExpr:
			t = e.X
		case *ast.IndexListExpr:
			t = e.X
		default:
			return ""
		}
	}
}

func isMethod(obj types.Object) bool {
	fn, ok := obj.(*types.Func)
	return ok && fn.Signature().Recv() != nil
}

// Receiver gives the named type that a method belongs to, or nil if its receiver is invalid.
func Receiver(method *types.Func) *types.Named {
	t := types.Unalias(method.Signature().Recv().Type())
	if pointer, ok := t.(*types.Pointer); ok {
		t = types.Unalias(pointer.Elem())
	}
	named, _ := t.(*types.Named)
	return named
}

func (c *Cell) findLateMethods() {
	for _, fn := range c.Syntax.Funcs {
		name := receiverName(fn)
		if name != "" && !slices.ContainsFunc(c.lifted, func(d *declaration) bool { return slices.Contains(d.names, name) }) {
			c.late = append(c.late, fn)
		}
	}
}

func (c *Cell) attachMethods() {
	attached := map[string]bool{}
	for _, decl := range c.Syntax.Funcs {
		method, _ := c.Info.Defs[decl.Name].(*types.Func)
		if method == nil || method.Name() == "_" || method.Signature().Recv() == nil {
			continue
		}
		t := Receiver(method)
		if t == nil || t.Obj().Pkg() != c.nb.pkg || c.Scope.Lookup(t.Obj().Name()) == t.Obj() {
			continue
		}
		full := t.Obj().Name() + "." + method.Name()
		fields, _ := t.Underlying().(*types.Struct)
		switch {
		case attached[full]:
			c.errorAt(decl.Name, fmt.Sprintf("method %s already declared in this cell", full))
		case fields != nil && slices.ContainsFunc(slices.Collect(fields.Fields()), func(f *types.Var) bool { return f.Name() == method.Name() }):
			c.errorAt(decl.Name, "field and method with the same name "+method.Name())
		default:
			c.attach(t.Origin(), decl, method)
		}
		attached[full] = true
	}
}

func (c *Cell) attach(t *types.Named, decl *ast.FuncDecl, method *types.Func) {
	before := slices.Collect(t.Methods())
	methods := slices.Clone(before)
	switch i := slices.IndexFunc(methods, func(m *types.Func) bool { return m.Name() == method.Name() }); {
	case i < 0:
		if promoted, _, _ := types.LookupFieldOrMethod(t, true, method.Pkg(), method.Name()); isMethod(promoted) {
			c.replacedMethods = append(c.replacedMethods, promoted)
		}
		methods = append(methods, method)
	case !sameSignature(methods[i], method):
		c.replacedMethods, methods[i] = append(c.replacedMethods, methods[i]), method
	default:
		c.redefine(methods[i], decl)
		return
	}
	c.nb.setMethods(t, methods)
	c.undo = append(c.undo, func() { c.nb.setMethods(t, before) })
	if !slices.Contains(c.Reshaped, t) {
		c.Reshaped = append(c.Reshaped, t)
	}
}

// redefine makes old the object of decl, with the parameters that its body refers to.
func (c *Cell) redefine(old *types.Func, decl *ast.FuncDecl) {
	fresh, saved := c.Info.Defs[decl.Name].(*types.Func), *old
	*old = *fresh
	c.identity[fresh], c.Info.Defs[decl.Name] = old, old
	c.undo = append(c.undo, func() { *old = saved })
}

func sameSignature(a, b *types.Func) bool {
	p, q := a.Signature(), b.Signature()
	if p.Recv() == nil {
		return types.Identical(p, q)
	}
	_, pointerP := types.Unalias(p.Recv().Type()).(*types.Pointer)
	_, pointerQ := types.Unalias(q.Recv().Type()).(*types.Pointer)
	return pointerP == pointerQ && types.Identical(withReceiverParameters(p), withReceiverParameters(q))
}

// withReceiverParameters makes the type parameters of a method's receiver those of the
// function, because Identical matches up only the latter.
func withReceiverParameters(method *types.Signature) *types.Signature {
	function := *method
	*private[*types.TypeParamList](&function, "tparams") = method.RecvTypeParams()
	return &function
}

func (nb *Notebook) setMethods(t *types.Named, methods []*types.Func) {
	*private[[]*types.Func](t, "methods") = methods
	if t.TypeParams().Len() == 0 {
		return
	}
	// Each instance has its own copy of the methods, made on demand.
	roots := nb.retained()
	for _, obj := range nb.names {
		roots = append(roots, obj.Type())
	}
	for _, instance := range namedWithin(roots) {
		if instance != t && instance.Origin() == t {
			const hasMethods = 1 << 2
			*private[[]*types.Func](instance, "methods") = nil
			*private[uint32](instance, "state_") &^= hasMethods
			*private[int](instance, "inst", "expandedMethods") = 0
			*private[*types.Context](instance, "inst", "ctxt") = types.NewContext()
		}
	}
}

// namedWithin lists the named types that can be reached from roots without making new instances.
func namedWithin(roots []types.Type) (found []*types.Named) {
	seen := map[types.Type]bool{nil: true}
	for len(roots) > 0 {
		t := roots[len(roots)-1]
		if roots = roots[:len(roots)-1]; seen[t] {
			continue
		}
		seen[t] = true
		switch t := t.(type) {
		case *types.Alias:
			roots = append(roots, t.Rhs())
		case *types.Named:
			found = append(found, t)
			roots = append(slices.AppendSeq(roots, t.TypeArgs().Types()), t.Origin(), *private[types.Type](t, "underlying"), *private[types.Type](t, "fromRHS"))
			for _, m := range *private[[]*types.Func](t, "methods") {
				if m != nil {
					roots = append(roots, m.Type())
				}
			}
		case *types.Signature:
			if roots = append(roots, t.Params(), t.Results()); t.Recv() != nil {
				roots = append(roots, t.Recv().Type())
			}
		default:
			roots = append(roots, rtype.Parts(t)...)
		}
	}
	return found
}

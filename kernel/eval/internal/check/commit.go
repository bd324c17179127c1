package check

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"petz/kernel/eval/internal/rtype"
)

// Discard undoes what checking the cell has done to the notebook.
func (c *Cell) Discard() {
	for _, undo := range slices.Backward(c.undo) {
		undo()
	}
	c.undo = nil
}

// Commit gives the notebook the cell's names, but of its Declarations only the first
// ones, which have run. It returns notes on what the cell has declared again,
// and the objects that no later cell can reach.
func (c *Cell) Commit(progress int) (notes []string, unreachable []types.Object) {
	nb, bound := c.nb, map[string]bool{}
	bind := func(obj types.Object) {
		if identity := c.identity[obj]; identity != nil {
			obj = identity
		}
		if old := nb.names[obj.Name()]; old != nil && old != obj {
			nb.retired = append(nb.retired, old)
			delete(nb.origins, old)
			delete(nb.uses, old)
		}
		nb.names[obj.Name()], bound[obj.Name()] = obj, true
	}
	for _, obj := range c.imports {
		bind(obj)
	}
	for _, scope := range []*types.Scope{c.Scope, c.variables} {
		for _, name := range scope.Names() {
			if _, isVariable := scope.Lookup(name).(*types.Var); !isVariable {
				bind(scope.Lookup(name))
			}
		}
	}
	for i, declaration := range c.Declarations {
		for _, v := range declaration {
			if nb.unset[v.Variable.Name()] = v.Variable; i < progress {
				bind(v.Variable)
				delete(nb.uses, v.Variable)
				delete(nb.unset, v.Variable.Name())
			}
		}
	}
	for _, d := range c.lifted {
		nb.remember(d)
	}
	c.rememberUses()
	c.undo = nil
	var replaced []types.Object
	for _, old := range nb.retired {
		if bound[old.Name()] && nb.names[old.Name()] != old && !slices.Contains(replaced, old) {
			replaced = append(replaced, old)
		}
	}
	return nb.notes(append(replaced, c.replacedMethods...)), nb.sweep()
}

// sweep takes from the retired objects those that have their names back, and those without users, which it returns.
func (nb *Notebook) sweep() (unreachable []types.Object) {
	nb.retired = slices.DeleteFunc(nb.retired, func(old types.Object) bool {
		if nb.names[old.Name()] == old {
			return true
		}
		for _, used := range nb.uses {
			if slices.Contains(used, old) {
				return false
			}
		}
		unreachable = append(unreachable, old)
		return true
	})
	return unreachable
}

// rememberUses records which of the notebook's names each function refers to, and each
// variable that is declared with function literals.
func (c *Cell) rememberUses() {
	record := func(user types.Object, bodies ...ast.Node) {
		var used []types.Object
		note := func(id *ast.Ident) {
			obj := c.Info.Uses[id]
			if fn, ok := obj.(*types.Func); ok {
				obj = fn.Origin()
			}
			if obj != nil && (c.nb.names[id.Name] == obj || isMethod(obj)) && !slices.Contains(used, obj) {
				used = append(used, obj)
			}
		}
		for _, body := range bodies {
			eachIdent(body, note)
		}
		c.nb.uses[user] = used
	}
	for _, decl := range c.Funcs {
		record(c.Info.Defs[decl.Name], decl)
	}
	for v, literals := range c.literals {
		if c.nb.names[v.Name()] == v && len(literals) > 0 {
			record(v, literals...)
		}
	}
}

// notes tells, in a sentence each, who goes on using the objects that a commit has replaced.
func (nb *Notebook) notes(replaced []types.Object) (notes []string) {
	for _, old := range replaced {
		change := describeChange(old, nb.names[old.Name()])
		if change == "" {
			continue
		}
		var users []string
		for user, used := range nb.uses {
			if name := nb.userName(user); name != "" && slices.Contains(used, old) {
				users = append(users, name)
			}
		}
		if _, isType := old.(*types.TypeName); isType {
			for name, obj := range nb.names {
				if !slices.Contains(users, name) && rtype.Involves(obj.Type(), func(t *types.Named) bool { return t.Obj() == old }) {
					users = append(users, name)
				}
			}
		}
		slices.Sort(users)
		if len(users) > 6 {
			users = append(users[:5], fmt.Sprintf("%d more", len(users)-5))
		}
		if len(users) > 0 {
			notes = append(notes, fmt.Sprintf("%s %s. The earlier %[1]s stays in use by these until you declare them again: %[3]s.",
				old.Name(), change, strings.Join(users, ", ")))
		}
	}
	return notes
}

// userName spells a function, or gives "" for a method of a type that has been replaced.
func (nb *Notebook) userName(user types.Object) string {
	if !isMethod(user) {
		return user.Name()
	}
	fn := user.(*types.Func)
	if t := Receiver(fn); nb.names[t.Obj().Name()] == t.Obj() && slices.Contains(slices.Collect(t.Origin().Methods()), fn) {
		return t.Obj().Name() + "." + fn.Name()
	}
	delete(nb.uses, user)
	return ""
}

func describeChange(old, current types.Object) string {
	switch old := old.(type) {
	case *types.PkgName:
		return ""
	case *types.Const:
		if now, ok := current.(*types.Const); ok {
			if types.Identical(old.Type(), now.Type()) && constant.Compare(old.Val(), token.EQL, now.Val()) {
				return ""
			}
			return "has a new value"
		}
	case *types.Func:
		if _, ok := current.(*types.Func); ok && !isMethod(old) {
			return "has a new signature"
		}
	case *types.Var:
		if _, ok := current.(*types.Var); ok {
			return "has a new type"
		}
	}
	return "has a new definition"
}

// Outdated explains, by position, the errors on lines that mention something whose type has been declared again since.
func (c *Cell) Outdated() map[token.Pos]string {
	hints := map[token.Pos]string{}
	for _, id := range slices.SortedFunc(maps.Keys(c.Info.Uses), func(a, b *ast.Ident) int { return int(b.Pos() - a.Pos()) }) {
		if obj := c.Info.Uses[id]; c.nb.names[id.Name] == obj {
			rtype.Involves(obj.Type(), func(t *types.Named) bool {
				name := t.Obj().Name()
				now := cmp.Or(c.Scope.Lookup(name), c.nb.names[name])
				if _, isType := now.(*types.TypeName); !isType || now == t.Obj() {
					return false
				}
				for _, err := range c.Errors {
					if c.nb.fset.Position(err.Pos).Line == c.nb.fset.Position(id.Pos()).Line {
						hints[err.Pos] = fmt.Sprintf("%s was declared with an earlier definition of %s: declare %[1]s again to use the new one", id.Name, name)
					}
				}
				return true
			})
		}
	}
	return hints
}

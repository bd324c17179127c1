package check

import (
	"go/ast"
	"go/types"
	"slices"
)

// A declaration is a const or type declaration at the package level. Running its cell
// again keeps the objects that it declared if they would come out the same, so that
// older variables and functions go on fitting the type.
type declaration struct {
	syntax  *ast.GenDecl // until it is committed
	text    string
	names   []string
	methods []string                // declared with it, as "Type.Method"
	needs   map[string]types.Object // what the other names in it meant; nil for Go's own
}

func (c *Cell) newDeclaration(decl *ast.GenDecl) *declaration {
	file := c.Syntax.File
	d := &declaration{syntax: decl, text: c.Syntax.Source[file.Offset(decl.Pos()):file.Offset(decl.End())]}
	for _, id := range declaredBy(&ast.DeclStmt{Decl: decl}) {
		if id.Name != "_" {
			d.names = append(d.names, id.Name)
		}
	}
	for _, fn := range c.Syntax.Funcs {
		if receiver := receiverName(fn); slices.Contains(d.names, receiver) {
			d.methods = append(d.methods, receiver+"."+fn.Name.Name)
		}
	}
	return d
}

// dropUnchanged removes from the cell the declarations that the notebook already has.
func (c *Cell) dropUnchanged() {
	changed := namesOfVariables(c.Syntax.Stmts)
	for _, fn := range c.Syntax.Funcs {
		changed[fn.Name.Name] = changed[fn.Name.Name] || fn.Recv == nil
	}
	for _, obj := range c.imports {
		changed[obj.Name()] = changed[obj.Name()] || !sameMeaning(obj, c.nb.Lookup(obj.Name()))
	}
	seen := map[string]bool{}
	for _, d := range c.lifted {
		for _, name := range d.names {
			changed[name], seen[name] = changed[name] || seen[name], true
		}
	}
	unchanged := slices.Clone(c.lifted)
	for before := -1; before != len(unchanged); {
		before = len(unchanged)
		unchanged = slices.DeleteFunc(unchanged, func(d *declaration) bool {
			if c.nb.has(d, changed) {
				return false
			}
			for _, name := range d.names {
				changed[name] = true
			}
			return true
		})
	}
	for _, d := range unchanged {
		old := c.nb.origins[c.nb.names[d.names[0]]]
		methods := old.methods
		old.methods = d.methods
		c.undo = append(c.undo, func() { old.methods = methods })
	}
	c.lifted = slices.DeleteFunc(c.lifted, func(d *declaration) bool { return slices.Contains(unchanged, d) })
}

// has tells whether the notebook's names come from a declaration just like d.
func (nb *Notebook) has(d *declaration, changed map[string]bool) bool {
	if len(d.names) == 0 {
		return false
	}
	old := nb.origins[nb.names[d.names[0]]]
	if old == nil || old.text != d.text {
		return false
	}
	for _, name := range d.names {
		if changed[name] || nb.origins[nb.names[name]] != old {
			return false
		}
	}
	for name, obj := range old.needs {
		if changed[name] || !sameMeaning(obj, nb.Lookup(name)) {
			return false
		}
	}
	// A method that was taken out of the cell must go, and only a new type can be without it.
	return !slices.ContainsFunc(old.methods, func(m string) bool { return !slices.Contains(d.methods, m) })
}

func sameMeaning(a, b types.Object) bool {
	p, isPackage := a.(*types.PkgName)
	q, alsoPackage := b.(*types.PkgName)
	return a == b || isPackage && alsoPackage && p.Imported() == q.Imported()
}

// remember records a declaration, once the notebook has all the names of its cell.
func (nb *Notebook) remember(d *declaration) {
	d.needs = map[string]types.Object{}
	var constants []types.Object
	for name := range freeNames(d.syntax) {
		d.needs[name] = nb.Lookup(name)
		if constant, ok := nb.names[name].(*types.Const); ok {
			constants = append(constants, constant)
		}
	}
	d.syntax = nil
	for _, name := range d.names {
		nb.origins[nb.names[name]] = d
		if len(constants) > 0 {
			nb.uses[nb.names[name]] = constants
		}
	}
}

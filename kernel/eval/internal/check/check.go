package check

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"petz/kernel/eval/internal/syntax"
)

// A Cell is a type-checked cell. It has to be committed or discarded before the next is checked.
type Cell struct {
	Syntax *syntax.Cell
	Info   *types.Info
	Scope  *types.Scope  // its own package-level names; its parents hold the notebook's
	Errors []types.Error // in order of position

	// These are set for a cell without errors.
	Funcs   []*ast.FuncDecl // the functions and methods that it declares
	Steps   []*ast.FuncDecl // the functions to call, in order, to run it
	Results []*types.Var    // where the steps leave the values of its last expression
	// The steps put the values of each declaration of variables in fresh ones, and then call Declared with its index.
	Declarations [][]Fresh
	Declared     *types.Var     // a func(int), for the next stage to set
	Scratch      []*types.Var   // all the variables that only the steps use
	Reshaped     []*types.Named // earlier types whose method sets it changes

	nb              *Notebook
	imports         []types.Object
	initialiser     *ast.FuncDecl // of the package-level variables
	statements      *ast.FuncDecl
	lifted          []*declaration // const and type declarations moved to the package level
	variables       *types.Scope   // what the statements declare, as functions see it
	identity        map[types.Object]types.Object
	literals        map[*types.Var][]ast.Node // the function literals that variables are declared with
	late            []*ast.FuncDecl
	replacedMethods []types.Object // by ones with another signature, or at a shallower depth
	undo            []func()
}

// A Fresh is a new variable that takes over the name of Variable, and its place in all
// functions. Pointers to an earlier variable of that name go on pointing to that one.
type Fresh struct{ Variable, Storage *types.Var }

// Check checks a cell that is to be run.
func (nb *Notebook) Check(cell *syntax.Cell) *Cell {
	mentioned := map[string]bool{}
	note := func(id *ast.Ident) { mentioned[id.Name] = true }
	for _, fn := range cell.Funcs {
		eachIdent(fn, note)
	}
	for _, stmt := range cell.Stmts {
		eachIdent(stmt, note)
	}
	c := nb.check(cell, mentioned, true)
	if len(c.Errors) == 0 {
		c.hoist()
	}
	return c
}

// Probe checks a cell, however broken, with all of the notebook's names in scope, and has no effect.
func (nb *Notebook) Probe(cell *syntax.Cell) *Cell {
	c := nb.check(cell, nb.allNames(), false)
	c.Discard()
	return c
}

func (nb *Notebook) check(cell *syntax.Cell, names map[string]bool, toRun bool) *Cell {
	c := &Cell{Syntax: cell, Scope: nb.pkg.Scope(), nb: nb, identity: map[types.Object]types.Object{}, Info: &types.Info{
		Types:      map[ast.Expr]types.TypeAndValue{},
		Instances:  map[*ast.Ident]types.Instance{},
		Defs:       map[*ast.Ident]types.Object{},
		Uses:       map[*ast.Ident]types.Object{},
		Implicits:  map[ast.Node]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
		Scopes:     map[ast.Node]*types.Scope{},
	}}
	// All cells are one *types.Package, or they could not reach each other's unexported
	// fields. Its scope starts afresh inside those of earlier cells, which it may shadow.
	imported := types.NewScope(nb.scopeOf(names), token.NoPos, token.NoPos, "imports")
	for _, spec := range cell.Imports {
		c.addImport(imported, spec)
	}
	c.variables = types.NewScope(imported, token.NoPos, token.NoPos, "variables")
	*c.Scope = *types.NewScope(c.variables, token.NoPos, token.NoPos, "cell")

	defer func() {
		if fault := recover(); fault != nil { // of the checker, which must not leave the notebook half changed
			c.Discard()
			panic(fault)
		}
	}()
	var checker *types.Checker
	checker = types.NewChecker(&types.Config{Error: func(err error) {
		if !c.excuse(err.(types.Error)) {
			c.Errors = append(c.Errors, c.reword(err.(types.Error)))
		} else if len(c.Errors) == 0 {
			// A checker that has seen an error hides some later ones, and skips the search for endless instantiation.
			*private[error](checker, "firstErr") = nil
		}
	}}, nb.fset, nb.pkg, c.Info)
	_ = checker.Files([]*ast.File{c.arrange(toRun)}) // the errors are in c
	slices.SortStableFunc(c.Errors, func(a, b types.Error) int { return cmp.Compare(a.Pos, b.Pos) })
	return c
}

// The checker takes the bodies of functions in order, once it knows all the signatures. Two
// functions that each hold an unused variable make it call back before and after the statements.
const (
	beforeStatements = "·before"
	afterStatements  = "·after"
)

// excuse tells whether err is no error in a notebook.
func (c *Cell) excuse(err types.Error) bool {
	switch name, unused := strings.CutPrefix(err.Msg, "declared and not used: "); {
	case name == beforeStatements:
		c.attachMethods()
		return true
	case name == afterStatements:
		c.publishVariables()
		return true
	case unused, strings.HasSuffix(err.Msg, " declared and not used") && !strings.HasPrefix(err.Msg, "label "):
		return true
	}
	last := c.Syntax.Last
	return last != nil && strings.HasSuffix(err.Msg, " is not used") && (err.Pos == last.Pos() || err.Pos == ast.Unparen(last).Pos())
}

// reword hides that the last expression is assigned.
func (c *Cell) reword(err types.Error) types.Error {
	if last := c.Syntax.Last; last != nil && err.Pos == last.Pos() {
		err.Msg = strings.Replace(err.Msg, " in assignment", "", 1)
	}
	return err
}

func (c *Cell) errorAt(node ast.Node, message string) {
	c.Errors = append(c.Errors, types.Error{Fset: c.nb.fset, Pos: node.Pos(), Msg: message})
}

func (c *Cell) addImport(scope *types.Scope, spec *ast.ImportSpec) {
	path, _ := strconv.Unquote(spec.Path.Value)
	pkg, err := c.nb.importer.Import(path)
	if err != nil {
		c.errorAt(spec.Path, err.Error())
		return
	}
	name := pkg.Name()
	if spec.Name != nil {
		name = spec.Name.Name
	}
	var objects []types.Object
	switch old, _ := c.nb.names[name].(*types.PkgName); {
	case name == "_":
	case name == ".":
		for _, member := range pkg.Scope().Names() {
			if token.IsExported(member) {
				objects = append(objects, pkg.Scope().Lookup(member))
			}
		}
	case old != nil && old.Imported() == pkg:
		objects = append(objects, old)
	default:
		objects = append(objects, types.NewPkgName(spec.Pos(), c.nb.pkg, name, pkg))
	}
	for _, obj := range objects {
		if other := scope.Insert(obj); other != nil && other != obj && other.String() != obj.String() {
			c.errorAt(spec, obj.Name()+" is imported twice in this cell: give one of the imports another name")
		}
	}
	c.imports = append(c.imports, objects...)
}

// private reaches a field of go/types, which has no interface for a package that changes.
func private[T any](pointer any, path ...string) *T {
	v := reflect.ValueOf(pointer)
	for _, name := range path {
		v = v.Elem().FieldByName(name)
	}
	return reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Convert(reflect.TypeFor[*T]()).Interface().(*T)
}

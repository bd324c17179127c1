package rtype

import (
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strconv"
	"strings"
)

// This file spells types as %T does.

func (tb *Table) nameOf(t *types.Named) string {
	text := t.Obj().Pkg().Name() + "." + t.Obj().Name()
	var lists []string
	if t.Obj().Parent() == nil && t.Obj().Pkg().Path() == NotebookPath { // how ssa makes the local types of an instance
		enclosing := tb.Enclosing
		tb.Enclosing = nil
		lists = tb.appendArguments(lists, enclosing)
		tb.Enclosing = enclosing
	}
	if lists = tb.appendArguments(lists, slices.Collect(t.TypeArgs().Types())); len(lists) > 0 {
		text += "[" + strings.Join(lists, ";") + "]"
	}
	return text
}

func (tb *Table) appendArguments(lists []string, arguments []types.Type) []string {
	if len(arguments) == 0 {
		return lists
	}
	texts := make([]string, len(arguments))
	for i, argument := range arguments {
		texts[i] = tb.argumentText(argument)
	}
	return append(lists, strings.Join(texts, ","))
}

// NumberLocalTypes counts the types that some functions declare, as the compiler
// does, to tell apart namesakes where they are type arguments.
func (tb *Table) NumberLocalTypes(functions []*ast.FuncDecl) {
	count := 0
	for _, fn := range functions {
		for n := range ast.Preorder(fn) {
			if spec, ok := n.(*ast.TypeSpec); ok && !spec.Assign.IsValid() {
				count++
				tb.localNumbers[spec.Name.Pos()] = count
			}
		}
	}
}

// argumentText spells a type argument, in which packages go by their whole paths.
func (tb *Table) argumentText(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if pkg := t.Obj().Pkg(); pkg != nil {
			text := pkg.Path() + strings.TrimPrefix(tb.of(t).String(), pkg.Name())
			if number := tb.localNumbers[t.Obj().Pos()]; number > 0 {
				text += "·" + strconv.Itoa(number)
			}
			return text
		}
	case *types.Pointer:
		return "*" + tb.argumentText(t.Elem())
	case *types.Slice:
		return "[]" + tb.argumentText(t.Elem())
	case *types.Map:
		return "map[" + tb.argumentText(t.Key()) + "]" + tb.argumentText(t.Elem())
	}
	return tb.of(t).String()
}

func (tb *Table) structText(t *types.Struct) string {
	fields := make([]string, t.NumFields())
	for i := range fields {
		f := t.Field(i)
		fields[i] = tb.of(f.Type()).String()
		base, _, _ := strings.Cut(strings.TrimPrefix(fields[i], "*"), "[")
		switch {
		case !f.Embedded():
			fields[i] = f.Name() + " " + fields[i]
		case base != fields[i] && "*"+base != fields[i], !strings.HasSuffix(base, "."+f.Name()):
			fields[i] = f.Name() + " = " + fields[i]
		}
		if tag := t.Tag(i); tag != "" {
			fields[i] += " " + strconv.Quote(tag)
		}
	}
	return "struct { " + strings.Join(fields, "; ") + " }"
}

func interfaceText(methods []method) string {
	list := make([]string, len(methods))
	for i, m := range methods {
		if list[i] = m.name + strings.TrimPrefix(m.signature.String(), "func"); !token.IsExported(m.name) {
			list[i] = path.Base(m.pkgPath) + "." + list[i]
		}
	}
	return "interface { " + strings.Join(list, "; ") + " }"
}

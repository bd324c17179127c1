package rtype

import (
	"go/types"
	"reflect"
	"slices"
)

// Renew replaces the types that involve one of changed, whose method sets a cell has altered.
// The runtime remembers for good which interfaces a type implements, so a type cannot
// change in place. The old and the new have one layout, and Current leads from one to the other.
func (tb *Table) Renew(changed []*types.Named) {
	if len(changed) == 0 {
		return
	}
	stale := map[reflect.Type]types.Type{}
	for _, t := range tb.known.Keys() {
		if Involves(t, func(n *types.Named) bool { return slices.Contains(changed, n) }) {
			stale[tb.known.At(t).(reflect.Type)] = t
			tb.known.Delete(t)
		}
	}
	renewed := map[reflect.Type]reflect.Type{}
	for old, t := range stale {
		renewed[old] = tb.Of(t)
	}
	for old, rt := range renewed {
		if rt != old {
			successors.Store(old, rt)
		}
	}
	anySuccessors.Store(true)
}

// Types lists the types made so far.
func (tb *Table) Types() []types.Type { return tb.known.Keys() }

// Involves tells whether t, its parts or their methods mention a type of the notebook that is wanted.
func Involves(t types.Type, wanted func(*types.Named) bool) bool {
	seen := map[*types.Named]bool{}
	var visit func(types.Type) bool
	visit = func(t types.Type) bool {
		named, ok := types.Unalias(t).(*types.Named)
		if !ok {
			return slices.ContainsFunc(Parts(t), visit)
		}
		parts := slices.Collect(named.TypeArgs().Types())
		if origin, pkg := named.Origin(), named.Obj().Pkg(); !seen[origin] && pkg != nil && pkg.Path() == NotebookPath {
			if seen[origin] = true; wanted(origin) {
				return true
			}
			parts = append(parts, origin.Underlying())
			for m := range origin.Methods() {
				parts = append(parts, m.Type())
			}
		}
		return slices.ContainsFunc(parts, visit)
	}
	return visit(t)
}

// Parts lists the types that an unnamed type is made of.
func Parts(t types.Type) (parts []types.Type) {
	switch t := types.Unalias(t).(type) {
	case *types.Map:
		return []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		return []types.Type{t.Elem()}
	case *types.Signature:
		return []types.Type{t.Params(), t.Results()}
	case *types.Tuple:
		for v := range t.Variables() {
			parts = append(parts, v.Type())
		}
	case *types.Struct:
		for f := range t.Fields() {
			parts = append(parts, f.Type())
		}
	case *types.Interface:
		for m := range t.Methods() {
			parts = append(parts, m.Type())
		}
	}
	return parts
}

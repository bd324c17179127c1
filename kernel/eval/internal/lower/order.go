package lower

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// The language leaves open whether `return n, next()` reads n before or after the call.
// ssa reads it before. The Go compiler makes all the calls of a statement first, and programs
// have come to rely on that, so this pass moves reading and arithmetic behind the calls.

// A span is the extent of an expression that stands directly in a statement.
type span struct {
	start, end token.Pos
	statement  ast.Node
}

func spansOf(fn *ssa.Function) (spans []span) {
	if fn.Syntax() == nil {
		return nil
	}
	ast.PreorderStack(fn.Syntax(), nil, func(n ast.Node, parents []ast.Node) bool {
		if _, isExpression := n.(ast.Expr); !isExpression || len(parents) == 0 {
			return true
		}
		if n.Pos().IsValid() {
			spans = append(spans, span{n.Pos(), n.End(), parents[len(parents)-1]})
		}
		return false
	})
	slices.SortFunc(spans, func(a, b span) int { return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end)) })
	return spans
}

func (p *plan) statementAt(pos token.Pos) ast.Node {
	after, _ := slices.BinarySearchFunc(p.spans, pos+1, func(s span, pos token.Pos) int { return cmp.Compare(s.start, pos) })
	if after == 0 || pos >= p.spans[after-1].end {
		return nil
	}
	return p.spans[after-1].statement
}

// inCompilerOrder gives the instructions of a block in the order in which to write them.
func (p *plan) inCompilerOrder(block *ssa.BasicBlock) (ordered []ssa.Instruction) {
	var statement ast.Node
	var queue []ssa.Instruction
	waiting := map[ssa.Instruction]bool{}
	parts := map[ssa.Value][]ssa.Instruction{} // the stores that build each composite literal
	var emit func(ssa.Instruction)
	emit = func(instr ssa.Instruction) {
		delete(waiting, instr)
		for _, needed := range p.needs(instr, parts) {
			if waiting[needed] {
				emit(needed)
			}
		}
		ordered = append(ordered, instr)
	}
	flush := func() {
		for _, instr := range queue {
			if waiting[instr] {
				emit(instr)
			}
		}
		queue = nil
	}
	for _, instr := range block.Instrs {
		if _, isStore := instr.(*ssa.Store); isStore && p.absorbed[instr] {
			continue
		}
		if pos := instr.Pos(); pos.IsValid() {
			if now := p.statementAt(pos); now != statement || now == nil {
				statement = now
				flush()
			}
		}
		value, isValue := instr.(ssa.Value)
		follows := slices.ContainsFunc(p.needs(instr, parts), func(needed ssa.Instruction) bool { return waiting[needed] })
		switch literal := literalBuiltBy(instr); {
		case literal != nil && statement != nil && p.statementAt(literal.Pos()) == statement:
			waiting[instr], queue, parts[literal] = true, append(queue, instr), append(parts[literal], instr)
		case !isValue || !instr.Pos().IsValid() && !canWait(instr):
			flush()
			emit(instr)
		case canWait(instr) && len(*value.Referrers()) > 0 && statement != nil && (instr.Pos().IsValid() || follows):
			waiting[instr], queue = true, append(queue, instr)
		default:
			emit(instr)
		}
	}
	return ordered
}

// needs lists the instructions whose values instr uses.
func (p *plan) needs(instr ssa.Instruction, parts map[ssa.Value][]ssa.Instruction) (needed []ssa.Instruction) {
	var values []ssa.Value
	if slice, ok := instr.(*ssa.Slice); ok {
		values = slices.Clone(p.elements[slice])
	}
	for _, operand := range instr.Operands(nil) {
		values = append(values, *operand)
	}
	for _, v := range values {
		if instr, ok := v.(ssa.Instruction); ok {
			needed = append(needed, instr)
		}
		if store, ok := instr.(*ssa.Store); (!ok || v == store.Val) && !isAddress(instr) {
			needed = append(needed, parts[variableOf(v)]...)
		}
	}
	return needed
}

func isTemporary(v *ssa.Alloc) bool {
	return v.Comment == "complit" || v.Comment == "slicelit" || v.Comment == "varargs"
}

func isAddress(node any) bool {
	switch node.(type) {
	case *ssa.FieldAddr, *ssa.IndexAddr:
		return true
	}
	return false
}

// variableOf follows the address of a field or an element back to that of the whole.
func variableOf(address ssa.Value) ssa.Value {
	for isAddress(address) {
		address = *address.(ssa.Instruction).Operands(nil)[0]
	}
	return address
}

func literalBuiltBy(instr ssa.Instruction) *ssa.Alloc {
	if store, ok := instr.(*ssa.Store); ok {
		if whole, ok := variableOf(store.Addr).(*ssa.Alloc); ok && isTemporary(whole) {
			return whole
		}
	}
	return nil
}

// canWait tells whether the compiler leaves instr until its value is needed.
func canWait(instr ssa.Instruction) bool {
	switch i := instr.(type) {
	case *ssa.UnOp:
		return i.Op != token.ARROW
	case *ssa.Slice:
		literal, _ := i.X.(*ssa.Alloc)
		return literal != nil && isTemporary(literal)
	case *ssa.Lookup:
		return !i.CommaOk
	case *ssa.MakeInterface:
		return !copiedEarly(i.X)
	case *ssa.BinOp, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index, *ssa.Extract,
		*ssa.Convert, *ssa.ChangeType, *ssa.ChangeInterface, *ssa.SliceToArrayPointer:
		return true
	}
	return false
}

// copiedEarly tells whether the compiler copies v as soon as it meets its conversion to an
// interface. It does so if it needs an address for that, and v is no field or element.
func copiedEarly(v ssa.Value) bool {
	if load, ok := v.(*ssa.UnOp); ok && load.Op == token.MUL {
		switch load.X.(type) {
		case *ssa.Alloc, *ssa.FreeVar, *ssa.Global:
		default:
			return false
		}
	}
	return !passedByValue(v.Type())
}

func passedByValue(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Info()&(types.IsBoolean|types.IsComplex) == 0 && t.Kind() != types.Int8 && t.Kind() != types.Uint8
	case *types.Struct:
		return t.NumFields() == 1 && passedByValue(t.Field(0).Type())
	case *types.Array:
		return t.Len() == 1 && passedByValue(t.Elem())
	}
	return true
}

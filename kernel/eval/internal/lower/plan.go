package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// A plan is what is decided about a function before any of it is written.
type plan struct {
	blocks []*ssa.BasicBlock // in reverse postorder, so that definitions come before uses
	rank   map[*ssa.BasicBlock]int
	spans  []span
	// An absorbed instruction is written as a part of the one that uses it.
	absorbed map[ssa.Instruction]bool
	// elements holds what ssa stores one by one in a new array, to slice it.
	elements map[*ssa.Slice][]ssa.Value
	// results are the variables that a function returns after it has recovered.
	results    []ssa.Value
	lastResult ssa.Instruction
}

func newPlan(fn *ssa.Function, touchesLarge func(ssa.Instruction) bool) plan {
	p := plan{rank: map[*ssa.BasicBlock]int{}, absorbed: map[ssa.Instruction]bool{}, elements: map[*ssa.Slice][]ssa.Value{}}
	p.spans = spansOf(fn)
	p.orderBlocks(fn.Blocks[0])
	slices.Reverse(p.blocks)
	for i, block := range p.blocks {
		p.rank[block] = i
		for j, instr := range block.Instrs[:len(block.Instrs)-1] {
			if !isAddress(instr) || !touchesLarge(instr) {
				p.absorb(instr, block.Instrs[j+1])
			}
		}
	}
	for _, block := range p.blocks {
		p.skipRangedArrays(block)
	}
	if fn.Recover != nil {
		for _, loaded := range fn.Recover.Instrs[len(fn.Recover.Instrs)-1].(*ssa.Return).Results {
			p.results = append(p.results, loaded.(*ssa.UnOp).X)
		}
		for _, instr := range fn.Blocks[0].Instrs {
			if v, ok := instr.(ssa.Value); ok && slices.Contains(p.results, v) {
				p.lastResult = instr
			}
		}
	}
	return p
}

// skipRangedArrays drops the x of `for i := range x` if only its length is
// needed and that is constant. Go does not evaluate it, and so does not panic.
func (p *plan) skipRangedArrays(block *ssa.BasicBlock) {
	skipped := map[ssa.Instruction]bool{}
	for _, instr := range slices.Backward(block.Instrs) {
		loop, ok := p.statementAt(instr.Pos()).(*ast.RangeStmt)
		if !ok || !canWait(instr) || instr.Pos() < loop.X.Pos() || loop.Value != nil || hasEffect(loop.X) {
			continue
		}
		if !slices.ContainsFunc(*instr.(ssa.Value).Referrers(), func(user ssa.Instruction) bool { return !skipped[user] }) {
			skipped[instr], p.absorbed[instr] = true, true
		}
	}
}

func hasEffect(x ast.Expr) bool {
	for n := range ast.Preorder(x) {
		_, calls := n.(*ast.CallExpr)
		if unary, ok := n.(*ast.UnaryExpr); calls || ok && unary.Op == token.ARROW {
			return true
		}
	}
	return false
}

func (p *plan) orderBlocks(block *ssa.BasicBlock) {
	if _, seen := p.rank[block]; !seen {
		p.rank[block] = 0
		for _, successor := range slices.Backward(block.Succs) {
			p.orderBlocks(successor)
		}
		p.blocks = append(p.blocks, block)
	}
}

func onlyUser(v ssa.Value) ssa.Instruction {
	if users := *v.Referrers(); len(users) == 1 {
		return users[0]
	}
	return nil
}

func (p *plan) absorb(instr, next ssa.Instruction) {
	switch i := instr.(type) {
	case *ssa.BinOp:
		if _, branches := next.(*ssa.If); branches && onlyUser(i) == next && comparesNatively(i) {
			p.absorbed[i] = true
		}
	case *ssa.IndexAddr, *ssa.FieldAddr:
		if address := i.(ssa.Value); onlyUser(address) == next && accesses(next, address) {
			p.absorbed[i] = true
		}
	case *ssa.Alloc:
		p.absorbed[i] = p.absorbed[i] || i.Comment == "makeslice"
	case *ssa.Slice:
		p.absorbElements(i)
	}
}

// accesses tells whether instr loads from address or stores to it.
func accesses(instr ssa.Instruction, address ssa.Value) bool {
	switch i := instr.(type) {
	case *ssa.UnOp:
		return i.Op == token.MUL
	case *ssa.Store:
		return i.Addr == address && i.Val != address
	}
	return false
}

// maxElements keeps a call within the number of arguments that reflect allows.
const maxElements = 50

func (p *plan) absorbElements(slice *ssa.Slice) {
	array, ok := slice.X.(*ssa.Alloc)
	if !ok || array.Comment != "varargs" && array.Comment != "slicelit" {
		return
	}
	length := array.Type().(*types.Pointer).Elem().(*types.Array).Len()
	if length > maxElements {
		return
	}
	elements, parts := make([]ssa.Value, length), []ssa.Instruction{array}
	for _, user := range *array.Referrers() {
		if address, ok := user.(*ssa.IndexAddr); ok {
			store, ok := onlyUser(address).(*ssa.Store)
			if !ok || !accesses(store, address) {
				return
			}
			elements[address.Index.(*ssa.Const).Int64()], parts = store.Val, append(parts, address, store)
		}
	}
	if slices.Contains(elements, nil) {
		return
	}
	if call, ok := onlyUser(slice).(*ssa.Call); ok && array.Comment == "varargs" && call.Call.Args[len(call.Call.Args)-1] == slice {
		parts = append(parts, slice)
	}
	p.elements[slice] = elements
	for _, part := range parts {
		p.absorbed[part] = true
	}
}

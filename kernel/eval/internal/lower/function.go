package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"petz/kernel/eval/internal/check"
	"petz/kernel/eval/internal/run"
)

// A function is the state of lowering one function.
type function struct {
	*Program
	writer
	fn   *ssa.Function
	code *run.Code
	plan plan

	values   map[ssa.Value][]*register // several for a tuple
	next     *ssa.BasicBlock           // the block that is written after the current one
	pos      token.Pos                 // of the current instruction, or the last that had one
	site     *register                 // holds the index of the current run.Site
	siteLine int                       // of the site that it is known to hold, or 0
	// exposed holds, for the current block, the pointers to structs that field has converted.
	exposed map[operand]*register
	checked map[*ssa.Global]bool // by checkDeclared, in the current block
}

func (p *Program) lowerDeclared(src source, arguments []types.Type) *run.Code {
	if src.decl.Body == nil {
		panic(fmt.Errorf("%s has no body", src.decl.Name.Name))
	}
	return p.lowerFunction(p.buildSSA(src, arguments))
}

func (p *Program) lowerFunction(fn *ssa.Function) *run.Code {
	p.types.Enclosing = fn.TypeArgs()
	t := p.functionType(fn.Signature)
	code := &run.Code{Name: traceName(fn), In: slices.Collect(t.Ins()), Out: slices.Collect(t.Outs()), Forwards: isWrapper(fn)}
	f := &function{Program: p, writer: newWriter(), fn: fn, code: code, plan: newPlan(fn, p.touchesLarge), values: map[ssa.Value][]*register{}}
	f.site = &register{typ: reflect.TypeFor[int](), lasting: true}
	var parameters []*register
	for _, v := range fn.FreeVars {
		parameters = append(parameters, f.result(v))
	}
	for _, v := range fn.Params {
		parameters = append(parameters, f.result(v))
	}
	for i, block := range f.plan.blocks {
		if f.next = nil; i+1 < len(f.plan.blocks) {
			f.next = f.plan.blocks[i+1]
		}
		f.lowerBlock(block)
	}
	f.finish(code, parameters, f.site)
	return code
}

// TopLevel is what traces call the statements of a cell.
const TopLevel = "·cell"

// traceName gives "" for code that the user did not write.
func traceName(fn *ssa.Function) string {
	if parent := fn.Parent(); parent != nil {
		name := traceName(parent)
		if _, literal := fn.Syntax().(*ast.FuncLit); literal && name != "" {
			return "a function literal"
		}
		return name
	}
	obj, _ := fn.Object().(*types.Func)
	switch {
	case obj == nil || isWrapper(fn) || !inNotebook(obj):
		return ""
	case obj.Name() == "_":
		return TopLevel
	case obj.Signature().Recv() != nil:
		return check.Receiver(obj).Obj().Name() + "." + obj.Name()
	}
	return obj.Name()
}

func (f *function) lowerBlock(block *ssa.BasicBlock) {
	f.beginBlock(block.Index)
	f.siteLine, f.exposed, f.checked = 0, map[operand]*register{}, map[*ssa.Global]bool{}
	for _, instr := range f.plan.inCompilerOrder(block) {
		if _, isPhi := instr.(*ssa.Phi); !isPhi {
			f.checkDeclared(instr)
		}
		if !f.plan.absorbed[instr] {
			f.reach(instr.Pos())
			if !f.accessLarge(instr) {
				f.lowerInstruction(instr)
			}
		}
		if instr == f.plan.lastResult {
			f.operation(nil, run.KeepResults, f.operands(f.plan.results...)...)
		}
	}
}

func (f *function) reach(pos token.Pos) {
	if pos.IsValid() {
		if f.pos = pos; f.code.Name != "" {
			f.position = pos
		}
	}
}

// mayPanic records the current line, ahead of a statement in which yaegi itself may panic.
func (f *function) mayPanic() {
	if line := f.fset.Position(f.pos).Line; line != f.siteLine || line == 0 {
		f.write("%v = %v", f.site, f.newSite())
	}
}

func (f *function) newSite() int {
	f.code.Sites, f.siteLine = append(f.code.Sites, run.Site{Pos: f.pos}), f.fset.Position(f.pos).Line
	return len(f.code.Sites) - 1
}

func (f *function) lowerInstruction(instr ssa.Instruction) {
	switch i := instr.(type) {
	case *ssa.Phi, *ssa.DebugRef:
	case *ssa.Extract:
		if len(*i.Referrers()) == 0 {
			return // and its type may be invalid
		}
		f.values[i] = []*register{f.coerce(f.values[i.Tuple][i.Index], i.Type())}
	case *ssa.Jump:
		f.edge(i.Block(), i.Block().Succs[0])
	case *ssa.If:
		f.branch(i)
	case *ssa.Return:
		if f.blockIsEmpty() {
			f.write("{}") // yaegi recurses without end if two jumps lead to a bare return
		}
		f.write("return %v", commas(f.operands(i.Results...)))
	case *ssa.Panic:
		f.lowerPanic(i)
	case *ssa.BinOp:
		f.binary(i)
	case *ssa.UnOp:
		f.unary(i)
	case *ssa.Convert, *ssa.ChangeType, *ssa.ChangeInterface, *ssa.MakeInterface, *ssa.SliceToArrayPointer:
		f.convert(i.(ssa.Value), *i.Operands(nil)[0])
	case *ssa.Alloc, *ssa.Store, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index:
		f.access(i)
	case ssa.CallInstruction:
		f.call(i)
	case *ssa.RunDefers:
		f.operation(nil, run.RunDeferred)
	default:
		f.delegate(i)
	}
}

func (f *function) branch(i *ssa.If) {
	if comparison, ok := i.Cond.(*ssa.BinOp); ok && f.plan.absorbed[comparison] {
		f.write("if %v {", f.comparison(comparison))
	} else {
		f.write("if %v {", f.variable(i.Cond))
	}
	f.edge(i.Block(), i.Block().Succs[0])
	f.write("} else {")
	f.edge(i.Block(), i.Block().Succs[1])
	f.write("}")
}

// edge sets the φ-nodes of a block, all at once, and goes there.
func (f *function) edge(from, to *ssa.BasicBlock) {
	which := slices.Index(to.Preds, from)
	var assignments [][2]operand
	for _, instr := range to.Instrs {
		phi, ok := instr.(*ssa.Phi)
		if !ok {
			break
		}
		value, target := f.operand(phi.Edges[which]), f.result(phi)
		target.lasting = true
		if slices.ContainsFunc(assignments, func(earlier [2]operand) bool { return earlier[0] == value }) {
			value = f.copyOf(value, target.typ)
		}
		if value != operand(target) {
			assignments = append(assignments, [2]operand{target, value})
		}
	}
	for _, assignment := range assignments {
		f.write("%v = %v", assignment[0], assignment[1])
	}
	if f.plan.rank[to] <= f.plan.rank[from] { // every loop has such an edge
		f.perform(&run.Operation{Pos: lastPosition(from), Polls: true}, nil)
	}
	if to != f.next || f.blockIsEmpty() {
		f.write("goto L%v", to.Index)
	}
}

func lastPosition(block *ssa.BasicBlock) token.Pos {
	for _, instr := range slices.Backward(block.Instrs) {
		if _, isPhi := instr.(*ssa.Phi); instr.Pos().IsValid() && !isPhi {
			return instr.Pos()
		}
	}
	return token.NoPos
}

// rangeErrors gives Go's words for the misuse of a loop over a function, which ssa reports as strings.
var rangeErrors = map[string]string{
	`"yield function called after range loop exit"`: "runtime error: range function continued iteration after function for loop body returned false",
	`"iterator call did not preserve panic"`:        "runtime error: range function recovered a loop body panic and did not resume panicking",
}

func (f *function) lowerPanic(i *ssa.Panic) {
	if boxed, ok := i.X.(*ssa.MakeInterface); ok && !i.Pos().IsValid() {
		if text, ok := boxed.X.(*ssa.Const); ok && rangeErrors[text.Value.ExactString()] != "" {
			f.operation(nil, run.Raise(rangeErrors[text.Value.ExactString()]))
			return
		}
	}
	f.operation(nil, run.Panic, f.operand(i.X))
}

package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"petz/kernel/eval/internal/run"
)

// A function is the state of lowering one function.
type function struct {
	*Program
	writer
	fn   *ssa.Function
	code *run.Code
	plan plan

	values map[ssa.Value][]*register // several for a tuple
	next   *ssa.BasicBlock           // the block that is written after the current one
	pos    token.Pos                 // of the current instruction, or the last that had one
	// exposed holds, for the current block, the pointers to structs that field has converted.
	exposed map[any]*register
	site    int // what the variable site is known to hold, or -1
}

func (p *Program) lowerDeclared(src source, arguments []types.Type) *run.Code {
	if src.decl.Body == nil {
		panic(fmt.Errorf("%s has no body", src.decl.Name.Name))
	}
	return p.lowerFunction(p.buildSSA(src, arguments))
}

func (p *Program) lowerFunction(fn *ssa.Function) *run.Code {
	code := &run.Code{Name: traceName(fn), Type: p.functionType(fn.Signature), Sites: []run.Site{{}}, Forwards: isWrapper(fn)}
	f := &function{Program: p, writer: newWriter(), fn: fn, code: code, plan: newPlan(fn), values: map[ssa.Value][]*register{}}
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
	code.Source, code.Symbols = f.finish(parameters, outs(code.Type)), f.symbols
	return code
}

func outs(fn reflect.Type) []reflect.Type { return slices.Collect(fn.Outs()) }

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
		return receiverOf(obj).Obj().Name() + "." + obj.Name()
	}
	return obj.Name()
}

func (f *function) lowerBlock(block *ssa.BasicBlock) {
	f.beginBlock(block.Index)
	f.site, f.exposed = -1, map[any]*register{}
	for _, instr := range f.plan.inCompilerOrder(block) {
		if !f.plan.absorbed[instr] {
			f.reach(instr.Pos())
			f.lowerInstruction(instr)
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

// mayPanic records the current line, ahead of a statement that needs it in a trace.
func (f *function) mayPanic(interpreted bool) {
	same := func(site run.Site) bool {
		return site.Interpreted == interpreted && site.Pos.IsValid() && f.fset.Position(site.Pos).Line == f.fset.Position(f.pos).Line
	}
	if f.site < 0 || !same(f.code.Sites[f.site]) {
		f.site = len(f.code.Sites)
		f.code.Sites = append(f.code.Sites, run.Site{Pos: f.pos, Interpreted: interpreted})
		f.write("%v = %v", f.watched("site"), f.site)
	}
}

func (f *function) poll() { f.write("Poll(%v)", f.watched("site")) }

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
		f.write("return %v", f.operands(i.Results...))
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
		f.mayPanic(false)
		f.write("%v()", f.symbol(reflect.ValueOf(run.RunDeferred)))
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
	site := f.site
	f.edge(i.Block(), i.Block().Succs[0])
	f.write("} else {")
	f.site = site
	f.edge(i.Block(), i.Block().Succs[1])
	f.write("}")
}

// edge sets the φ-nodes of a block, all at once, and goes there.
func (f *function) edge(from, to *ssa.BasicBlock) {
	which := slices.Index(to.Preds, from)
	var assignments [][2]any
	for _, instr := range to.Instrs {
		phi, ok := instr.(*ssa.Phi)
		if !ok {
			break
		}
		value, target := f.operand(phi.Edges[which]), f.result(phi)
		target.lasting = true
		if slices.ContainsFunc(assignments, func(earlier [2]any) bool { return earlier[0] == value }) {
			value = f.copyOf(value, target.typ)
		}
		if value != target {
			assignments = append(assignments, [2]any{target, value})
		}
	}
	for _, assignment := range assignments {
		f.write("%v = %v", assignment[0], assignment[1])
	}
	if f.plan.rank[to] <= f.plan.rank[from] { // every loop has such an edge
		if f.site < 0 && slices.ContainsFunc(from.Instrs, func(i ssa.Instruction) bool { return i.Pos().IsValid() }) {
			f.mayPanic(false)
		}
		f.poll()
	}
	if to != f.next || f.blockIsEmpty() {
		f.write("goto L%v", to.Index)
	}
}

// rangeErrors gives Go's words for the misuse of a loop over a function, which ssa reports as strings.
var rangeErrors = map[string]string{
	`"yield function called after range loop exit"`: "runtime error: range function continued iteration after function for loop body returned false",
	`"iterator call did not preserve panic"`:        "runtime error: range function recovered a loop body panic and did not resume panicking",
}

func (f *function) lowerPanic(i *ssa.Panic) {
	f.mayPanic(false)
	if boxed, ok := i.X.(*ssa.MakeInterface); ok && !i.Pos().IsValid() {
		if text, ok := boxed.X.(*ssa.Const); ok && rangeErrors[text.Value.ExactString()] != "" {
			f.write("%v(%v)", f.symbol(reflect.ValueOf(run.Raise)), f.symbol(reflect.ValueOf(rangeErrors[text.Value.ExactString()])))
			return
		}
	}
	f.write("%v(%v)", f.symbol(reflect.ValueOf(run.Panic)), f.operand(i.X))
}

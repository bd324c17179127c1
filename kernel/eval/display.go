package eval

import (
	"go/ast"
	"go/types"
	"reflect"
	"strings"

	"petz/dsl/host"
	"petz/kernel/cell"
	"petz/kernel/eval/internal/check"
	"petz/kernel/eval/internal/run"
)

// lastExpression is where a cell leaves what it shows.
type lastExpression struct {
	variables []reflect.Value
	isCall    bool
}

func (s *Session) lastExpression(checked *check.Cell) lastExpression {
	last, results := lastExpression{isCall: lastCall(checked) != nil}, checked.Results
	switch {
	case checked.Syntax.Quiet:
		results = nil
	case returnsOnlyACount(checked):
		results = results[1:]
	}
	for _, v := range results {
		last.variables = append(last.variables, s.program.Variable(v))
	}
	return last
}

func lastCall(checked *check.Cell) *ast.CallExpr {
	call, _ := ast.Unparen(checked.Syntax.Last).(*ast.CallExpr)
	return call
}

// returnsOnlyACount recognises calls such as fmt.Println, w.Write and copy, which are made for their effect.
func returnsOnlyACount(checked *check.Cell) bool {
	call := lastCall(checked)
	if call == nil {
		return false
	}
	name, _ := ast.Unparen(call.Fun).(*ast.Ident)
	if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		name = selector.Sel
	}
	switch callee := checked.Info.Uses[name].(type) {
	case *types.Builtin:
		return callee.Name() == "copy"
	case *types.Func:
		results := callee.Signature().Results()
		if results.Len() != 2 || results.At(1).Type().String() != "error" || !strings.HasPrefix(results.At(0).Type().String(), "int") {
			return false
		}
		path := callee.Pkg().Path()
		return path == "fmt" || path == "io" && strings.HasPrefix(callee.Name(), "Copy") || strings.HasPrefix(callee.Name(), "Write")
	}
	return false
}

// display shows one value as richly as it can, and several as fmt.Println would. It leaves out a call's nil error.
func (last lastExpression) display() *cell.Bundle {
	variables := last.variables
	if n := len(variables); last.isCall && n > 0 && variables[n-1].Type() == reflect.TypeFor[error]() && variables[n-1].IsNil() {
		variables = variables[:n-1]
	}
	var texts []string
	for _, v := range variables {
		if len(variables) == 1 {
			for _, candidate := range []reflect.Value{v, v.Addr()} { // a mat.Dense is a matrix only by pointer
				if rich, ok := host.Render(candidate.Interface()); ok {
					return (*cell.Bundle)(&rich)
				}
			}
		}
		format := "%v"
		if v.Kind() == reflect.Func && v.Type().NumMethod() == 0 && !v.IsNil() {
			format = "%T" // its address would tell nothing
		}
		texts = append(texts, run.Format(format, v.Interface()))
	}
	if len(texts) == 0 {
		return nil
	}
	return &cell.Bundle{Data: map[string]any{"text/plain": shorten(strings.Join(texts, " "))}}
}

// longestText is as much as is shown of a value, since a browser chokes on megabytes in one line.
const longestText = 100_000

func shorten(text string) string {
	if len(text) <= longestText {
		return text
	}
	const tail = 200
	return strings.ToValidUTF8(text[:longestText-tail]+" … "+text[len(text)-tail:], "") + "\n(shortened: fmt.Println prints all of it)"
}

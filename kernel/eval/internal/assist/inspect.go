package assist

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"petz/kernel/cell"
	"petz/kernel/eval/internal/syntax"
	"petz/kernel/eval/internal/visible"
	"petz/kernel/symbols"
)

// Inspect describes the name at the cursor, or else the function within whose
// parentheses the cursor is. It returns nil if there is neither.
func Inspect(notebook Notebook, code string, cursor int) *cell.Bundle {
	cursor = clamp(code, cursor)
	code, command := asCode(code, cursor)
	if command != nil {
		return describeMagic(command.Name)
	}
	var view visible.View
	var object types.Object
	start, end := word(code, cursor)
	if literal, inLiteral := quoted(code, cursor); !inLiteral {
		view, object = resolve(notebook, code, start, end)
	} else if path, _, _ := strings.Cut(code[literal.Start+1:], `"`); inImport(code[:literal.Start]) && symbols.Name(path) != "" {
		view = notebook.View("")
		if pkg, err := view.Importer.Import(path); err == nil {
			object = types.NewPkgName(token.NoPos, nil, pkg.Name(), pkg)
		}
	}
	// Who has just typed an argument wants to know what comes next.
	_, isVariable := object.(*types.Var)
	if object == nil || isVariable && cursor == end {
		calls := openCalls(code[:cursor])
		for _, call := range calls[:min(len(calls), 3)] { // each costs a check of the whole cell
			if callView, called := resolve(notebook, code, call.Start, call.End); called != nil {
				view, object = callView, called
				break
			}
		}
	}
	if object == nil {
		return nil
	}
	return describe(notebook, view, object).bundle()
}

// Help describes what a name means, such as Capacity, W.Then, %time or math/cmplx, or returns nil.
func Help(notebook Notebook, name string) *cell.Bundle {
	name = strings.TrimSuffix(strings.Trim(name, `"`), "()")
	if strings.Contains(name, "/") {
		name = `import "` + name
	}
	return Inspect(notebook, name, len(name))
}

func describeMagic(name string) *cell.Bundle {
	for _, magic := range Magics {
		if magic[0] == name {
			return &cell.Bundle{Data: map[string]any{"text/plain": name + " " + magic[1] + "."}}
		}
	}
	return nil
}

// resolve finds what the name code[start:end] denotes, or nil.
func resolve(notebook Notebook, code string, start, end int) (visible.View, types.Object) {
	name := code[start:end]
	if !token.IsIdentifier(name) {
		return visible.View{}, nil
	}
	view, path := locate(notebook, code, start, end, name)
	if path == nil {
		return view, nil
	}
	if object := view.Info.ObjectOf(path[0].(*ast.Ident)); object != nil {
		return view, object
	}
	for _, candidate := range view.Candidates(path) {
		if candidate.Name() == name {
			return view, candidate
		}
	}
	if pkg := view.Unimported(name); pkg != nil && !strings.HasSuffix(code[:start], ".") {
		return view, types.NewPkgName(token.NoPos, nil, name, pkg)
	}
	return view, nil
}

// openCalls lists the names of the calls that head leaves open, the innermost first.
func openCalls(head string) []syntax.Token {
	open, tokens := syntax.Unclosed(head), syntax.Tokens(head)
	var calls []syntax.Token
	for i, t := range slices.Backward(tokens) {
		if _, isOpen := slices.BinarySearch(open, t.Start); !isOpen || t.Kind != token.LPAREN {
			continue
		}
		before := i - 1
		// Type arguments may stand between the name and its parenthesis.
		for level := 0; before >= 0 && (level < 0 || tokens[before].Kind == token.RBRACK); before-- {
			level += tokens[before].Nesting()
		}
		if before >= 0 && tokens[before].Kind == token.IDENT {
			calls = append(calls, tokens[before])
		}
	}
	return calls
}

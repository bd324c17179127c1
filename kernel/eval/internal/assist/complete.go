package assist

import (
	"go/token"
	"go/types"
	"os"
	"path"
	"slices"
	"strings"
	"unicode"

	"petz/kernel/cell"
	"petz/kernel/eval/internal/syntax"
	"petz/kernel/eval/internal/visible"
	"petz/kernel/symbols"
)

// placeholder stands for the name being typed, which may be empty or spell a keyword so far.
const placeholder = "_ǂ"

// Complete lists what could replace the text before the cursor.
func Complete(notebook Notebook, code string, cursor int) cell.Completions {
	cursor = clamp(code, cursor)
	code, command := asCode(code, cursor)
	if command != nil {
		return magics(code, command.Start, cursor)
	}
	start, end := word(code, cursor)
	prefix := code[start:cursor]
	literal, inLiteral := quoted(code, cursor)
	if strings.HasSuffix(code[:start], `\`) {
		// In a string, \n and \t are escapes, not the beginnings of \nu and \tau.
		if matches := greek(prefix); len(matches) > 0 && (!inLiteral || len(prefix) > 1) {
			return cell.Completions{Matches: matches, Start: start - 1, End: cursor}
		}
	}
	result := cell.Completions{Start: start, End: cursor}
	switch {
	case inLiteral && literal.Kind == token.STRING:
		result.Start = literal.Start + 1
		if typed := code[result.Start:cursor]; inImport(code[:literal.Start]) {
			result.Matches = importPaths(typed)
		} else {
			result.Matches = files(typed)
		}
	case inLiteral, strings.IndexFunc(prefix, unicode.IsDigit) == 0:
	default:
		result.Matches = names(notebook, code, start, end, prefix)
	}
	return result
}

func magics(code string, start, cursor int) cell.Completions {
	result := cell.Completions{Start: start, End: cursor}
	for _, magic := range Magics {
		if strings.HasPrefix(magic[0][1:], strings.TrimLeft(code[start:cursor], "%")) {
			result.Matches = append(result.Matches, cell.Match{Text: magic[0], Kind: "magic"})
		}
	}
	return result
}

func names(notebook Notebook, code string, start, end int, prefix string) []cell.Match {
	view, path := locate(notebook, code, start, end, placeholder)
	var objects []types.Object
	afterDot := strings.HasSuffix(strings.TrimSpace(code[:start]), ".")
	if path != nil {
		objects = view.Candidates(path)
	} else if !afterDot {
		objects = view.At(view.Cell.File.Pos(start))
	}
	var all []cell.Match
	seen := map[string]bool{placeholder: true}
	add := func(match cell.Match) {
		if !seen[match.Text] && strings.HasPrefix(strings.ToLower(match.Text), strings.ToLower(prefix)) {
			seen[match.Text] = true
			all = append(all, match)
		}
	}
	for _, object := range objects {
		add(cell.Match{Text: object.Name(), Kind: kindOf(object), Signature: typeOf(object)})
	}
	if !afterDot && prefix != "" {
		for keyword := token.BREAK; keyword.IsKeyword(); keyword++ {
			add(cell.Match{Text: keyword.String(), Kind: "keyword"})
		}
		for _, path := range slices.Backward(symbols.Paths()) {
			add(cell.Match{Text: symbols.Name(path), Kind: "module", Signature: `import "` + path + `"`})
		}
	}
	// Case is ignored only where that is the way to find anything.
	exact := slices.DeleteFunc(slices.Clone(all), func(m cell.Match) bool { return !strings.HasPrefix(m.Text, prefix) })
	if len(exact) > 0 {
		return exact
	}
	return all
}

// kindOf names an object's kind in the words by which JupyterLab picks an icon.
func kindOf(object types.Object) string {
	switch o := object.(type) {
	case *types.Func, *types.Builtin:
		return "function"
	case *types.TypeName:
		return "class"
	case *types.PkgName:
		return "module"
	case *types.Const, *types.Nil:
		return "constant"
	case *types.Var:
		if o.IsField() {
			return "property"
		}
	}
	return "variable"
}

// typeOf is the short description of an object beside its name.
func typeOf(object types.Object) string {
	switch o := object.(type) {
	case *types.PkgName:
		return `"` + o.Imported().Path() + `"`
	case *types.TypeName, *types.Builtin:
		return ""
	}
	return types.TypeString(object.Type(), visible.Qualifier)
}

// inImport tells whether a string that follows head is an import path.
func inImport(head string) bool {
	for _, t := range slices.Backward(syntax.Tokens(head)) {
		switch t.Kind {
		case token.IMPORT:
			rest := head[t.End:]
			if strings.HasPrefix(strings.TrimSpace(rest), "(") {
				return true
			}
			return !strings.ContainsAny(rest, "\"`(;\n")
		case token.LPAREN, token.STRING, token.IDENT, token.PERIOD, token.SEMICOLON, token.COMMENT:
		default:
			return false
		}
	}
	return false
}

// importPaths lists the paths that begin with typed, or whose package's name does.
func importPaths(typed string) []cell.Match {
	var matches []cell.Match
	for _, path := range symbols.Paths() {
		if strings.HasPrefix(path, typed) || strings.HasPrefix(symbols.Name(path), typed) {
			matches = append(matches, cell.Match{Text: path, Kind: "module"})
		}
	}
	return matches
}

// files lists the paths that begin with typed, and hidden ones only after their dot.
func files(typed string) []cell.Match {
	folder, prefix := path.Split(typed)
	entries, _ := os.ReadDir(path.Clean(folder)) // most strings name no folder
	var matches []cell.Match
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, prefix) || prefix == "" && name[0] == '.' || strings.ContainsAny(name, "\"`\\\n") {
			continue
		}
		if entry.IsDir() {
			name += "/"
		}
		matches = append(matches, cell.Match{Text: folder + name, Kind: "path"})
	}
	return matches
}

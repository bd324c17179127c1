package assist

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"petz/kernel/cell"
	"petz/kernel/eval/internal/visible"
	"petz/kernel/symbols"
)

const introduction = `A cell is Go, with declarations and statements mixed. Its last expression is shown,
unless a semicolon follows. The DSL, fmt and math need no import.

	W := CQ(Ket(1, 0), Ket(1, 1)).Then(Depolarizing(0.1))
	Capacity(W, 0.6)

# Help and magics

  - Tab completes a name, an import path or a file name, and turns \alpha into α.
  - Shift-Tab explains the name or the call at the cursor.
  - ?name does the same in a cell, as in ?Capacity or ?W.Then.
`

// Overview is the page of %help.
func Overview(importer types.Importer) *cell.Bundle {
	var page strings.Builder
	page.WriteString(introduction)
	for _, magic := range Magics {
		fmt.Fprintf(&page, "  - %s %s.\n", magic[0], magic[1])
	}
	if dsl, err := importer.Import("petz/dsl"); err == nil {
		var functions []string
		for _, object := range visible.Exported(dsl) {
			if _, ok := object.(*types.Func); ok {
				functions = append(functions, object.Name())
			}
		}
		fmt.Fprintf(&page, "\n# The DSL\n\n%s.\n", strings.Join(functions, ", "))
	}
	page.WriteString("\n# Packages that cells can import\n")
	paths := symbols.Paths()
	for _, module := range []string{"petz/", "gonum.org/v1/"} {
		var members []string
		paths = slices.DeleteFunc(paths, func(path string) bool {
			rest, within := strings.CutPrefix(path, module)
			if within {
				members = append(members, rest)
			}
			return within
		})
		fmt.Fprintf(&page, "\nAfter %s: %s.\n", module, strings.Join(members, ", "))
	}
	fmt.Fprintf(&page, "\nFrom the standard library: %s.\n", strings.Join(paths, ", "))
	return help{doc: page.String()}.bundle()
}

// Listing is the answer of %who: a line for each object.
func Listing(notebook Notebook, objects []types.Object) *cell.Bundle {
	text := "Cells have declared nothing yet."
	var imports, declarations []string
	for _, object := range objects {
		if _, isImport := object.(*types.PkgName); isImport {
			imports = append(imports, declaration(notebook, object))
		} else if visible.IsOwn(object.Pkg()) {
			declarations = append(declarations, declaration(notebook, object))
		}
	}
	if lines := append(imports, declarations...); len(lines) > 0 {
		text = strings.Join(lines, "\n")
	}
	return &cell.Bundle{Data: map[string]any{"text/plain": text}}
}

package dsl

import (
	"go/ast"
	"go/parser"
	"go/printer"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// exported lists the package's functions, methods and fields as the reference writes them.
func exported(t *testing.T) (entries []string) {
	files := token.NewFileSet()
	source := func(node ast.Node) string {
		var b strings.Builder
		if err := printer.Fprint(&b, files, node); err != nil {
			t.Fatal(err)
		}
		return b.String()
	}
	paths, _ := filepath.Glob("*.go")
	for _, path := range slices.DeleteFunc(paths, func(p string) bool { return strings.HasSuffix(p, "_test.go") }) {
		file, err := parser.ParseFile(files, path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		ast.FileExports(file)
		ast.Inspect(file, func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.FuncDecl:
				entry := n.Name.Name + strings.TrimPrefix(source(n.Type), "func")
				if n.Recv != nil {
					entry = strings.TrimPrefix(source(n.Recv.List[0].Type), "*") + "." + entry
				}
				// Render and String are described once, for all types.
				if ast.IsExported(entry) && n.Name.Name != "Render" && n.Name.Name != "String" {
					entries = append(entries, entry)
				}
				return false
			case *ast.TypeSpec:
				if s, ok := n.Type.(*ast.StructType); ok {
					for _, field := range s.Fields.List {
						entries = append(entries, n.Name.Name+"."+field.Names[0].Name+" "+source(field.Type))
					}
				}
			}
			return true
		})
	}
	return entries
}

func TestTheReferenceListsExactlyWhatIsExported(t *testing.T) {
	page, err := os.ReadFile("../docs/dsl.md")
	if err != nil {
		t.Fatal(err)
	}
	var listed []string
	for _, row := range regexp.MustCompile("(?m)^\\| `([A-Z][^`]*)` \\|").FindAllStringSubmatch(string(page), -1) {
		listed = append(listed, row[1])
	}
	actual := exported(t)
	for _, entry := range actual {
		if !slices.Contains(listed, entry) {
			t.Errorf("docs/dsl.md lacks `%s`", entry)
		}
	}
	for _, entry := range listed {
		if !slices.Contains(actual, entry) {
			t.Errorf("docs/dsl.md lists `%s`, which does not exist", entry)
		}
	}
}

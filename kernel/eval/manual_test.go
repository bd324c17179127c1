package eval_test

import (
	"go/doc/comment"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"petz/kernel/eval"
	"petz/kernel/eval/internal/evaltest"
	"petz/kernel/eval/internal/visible"
	"petz/kernel/symbols"
)

var goBlock = regexp.MustCompile("(?ms)^ *```go( fails)?\n(.*?)^ *```$")

// TestManual runs the Go blocks of each page as the cells of one notebook, in an
// empty folder. A block marked "go fails" must fail.
func TestManual(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	front, _ := filepath.Glob("../../*.md")
	blocks := 0
	for _, page := range append(pages, front...) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Chdir(t.TempDir())
			notebook := evaltest.Notebook{Evaluator: eval.New()}
			for _, block := range goBlock.FindAllStringSubmatch(string(text), -1) {
				blocks++
				code, mustFail := block[2], block[1] != ""
				if outcome := notebook.Run(code); mustFail && outcome.Err == nil {
					t.Errorf("%s\ndoes not fail", code)
				} else if !mustFail && outcome.Err != nil {
					t.Errorf("%s\n%s", code, outcome.Report())
				}
			}
		})
	}
	if blocks == 0 {
		t.Error("the manual has no Go blocks")
	}
}

// TestHelpExamples runs the examples in each doc comment of the DSL in a new
// notebook, as one who copies them from the help would. Every function has one.
func TestHelpExamples(t *testing.T) {
	const path = "petz/dsl"
	dsl, err := symbols.NewImporter(token.NewFileSet()).Import(path)
	if err != nil {
		t.Fatal(err)
	}
	needsExample := map[string]bool{"": false}
	for _, object := range visible.Exported(dsl) {
		_, needsExample[object.Name()] = object.(*types.Func)
		if _, isType := object.(*types.TypeName); isType {
			for _, member := range visible.Members(object.Type()) {
				needsExample[object.Name()+"."+member.Name()] = false
			}
		}
	}
	for name, needed := range needsExample {
		var examples []string
		for _, block := range new(comment.Parser).Parse(symbols.Doc(path, name)).Content {
			if code, ok := block.(*comment.Code); ok {
				examples = append(examples, code.Text)
			}
		}
		if len(examples) == 0 {
			if needed {
				t.Errorf("%s has no example", name)
			}
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			notebook := evaltest.Notebook{Evaluator: eval.New()}
			for _, code := range examples {
				if outcome := notebook.Run(code); outcome.Err != nil {
					t.Errorf("%s\n%s", code, outcome.Report())
				}
			}
		})
	}
}

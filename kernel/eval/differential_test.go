package eval_test

import (
	"flag"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"petz/kernel/eval"
	"petz/kernel/eval/internal/evaltest"
	"petz/kernel/eval/internal/randprog"
	"petz/kernel/eval/internal/syntax"
)

var (
	firstSeed    = flag.Uint64("random.first", 0, "seed of the first random program")
	randomCount  = flag.Uint64("random.count", 300, "number of random programs")
	randomFolder = flag.String("random.keep", "", "folder in which to keep the random programs that fail")
)

// A layout is a way to put a program into cells.
type layout struct {
	name  string
	cells func(program string) []string
}

var layouts = []layout{
	{"pasted", func(program string) []string { return []string{program} }},
	{"one cell", func(program string) []string {
		declarations, statements := takeApart(program)
		return []string{declarations + "\n" + strings.Join(statements, "\n")}
	}},
	{"a cell each", func(program string) []string {
		declarations, statements := takeApart(program)
		return append([]string{declarations}, statements...)
	}},
}

// takeApart gives a program without its main, and the statements of main.
func takeApart(program string) (declarations string, statements []string) {
	parsed, _ := syntax.Parse(token.NewFileSet(), "", program)
	offset := parsed.File.Offset
	for _, fn := range parsed.Funcs {
		if fn.Name.Name == "main" {
			declarations = program[:offset(fn.Pos())] + program[offset(fn.End()):]
			for _, statement := range fn.Body.List {
				statements = append(statements, program[offset(statement.Pos()):offset(statement.End())])
			}
		}
	}
	return declarations, statements
}

func compareWithCompiler(t *testing.T, cells []string, want string) {
	notebook := evaltest.Notebook{Evaluator: eval.New()}
	got := ""
	for _, code := range cells {
		outcome := notebook.Run(code)
		if got += outcome.Stdout; outcome.Err != nil {
			t.Fatal(outcome.Report())
		}
	}
	gotLines, wantLines := strings.Split(got+"\n(end)", "\n"), strings.Split(want+"\n(end)", "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Errorf("line %d of the output:\n cell: %s\n   Go: %s", i+1, gotLines[i], wantLines[i])
			if len(gotLines) != len(wantLines) {
				return
			}
		}
	}
}

func compileAll(t *testing.T, programs []string) []string {
	outputs, err := evaltest.Compiled(t.TempDir(), programs)
	if err != nil {
		t.Fatal(err)
	}
	for i, output := range outputs {
		if output == "" {
			t.Fatalf("this program prints nothing to compare:\n%s", programs[i])
		}
	}
	return outputs
}

// TestCorpusAgainstCompiler runs each program of testdata/programs in every layout.
func TestCorpusAgainstCompiler(t *testing.T) {
	files, _ := filepath.Glob("testdata/programs/*.go")
	if len(files) == 0 {
		t.Fatal("no programs")
	}
	programs := make([]string, len(files))
	for i, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		programs[i] = string(source)
	}
	for i, want := range compileAll(t, programs) {
		t.Run(strings.TrimSuffix(filepath.Base(files[i]), ".go"), func(t *testing.T) {
			for _, l := range layouts {
				if !t.Run(l.name, func(t *testing.T) { compareWithCompiler(t, l.cells(programs[i]), want) }) {
					return
				}
			}
		})
	}
}

// TestRandomAgainstCompiler runs seeded random programs, taking the layouts in turn.
func TestRandomAgainstCompiler(t *testing.T) {
	programs := make([]string, *randomCount)
	for i := range programs {
		programs[i] = randprog.Program(*firstSeed + uint64(i))
	}
	for i, want := range compileAll(t, programs) {
		seed := *firstSeed + uint64(i)
		passed := t.Run(fmt.Sprint(seed), func(t *testing.T) {
			compareWithCompiler(t, layouts[seed%uint64(len(layouts))].cells(programs[i]), want)
		})
		if !passed && *randomFolder != "" {
			if err := os.WriteFile(filepath.Join(*randomFolder, fmt.Sprint(seed, ".go")), []byte(programs[i]), 0o644); err != nil {
				t.Error(err)
			}
		}
	}
}

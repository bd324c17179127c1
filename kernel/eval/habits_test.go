package eval_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"petz/kernel/eval"
	"petz/kernel/eval/internal/evaltest"
)

// TestNotebookHabits runs each file of testdata/notebooks in a session of its own.
// A line "---" separates cells, and these lines say what must come of one:
//
//	//> a line of its standard output
//	//= a pattern for what it shows; without one, it shows nothing
//	//~ a pattern for its standard error
//	//! a pattern for its error; without one, it succeeds
func TestNotebookHabits(t *testing.T) {
	files, _ := filepath.Glob("testdata/notebooks/*.cells")
	if len(files) == 0 {
		t.Fatal("no notebooks")
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(strings.TrimSuffix(filepath.Base(file), ".cells"), func(t *testing.T) {
			t.Chdir(t.TempDir())
			notebook := evaltest.Notebook{Evaluator: eval.New()}
			for annotated := range strings.SplitSeq(string(text), "\n---\n") {
				checkAnnotatedCell(t, &notebook, annotated)
			}
		})
	}
}

func checkAnnotatedCell(t *testing.T, notebook *evaltest.Notebook, annotated string) {
	var code, stdout string
	patterns := map[string][]string{}
	for line := range strings.Lines(annotated) {
		switch mark, rest, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " "); mark {
		case "//>":
			stdout += rest + "\n"
		case "//=", "//!", "//~":
			patterns[mark] = append(patterns[mark], rest)
		default:
			code += line
		}
	}
	outcome := notebook.Run(code)
	if outcome.Stdout != stdout {
		t.Errorf("%s\nprinted %q, want %q", code, outcome.Stdout, stdout)
	}
	for mark, got := range map[string]string{"//=": outcome.Shown, "//!": outcome.Report(), "//~": outcome.Stderr} {
		if len(patterns[mark]) == 0 && got != "" && mark != "//~" {
			t.Errorf("%s\nunexpectedly gave:\n%s", code, got)
		}
		for _, pattern := range patterns[mark] {
			if !regexp.MustCompile("(?m)" + pattern).MatchString(got) {
				t.Errorf("%s\ndoes not match %s %s:\n%s", code, mark, pattern, got)
			}
		}
	}
}

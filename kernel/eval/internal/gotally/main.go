// Command gotally runs the self-checking programs of the Go distribution's test
// folder as cells, from where they lie, and tallies the outcomes. It takes the
// single files marked "// run" that need no unsafe, runtime or cgo, and of those
// the ones whose path matches its optional argument.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"petz/kernel/eval"
	"petz/kernel/eval/internal/diagnose"
	"petz/kernel/eval/internal/evaltest"
)

var (
	single = flag.String("single", "", "run this file in this process, and write its verdict to the argument")
	limit  = flag.Duration("limit", time.Minute, "time allowed for a program")
)

// The classes of outcome. The programs check themselves, so one that panics is wrong.
const (
	right   = "right"
	refused = "refused"
	wrong   = "wrong"
	slow    = "out of time"
	crashed = "crashed"
)

type verdict struct{ Class, Detail string }

func main() {
	flag.Parse()
	run := tally
	if *single != "" {
		run = runSingle
	}
	if err := run(flag.Arg(0)); err != nil {
		fmt.Fprintln(os.Stderr, "gotally:", err)
		os.Exit(1)
	}
}

func tally(pattern string) error {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	goroot, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return err
	}
	root := filepath.Join(strings.TrimSpace(string(goroot)), "test")
	counts, total := map[string]int{}, 0
	err = fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !wanted.MatchString(name) || !eligible(filepath.Join(root, name)) {
			return err
		}
		v, err := runApart(filepath.Join(root, name))
		counts[v.Class]++
		if total++; v.Class != right {
			fmt.Printf("%s: %s: %s\n", v.Class, name, brief(v.Detail))
		}
		return err
	})
	if err != nil {
		return err
	}
	fmt.Printf("%d programs", total)
	for _, class := range []string{right, refused, wrong, slow, crashed} {
		fmt.Printf(", %d %s", counts[class], class)
	}
	fmt.Println()
	return nil
}

func brief(text string) string {
	return fmt.Sprintf("%.200s", strings.Join(strings.Fields(text), " "))
}

// runApart runs a program in a process of its own, which it may crash or hang.
func runApart(file string) (v verdict, err error) {
	self, err := os.Executable()
	if err != nil {
		return v, err
	}
	folder, err := os.MkdirTemp("", "gotally")
	if err != nil {
		return v, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	ctx, cancel := context.WithTimeout(context.Background(), *limit)
	defer cancel()
	report := filepath.Join(folder, "verdict.json")
	child := exec.CommandContext(ctx, self, "-single", file, report)
	child.Dir = folder
	complaint, failure := child.CombinedOutput()
	switch text, missing := os.ReadFile(report); {
	case missing == nil:
		return v, json.Unmarshal(text, &v)
	case ctx.Err() != nil:
		return verdict{slow, limit.String()}, nil
	}
	return verdict{crashed, fmt.Sprint(failure, ": ", string(complaint))}, nil
}

func runSingle(report string) error {
	source, err := os.ReadFile(*single)
	if err != nil {
		return err
	}
	// A program with no .out file must print nothing.
	want, err := os.ReadFile(strings.TrimSuffix(*single, ".go") + ".out")
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	notebook := evaltest.Notebook{Evaluator: eval.New()}
	text, err := json.Marshal(judge(notebook.Run(string(source)), string(want)))
	if err != nil {
		return err
	}
	return os.WriteFile(report, text, 0o644)
}

func judge(o evaltest.Outcome, want string) verdict {
	switch {
	case o.Err != nil && o.Err.Name == diagnose.CompileError:
		return verdict{refused, o.Err.Value}
	case o.Err != nil && !strings.HasSuffix(o.Err.Value, "os.Exit(0)"): // which ends a cell with an error, and a program well
		return verdict{wrong, o.Err.Error() + " after " + o.Output}
	case o.Output != want:
		return verdict{wrong, "printed " + o.Output}
	}
	return verdict{Class: right}
}

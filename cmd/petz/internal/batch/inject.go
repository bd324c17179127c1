package batch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"petz/cmd/petz/internal/notebook"
	"petz/cmd/petz/internal/parameter"
	"petz/kernel/cell"
)

// The tags are papermill's.
const (
	declaringTag = "parameters"
	injectedTag  = "injected-parameters"
)

// ErrParameter marks a value that does not fit its parameter. The notebook is then
// not worth writing over the output of an earlier run.
var ErrParameter = errors.New("wrong value")

// A Parameter is a new value for a name that a cell tagged "parameters" declares.
type Parameter struct {
	Name, Value string
	path        string // replaces Value for a parameter that is a string, if set
}

// ParseParameters reads name=value pairs. A value that names a file is relative to
// the current folder, like any path on a command line, even if the cells will run
// in another.
func ParseParameters(pairs []string, folder string) (parameters []Parameter, err error) {
	for _, pair := range pairs {
		name, value, ok := strings.Cut(pair, "=")
		if !ok {
			return nil, fmt.Errorf("a parameter is given as name=value, and %q has no value", pair)
		}
		p := Parameter{Name: strings.TrimSpace(name), Value: value}
		if here, err := os.Stat(value); err == nil && !here.IsDir() && !filepath.IsAbs(value) {
			if there, err := os.Stat(filepath.Join(folder, value)); err != nil || !os.SameFile(here, there) {
				p.path, _ = filepath.Abs(value) // on failure the value stays as it is
			}
		}
		parameters = append(slices.DeleteFunc(parameters, func(earlier Parameter) bool { return earlier.Name == p.Name }), p)
	}
	return parameters, nil
}

// Check refuses, before anything runs, a notebook in another language and
// parameters that the notebook does not declare.
func (j *Job) Check() error {
	if language := j.Notebook.Language(); language != "" && language != "go" && language != "golang" {
		return fmt.Errorf("the notebook is in %.20q, and only Go can be run", language)
	}
	if len(j.Parameters) > 0 && j.lastParametersCell() < 0 {
		return fmt.Errorf("there is no parameter %q: no code cell has the tag %q", j.Parameters[0].Name, declaringTag)
	}
	declared, names := j.declared()
	for _, p := range j.Parameters {
		if _, ok := declared[p.Name]; !ok {
			return fmt.Errorf("there is no parameter %q: the notebook has [%s]", p.Name, strings.Join(names, ", "))
		}
	}
	return nil
}

func declares(c notebook.Cell) bool {
	return c.IsCode() && c.HasTag(declaringTag) && !c.HasTag(injectedTag)
}

func (j *Job) lastParametersCell() int {
	for i, c := range slices.Backward(j.Notebook.Cells) {
		if declares(c) {
			return i
		}
	}
	return -1
}

func (j *Job) declared() (byName map[string]parameter.Declaration, names []string) {
	byName = map[string]parameter.Declaration{}
	for _, c := range j.Notebook.Cells {
		if !declares(c) {
			continue
		}
		for _, d := range parameter.Declared(c.Source()) {
			if byName[d.Name] = d; !slices.Contains(names, d.Name) {
				names = append(names, d.Name)
			}
		}
	}
	return byName, names
}

// removeInjected drops the values of an earlier run, if this one has its own.
func (j *Job) removeInjected() {
	if len(j.Parameters) > 0 {
		j.Notebook.Cells = slices.DeleteFunc(j.Notebook.Cells, func(c notebook.Cell) bool { return c.HasTag(injectedTag) })
	}
}

// inject adds the cell that sets the parameters, once their declarations have run.
func (j *Job) inject(ctx context.Context, position int) error {
	declared, _ := j.declared()
	lines, values := []string{"// Parameters of this run"}, notebook.Object{}
	for _, p := range j.Parameters {
		var printed probe
		if _, err := j.Evaluator.Execute(ctx, cell.Request{Code: declared[p.Name].Probe(), Frontend: &printed}); err != nil {
			return errors.Join(ctx.Err(), fmt.Errorf("cannot tell the type of the parameter %s: %w", p.Name, err))
		}
		if p.path != "" && strings.HasPrefix(printed.String(), "string\n") {
			j.Console.Tell("note", fmt.Sprintf("%s names a file, and the cells run in another folder, so it is passed as %s", p.Name, p.path))
			p.Value = p.path
		}
		line, err := declared[p.Name].Assignment(printed.String(), p.Value)
		if err != nil {
			return fmt.Errorf("%w: %w", ErrParameter, err)
		}
		lines, values[p.Name] = append(lines, line), p.Value
	}
	j.Notebook.Metadata("petz")["parameters"] = values
	j.Notebook.Cells = slices.Insert(j.Notebook.Cells, position, notebook.NewCell("code", strings.Join(lines, "\n"), injectedTag))
	return nil
}

// A probe is a frontend that keeps standard output and nothing else.
type probe struct{ strings.Builder }

func (p *probe) Stdout() io.Writer { return &p.Builder }
func (*probe) Stderr() io.Writer   { return io.Discard }
func (*probe) Display(cell.Bundle) {}
func (*probe) Progress(string)     {}

func (*probe) ReadLine(context.Context, string) (string, error) { return "", cell.ErrNoInput }

// Package batch runs a notebook's cells in order, without Jupyter.
package batch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"petz/cmd/petz/internal/console"
	"petz/cmd/petz/internal/notebook"
	"petz/kernel/cell"
)

// A Job is one run of a notebook.
type Job struct {
	Notebook   *notebook.Notebook
	Evaluator  cell.Evaluator
	Parameters []Parameter
	Console    *console.Console
	Stdin      io.Reader
	// SaveFigure, if set, receives each image that a cell shows.
	SaveFigure func(extension string, image []byte) error

	count  int
	input  lineReader
	frames []*frontend
}

// Run runs the cells up to the first that fails, and records their outputs in the
// notebook whether or not one does. The cells after it are left without outputs.
// Check must have passed.
func (j *Job) Run(ctx context.Context) error {
	j.input.source = j.Stdin
	j.removeInjected()
	for _, c := range j.Notebook.Cells {
		c.SetOutputs(0, nil)
	}
	defer func() {
		j.Console.Progress("")
		for _, f := range j.frames {
			f.close()
		}
	}()
	last := j.lastParametersCell()
	for i := 0; i < len(j.Notebook.Cells); i++ {
		if err := j.runCell(ctx, j.Notebook.Cells[i]); err != nil {
			return err
		}
		if i == last && len(j.Parameters) > 0 {
			if err := j.inject(ctx, i+1); err != nil {
				return err
			}
		}
	}
	return nil
}

func (j *Job) runCell(ctx context.Context, c notebook.Cell) error {
	if !c.IsCode() || c.HasTag("skip-execution") || strings.TrimSpace(c.Source()) == "" {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	j.count++
	f := &frontend{job: j, cell: c, count: j.count}
	j.frames = append(j.frames, f)
	result, err := j.Evaluator.Execute(ctx, cell.Request{Code: c.Source(), Count: j.count, Frontend: f})
	j.Console.Progress("")
	if result != nil {
		f.show("execute_result", *result)
	}
	if err != nil {
		failure, ok := errors.AsType[*cell.Error](err)
		if !ok {
			failure = &cell.Error{Name: "Error", Value: err.Error()}
		}
		f.fail(failure)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if !c.HasTag("raises-exception") {
			return fmt.Errorf("the run stopped, because cell %d failed", j.count)
		}
	}
	return f.figureError()
}

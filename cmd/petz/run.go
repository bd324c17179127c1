package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"petz/cmd/petz/internal/batch"
	"petz/cmd/petz/internal/console"
	"petz/cmd/petz/internal/notebook"
	"petz/kernel/eval"
	"petz/solverlib/channelfile"
)

type runFlags struct {
	output, figures, folder string
	parameters              []string
}

func newRunCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run FILE.ipynb|FILE.go",
		Short: "Run a notebook or a Go file without Jupyter",
		Long: `Run the cells of a notebook in order and print what they show. The run stops, with a
non-zero status, at the first cell that fails. A Go file is one cell, or several if lines
of "// %%" divide it.

-p sets a variable that a cell tagged "parameters" declares, as papermill does. The value is
read as data of that variable's type.`,
		Example: `  petz run notebooks/paper.ipynb --figures figures
  petz run report.ipynb -p file=states.npy -p alpha=0.9 -o states-report.ipynb`,
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	oneFile(cmd, "the notebook", "ipynb", "go")
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write the notebook with its outputs to this `file`, even if a cell fails")
	cmd.Flags().StringArrayVarP(&f.parameters, "parameter", "p", nil, "set a parameter, as `name=value` (repeatable)")
	cmd.Flags().StringVar(&f.figures, "figures", "", "save each figure in this `folder`")
	cmd.Flags().StringVar(&f.folder, "cwd", "", "run the cells in this `folder` (default: a notebook's own, and for a Go file the current one)")
	cobra.CheckErr(errors.Join(cmd.MarkFlagDirname("figures"), cmd.MarkFlagDirname("cwd"), cmd.MarkFlagFilename("output", "ipynb")))
	return cmd
}

func (f *runFlags) run(cmd *cobra.Command, path string) error {
	book, err := notebook.Open(path)
	if err != nil {
		return err
	}
	if f.folder == "" && strings.EqualFold(filepath.Ext(path), ".ipynb") {
		f.folder = filepath.Dir(path)
	}
	job := &batch.Job{Notebook: book, Evaluator: eval.New(), Console: console.New(cmd.OutOrStdout(), cmd.ErrOrStderr()), Stdin: cmd.InOrStdin()}
	if job.Parameters, err = batch.ParseParameters(f.parameters, f.folder); err != nil {
		return err
	}
	if err := job.Check(); err != nil {
		return err
	}
	if err := f.prepareOutputs(job, path); err != nil {
		return err
	}
	if err := os.Chdir(filepath.Clean(f.folder)); err != nil {
		return err
	}
	ctx, stop := interruptible(cmd.Context())
	defer stop()
	err = job.Run(ctx)
	if f.output != "" && !errors.Is(err, batch.ErrParameter) {
		err = errors.Join(err, channelfile.WriteAtomic(f.output, book.Write))
	}
	return err
}

// prepareOutputs fixes where the outputs go, before the working folder changes.
func (f *runFlags) prepareOutputs(job *batch.Job, path string) (err error) {
	if f.figures != "" {
		if f.figures, err = filepath.Abs(f.figures); err != nil {
			return err
		}
		if err := os.MkdirAll(f.figures, 0o777); err != nil {
			return err
		}
		job.SaveFigure = batch.NumberedFigures(f.figures, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	}
	if f.output == "" {
		return nil
	}
	if strings.EqualFold(filepath.Ext(f.output), ".go") {
		return fmt.Errorf("the output is a notebook, so it cannot be named %s", f.output)
	}
	if err := checkPlace(f.output); err != nil {
		return err
	}
	f.output, err = filepath.Abs(f.output)
	return err
}

// Command petz is a Jupyter kernel for Go with solvers for the Petz-Augustin
// capacity compiled in, and a command line for the same solvers.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"petz/cmd/petz/internal/console"
	"petz/kernel/cell"
	"petz/kernel/eval"
)

// version is set by release builds, with -ldflags "-X main.version=...".
var version = "dev"

func main() {
	err := newRootCommand().Execute()
	if err == nil {
		return
	}
	status, sentences := 1, strings.FieldsFunc(err.Error(), func(r rune) bool { return r == '\n' })
	if errors.Is(err, context.Canceled) {
		status = 130 // what a shell reports after Ctrl-C
		for i, sentence := range sentences {
			if strings.HasSuffix(sentence, context.Canceled.Error()) {
				sentences[i] = "interrupted"
			}
		}
	}
	console.New(os.Stdout, os.Stderr).Tell("petz", sentences...)
	os.Exit(status)
}

// interruptible is cancelled by the first Ctrl-C or SIGTERM, so that a command can
// hand over what it has. A second one ends the process.
func interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "petz",
		Short: "Certified capacities and error exponents of classical-quantum channels",
		Example: `  petz capacity states.npy --alpha 0.6
  petz run notebooks/paper.ipynb
  petz install`,
		Version:       version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see %s --help)", err, cmd.CommandPath())
	})
	root.AddCommand(
		newCapacityCommand(),
		newAugustinCommand(),
		newExponentCommand(),
		newRunCommand(),
		newKernelCommand(func() cell.Evaluator { return eval.New() }),
		newInstallCommand(),
		newVersionCommand(),
	)
	return root
}

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "petz %s (%s, %s/%s)\n", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
			return err
		},
	}
}

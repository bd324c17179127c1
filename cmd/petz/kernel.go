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

	"petz/kernel"
	"petz/kernel/cell"
)

func newKernelCommand(newEvaluator func() cell.Evaluator) *cobra.Command {
	return &cobra.Command{
		Use:   "kernel CONNECTION_FILE",
		Short: "Run the kernel (Jupyter starts this)",
		Long: `Run the kernel on the ports that a Jupyter connection file names.
Jupyter starts this command itself, once "petz install" has registered it.`,
		Example: "  petz install && jupyter console --kernel petz",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New(`kernel needs a connection file: Jupyter passes one, once "petz install" has registered the kernel`)
			}
			return nil // some clients append arguments of their own
		},
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
		RunE: func(_ *cobra.Command, args []string) error {
			interrupts := make(chan os.Signal, 1)
			signal.Notify(interrupts, os.Interrupt)
			signal.Ignore(syscall.SIGPIPE) // or a note to a closed standard error would end the process
			ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
			defer stop()
			goVersion := strings.TrimPrefix(runtime.Version(), "go")
			return kernel.Serve(ctx, kernel.Config{
				ConnectionFile: args[0],
				Log:            os.Stderr,
				Evaluator:      newEvaluator(),
				Name:           "petz",
				Version:        version,
				Banner:         fmt.Sprintf("petz %s: Go %s with solvers for the Petz-Augustin capacity. Type %%help for a start.", version, goVersion),
				Language: kernel.Language{
					Name: "go", Version: goVersion, MIMEType: "text/x-go", FileExtension: ".go",
					PygmentsLexer: "go", CodeMirrorMode: "go",
				},
				Interrupts:     interrupts,
				ExitWithParent: true,
			})
		},
	}
}

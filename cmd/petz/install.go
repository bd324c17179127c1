package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"petz/cmd/petz/internal/kernelspec"
)

func newInstallCommand() *cobra.Command {
	var (
		prefix               string
		sysPrefix, uninstall bool
	)
	command := &cobra.Command{
		Use:   "install [--user | --sys-prefix | --prefix DIR]",
		Short: `Register the kernel with Jupyter, under the name "petz"`,
		Long: `Register the kernel with Jupyter, under the name "petz".

The kernel gets its own copy of this program, so this one may then be moved or
deleted. Install again after an upgrade.`,
		Example: `  petz install                  for you, in every Jupyter that you start
  petz install --sys-prefix     in the active virtual or conda environment
  petz install --uninstall      remove it again`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			var (
				folder string
				err    error
			)
			switch {
			case sysPrefix:
				folder, err = kernelspec.EnvironmentFolder()
			case prefix != "":
				folder, err = kernelspec.PrefixFolder(prefix)
			case cmd.Flags().Changed("prefix"):
				err = errors.New("--prefix needs a directory")
			default:
				folder, err = kernelspec.UserFolder()
			}
			if err != nil {
				return err
			}
			if uninstall {
				return removeKernel(cmd.OutOrStdout(), folder)
			}
			return installKernel(cmd.OutOrStdout(), folder)
		},
	}
	flags := command.Flags()
	flags.Bool("user", false, "for the current user (the default)")
	flags.BoolVar(&sysPrefix, "sys-prefix", false, "in the active Python environment")
	flags.StringVar(&prefix, "prefix", "", "under `DIR`/share/jupyter")
	flags.BoolVar(&uninstall, "uninstall", false, "remove the kernel from that place")
	command.MarkFlagsMutuallyExclusive("user", "sys-prefix", "prefix")
	_ = command.MarkFlagDirname("prefix") // fails only for an unknown flag
	return command
}

func installKernel(out io.Writer, folder string) error {
	program, err := os.Executable()
	if err == nil {
		err = kernelspec.Install(folder, program)
	}
	if err != nil {
		return fmt.Errorf("cannot install the kernel in %s: %w", folder, err)
	}
	_, err = fmt.Fprintf(out, "Installed the kernel in %s\nIn JupyterLab, choose %q.\n", folder, kernelspec.DisplayName)
	return err
}

func removeKernel(out io.Writer, folder string) error {
	found, err := kernelspec.Remove(folder)
	switch {
	case err != nil:
		return fmt.Errorf("cannot remove the kernel from %s: %w", folder, err)
	case found:
		_, err = fmt.Fprintln(out, "Removed the kernel from", folder)
	default:
		_, err = fmt.Fprintln(out, "No kernel is installed in", folder)
	}
	return err
}

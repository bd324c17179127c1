package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"petz/solverlib"
	"petz/solverlib/channelfile"
)

// A number is a flag that takes a decimal or a fraction such as 2/3.
type number float64

func (x *number) Type() string   { return "number" }
func (x *number) String() string { return strconv.FormatFloat(float64(*x), 'g', -1, 64) }

func (x *number) Set(text string) error {
	above, below, isFraction := strings.Cut(text, "/")
	if !isFraction {
		below = "1"
	}
	p, errP := strconv.ParseFloat(strings.TrimSpace(above), 64)
	q, errQ := strconv.ParseFloat(strings.TrimSpace(below), 64)
	if errP != nil || errQ != nil || math.IsNaN(p/q) {
		return errors.New("write a number such as 0.6 or 2/3")
	}
	*x = number(p / q)
	return nil
}

// choices offers a flag's values to the shell's completion.
func choices(cmd *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}

// oneFile makes a command take exactly one file, and completes those with the extensions.
func oneFile(cmd *cobra.Command, what string, extensions ...string) {
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%s takes one file, %s, and got %d (see %s --help)", cmd.Name(), what, len(args), cmd.CommandPath())
		}
		return nil
	}
	cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return extensions, cobra.ShellCompDirectiveFilterFileExt
	}
	cmd.Flags().SortFlags = false
}

// fileFlags settle what a channel's file leaves open.
type fileFlags struct {
	layout, variable, encoding string
	header, rowLabels          bool
}

func (f *fileFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.layout, "layout", "", "read the channel in this `layout`: rows, columns, kets, kets-last, states or states-last")
	flags.StringVar(&f.variable, "variable", "", "the `name` of the channel in an .npz or .mat file, or a pattern such as 'rho*'")
	flags.BoolVar(&f.header, "header", false, "the table has a header (--header=false: it has none)")
	flags.BoolVar(&f.rowLabels, "row-labels", false, "the table's first column names its rows (--row-labels=false: it does not)")
	flags.StringVar(&f.encoding, "encoding", "", "the `code-page` of text tables, such as windows-1250")
	choices(cmd, "layout", "rows", "columns", "kets", "kets-last", "states", "states-last")
}

func (f *fileFlags) options(cmd *cobra.Command) []channelfile.Option {
	options := []channelfile.Option{channelfile.Layout(f.layout), channelfile.Variable(f.variable), channelfile.Encoding(f.encoding)}
	if cmd.Flags().Changed("header") {
		options = append(options, channelfile.Header(f.header))
	}
	if cmd.Flags().Changed("row-labels") {
		options = append(options, channelfile.RowLabels(f.rowLabels))
	}
	return options
}

// methodFlags choose the solver for a capacity.
type methodFlags struct{ method, epsilon string }

func (f *methodFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.method, "method", "auto", "the `solver`: auto, fgm or blahut-arimoto")
	cmd.Flags().StringVar(&f.epsilon, "epsilon", "balanced", "the `accuracy` ε of fgm: a number, or balanced")
	choices(cmd, "method", "auto", "fgm", "blahut-arimoto")
	choices(cmd, "epsilon", "balanced", "1e-9")
}

func (f *methodFlags) option(cmd *cobra.Command) (solverlib.Option, error) {
	method := strings.ToLower(f.method)
	if cmd.Flags().Changed("epsilon") && !cmd.Flags().Changed("method") {
		method = "fgm"
	}
	var epsilon number
	switch {
	case method != "auto" && method != "fgm" && method != "blahut-arimoto":
		return nil, fmt.Errorf("the method %q is not known: choose auto, fgm or blahut-arimoto", f.method)
	case method != "fgm" && cmd.Flags().Changed("epsilon"):
		return nil, fmt.Errorf("--epsilon belongs to the method fgm, not to %s", method)
	case method == "auto":
		return solverlib.Auto(), nil
	case method == "blahut-arimoto":
		return solverlib.BlahutArimoto(), nil
	case f.epsilon == "balanced":
		return solverlib.BalancedFGM(), nil
	case epsilon.Set(f.epsilon) != nil:
		return nil, fmt.Errorf("--epsilon is a number or balanced, not %q", f.epsilon)
	}
	return solverlib.FGM(float64(epsilon)), nil
}

// budgetFlags are the input constraints: the k-th budget limits the k-th cost.
type budgetFlags struct{ costs, budgets []string }

func (f *budgetFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.costs, "cost", nil, "a `file` with a cost for each letter (repeatable)")
	cmd.Flags().StringArrayVar(&f.budgets, "budget", nil, "the `limit` on the mean cost, one for each --cost")
}

func (f *budgetFlags) apply(s *solve) error {
	if len(f.costs) != len(f.budgets) {
		return fmt.Errorf("each --cost needs one --budget, and there are %d and %d", len(f.costs), len(f.budgets))
	}
	for k, file := range f.costs {
		var limit number
		if err := limit.Set(f.budgets[k]); err != nil {
			return fmt.Errorf("the budget %q is not a number", f.budgets[k])
		}
		cost, err := s.vector(channelfile.LoadVector, file)
		if err != nil {
			return err
		}
		s.options = append(s.options, solverlib.Budget(cost, float64(limit)))
	}
	return nil
}

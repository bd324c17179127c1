package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"petz/solverlib"
)

func newCapacityCommand() *cobra.Command {
	var (
		s       solve
		alpha   number
		method  methodFlags
		budgets budgetFlags
	)
	cmd := &cobra.Command{
		Use:   "capacity FILE --alpha A",
		Short: "Compute a channel's Petz-Augustin capacity",
		Long: `Compute the Petz-Augustin capacity of order α, with a certified bracket and the best
input distribution. At α = 1 it is the Holevo capacity, or Shannon's for a classical channel.

FILE is a NumPy .npy or .npz file, a MATLAB .mat file, or a text table with an input in each
row. Ctrl-C prints the bracket reached so far.`,
		Example: `  petz capacity states.npy --alpha 0.6
  petz capacity channel.csv --alpha 1 --cost energy.csv --budget 0.5
  petz capacity states.npy --alpha 0.6 --method fgm --epsilon 1e-9 --iterations 1000 --history --json`,
		RunE: func(cmd *cobra.Command, args []string) error {
			chosen, err := method.option(cmd)
			if err != nil {
				return err
			}
			return s.run(cmd, args[0], func(ctx context.Context) (string, solverlib.Result, error) {
				if err := budgets.apply(&s); err != nil {
					return "", solverlib.Result{}, err
				}
				r, err := solverlib.Capacity(ctx, s.channel, float64(alpha), append(s.options, chosen)...)
				return fmt.Sprintf("Petz-Augustin capacity at α = %.10g", alpha), r, err
			})
		},
	}
	cmd.Flags().Var(&alpha, "alpha", "the order α > 0, such as 0.6 or 2/3 (required)")
	cobra.CheckErr(cmd.MarkFlagRequired("alpha"))
	method.register(cmd)
	budgets.register(cmd)
	s.register(cmd)
	return cmd
}

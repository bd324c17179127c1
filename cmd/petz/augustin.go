package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"petz/solverlib"
	"petz/solverlib/channelfile"
)

func newAugustinCommand() *cobra.Command {
	var (
		s     solve
		alpha number
		input string
	)
	cmd := &cobra.Command{
		Use:   "augustin FILE --alpha A --input FILE",
		Short: "Compute the Petz-Augustin information of a given input",
		Long: `Compute the Petz-Augustin information of order α for one input distribution, with a
certified bracket. The distribution is a row or a column of numbers, one for each letter.`,
		Example: `  petz augustin states.npy --alpha 0.6 --input p.csv
  petz augustin lab.mat --alpha 2 --input lab.mat:prior --json`,
		RunE: func(cmd *cobra.Command, args []string) error {
			return s.run(cmd, args[0], func(ctx context.Context) (string, solverlib.Result, error) {
				p, err := s.vector(channelfile.LoadDistribution, input)
				if err != nil {
					return "", solverlib.Result{}, err
				}
				r, err := solverlib.AugustinInformation(ctx, s.channel, float64(alpha), p, s.options...)
				return fmt.Sprintf("Petz-Augustin information at α = %.10g", alpha), r, err
			})
		},
	}
	cmd.Flags().Var(&alpha, "alpha", "the order α > 0, such as 0.6 or 2/3 (required)")
	cmd.Flags().StringVar(&input, "input", "", "a `file` with the probability of each letter (required)")
	cobra.CheckErr(cmd.MarkFlagRequired("alpha"))
	cobra.CheckErr(cmd.MarkFlagRequired("input"))
	s.register(cmd)
	return cmd
}

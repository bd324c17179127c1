package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"petz/solverlib"
	"petz/solverlib/channelfile"
)

func newExponentCommand() *cobra.Command {
	var (
		s           solve
		rate        number
		kind, input string
		budgets     budgetFlags
	)
	cmd := &cobra.Command{
		Use:   "exponent FILE --rate R --kind random-coding|sphere-packing",
		Short: "Compute an error exponent at a given rate",
		Long: `Compute the random-coding or the sphere-packing exponent at a rate in nats, and the order
α that attains it. With --input, the exponent is that of codes with this composition.

The lower end of the bracket is a proof. The upper end is one only at the orders tried.`,
		Example: `  petz exponent states.npy --rate 0.1 --kind random-coding
  petz exponent channel.csv --rate 0.1 --kind sphere-packing --input p.csv --json`,
		RunE: func(cmd *cobra.Command, args []string) error {
			exponent, name := solverlib.RandomCoding, "Random-coding"
			if kind == "sphere-packing" {
				exponent, name = solverlib.SpherePacking, "Sphere-packing"
			} else if kind != "random-coding" {
				return fmt.Errorf("the kind %q is not known: choose random-coding or sphere-packing", kind)
			}
			return s.run(cmd, args[0], func(ctx context.Context) (string, solverlib.Result, error) {
				if err := budgets.apply(&s); err != nil {
					return "", solverlib.Result{}, err
				}
				if cmd.Flags().Changed("input") {
					p, err := s.vector(channelfile.LoadDistribution, input)
					if err != nil {
						return "", solverlib.Result{}, err
					}
					s.options = append(s.options, solverlib.Composition(p))
				}
				r, err := exponent(ctx, s.channel, float64(rate), s.options...)
				return fmt.Sprintf("%s exponent at the rate %.10g nats (best order α = %.4g)", name, rate, r.Alpha), r, err
			})
		},
	}
	cmd.Flags().Var(&rate, "rate", "the rate in nats (required)")
	cmd.Flags().StringVar(&kind, "kind", "", "the `bound`: random-coding or sphere-packing (required)")
	cmd.Flags().StringVar(&input, "input", "", "a `file` with a fixed composition, the probability of each letter")
	cobra.CheckErr(cmd.MarkFlagRequired("rate"))
	cobra.CheckErr(cmd.MarkFlagRequired("kind"))
	choices(cmd, "kind", "random-coding", "sphere-packing")
	budgets.register(cmd)
	s.register(cmd)
	cmd.Flags().Lookup("iterations").Usage = "run at most `N` iterations at each order tried"
	return cmd
}

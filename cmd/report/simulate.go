package main

import (
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"epirepro/internal/batch"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

const maxRows = 10_000_000

func simulateCommand() *cobra.Command {
	var (
		until             float64
		steps             int
		columns, scenario string
	)
	cmd := &cobra.Command{
		Use:   "simulate SPEC --until T",
		Short: "Run a model and print its trajectory as CSV",
		Long:  "Run a model from its initial state, and print the time and each column as CSV. SPEC is a file,\nor the id of a paper inside the program.",
		Example: `  report simulate my-paper.yaml --until 100
  report simulate sir.yaml --until 160 --steps 1600 --columns 'S,I/N' --scenario lockdown`,
		Args:              exactly("SPEC"),
		ValidArgsFunction: completeSpecs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if !(until > 0) || math.IsInf(until, 0) {
				return fmt.Errorf("--until must give a time above 0")
			}
			if steps < 1 || steps > maxRows {
				return fmt.Errorf("--steps must be from 1 to the limit of %d", maxRows)
			}
			s, err := batch.One(args[0]).Load()
			if err != nil {
				return err
			}
			chosen, err := s.Scenario(scenario)
			if err != nil {
				return err
			}
			return model.Compile(s, chosen).WriteCSV(cmd.Context(), cmd.OutOrStdout(), model.Grid(until, steps), spec.SplitList(columns))
		},
	}
	cmd.Flags().Float64Var(&until, "until", 0, "the `time` at which to stop")
	cmd.Flags().IntVar(&steps, "steps", 100, "the number of rows after the one for time 0")
	cmd.Flags().StringVar(&columns, "columns", "", "`expressions` to print, separated by commas (default: every state)")
	cmd.Flags().StringVar(&scenario, "scenario", "", "the `name` of the scenario (default: the first)")
	return cmd
}

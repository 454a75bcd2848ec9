package main

import (
	"os"

	"github.com/spf13/cobra"

	"epirepro/internal/batch"
	"epirepro/internal/model"
	"epirepro/internal/sbml"
)

func importCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "import FILE.xml",
		Short: "Print an SBML model as a spec",
		Long: `Print an SBML model (Level 2 or 3 core) as a spec.

Each id keeps its name and its meaning: a species is a concentration unless it
has only substance units. What a spec cannot express is refused, with its line.`,
		Example: `  report import model.xml > model.yaml
  report simulate model.yaml --until 100 --columns 'S1*cell'`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			f, err := os.Open(args[0])
			if err != nil {
				return err
			}
			defer f.Close()
			text, err := sbml.Import(args[0], f)
			if err != nil {
				return err
			}
			_, err = cmd.OutOrStdout().Write(text)
			return err
		},
	}
}

func exportCommand() *cobra.Command {
	var scenario string
	cmd := &cobra.Command{
		Use:   "export SPEC",
		Short: "Print one scenario of a spec as SBML Level 3 Version 2",
		Example: `  report export papers/dengue.yaml > dengue.xml
  report export sir.yaml --scenario lockdown > lockdown.xml`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			s, err := batch.One(args[0]).Load()
			if err != nil {
				return err
			}
			chosen, err := s.Scenario(scenario)
			if err != nil {
				return err
			}
			document, err := sbml.Export(model.Compile(s, chosen))
			if err != nil {
				return err
			}
			_, err = cmd.OutOrStdout().Write(document)
			return err
		},
	}
	cmd.Flags().StringVar(&scenario, "scenario", "", "the `name` of the scenario (default: the first)")
	return cmd
}

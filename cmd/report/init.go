package main

import (
	"strings"

	"github.com/spf13/cobra"

	"epirepro/internal/terminal"
	"epirepro/schema"
)

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init NAME",
		Short: "Write a commented spec to start from",
		Long:  "Write NAME.yaml, a short commented spec that builds as it is. It never replaces a file.",
		Example: `  report init my-paper
  report init papers/smith-2021`,
		Args: exactly("NAME"),
		RunE: func(cmd *cobra.Command, args []string) error {
			path, err := schema.WriteStarter(args[0])
			if err != nil {
				return err
			}
			if strings.Contains(path, " ") {
				path = `"` + path + `"`
			}
			out := terminal.NewPrinter(cmd.OutOrStdout())
			out.Printf(terminal.Plain, "Wrote %[1]s. Edit it, then run one of:\n  report build %[1]s\n  report serve %[1]s\n", path)
			return out.Flush()
		},
	}
}

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of a spec, for editors",
		Long: `Print the JSON Schema of a spec. An editor with a YAML language server then completes and checks
any spec whose first line is:

  # yaml-language-server: $schema=spec.schema.json`,
		Example:           "  report schema > spec.schema.json",
		Args:              exactly(),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := cmd.OutOrStdout().Write(schema.JSON)
			return err
		},
	}
}

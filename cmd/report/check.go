package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"epirepro/internal/batch"
	"epirepro/internal/check"
	"epirepro/internal/spec"
	"epirepro/internal/terminal"
)

func checkCommand() *cobra.Command {
	var format string
	formats := slices.Sorted(maps.Keys(check.Formats))
	cmd := &cobra.Command{
		Use:   "check [SPEC or DIR ...]",
		Short: "Judge the claims, and fail on any that nobody has reviewed",
		Long: `Judge each paper's claims, and write no files.

It exits with 1 if a claim diverges or is undecided without an "expect" that says so, or if an
"expect" is no longer true. With no spec it checks ./papers if that exists, or else the papers
inside the program.`,
		Example: `  report check my-paper.yaml
  report check --format junit > junit.xml
  report check papers --format github    # annotations in GitHub Actions`,
		ValidArgsFunction: completeSpecs,
		RunE: func(cmd *cobra.Command, args []string) error {
			write := check.Formats[format]
			if write == nil {
				return fmt.Errorf("unknown format %s (want %s)%s", format, strings.Join(formats, ", "), spec.Suggest(format, formats))
			}
			progress := terminal.NewProgress(cmd.ErrOrStderr())
			outcome, err := check.Run(cmd.Context(), batch.Find(args).Sources, progress.Show)
			progress.Clear()
			if err != nil {
				return err
			}
			complain(cmd.ErrOrStderr(), outcome.Errors...)
			if err := write(cmd.OutOrStdout(), outcome); err != nil {
				return err
			}
			switch {
			case outcome.Errors != nil:
				return exitBadInput
			case !outcome.Passed():
				return exitDiffers
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&format, "format", "text", "the `form` of the output: "+strings.Join(formats, ", "))
	cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

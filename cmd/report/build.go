package main

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"epirepro/internal/batch"
	"epirepro/internal/paper"
	"epirepro/internal/render"
	"epirepro/internal/site"
	"epirepro/internal/terminal"
)

// siteFlags are the flags that build and serve share.
type siteFlags struct {
	dir, templates string
	noFigures      bool
}

func (f *siteFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&f.dir, "output", "o", "out", "the `folder` to write to")
	cmd.Flags().StringVar(&f.templates, "templates", "", "a `folder` of templates to use in place of the built-in ones of the same names")
	cmd.Flags().BoolVar(&f.noFigures, "no-figures", false, "compute every number, but draw nothing")
	cmd.MarkFlagDirname("output")
	cmd.MarkFlagDirname("templates")
}

// build builds, and tells the user how it went.
func (f *siteFlags) build(cmd *cobra.Command, set batch.Set) (*site.Outcome, error) {
	progress := terminal.NewProgress(cmd.ErrOrStderr())
	opt := site.Options{Dir: f.dir, Templates: f.templates, Options: batch.Options{Progress: progress.Show}}
	if f.noFigures {
		opt.Depth = paper.NoFigures
	}
	outcome, err := site.Build(cmd.Context(), set, opt)
	progress.Clear()
	if err != nil {
		return nil, err
	}
	err = printOutcome(cmd.OutOrStdout(), outcome)
	complain(cmd.ErrOrStderr(), outcome.Errors...)
	return outcome, err
}

func buildCommand() *cobra.Command {
	var flags siteFlags
	cmd := &cobra.Command{
		Use:   "build [SPEC or DIR ...]",
		Short: "Write a report on each paper, and an index",
		Long: `Recompute each paper, and write its report, figures and results.json.

With no spec it builds ./papers if that exists, or else the papers inside the program. Naming
files keeps the other reports in the output folder. Naming only folders removes the reports of
specs that are no longer there. Files that report did not write are never removed.`,
		Example: `  report build
  report build my-paper.yaml
  report build specs -o site --no-figures
  report build out -o rebuilt    # an archive holds its own specs`,
		ValidArgsFunction: completeSpecs,
		RunE: func(cmd *cobra.Command, args []string) error {
			outcome, err := flags.build(cmd, batch.Find(args))
			if err != nil {
				return err
			}
			out := terminal.NewPrinter(cmd.OutOrStdout())
			if len(outcome.Built) == 1 {
				out.Printf(terminal.Bold, "Open %s\n", filepath.Join(flags.dir, outcome.Built[0].ID, "report.html"))
			} else if len(outcome.Built) > 1 {
				out.Printf(terminal.Bold, "Open %s\n", filepath.Join(flags.dir, "index.html"))
			}
			if outcome.Errors != nil {
				return flush(out, exitBadInput)
			}
			return out.Flush()
		},
	}
	flags.register(cmd)
	return cmd
}

func printOutcome(w io.Writer, outcome *site.Outcome) error {
	out := terminal.NewPrinter(w)
	width := 0
	for _, p := range outcome.Built {
		width = max(width, min(terminal.Columns(p.ID), 40))
	}
	for _, p := range outcome.Built {
		colour := terminal.Green
		if p.Summary.Diverges > 0 {
			colour = terminal.Red
		} else if p.Summary.Undecided > 0 || p.Summary.Claims == 0 {
			colour = terminal.Yellow
		}
		out.Printf(terminal.Plain, "%s  ", terminal.Pad(p.ID, width))
		out.Printf(colour, "%s\n", render.Line(p))
	}
	if outcome.Kept != nil {
		out.Printf(terminal.Plain, "Kept %s from an earlier build.\n", terminal.Count(len(outcome.Kept), "other report"))
	}
	if outcome.Removed != nil {
		out.Printf(terminal.Plain, "Removed %s not among these specs: %s.\n", terminal.Count(len(outcome.Removed), "earlier report"), strings.Join(outcome.Removed, ", "))
	}
	printEdited(out, outcome.Edited)
	return out.Flush()
}

func printEdited(out *terminal.Printer, names []string) {
	for _, name := range names {
		out.Printf(terminal.Plain, "Left %s in place: it is not as report wrote it.\n", name)
	}
}

func completeSpecs(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"yaml", "yml"}, cobra.ShellCompDirectiveFilterFileExt
}

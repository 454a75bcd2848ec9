package main

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"epirepro/internal/archive"
	"epirepro/internal/batch"
	"epirepro/internal/paper"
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

func (f *siteFlags) depth() paper.Depth {
	if f.noFigures {
		return paper.NoFigures
	}
	return paper.Everything
}

// watchedBy returns options that tell the user how a build is going.
func watchedBy(cmd *cobra.Command, progress *terminal.Progress) site.Options {
	return site.Options{
		Options: batch.Options{Progress: progress.Show},
		Waiting: func(dir string) { printWaiting(cmd, dir) },
	}
}

func printWaiting(cmd *cobra.Command, dir string) {
	out := terminal.NewPrinter(cmd.ErrOrStderr())
	out.Printf(terminal.Plain, "Waiting for another build in %s to finish.\n", dir)
	out.Flush()
}

// build builds, and tells the user how it went.
func (f *siteFlags) build(cmd *cobra.Command, set batch.Set) (*site.Outcome, error) {
	progress := terminal.NewProgress(cmd.ErrOrStderr())
	opt := watchedBy(cmd, progress)
	opt.Dir, opt.Templates, opt.Depth = f.dir, f.templates, f.depth()
	outcome, err := site.Build(cmd.Context(), set, opt)
	progress.Clear()
	if err != nil {
		return nil, err
	}
	err = printOutcome(cmd.OutOrStdout(), outcome)
	printNotices(cmd.ErrOrStderr(), outcome)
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
specs that are no longer there. Files that report did not write are never removed, and
one that you have edited is kept under another name.`,
		Example: `  report build
  report build my-paper.yaml
  report build specs -o site --no-figures
  report build out -o rebuilt    # an archive holds its own specs`,
		ValidArgsFunction: completeSpecs,
		Annotations:       writesFiles,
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

func printNotices(w io.Writer, outcome *site.Outcome) {
	out := terminal.NewPrinter(w)
	for _, p := range outcome.Built {
		for _, n := range p.Notices {
			out.Printf(terminal.Yellow, "%s:%d:%d: notice: %s\n", n.File, n.Line, n.Column, n.Message)
		}
	}
	out.Flush()
}

// widestID is the most columns that one long id can make the others take.
const widestID = 40

func printOutcome(w io.Writer, outcome *site.Outcome) error {
	out := terminal.NewPrinter(w)
	width := 0
	for _, p := range outcome.Built {
		width = max(width, min(terminal.Columns(p.ID), widestID))
	}
	for _, p := range outcome.Built {
		colour := terminal.Green
		if p.Summary.Diverges > 0 {
			colour = terminal.Red
		} else if p.Summary.Undecided > 0 || p.Summary.Claims == 0 {
			colour = terminal.Yellow
		}
		out.Printf(terminal.Plain, "%s  ", terminal.Pad(p.ID, width))
		out.Printf(colour, "%s\n", p.Line)
	}
	if outcome.Kept != nil {
		out.Printf(terminal.Plain, "Kept %s from an earlier build.\n", terminal.Count(len(outcome.Kept), "other report"))
	}
	if outcome.Removed != nil {
		out.Printf(terminal.Plain, "Removed %s not among these specs: %s.\n", terminal.Count(len(outcome.Removed), "earlier report"), strings.Join(outcome.Removed, ", "))
	}
	printEdits(out, outcome.Edits)
	return out.Flush()
}

func printEdits(out *terminal.Printer, edits archive.Edits) {
	for _, name := range edits.Left {
		out.Printf(terminal.Plain, "Left %s in place: it is not as report wrote it.\n", name)
	}
	for _, renamed := range edits.Renamed {
		out.Printf(terminal.Yellow, "Kept the edited %s as %s.\n", renamed.From, renamed.To)
	}
}

func completeSpecs(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"yaml", "yml"}, cobra.ShellCompDirectiveFilterFileExt
}

package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"epirepro/internal/archive"
	"epirepro/internal/diff"
	"epirepro/internal/terminal"
)

func verifyCommand() *cobra.Command {
	var recompute bool
	cmd := &cobra.Command{
		Use:   "verify DIR",
		Short: "Check an output folder against its manifest",
		Long: `Name each file of an output folder that has changed or is missing, and exit with 1 if there is any.

With --recompute it also judges the folder's own copies of the specs again, and compares the
results by value, as "report diff" does. That works on another machine.`,
		Example: `  report verify out
  report verify --recompute downloaded-reports`,
		Args:              exactly("DIR"),
		ValidArgsFunction: completeFolders,
		RunE: withArchive(func(cmd *cobra.Command, a *archive.Archive, out *terminal.Printer) error {
			status := verifyFiles(cmd, a, out)
			if !recompute {
				return status
			}
			progress := terminal.NewProgress(cmd.ErrOrStderr())
			papers, errs, err := diff.Recompute(cmd.Context(), a, progress.Show)
			progress.Clear()
			if err != nil {
				return err
			}
			complain(cmd.ErrOrStderr(), errs...)
			if len(errs) > 0 {
				out.Printf(terminal.Red, "%s could not be recomputed.\n", terminal.Count(len(errs), "paper"))
				status = exitDiffers
			}
			if len(papers) > 0 {
				return printChanges(out, papers)
			}
			if len(errs) == 0 {
				out.Printf(terminal.Green, "Recomputed %s: no verdict or number differs.\n", terminal.Count(len(a.Papers), "paper"))
			}
			return status
		}),
	}
	cmd.Flags().BoolVar(&recompute, "recompute", false, "also compute the results again, and compare them by value")
	return cmd
}

func verifyFiles(cmd *cobra.Command, a *archive.Archive, out *terminal.Printer) error {
	mismatches, err := a.Verify(cmd.Context())
	if err != nil {
		return err
	}
	if mismatches == nil {
		out.Printf(terminal.Green, "All %d files match the manifest.\n", len(a.Files))
		return nil
	}
	for _, m := range mismatches {
		out.Printf(terminal.Plain, "%s: %s\n", m.State, m.Path)
	}
	out.Printf(terminal.Red, "The manifest does not match %d of its %d files.\n", len(mismatches), len(a.Files))
	return exitDiffers
}

func diffCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "diff OLD NEW",
		Short: "List the verdicts and numbers that changed between two builds",
		Long: `Compare two output folders, or two results.json, and exit with 1 if they differ.

Rounding in the last bits does not count, nor do figures or the positions of claims in a spec.
Between two releases of report, added fields and reworded sentences do not count either.`,
		Example: `  report diff last-release out
  report diff old/dengue/results.json out/dengue/results.json`,
		Args: exactly("OLD", "NEW"),
		RunE: func(cmd *cobra.Command, args []string) error {
			papers, err := diff.Paths(args[0], args[1])
			if err != nil {
				return err
			}
			out := terminal.NewPrinter(cmd.OutOrStdout())
			if len(papers) > 0 {
				return flush(out, printChanges(out, papers))
			}
			out.Printf(terminal.Green, "No verdict or number differs.\n")
			return out.Flush()
		},
	}
}

func printChanges(out *terminal.Printer, papers []diff.Paper) error {
	n := 0
	for _, p := range papers {
		out.Printf(terminal.Bold, "%s\n", p.ID)
		if p.Releases.Differ() {
			out.Printf(terminal.Plain, "  (from report %s to report %s)\n", p.Releases.Before, p.Releases.After)
		}
		for _, change := range p.Changes {
			out.Printf(terminal.Plain, "  %s\n", change)
		}
		n += len(p.Changes)
	}
	out.Printf(terminal.Red, "%s in %s.\n", terminal.Count(n, "difference"), terminal.Count(len(papers), "paper"))
	return exitDiffers
}

func archiveCommand() *cobra.Command {
	var file string
	cmd := &cobra.Command{
		Use:   "archive DIR",
		Short: "Pack an output folder into one reproducible file",
		Long:  "Verify an output folder, then pack its manifest and the files that it lists. The same files give the same bytes.",
		Example: `  report archive out
  report archive out -o supplement.zip`,
		Annotations:       writesFiles,
		Args:              exactly("DIR"),
		ValidArgsFunction: completeFolders,
		RunE: withArchive(func(cmd *cobra.Command, a *archive.Archive, out *terminal.Printer) error {
			if err := verifyFiles(cmd, a, out); err != nil {
				return err
			}
			if err := a.Pack(cmd.Context(), file); err != nil {
				return err
			}
			out.Printf(terminal.Plain, "Wrote %s\n", file)
			return nil
		}),
	}
	cmd.Flags().StringVarP(&file, "output", "o", "reports.tar.gz", "the `file` to write: .tar.gz, .tgz or .zip")
	return cmd
}

func cleanCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "clean DIR",
		Short:             "Remove what report wrote to an output folder, and nothing else",
		Example:           "  report clean out",
		Args:              exactly("DIR"),
		ValidArgsFunction: completeFolders,
		Annotations:       writesFiles,
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := args[0]
			if _, err := os.Lstat(filepath.Join(dir, archive.ManifestFile)); errors.Is(err, fs.ErrNotExist) {
				return nil // nothing there is known to be report's
			}
			edits, err := archive.Clean(cmd.Context(), dir, func() { printWaiting(cmd, dir) })
			out := terminal.NewPrinter(cmd.OutOrStdout())
			printEdits(out, edits)
			return flush(out, err)
		},
	}
}

// withArchive runs a command on the output folder that its argument names.
func withArchive(run func(*cobra.Command, *archive.Archive, *terminal.Printer) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		a, err := archive.Open(args[0])
		if err != nil {
			return err
		}
		defer a.Close()
		out := terminal.NewPrinter(cmd.OutOrStdout())
		return flush(out, run(cmd, a, out))
	}
}

// flush returns a command's status, unless its output cannot be written.
func flush(out *terminal.Printer, status error) error {
	if err := out.Flush(); err != nil {
		return err
	}
	return status
}

func completeFolders(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveFilterDirs
}

package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"epirepro/internal/draft"
	"epirepro/internal/manuscript"
	"epirepro/internal/spec"
)

func draftCommand() *cobra.Command {
	var system int
	cmd := &cobra.Command{
		Use:   "draft FILE",
		Short: "Print a first spec from a paper's LaTeX, JATS, Markdown or Word source",
		Long: `Print a first spec from a paper's source: LaTeX (.tex), JATS (.xml, .nxml),
Markdown with TeX mathematics (.md, .txt) or Word (.docx).

Nothing is invented or repaired. A value that the paper does not give is written ?,
and each doubt is a "# check:" comment. Compare the draft with the paper before you build it.`,
		Example: `  report draft paper.tex > paper.yaml
  report draft paper.tex --system 2 > reduced.yaml`,
		Args: exactly("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			data, err := readSource(args[0])
			if err != nil {
				return err
			}
			document, err := manuscript.Read(spec.Dir(filepath.Dir(args[0])), args[0], data)
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			text, err := draft.Spec(document, system)
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			_, err = cmd.OutOrStdout().Write(text)
			return err
		},
	}
	cmd.Flags().IntVar(&system, "system", 0, "the `number` of the system, from the list at the top of a draft (default: the main one)")
	return cmd
}

// readSource stops just past the size that manuscript.Read accepts.
func readSource(name string) ([]byte, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, manuscript.MaxBytes+1))
}

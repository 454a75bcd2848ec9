package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"epirepro/internal/serve"
	"epirepro/internal/site"
	"epirepro/internal/terminal"
)

func serveCommand() *cobra.Command {
	var (
		flags siteFlags
		port  int
	)
	cmd := &cobra.Command{
		Use:   "serve [SPEC or DIR ...]",
		Short: "Preview the reports, and rebuild them on every save",
		Long: `Build as "report build" does, and serve the output to this machine only. When a spec, a file that it
names or a template is saved, the page in the browser reloads, with any errors at its top.`,
		Example: `  report serve my-paper.yaml
  report serve papers --port 9000`,
		ValidArgsFunction: completeSpecs,
		RunE: func(cmd *cobra.Command, args []string) error {
			program, err := os.Executable()
			if err != nil {
				return err
			}
			return serve.Run(cmd.Context(), serve.Options{
				Specs: args, Templates: flags.templates, Dir: flags.dir, Depth: flags.depth(), Port: port,
				Worker: []string{program, workerName}, Stderr: cmd.ErrOrStderr(),
				Built: func(outcome *site.Outcome, complaints []string) {
					if outcome != nil {
						printOutcome(cmd.OutOrStdout(), outcome)
					}
					for _, complaint := range complaints {
						fmt.Fprintln(cmd.ErrOrStderr(), complaint)
					}
				},
				Ready: func(url string) { fmt.Fprintf(cmd.OutOrStdout(), "Serving %s until you press Ctrl-C.\n", url) },
			})
		},
	}
	flags.register(cmd)
	cmd.Flags().IntVar(&port, "port", 8270, "the `number` of the port on 127.0.0.1; 0 takes any that is free")
	return cmd
}

const workerName = "serve-worker"

// workerCommand is how serve runs each build. It is no part of the public interface.
func workerCommand() *cobra.Command {
	return &cobra.Command{
		Use:         workerName,
		Hidden:      true,
		Annotations: writesFiles,
		RunE: func(cmd *cobra.Command, _ []string) error {
			progress := terminal.NewProgress(cmd.ErrOrStderr())
			defer progress.Clear()
			return serve.Work(cmd.Context(), cmd.InOrStdin(), cmd.OutOrStdout(), watchedBy(cmd, progress))
		},
	}
}

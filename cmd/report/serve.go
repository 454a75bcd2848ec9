package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"epirepro/internal/batch"
	"epirepro/internal/serve"
	"epirepro/internal/site"
)

func serveCommand() *cobra.Command {
	var (
		flags siteFlags
		port  int
	)
	cmd := &cobra.Command{
		Use:   "serve [SPEC or DIR ...]",
		Short: "Preview the reports, and rebuild them on every save",
		Long: `Build as "report build" does, and serve the output to this machine only. When a spec or a template
is saved, the page in the browser reloads, with any errors at its top.`,
		Example: `  report serve my-paper.yaml
  report serve papers --port 9000`,
		ValidArgsFunction: completeSpecs,
		RunE: func(cmd *cobra.Command, args []string) error {
			return serve.Run(cmd.Context(), serve.Options{
				Specs: args, Templates: flags.templates, Dir: flags.dir, Port: port,
				Build: func(set batch.Set) (*site.Outcome, error) {
					outcome, err := flags.build(cmd, set)
					if err != nil && cmd.Context().Err() == nil {
						complain(cmd.ErrOrStderr(), err)
					}
					return outcome, err
				},
				Ready: func(url string) { fmt.Fprintf(cmd.OutOrStdout(), "Serving %s until you press Ctrl-C.\n", url) },
			})
		},
	}
	flags.register(cmd)
	cmd.Flags().IntVar(&port, "port", 8270, "the `number` of the port on 127.0.0.1; 0 takes any that is free")
	return cmd
}

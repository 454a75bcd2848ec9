// Report checks epidemic-model papers: it recomputes each paper's results from its own equations
// and says, claim by claim, whether they hold.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"epirepro/internal/batch"
	"epirepro/internal/terminal"
	"epirepro/internal/version"
)

func main() {
	if os.Getenv("GOGC") == "" {
		paceCollector()
	}
	cobra.EnableCommandSorting = false
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C stops at once
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// An exitStatus ends a command that has already said why.
type exitStatus int

const (
	exitDiffers     exitStatus = 1
	exitBadInput    exitStatus = 2
	exitInterrupted exitStatus = 130
)

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:   "report",
		Short: "Check an epidemic-model paper against its own equations",
		Long: `Report reads a paper's equations, numbers and claims from a YAML spec. It recomputes each result,
and says whether it holds.

Exit status: 0 done; 1 check, verify or diff found a difference; 2 bad input or usage.`,
		Example: `  report build                  # the papers in ./papers, or else the built-in ones
  report init my-paper          # write my-paper.yaml to start from
  report serve my-paper.yaml    # see its report change as you edit
  report check my-paper.yaml    # verdicts only, for CI`,
		Version:       version.String(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(
		initCommand(),
		draftCommand(),
		buildCommand(),
		serveCommand(),
		checkCommand(),
		simulateCommand(),
		verifyCommand(),
		diffCommand(),
		archiveCommand(),
		cleanCommand(),
		importCommand(),
		exportCommand(),
		schemaCommand(),
		workerCommand(),
	)
	for _, cmd := range root.Commands() {
		abandonOnInterrupt(cmd)
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see `%s --help`", err, cmd.CommandPath())
	})
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(stderr, "report: interrupted")
		return int(exitInterrupted)
	}
	if cmd == root && strings.HasPrefix(err.Error(), "unknown command") {
		fmt.Fprintln(stderr, "report:", terminal.Disarm(terminal.Clean(err.Error()))) // it quotes the name, and lists those near it on further lines
	} else {
		complain(stderr, err)
	}
	return int(exitBadInput)
}

func complain(stderr io.Writer, errs ...error) {
	for _, err := range errs {
		fmt.Fprintln(stderr, batch.Complaint(err))
	}
}

// exactly wants one argument for each name.
func exactly(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == len(names) {
			return nil
		}
		want := cmp.Or(strings.Join(names, " and "), "none")
		return fmt.Errorf("got %s, want %s; see `%s --help`", terminal.Count(len(args), "argument"), want, cmd.CommandPath())
	}
}

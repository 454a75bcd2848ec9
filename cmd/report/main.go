// Report checks epidemic-model papers: it recomputes each paper's results from its own equations
// and says, claim by claim, whether they hold.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"epirepro/internal/spec"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C stops at once
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// An exitStatus ends a command that has already said why.
type exitStatus int

const (
	exitDiffers  exitStatus = 1
	exitBadInput exitStatus = 2
)

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:           "report",
		Short:         "Check an epidemic-model paper against its own equations",
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(
		simulateCommand(),
		importCommand(),
		exportCommand(),
	)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	var status exitStatus
	var faults spec.Errors
	switch {
	case err == nil:
		return 0
	case errors.As(err, &status):
		return int(status)
	case errors.As(err, &faults):
		fmt.Fprintln(stderr, faults)
	default:
		fmt.Fprintln(stderr, "report:", err)
	}
	return int(exitBadInput)
}

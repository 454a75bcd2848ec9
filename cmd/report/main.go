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
	"epirepro/internal/terminal"
	"epirepro/internal/version"
)

func main() {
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
		Use:           "report",
		Short:         "Check an epidemic-model paper against its own equations",
		Version:       version.String(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(
		buildCommand(),
		simulateCommand(),
		importCommand(),
		exportCommand(),
	)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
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
	complain(stderr, err)
	return int(exitBadInput)
}

// complain prints errors. Those in a spec start with their position, as a compiler's do.
func complain(stderr io.Writer, errs ...error) {
	for _, err := range errs {
		prefix := "report: "
		if _, ok := errors.AsType[spec.Errors](err); ok {
			prefix = ""
		}
		fmt.Fprintln(stderr, prefix+terminal.Clean(err.Error()))
	}
}

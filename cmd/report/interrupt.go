package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"
)

// writesFiles marks a command that must be allowed to tidy up. It answers an interrupt by itself.
var writesFiles = map[string]string{"writes-files": "true"}

// patience is how long any other command has to notice an interrupt: well inside a second.
const patience = 400 * time.Millisecond

// abandonOnInterrupt makes a command return soon after an interrupt, whatever it is computing or
// waiting for. The work that it leaves running ends with the process.
func abandonOnInterrupt(cmd *cobra.Command) {
	work := cmd.RunE
	if work == nil || cmd.Annotations["writes-files"] != "" {
		return
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		done := make(chan error, 1)
		go func() { done <- work(cmd, args) }()
		select {
		case err := <-done:
			return err
		case <-cmd.Context().Done():
		}
		select {
		case err := <-done:
			return err
		case <-time.After(patience):
			return context.Canceled
		}
	}
}

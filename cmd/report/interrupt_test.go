package main

import (
	"context"
	"errors"
	"testing"

	"github.com/spf13/cobra"
)

func TestACommandThatHeedsNothingIsAbandoned(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	cmd := &cobra.Command{RunE: func(*cobra.Command, []string) error {
		interrupt()
		<-t.Context().Done()
		return nil
	}}
	cmd.SetContext(ctx)
	abandonOnInterrupt(cmd)
	if err := cmd.RunE(cmd, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

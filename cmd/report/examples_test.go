package main

import (
	"path/filepath"
	"strings"
	"testing"
)

// TestExamples checks each worked example of the manual, builds it, and rebuilds it from that output alone.
func TestExamples(t *testing.T) {
	specs, err := filepath.Glob("../../docs/examples/*/*.yaml")
	if err != nil || len(specs) == 0 {
		t.Fatalf("found no examples: %v", err)
	}
	for _, name := range specs {
		t.Run(filepath.Base(name), func(t *testing.T) {
			first, second := filepath.Join(t.TempDir(), "out"), filepath.Join(t.TempDir(), "out")
			for _, args := range [][]string{
				{"check", name},
				{"build", name, "-o", first},
				{"build", first, "-o", second, "--no-figures"},
				{"diff", first, second},
			} {
				var output strings.Builder
				if status := run(t.Context(), args, &output, &output); status != 0 {
					t.Fatalf("report %s: status %d\n%s", strings.Join(args, " "), status, &output)
				}
			}
		})
	}
}

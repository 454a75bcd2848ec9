package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestSpecsInTheManual checks the whole specs that these pages show.
func TestSpecsInTheManual(t *testing.T) {
	block := regexp.MustCompile("(?s)```yaml\n(spec: 1\n.*?)```")
	for _, page := range []string{"pasting.md", "indexed.md"} {
		text, _ := os.ReadFile("../../docs/" + page)
		m := block.FindSubmatch(text)
		if m == nil {
			t.Fatalf("%s shows no spec", page)
		}
		name := filepath.Join(t.TempDir(), "shown.yaml")
		if err := os.WriteFile(name, m[1], 0o666); err != nil {
			t.Fatal(err)
		}
		var output strings.Builder
		if status := run(t.Context(), []string{"check", name}, &output, &output); status != 0 {
			t.Errorf("%s: status %d\n%s", page, status, &output)
		}
	}
}

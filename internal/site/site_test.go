package site

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"epirepro/internal/archive"
	"epirepro/internal/batch"
)

func TestInterruptLeavesTheEarlierReports(t *testing.T) {
	specs, out := t.TempDir(), t.TempDir()
	write := func(rate string) batch.Set {
		for _, id := range "abcdefgh" {
			if err := os.WriteFile(filepath.Join(specs, string(id)+".yaml"), []byte("spec: 1\nmodel: {equations: {x: -"+rate+"*x}}"), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		return batch.Find([]string{specs})
	}
	if _, err := Build(t.Context(), write("1"), Options{Dir: out}); err != nil {
		t.Fatal(err)
	}
	before, _ := os.ReadFile(filepath.Join(out, archive.ManifestFile))

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	afterTwo := func(done, _ int, _ string) {
		if done >= 2 {
			cancel()
		}
	}
	if _, err := Build(ctx, write("2"), Options{Dir: out, Options: batch.Options{Progress: afterTwo}}); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want an interruption", err)
	}
	a, err := archive.Open(out)
	if err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	mismatches, _ := a.Verify(t.Context())
	after, _ := a.ReadFile(archive.ManifestFile)
	hidden, _ := filepath.Glob(filepath.Join(out, ".*"))
	if mismatches != nil || hidden != nil || string(after) != string(before) {
		t.Errorf("got mismatches %v, leftovers %v and the manifest\n%s", mismatches, hidden, after)
	}
}

func BenchmarkEmbeddedPapers(b *testing.B) {
	for b.Loop() {
		if _, err := Build(b.Context(), batch.Find(nil), Options{Dir: b.TempDir()}); err != nil {
			b.Fatal(err)
		}
	}
}

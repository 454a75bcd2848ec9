package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"epirepro/internal/version"
)

// These were written by and for release 0.1.0. Never regenerate or edit them: every later release
// must open them with the same meaning.
const (
	storedArchive   = "testdata/release-0.1.0/archive"          // built with ownTemplates
	ownTemplates    = "testdata/release-0.1.0/own-templates"    // a one-page report
	copiedTemplates = "testdata/release-0.1.0/copied-templates" // that release's built-in ones
)

// report runs a command, wants an exit status, and returns what it printed.
func report(t *testing.T, want int, args ...string) string {
	t.Helper()
	var output strings.Builder
	if got := run(t.Context(), args, &output, &output); got != want {
		t.Fatalf("report %s: got status %d, want %d:\n%s", strings.Join(args, " "), got, want, &output)
	}
	return output.String()
}

func wantText(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("want %q in:\n%s", part, got)
		}
	}
}

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestStoredArchiveVerifies(t *testing.T) {
	wantText(t, report(t, 0, "verify", "--recompute", storedArchive), "files match", "Recomputed 2 papers")
}

func TestStoredArchiveRebuildsWithItsTemplates(t *testing.T) {
	out := t.TempDir()
	report(t, 0, "build", storedArchive, "-o", out, "--templates", ownTemplates, "--no-figures")
	report(t, 0, "diff", storedArchive, out)
	report(t, 0, "diff", out, storedArchive)
	wantText(t, readText(t, out+"/sirs/report.md"), "# SIRS with births", "- Table 2: printed 5.0, recomputed 0.5", "In base, R0 is 2")
}

// A user copies only the templates to be changed, so each must work beside today's others.
func TestEachReleasedTemplateStillRuns(t *testing.T) {
	folders := []string{copiedTemplates}
	files, _ := filepath.Glob(copiedTemplates + "/*")
	for _, file := range files {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, filepath.Base(file)), []byte(readText(t, file)), 0o666); err != nil {
			t.Fatal(err)
		}
		folders = append(folders, dir)
	}
	for _, dir := range folders {
		out := t.TempDir()
		report(t, 0, "build", storedArchive, "-o", out, "--templates", dir, "--no-figures")
		wantText(t, readText(t, out+"/sirs/report.html"), "SIRS with births", "A misprint.")
		wantText(t, readText(t, out+"/index.md"), "sirs/report.md")
	}
}

func TestBuildingIntoAStoredArchive(t *testing.T) {
	out := t.TempDir()
	if err := os.CopyFS(out, os.DirFS(storedArchive)); err != nil {
		t.Fatal(err)
	}
	spec := filepath.Join(t.TempDir(), "decay.yaml")
	faster := strings.Replace(readText(t, out+"/decay/spec.yaml"), "-x", "-2*x", 1)
	if err := os.WriteFile(spec, []byte(faster), 0o666); err != nil {
		t.Fatal(err)
	}
	wantText(t, report(t, 0, "build", spec, "-o", out, "--no-figures"), "Kept 1 other report")
	wantText(t, readText(t, out+"/index.md"), "SIRS with births")
	report(t, 0, "verify", "--recompute", out)

	changes := []string{"(from report 0.1.0 to report " + version.String() + ")", "claim later, verdict: reproduced -> diverges"}
	wantText(t, report(t, 1, "diff", storedArchive, out), changes...)
	wantText(t, report(t, 1, "diff", storedArchive+"/decay/results.json", out+"/decay"), changes...)
}

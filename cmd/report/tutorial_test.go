package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

var (
	fencedBlock = regexp.MustCompile("(?s)```(latex|yaml|diff|console)\n(.*?)```")
	namedFile   = regexp.MustCompile(`^(?:[#%].*|---) (\S+\.(?:yaml|tex))\n`)
)

// TestTutorial follows docs/tutorial.md. A latex or yaml block is added to the file that its first
// line names, and a diff block edits it. In a console block, ... stands for any output.
func TestTutorial(t *testing.T) {
	page, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	commands := 0
	for _, block := range fencedBlock.FindAllStringSubmatch(string(page), -1) {
		kind, text := block[1], block[2]
		if kind == "console" {
			for _, step := range strings.Split(text, "$ ")[1:] {
				followCommand(t, step)
				commands++
			}
			continue
		}
		name := namedFile.FindStringSubmatch(text)[1]
		old, _ := os.ReadFile(name)
		if kind == "diff" {
			writeFile(t, name, patched(t, string(old), text))
		} else {
			writeFile(t, name, string(old)+text)
		}
	}
	if commands == 0 {
		t.Error("found no commands")
	}
}

func writeFile(t *testing.T, name, text string) {
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// followCommand runs a command line, and compares its output with the lines after it.
func followCommand(t *testing.T, step string) {
	line, want, _ := strings.Cut(step, "\n")
	line, target, isRedirected := strings.Cut(line, " > ")
	args := strings.Fields(line)
	var got strings.Builder
	status := 0
	if args[0] == "cat" {
		text, _ := os.ReadFile(args[1])
		got.Write(text)
	} else {
		status = run(t.Context(), args[1:], &got, &got)
	}
	if isRedirected {
		writeFile(t, target, got.String())
		got.Reset()
	}
	pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(want), `\.\.\.`, ".*") + "$"
	wantsFailure := strings.Contains(want, "Failed") || strings.Contains(want, "has no value")
	if !regexp.MustCompile(pattern).MatchString(got.String()) || (status != 0) != wantsFailure {
		t.Errorf("%s: got status %d and\n%s\nwant\n%s", line, status, &got, want)
	}
}

// patched applies a diff in which each line that is removed is followed by those that replace it.
func patched(t *testing.T, text, diff string) string {
	for _, change := range strings.Split(diff, "\n-")[1:] {
		removed, added, _ := strings.Cut(strings.TrimSuffix(change, "\n")+"\n", "\n")
		if !strings.Contains(text, removed+"\n") {
			t.Fatalf("the file has no line %q:\n%s", removed, text)
		}
		added = strings.ReplaceAll("\n"+added, "\n+", "\n")[1:]
		text = strings.Replace(text, removed+"\n", added, 1)
	}
	return text
}

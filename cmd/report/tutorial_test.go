package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

var (
	fencedBlock = regexp.MustCompile("(?s)```(yaml|console)\n(.*?)```")
	namedFile   = regexp.MustCompile(`^#.* (\S+\.yaml)\n`)
)

// TestTutorial follows docs/tutorial.md. A yaml block is added to the file that its first line
// names. In a console block, ... stands for any output.
func TestTutorial(t *testing.T) {
	page, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	commands := 0
	for _, block := range fencedBlock.FindAllStringSubmatch(string(page), -1) {
		if block[1] == "yaml" {
			name := namedFile.FindStringSubmatch(block[2])[1]
			text, _ := os.ReadFile(name)
			if err := os.WriteFile(name, append(text, block[2]...), 0o666); err != nil {
				t.Fatal(err)
			}
			continue
		}
		for _, step := range strings.Split(block[2], "$ ")[1:] {
			line, want, _ := strings.Cut(step, "\n")
			program, args, _ := strings.Cut(line, " ")
			if program != "report" {
				if output, err := exec.Command(program, strings.Fields(args)...).CombinedOutput(); err != nil {
					t.Fatalf("%s: %v\n%s", line, err, output)
				}
				continue
			}
			var got strings.Builder
			status := run(t.Context(), strings.Fields(args), &got, &got)
			pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(want), `\.\.\.`, ".*") + "$"
			if !regexp.MustCompile(pattern).MatchString(got.String()) || (status != 0) != strings.Contains(want, "Failed") {
				t.Errorf("report %s: got status %d and\n%s\nwant\n%s", args, status, &got, want)
			}
			commands++
		}
	}
	if commands == 0 {
		t.Error("found no commands")
	}
}

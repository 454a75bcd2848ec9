package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestCreditsNameEveryLinkedModule(t *testing.T) {
	credits, err := os.ReadFile("../../CREDITS")
	if err != nil {
		t.Fatal(err)
	}
	modules, err := exec.Command("go", "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}{{end}}{{end}}", "epirepro/cmd/report").Output()
	if err != nil {
		t.Fatal(err)
	}
	for module := range strings.FieldsSeq(string(modules)) {
		if !strings.Contains(string(credits), "\n"+module+"\n") {
			t.Fatalf("CREDITS lacks the licence of %s", module)
		}
	}
}

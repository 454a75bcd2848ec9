package main

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"gopkg.in/yaml.v3"

	"epirepro/internal/spec"
)

// underFragments is what a part of a spec in the manual is laid over.
const underFragments = `
spec: 1
model:
  equations:
    S: mu - contact*beta*S*I - mu*S
    E: contact*beta*S*I - (sigma + mu)*E
    I: sigma*E - (gamma + mu + u1 + u2)*I
    R: gamma*I - mu*R
parameters: {mu: 0.01, beta: 0.5, sigma: 0.2, gamma: 0.1, contact: 1, tau: 5, alpha: 0.9, rho: 0.5, b0: 1, b1: 0.1, u1: 0, u2: 0, A: 1, B1: 1, B2: 1}
initial: {S: 0.99, I: 0.01}
r0: {infected: [E, I]}
`

// TestSpecsInTheManual checks each whole spec that the manual shows, and loads each part of one.
func TestSpecsInTheManual(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	shown := 0
	for _, page := range pages {
		if slices.Contains([]string{"tutorial.md", "commands.md"}, filepath.Base(page)) { // one has its own test, and the other shows no spec
			continue
		}
		text, _ := os.ReadFile(page)
		for _, m := range regexp.MustCompile("(?s)```yaml\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
			shown++
			if strings.HasPrefix(m[1], "spec: 1\n") {
				checkWhole(t, page, m[1])
			} else {
				loadFragment(t, page, m[1])
			}
		}
	}
	if shown == 0 {
		t.Fatal("found no spec in the manual")
	}
}

func checkWhole(t *testing.T, page, text string) {
	name := filepath.Join(t.TempDir(), "shown.yaml")
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	var output strings.Builder
	if status := run(t.Context(), []string{"check", name}, &output, &output); status != 0 {
		t.Errorf("%s: status %d\n%s", page, status, &output)
	}
}

func loadFragment(t *testing.T, page, text string) {
	var base, fragment yaml.Node
	if err := errors.Join(yaml.Unmarshal([]byte(underFragments), &base), yaml.Unmarshal([]byte(text), &fragment)); err != nil {
		t.Fatalf("%s: %v", page, err)
	}
	overlay(base.Content[0], fragment.Content[0])
	whole, _ := yaml.Marshal(&base)
	if strings.Contains(text, "    beta: ") { // it defines the contact rate
		whole = bytes.Replace(whole, []byte("beta: 0.5, "), nil, 1)
	}
	image, _ := os.ReadFile("../../docs/examples/printed-figure/figure-1.png")
	files := fstest.MapFS{
		"figure-3.png": {Data: image},
		"school.csv":   {Data: []byte("day,in_bed\n1,3\n2,8\n3,26\n4,76\n5,225\n")},
		"cases.csv":    {Data: []byte("date,cases\n2024-01-15,3\n2024-01-22,8\n")},
	}
	if _, err := spec.ParseIn(files, "shown.yaml", whole); err != nil {
		t.Errorf("%s: %v", page, err)
	}
}

// overlay sets the keys of one mapping in another, at every depth.
func overlay(base, top *yaml.Node) {
	for entry := range slices.Chunk(top.Content, 2) {
		i := slices.IndexFunc(base.Content, func(n *yaml.Node) bool { return n.Value == entry[0].Value })
		switch {
		case i < 0:
			base.Content = append(base.Content, entry...)
		case entry[1].Kind == yaml.MappingNode:
			overlay(base.Content[i+1], entry[1])
		default:
			base.Content[i+1] = entry[1]
		}
	}
}

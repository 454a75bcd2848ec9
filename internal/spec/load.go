package spec

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/printed"
)

// Read returns a file's bytes, stopping just past the size that Parse accepts.
func Read(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, MaxBytes+1))
}

// Load reads and checks the spec in a file.
func Load(path string) (*Spec, error) {
	data, err := Read(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// ID returns the id of the paper in a file: its name without the extension.
func ID(file string) string {
	name := filepath.Base(file)
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// Parse checks a spec. Its error is an Errors, with every fault that it found.
func Parse(file string, data []byte) (*Spec, error) {
	l := &loader{Spec: &Spec{ID: ID(file), File: file, Source: data}, scopes: map[*Scenario]*scope{}}
	if len(data) > MaxBytes {
		l.errorf(Pos{1, 1}, "the file is larger than the limit of %d MiB", MaxBytes>>20)
		return nil, l.errors
	}
	text := decode(data)
	l.lines = strings.Split(text, "\n")
	if why := UnfitForFile(l.ID); why != "" {
		l.errorf(Pos{1, 1}, "the file's name gives the paper the id %q, which %s; rename the file", l.ID, why)
	}
	if root := l.parse(text); root != nil {
		l.load(root)
	}
	if l.commas {
		for _, complain := range l.grouped {
			complain()
		}
	}
	if len(l.errors) == 0 {
		return l.Spec, nil
	}
	slices.SortStableFunc(l.errors, func(a, b *Error) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	return nil, l.errors
}

var (
	reservedFile = regexp.MustCompile(`(?i)^(index\.(md|html)|manifest\.json|(con|prn|aux|nul|com\d|lpt\d)(\..*)?)$`)
	unsafeFile   = regexp.MustCompile(`[/\\:*?"<>|\pC]|^[. ]|[. ]$`)
)

// UnfitForFile says why an id cannot name a file on every system, or returns "".
func UnfitForFile(id string) string {
	switch {
	case id == "" || len(id) > 150:
		return "must be 1 to 150 bytes long"
	case unsafeFile.MatchString(id):
		return `must not start or end with a dot or a space, or hold any of / \ : * ? " < > |`
	case reservedFile.MatchString(id):
		return "is a reserved file name"
	}
	return ""
}

type loader struct {
	*Spec
	lines   []string
	errors  Errors
	style   printed.Style
	commas  bool     // some number has a decimal comma
	grouped []func() // complaints to make if so
	states  []string
	scopes  map[*Scenario]*scope
}

const maxErrors = 100

func (l *loader) full() bool { return len(l.errors) >= maxErrors }

// errorf keeps the first complaint about each place; later ones tend to follow from it.
func (l *loader) errorf(at Pos, format string, args ...any) {
	at = Pos{max(at.Line, 1), max(at.Column, 1)}
	message := printable(fmt.Sprintf(format, args...))
	if l.full() || slices.ContainsFunc(l.errors, func(e *Error) bool { return e.Pos == at && (at != Pos{1, 1} || e.Message == message) }) {
		return
	}
	if runes := []rune(message); len(runes) > 400 {
		message = string(runes[:200]) + " ... " + string(runes[len(runes)-150:])
	}
	e := &Error{File: l.File, Pos: at, Message: message}
	if at.Line <= len(l.lines) {
		e.Source = l.lines[at.Line-1]
	}
	l.errors = append(l.errors, e)
}

func (l *loader) load(root *yaml.Node) {
	f := l.fields(root, "spec")
	if root.Kind != yaml.MappingNode && len(l.errors) > 0 {
		return
	}
	if f["spec"] == nil {
		l.errorf(Pos{1, 1}, "the line `spec: %d` is missing; it gives the version of the format", Version)
	} else if version := l.text(f["spec"]); version != fmt.Sprint(Version) {
		l.errorf(position(f["spec"]), "this is spec format %s, and this version of report reads format %d", version, Version)
		return
	}
	l.style = map[string]printed.Style{"decimal-comma": printed.DecimalComma, "decimal-point": printed.DecimalPoint}[l.oneOf(f["numbers"], "number style", "decimal-comma", "decimal-point")]
	l.paper(f["paper"])
	l.Title, l.Note = cmp.Or(l.text(f["title"]), l.Paper.Title, l.ID), l.note(f["note"])
	for _, n := range l.items(f["assumed"]) {
		l.Assumed = append(l.Assumed, l.text(n))
	}
	if !l.model(f) {
		return
	}
	l.r0(f["r0"])
	l.uncertainty(f["uncertainty"])
	if claims := l.items(f["claims"]); l.atMost(f["claims"], len(claims), MaxClaims, "claims") {
		for i, n := range claims {
			l.claim(n, i+1)
		}
	}
	if figures := l.items(f["figures"]); l.atMost(f["figures"], len(figures), MaxFigures, "figures") {
		for i, n := range figures {
			l.figure(n, i+1)
		}
	}
}

func (l *loader) paper(n *yaml.Node) {
	f := l.fields(n, "paper")
	l.Paper = Paper{Year: l.text(f["year"]), Title: l.text(f["title"]), Journal: l.text(f["journal"]), DOI: l.text(f["doi"]), URL: l.text(f["url"])}
	for _, author := range l.items(f["authors"]) {
		l.Paper.Authors = append(l.Paper.Authors, l.text(author))
	}
}

func (l *loader) uncertainty(n *yaml.Node) {
	if n == nil {
		return
	}
	f := l.fields(n, "uncertainty")
	u := &Uncertainty{Scenario: l.scenarioNamed(f["scenario"]), Samples: l.samples(f["samples"], 1000), Note: l.note(f["note"]), Assumed: l.flag(f["assumed"])}
	u.Of = l.scalar(f["of"], u.Scenario)
	if !slices.ContainsFunc(u.Scenario.Parameters, func(p Parameter) bool { return p.Range != nil }) {
		l.errorf(position(n), "uncertainty samples the parameters that have a range, and none has; add `range: [low, high]` to one")
	}
	l.Uncertainty = u
}

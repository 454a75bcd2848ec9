package spec

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/printed"
	"epirepro/internal/spec/document"
	"epirepro/internal/spec/indexed"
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
	return ParseIn(Dir(filepath.Dir(path)), path, data)
}

// ID returns the id of the paper in a file: its name without the extension.
func ID(file string) string {
	name := filepath.Base(file)
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// Parse checks a spec that names no other file.
func Parse(file string, data []byte) (*Spec, error) { return ParseIn(nil, file, data) }

// ParseIn checks a spec whose other files are in a folder. Its error is an Errors, with every
// fault that it found.
func ParseIn(folder fs.FS, file string, data []byte) (*Spec, error) {
	doc, fault := document.Read(file, data)
	l := newLoader(&Spec{ID: ID(file), File: file, Source: data}, doc)
	l.folder = folder
	if doc.Encoding != "" {
		l.noticef(document.Start, "%s", doc.Encoding)
	}
	if why := UnfitForFile(l.ID); why != "" {
		l.errorf(document.Start, "the file's name gives the paper the id %q, which %s; rename the file", l.ID, why)
	}
	if fault != nil && !l.refuseBlanks() {
		l.record(fault)
	}
	if fault == nil && l.header(doc.Root) {
		l.Checks = openChecks(data, doc.Root)
		l.expand()
		l.check()
	}
	if doc.Garbled && len(l.errors) > 0 {
		l.record(doc.Errorf(document.Start, "%s", doc.Encoding))
	}
	if len(l.errors) > 0 {
		l.errors.Sort()
		return nil, l.errors
	}
	return l.Spec, nil
}

// A loader fills in a Spec from its document.
type loader struct {
	*Spec
	document *document.Document
	folder   fs.FS
	errors   Errors

	// The keys of the top level, of the model and of each scenario, for the sections to read.
	top, modelFields map[string]*yaml.Node
	scenarioFields   map[*Scenario]map[string]*yaml.Node

	vocabulary vocabulary
	settings   map[setting]*Scenario
	style      printed.Style
	commas     bool     // some number has a decimal comma
	grouped    []func() // complaints to make if so
	states     []string
	scopes     map[*Scenario]*scope

	// For an indexed model: the model and scenarios as written, and what each written-out node stands for.
	unexpanded map[string]*yaml.Node
	bindings   map[*yaml.Node]binding
	templates  map[*yaml.Node]parsed
	matrices   map[*yaml.Node]matrix
	writer     indexed.Writer
}

func newLoader(s *Spec, doc *document.Document) *loader {
	return &loader{
		Spec: s, document: doc,
		bindings:       map[*yaml.Node]binding{},
		templates:      map[*yaml.Node]parsed{},
		matrices:       map[*yaml.Node]matrix{},
		writer:         indexed.Writer{Model: &s.Indexed},
		scopes:         map[*Scenario]*scope{},
		settings:       map[setting]*Scenario{},
		scenarioFields: map[*Scenario]map[string]*yaml.Node{},
	}
}

// check reads the expanded nodes for their meaning.
func (l *loader) check() {
	l.citation()
	hasModel := l.model()
	if hasModel {
		l.keepWritten()
		for _, s := range sections {
			s.read(l, l.top[s.key])
		}
	}
	if l.commas {
		for _, complain := range l.grouped {
			complain()
		}
	}
}

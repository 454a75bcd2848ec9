// Package render writes a result.Report as Markdown and HTML, and the index of many.
//
// Templates write the Markdown, and the HTML is made from that. Whatever a template prints is
// escaped unless it has the type markdown, so a spec's text can never become markup.
package render

import (
	"bytes"
	"errors"
	"fmt"
	htmltemplate "html/template"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"epirepro/internal/result"
	"epirepro/templates"
)

const (
	reportFile = "report.md.tmpl"
	indexFile  = "index.md.tmpl"
	shellFile  = "page.html.tmpl"
	styleFile  = "style.css"
)

// A Renderer holds parsed templates. It is safe for concurrent use.
type Renderer struct {
	text  *template.Template
	shell *htmltemplate.Template
	style htmltemplate.CSS
	paths map[string]string // of the user's files, by name
}

// New reads the embedded templates. Files in dir, unless it is "", override those of the same name.
func New(dir string) (*Renderer, error) {
	names, _ := fs.Glob(templates.Files, "*")
	paths, err := overrides(dir, names)
	if err != nil {
		return nil, err
	}
	r := &Renderer{text: template.New("").Funcs(new(page).functions()), paths: paths}
	// The user's files come last, so that a block which they define replaces ours.
	slices.SortStableFunc(names, func(a, b string) int { return len(paths[a]) - len(paths[b]) })
	for _, name := range names {
		if err := r.parse(name); err != nil {
			return nil, r.located(err)
		}
	}
	for _, t := range r.text.Templates() {
		if t.Tree != nil {
			escapeActions(t.Root)
		}
	}
	if dir == "" {
		return r, nil
	}
	// A misspelt field shows only when a template runs: better now than after a long build.
	if _, _, err := r.Index(nil); err != nil {
		return nil, err
	}
	if _, _, err := r.Report(&result.Report{Scenarios: make([]result.Scenario, 1)}); err != nil && strings.Contains(err.Error(), "can't evaluate field") {
		return nil, err
	}
	return r, nil
}

// overrides finds the files in dir that have one of the names.
func overrides(dir string, names []string) (map[string]string, error) {
	if dir == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot read the templates: %w", err)
	}
	paths, known := map[string]string{}, strings.Join(names, ", ")
	for _, entry := range entries {
		name := entry.Name()
		if path := filepath.Join(dir, name); slices.Contains(names, name) {
			paths[name] = path
		} else if filepath.Ext(name) == ".tmpl" && name[0] != '.' {
			return nil, fmt.Errorf("%s: no template has this name; the names are %s", path, known)
		}
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s holds no template; the names are %s", dir, known)
	}
	return paths, nil
}

func (r *Renderer) parse(name string) error {
	data, err := templates.Files.ReadFile(name)
	if path, ok := r.paths[name]; ok {
		data, err = os.ReadFile(path)
	}
	if err != nil {
		return err
	}
	source := strings.ReplaceAll(strings.TrimPrefix(string(data), "\ufeff"), "\r\n", "\n")
	switch name {
	case styleFile:
		r.style = htmltemplate.CSS(source)
	case shellFile:
		r.shell, err = htmltemplate.New(name).Parse(source)
	default:
		_, err = r.text.New(name).Parse(source)
	}
	return err
}

var templateFault = regexp.MustCompile(`^(?:html/)?template: ?([^:]+):`)

// located starts a template's error with the path of the user's file.
func (r *Renderer) located(err error) error {
	if m := templateFault.FindStringSubmatch(err.Error()); m != nil && r.paths[m[1]] != "" {
		return errors.New(r.paths[m[1]] + ":" + err.Error()[len(m[0]):])
	}
	return err
}

// Report returns report.md and report.html.
func (r *Renderer) Report(rep *result.Report) (markdown, html []byte, err error) {
	p := newPage(rep)
	return r.write(reportFile, p, p)
}

// Index returns index.md and index.html, worst paper first.
func (r *Renderer) Index(rows []Row) (markdown, html []byte, err error) {
	return r.write(indexFile, newPage(&result.Report{}), newIndex(rows))
}

func (r *Renderer) write(name string, p *page, data any) (markdown, html []byte, err error) {
	text, err := r.text.Clone()
	if err != nil {
		return nil, nil, err
	}
	var b bytes.Buffer
	if err := text.Funcs(p.functions()).ExecuteTemplate(&b, name, data); err != nil {
		return nil, nil, r.located(err)
	}
	markdown = tidy(b.Bytes())
	html, err = r.html(markdown, p)
	if err != nil {
		return nil, nil, r.located(err)
	}
	return unfoldMath(markdown), html, nil
}

// tidy leaves one blank line between blocks, so that templates need not count theirs.
func tidy(text []byte) []byte {
	out, gap := make([]byte, 0, len(text)+1), false
	for line := range bytes.Lines(text) {
		line = bytes.TrimRight(line, " \n")
		if len(line) == 0 {
			gap = len(out) > 0
			continue
		}
		if gap {
			out, gap = append(out, '\n'), false
		}
		out = append(append(out, line...), '\n')
	}
	return out
}

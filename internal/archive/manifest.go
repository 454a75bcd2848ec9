// Package archive keeps an output folder: its manifest, safe replacement of its files,
// verification and packing.
package archive

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"epirepro/internal/spec"
)

// Format is the version of manifest.json. Fields may be added to it, but never change or go.
const Format = 1

// The files that describe an archive, and each paper's folder in it.
const (
	ManifestFile = "manifest.json"
	SpecFile     = "spec.yaml"
	ResultsFile  = "results.json"
)

// A Manifest says what was written to an output folder, and by what.
type Manifest struct {
	Format   int               `json:"format"`
	Versions map[string]string `json:"versions"`
	Papers   []Paper           `json:"papers"` // by id
	Files    map[string]string `json:"files"`  // the SHA-256 of each, by its path with slashes
}

// A Paper is one folder of an archive.
type Paper struct {
	ID   string `json:"id"`
	Spec string `json:"spec_sha256"`
	// Inputs gives, for each file that the spec names, the path of its copy in the paper's folder.
	Inputs map[string]string `json:"inputs,omitempty"`
	// Versions is set only if the report was kept from a build with other versions.
	Versions map[string]string `json:"versions,omitempty"`
}

// Lists reports whether the manifest has a paper.
func (m *Manifest) Lists(id string) bool { return m.Files[id+"/"+ResultsFile] != "" }

// ReleaseOf returns the release of report that wrote a paper's results, or "" if they are not the
// ones that the manifest lists.
func (m *Manifest) ReleaseOf(id string, results []byte) string {
	if m.Files[id+"/"+ResultsFile] != checksum(results) {
		return ""
	}
	return cmp.Or(m.paper(id).Versions["report"], m.Versions["report"])
}

// paper returns the entry for an id, which is empty if there is none.
func (m *Manifest) paper(id string) Paper {
	for _, p := range m.Papers {
		if p.ID == id {
			return p
		}
	}
	return Paper{}
}

// names returns the paths that the manifest lists, in order.
func (m *Manifest) names() []string { return slices.Sorted(maps.Keys(m.Files)) }

// errLaterFormat marks a file that a later version of report wrote.
var errLaterFormat = errors.New("use a later version of report")

// An Archive is an open output folder. No path through it leads outside.
type Archive struct {
	Manifest
	Dir  string
	root *os.Root
}

// Open opens a folder and reads its manifest.
func Open(dir string) (*Archive, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	a := &Archive{Dir: dir, root: root}
	if err := a.readManifest(); err != nil {
		root.Close()
		return nil, err
	}
	return a, nil
}

// Close releases the folder.
func (a *Archive) Close() error { return a.root.Close() }

// Path returns the name by which the user knows one of the archive's files.
func (a *Archive) Path(name string) string { return filepath.Join(a.Dir, filepath.FromSlash(name)) }

func (a *Archive) readManifest() (err error) {
	a.Manifest, err = a.manifestIn(ManifestFile)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s has no %s, so it is not a folder that `report build` wrote", a.Dir, ManifestFile)
	}
	return err
}

// manifestIn reads and checks the manifest in one of the folder's files.
func (a *Archive) manifestIn(name string) (Manifest, error) {
	data, err := a.ReadFile(name)
	if err != nil {
		return Manifest{}, err
	}
	var m Manifest
	if err := Decode(data, Format, &m); err != nil {
		return Manifest{}, fmt.Errorf("%s: %w", a.Path(name), err)
	}
	if err := m.validate(); err != nil {
		return Manifest{}, fmt.Errorf("%s: %w", a.Path(name), err)
	}
	return m, nil
}

// Decode reads JSON that gives its own "format", which must not be later than the one known.
func Decode(data []byte, known int, into any) error {
	var head struct{ Format int }
	if err := json.Unmarshal(data, &head); err != nil {
		return fmt.Errorf("it is damaged, or not report's: %w", err)
	}
	if head.Format < 1 {
		return errors.New("it gives no format, so it is not report's")
	}
	if head.Format > known {
		return fmt.Errorf("it has format %d, and this version reads format %d; %w", head.Format, known, errLaterFormat)
	}
	if err := json.Unmarshal(data, into); err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	return nil
}

func (m *Manifest) validate() error {
	if len(m.Files) == 0 {
		return errors.New("it lists no files")
	}
	for name := range m.Files {
		if !isListable(name) {
			return errors.New("it lists a path that is not a file inside the folder")
		}
	}
	seen := map[string]bool{}
	for _, p := range m.Papers {
		if why := spec.UnfitForFile(p.ID); why != "" {
			return fmt.Errorf("it lists the id %q, which %s", p.ID, why)
		}
		if seen[Fold(p.ID)] {
			return fmt.Errorf("it lists %s twice", p.ID)
		}
		if !m.hasFilesOf(p) {
			return fmt.Errorf("its entry for %s does not agree with its list of files", p.ID)
		}
		seen[Fold(p.ID)] = true
	}
	return nil
}

// isListable reports whether a path means the same file inside the folder on every system.
func isListable(name string) bool {
	_, err := filepath.Localize(name)
	return err == nil && name != "." && name != ManifestFile && !strings.Contains(name, `\`)
}

func (m *Manifest) hasFilesOf(p Paper) bool {
	for _, stored := range p.Inputs {
		if m.Files[p.ID+"/"+stored] == "" {
			return false
		}
	}
	return p.Spec != "" && p.Spec == m.Files[p.ID+"/"+SpecFile] && m.Lists(p.ID)
}

// Fold returns the same text for names that some file system takes for one.
func Fold(name string) string { return norm.NFC.String(cases.Fold().String(norm.NFD.String(name))) }

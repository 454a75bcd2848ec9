// Package batch finds the specs that a command names, and examines them side by side.
package batch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"epirepro/internal/archive"
	"epirepro/internal/spec"
	"epirepro/papers"
)

// A Source is a spec that has not been read yet.
type Source struct {
	ID   string
	File string // as the user would name it

	read   func() ([]byte, error)
	folder fs.FS // of the files that it names
}

// Load reads and checks the spec.
func (src Source) Load() (*spec.Spec, error) {
	data, err := src.read()
	if err != nil {
		return nil, err
	}
	// The loader takes the id from the name, and in an archive every spec has the same name.
	s, err := spec.ParseIn(src.folder, src.ID+".yaml", data)
	var faults spec.Errors
	if errors.As(err, &faults) {
		for _, fault := range faults {
			fault.File = src.File
		}
		return nil, faults
	}
	s.File = src.File
	for _, notice := range s.Notices {
		notice.File = src.File
	}
	return s, nil
}

// A Set is the specs that a command names.
type Set struct {
	Sources []Source // by id
	Files   []string // every file behind them, those that collide included
	Whole   bool     // they came from folders alone, so a paper that is not among them is gone
}

const defaultDir = "papers"

// Find returns the specs in the files, folders and archives named. With no name it takes ./papers
// if that exists, or else the embedded papers. A name that gives no spec is a Source that fails.
func Find(names []string) Set {
	if len(names) == 0 {
		if !isFolder(defaultDir) {
			return Set{Sources: embedded()}
		}
		names = []string{defaultDir}
	}
	set := Set{Whole: true}
	for _, name := range names {
		if !isFolder(name) {
			set.Sources = append(set.Sources, One(name))
			set.Whole = false
			continue
		}
		sources, err := inFolder(name)
		if err != nil {
			sources = []Source{failing("", name, err)}
			set.Whole = false
		}
		set.Sources = append(set.Sources, sources...)
	}
	for _, src := range set.Sources {
		set.Files = append(set.Files, src.File)
	}
	set.Sources = distinct(set.Sources)
	return set
}

func isFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// One returns the spec in a file or, if there is no such file, the embedded paper with that id.
func One(name string) Source {
	if _, err := os.Stat(name); !errors.Is(err, fs.ErrNotExist) {
		return file(name)
	}
	var near []string
	for _, src := range embedded() {
		if src.ID == name {
			return src
		}
		near = append(near, src.ID)
	}
	beside, _ := specFiles(filepath.Dir(name))
	hint := spec.Suggest(name, append(beside, near...))
	if slices.Contains(beside, name+".yaml") {
		hint = "; did you mean " + name + ".yaml?"
	}
	return failing("", name, fmt.Errorf("%s: no such file or folder%s", name, hint))
}

func file(name string) Source {
	return Source{spec.ID(name), name, func() ([]byte, error) { return spec.Read(name) }, archive.InputsBeside(name)}
}

// failing returns a Source that cannot be loaded. It has no id if it stands for no paper.
func failing(id, name string, err error) Source {
	return Source{id, name, func() ([]byte, error) { return nil, err }, nil}
}

func embedded() []Source {
	names, _ := fs.Glob(papers.FS, "*.yaml")
	var sources []Source
	for _, name := range names {
		sources = append(sources, Source{spec.ID(name), name, func() ([]byte, error) { return papers.FS.ReadFile(name) }, papers.FS})
	}
	return distinct(sources)
}

// specFiles lists a folder's specs. Hidden files are editors' and systems' own.
func specFiles(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var names []string
	for _, entry := range entries {
		ext := strings.ToLower(filepath.Ext(entry.Name()))
		isYAML := ext == ".yaml" || ext == ".yml"
		isFile := entry.Type().IsRegular() || entry.Type() == fs.ModeSymlink
		if isYAML && isFile && !strings.HasPrefix(entry.Name(), ".") {
			names = append(names, filepath.Join(dir, entry.Name()))
		}
	}
	return names, err
}

func inFolder(dir string) ([]Source, error) {
	names, err := specFiles(dir)
	if err != nil {
		return nil, err
	}
	var sources []Source
	for _, name := range names {
		sources = append(sources, file(name))
	}
	if sources == nil && archive.HasManifest(dir) {
		a, err := archive.Open(dir)
		if err != nil {
			return nil, err
		}
		defer a.Close()
		sources = Archived(a)
	}
	if sources == nil {
		return nil, fmt.Errorf("%s has no .yaml or .yml file; `report init NAME` writes one to start from", dir)
	}
	return sources, nil
}

// Archived returns the copies of the specs that an archive holds.
func Archived(a *archive.Archive) []Source {
	var sources []Source
	for _, p := range a.Papers {
		read := func() ([]byte, error) { return archive.ReadSpec(a.Dir, p.ID) }
		sources = append(sources, Source{p.ID, a.Path(p.ID + "/" + archive.SpecFile), read, a.InputsOf(p)})
	}
	return sources
}

// distinct sorts by id and drops repeats of one file. Different files whose reports would share a
// folder become one Source that fails, since neither has the better right to it.
func distinct(sources []Source) []Source {
	slices.SortStableFunc(sources, func(a, b Source) int { return strings.Compare(a.ID, b.ID) })
	var kept []Source
	first := map[string]int{}
	for _, src := range sources {
		key := archive.Fold(src.ID)
		if i, taken := first[key]; !taken || src.ID == "" {
			first[key] = len(kept)
			kept = append(kept, src)
		} else if other := kept[i]; !sameFile(other.File, src.File) {
			kept[i] = failing(other.ID, other.File, fmt.Errorf("%s and %s %w", other.File, src.File, errCollision))
		}
	}
	return kept
}

var errCollision = errors.New("give the same id, letter case and Unicode form aside, so their reports would collide; rename one")

func sameFile(a, b string) bool {
	first, _ := os.Stat(a)
	second, _ := os.Stat(b)
	return a == b || os.SameFile(first, second)
}

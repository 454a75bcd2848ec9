package archive

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"epirepro/internal/spec"
)

// inputsFolder holds those of a spec's files whose own names the report needs.
const inputsFolder = "inputs"

// reserved lists the names in a paper's folder that are the report's own.
var reserved = []string{SpecFile, ResultsFile, "report.md", "report.html", "figures", inputsFolder}

// AddInput gives a paper the copy of a file that its spec names. It lies beside the spec's copy,
// as the original did, unless the report needs that name.
func (u *Update) AddInput(id string, file spec.File) error {
	stored := file.Name
	first, _, _ := strings.Cut(file.Name, "/")
	if slices.Contains(reserved, Fold(first)) {
		stored = inputsFolder + "/" + file.Name
	}
	u.mu.Lock()
	if u.inputs[id] == nil {
		u.inputs[id] = map[string]string{}
	}
	u.inputs[id][file.Name] = stored
	u.mu.Unlock()
	return u.Add(id+"/"+stored, file.Data)
}

// isInput reports whether a path is that of the copy of a file that a spec names.
func (m *Manifest) isInput(name string) bool {
	id, rest, _ := strings.Cut(name, "/")
	for _, stored := range m.paper(id).Inputs {
		if stored == rest {
			return true
		}
	}
	return false
}

// Inputs are the files that one spec names, on disk.
type Inputs struct {
	dir    string
	stored map[string]string // as in Paper.Inputs
}

// InputsOf returns the files of a paper in the archive.
func (a *Archive) InputsOf(p Paper) Inputs { return Inputs{a.Path(p.ID), p.Inputs} }

// InputsBeside returns the files of the spec at a path, which may be a copy in an archive.
func InputsBeside(path string) Inputs {
	inputs := Inputs{dir: filepath.Dir(path)}
	if filepath.Base(path) == SpecFile {
		m, id := Around(path)
		inputs.stored = m.paper(id).Inputs
	}
	return inputs
}

// Open implements fs.FS, for the names that the spec uses.
func (in Inputs) Open(name string) (fs.File, error) {
	return spec.Dir(in.dir).Open(cmp.Or(in.stored[name], name))
}

// Path returns where the file is that the spec calls name.
func (in Inputs) Path(name string) string {
	return filepath.Join(in.dir, filepath.FromSlash(cmp.Or(in.stored[name], name)))
}

// Around takes a file to lie in a paper's folder, and returns the archive's manifest and the
// paper's id. The manifest is empty if there is no archive there.
func Around(file string) (m *Manifest, id string) {
	path, err := filepath.Abs(file)
	if err != nil {
		return &Manifest{}, ""
	}
	folder := filepath.Dir(path)
	a, err := Open(filepath.Dir(folder))
	if err != nil {
		return &Manifest{}, ""
	}
	defer a.Close()
	return &a.Manifest, filepath.Base(folder)
}

// HasManifest reports whether a folder has a file of the manifest's name.
func HasManifest(dir string) bool {
	_, err := os.Lstat(filepath.Join(dir, ManifestFile))
	return err == nil
}

package archive

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"epirepro/internal/pack"
)

// A Mismatch is a file that is not as the manifest says.
type Mismatch struct {
	Path  string
	State string // missing, changed or unreadable
}

// Verify checks every file that the manifest lists. Other files are no part of the archive.
func (a *Archive) Verify(ctx context.Context) ([]Mismatch, error) {
	var mismatches []Mismatch
	for _, name := range a.names() {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		sum, err := a.sum(name)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			mismatches = append(mismatches, Mismatch{a.Path(name), "missing"})
		case err != nil && !errors.Is(err, errNotPlain):
			mismatches = append(mismatches, Mismatch{a.Path(name), "unreadable"})
		case sum != a.Files[name]:
			mismatches = append(mismatches, Mismatch{a.Path(name), "changed"})
		}
	}
	return mismatches, nil
}

// Pack writes the manifest and the files that it lists to one file, under the folder reports/.
func (a *Archive) Pack(ctx context.Context, path string) error {
	var files []pack.File
	for _, name := range append([]string{ManifestFile}, a.names()...) {
		files = append(files, pack.File{Name: "reports/" + name, Mode: 0o644, Read: func() ([]byte, error) {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			return a.readAsListed(name)
		}})
	}
	return pack.Write(path, files)
}

// readAsListed fails if a file has changed since the manifest was read, as under a build.
func (a *Archive) readAsListed(name string) ([]byte, error) {
	data, err := a.ReadFile(name)
	if err == nil && name != ManifestFile && checksum(data) != a.Files[name] {
		return nil, fmt.Errorf("%s changed while the folder was being packed", a.Path(name))
	}
	return data, err
}

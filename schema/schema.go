// Package schema holds what a user starts a spec with: a commented example, and a JSON Schema
// for editors.
package schema

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"epirepro/internal/spec"
)

// JSON is the JSON Schema of a spec.
//
//go:embed spec.schema.json
var JSON []byte

//go:embed starter.yaml
var starter []byte

// WriteStarter writes the example to name, with .yaml added if need be, and returns the file's
// path. It never replaces a file.
func WriteStarter(name string) (string, error) {
	path := name
	if ext := strings.ToLower(filepath.Ext(name)); ext != ".yaml" && ext != ".yml" {
		path += ".yaml"
	}
	if why := spec.UnfitForFile(spec.ID(path)); why != "" {
		return "", fmt.Errorf("the name becomes the paper's id, so it %s", why)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return "", fmt.Errorf("%s already exists; choose another name", path)
	} else if err != nil {
		return "", err
	}
	_, err = f.Write(starter)
	err = cmp.Or(err, f.Close())
	if err != nil {
		os.Remove(path)
	}
	return path, err
}

package spec

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
)

// Limits on the files that one spec names. docs/limits.md lists them for users.
const (
	MaxFiles     = 200
	MaxFileBytes = 64 << 20 // all of them together
)

// A File is one that a spec names: a table, a matrix or a picture.
type File struct {
	Name string // relative to the spec's folder, with forward slashes
	Data []byte
}

// Dir returns a folder on disk, for the files of a spec in it. Only regular files open, and no
// link leads out of it.
func Dir(name string) fs.FS { return dir(name) }

type dir string

func (d dir) Open(name string) (fs.File, error) {
	root, err := os.OpenRoot(string(d))
	if err != nil {
		return nil, err
	}
	defer root.Close()
	info, err := root.Stat(filepath.FromSlash(name))
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() { // opening a pipe would wait for ever
		return nil, errors.New("it is not a regular file")
	}
	return root.Open(filepath.FromSlash(name))
}

// file returns the file that n names, and adds it to the spec's Files. It reports false after an error.
func (l *loader) file(n *yaml.Node) (File, bool) {
	name := path.Clean(strings.ReplaceAll(l.text(n), `\`, "/"))
	file, err := l.open(name)
	if err != nil {
		l.errorf(position(n), "cannot read the file %s: %v", l.text(n), err)
	}
	return file, err == nil
}

func (l *loader) open(name string) (File, error) {
	if !fs.ValidPath(name) || name == "." {
		return File{}, errors.New("a file is named relative to the spec, and lies inside its folder")
	}
	for part := range strings.SplitSeq(name, "/") {
		if why := UnfitForFile(part); why != "" {
			return File{}, fmt.Errorf("%q %s", part, why)
		}
	}
	room := MaxFileBytes
	for _, known := range l.Files {
		if known.Name == name {
			return known, nil
		}
		if strings.EqualFold(expr.Normalize(known.Name), expr.Normalize(name)) {
			return File{}, fmt.Errorf("on some systems it would be the same file as %s", known.Name)
		}
		room -= len(known.Data)
	}
	if len(l.Files) == MaxFiles {
		return File{}, fmt.Errorf("the spec names more than the limit of %d files", MaxFiles)
	}
	data, err := readAtMost(l.folder, name, room+1)
	if err != nil {
		return File{}, err
	}
	if len(data) > room {
		return File{}, fmt.Errorf("the spec's files are larger than the limit of %d MiB", MaxFileBytes>>20)
	}
	l.Files = append(l.Files, File{name, data})
	return File{name, data}, nil
}

// readAtMost words its errors without the folder's path, since they can end up in a report.
func readAtMost(folder fs.FS, name string, limit int) ([]byte, error) {
	if folder == nil {
		return nil, errors.New("this spec has no folder")
	}
	f, err := folder.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("there is no such file in the spec's folder")
	}
	if err != nil {
		return nil, withoutPath(err)
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, int64(limit)))
	return data, withoutPath(err)
}

func withoutPath(err error) error {
	if unread, ok := errors.AsType[*fs.PathError](err); ok {
		return unread.Err
	}
	return err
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

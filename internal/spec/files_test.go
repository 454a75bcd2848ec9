package spec

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"epirepro/internal/spec/document"
)

func TestNamedFiles(t *testing.T) {
	outer := t.TempDir()
	folder := filepath.Join(outer, "specs")
	os.MkdirAll(filepath.Join(folder, "data"), 0o777)
	os.WriteFile(filepath.Join(folder, "data", "a.csv"), []byte("1,2"), 0o666)
	os.WriteFile(filepath.Join(outer, "outside.csv"), []byte("3"), 0o666)
	os.Symlink("../outside.csv", filepath.Join(folder, "link.csv"))

	l := newLoader(&Spec{}, &document.Document{})
	l.folder = Dir(folder)
	for _, name := range []string{"data/a.csv", `.\data\a.csv`} {
		if file, ok := l.file(document.Scalar(document.Start, name)); !ok || string(file.Data) != "1,2" || len(l.Files) != 1 {
			t.Errorf("%s: got %q, %v and %d files", name, file.Data, l.errors, len(l.Files))
		}
	}
	for name, want := range map[string]string{
		"../outside.csv": "inside its folder", "/outside.csv": "inside its folder", "link.csv": "cannot read",
		"data": "not a regular file", "b.csv": "no such file", "data/A.csv": "same file", ".hidden": "dot",
	} {
		l.errors = nil
		_, ok := l.file(document.Scalar(document.Start, name))
		if ok || !strings.Contains(l.errors.Error(), want) || strings.Contains(l.errors.Error(), outer) {
			t.Errorf("%s: got %v, want %q", name, l.errors, want)
		}
	}
}

package pack

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var tool = File{"dir/" + strings.Repeat("é", 70), 0o755, func() ([]byte, error) { return []byte("content"), nil }}

func packed(t *testing.T, path string) *bytes.Reader {
	t.Helper()
	if err := Write(path, []File{tool}); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	return bytes.NewReader(data)
}

func check(t *testing.T, name string, info fs.FileInfo, content io.Reader) {
	t.Helper()
	data, err := io.ReadAll(content)
	if name != tool.Name || info.Mode() != tool.Mode || !info.ModTime().Equal(epoch) || string(data) != "content" {
		t.Errorf("got %s, %v, %v, %q, %v", name, info.Mode(), info.ModTime(), data, err)
	}
}

func TestTarGz(t *testing.T) {
	plain, err := gzip.NewReader(packed(t, filepath.Join(t.TempDir(), "a.tar.gz")))
	if err != nil {
		t.Fatal(err)
	}
	in := tar.NewReader(plain)
	header, err := in.Next()
	if err != nil {
		t.Fatal(err)
	}
	check(t, header.Name, header.FileInfo(), in)
}

func TestZip(t *testing.T) {
	data := packed(t, filepath.Join(t.TempDir(), "a.zip"))
	in, err := zip.NewReader(data, data.Size())
	if err != nil {
		t.Fatal(err)
	}
	content, _ := in.File[0].Open()
	check(t, in.File[0].Name, in.File[0].FileInfo(), content)
}

func TestFailureKeepsTheEarlierFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.tgz")
	want := packed(t, path).Size()
	err := Write(path, []File{tool, {"b", 0o644, func() ([]byte, error) { return nil, fs.ErrPermission }}})
	entries, _ := os.ReadDir(dir)
	data, _ := os.ReadFile(path)
	if !errors.Is(err, fs.ErrPermission) || len(entries) != 1 || int64(len(data)) != want {
		t.Errorf("got %v, files %v, and %d bytes in place of %d", err, entries, len(data), want)
	}
}

// Package pack writes .tar.gz and .zip files whose bytes depend only on what they hold.
package pack

import (
	"archive/tar"
	"archive/zip"
	"cmp"
	"compress/gzip"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// A File is one member. Its content is read only when its turn comes.
type File struct {
	Name string
	Mode fs.FileMode
	Read func() ([]byte, error)
}

// epoch is every member's time: the earliest that a zip file can hold.
var epoch = time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)

// Write replaces the file at path, whole or not at all. The ending of its name chooses the format.
func Write(path string, files []File) error {
	write := writeTarGz
	if strings.HasSuffix(path, ".zip") {
		write = writeZip
	} else if !strings.HasSuffix(path, ".tar.gz") && !strings.HasSuffix(path, ".tgz") {
		return fmt.Errorf("%s must end in .tar.gz, .tgz or .zip", path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	f, err := os.OpenFile(filepath.Join(filepath.Dir(path), ".packing-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	if err := cmp.Or(write(f, files), f.Close()); err != nil {
		return err
	}
	return os.Rename(f.Name(), path)
}

func writeTarGz(w io.Writer, files []File) error {
	compressed := gzip.NewWriter(w)
	out := tar.NewWriter(compressed)
	for _, f := range files {
		data, err := f.Read()
		if err != nil {
			return err
		}
		if err := out.WriteHeader(&tar.Header{Name: f.Name, Mode: int64(f.Mode), Size: int64(len(data)), ModTime: epoch}); err != nil {
			return err
		}
		if _, err := out.Write(data); err != nil {
			return err
		}
	}
	return errors.Join(out.Close(), compressed.Close())
}

func writeZip(w io.Writer, files []File) error {
	out := zip.NewWriter(w)
	for _, f := range files {
		data, err := f.Read()
		if err != nil {
			return err
		}
		header := &zip.FileHeader{Name: f.Name, Method: zip.Deflate, Modified: epoch}
		header.SetMode(f.Mode)
		member, err := out.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := member.Write(data); err != nil {
			return err
		}
	}
	return out.Close()
}

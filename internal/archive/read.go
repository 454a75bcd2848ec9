package archive

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path"

	"epirepro/internal/spec"
)

var errNotPlain = errors.New("not a plain file")

// open opens a plain file. A link could stand for someone else's file, and a pipe would block.
func (a *Archive) open(name string) (*os.File, error) {
	for part := name; part != "."; part = path.Dir(part) {
		info, err := a.root.Lstat(part)
		if err != nil {
			return nil, a.blame(name, err)
		}
		isPlain := info.IsDir()
		if part == name {
			isPlain = info.Mode().IsRegular()
		}
		if !isPlain {
			return nil, a.blame(name, errNotPlain)
		}
	}
	f, err := a.root.Open(name)
	return f, a.blame(name, err)
}

// blame words an error as the user's name for the file, and the bare cause.
func (a *Archive) blame(name string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("%s: %w", a.Path(name), err)
}

// ReadFile returns the content of one of the archive's files.
func (a *Archive) ReadFile(name string) ([]byte, error) {
	f, err := a.open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(f)
}

// ReadSpec returns the copy of a paper's spec in the archive at dir, as spec.Read would.
func ReadSpec(dir, id string) ([]byte, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	f, err := (&Archive{Dir: dir, root: root}).open(id + "/" + SpecFile)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, spec.MaxBytes+1))
}

// sum returns the SHA-256 of a file as it is now.
func (a *Archive) sum(name string) (string, error) {
	f, err := a.open(name)
	if err != nil {
		return "", err
	}
	defer f.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return hex.EncodeToString(hash.Sum(nil)), err
}

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// Has reports whether a file or a folder, such as a paper's, is there.
func (a *Archive) Has(name string) bool {
	_, err := a.root.Lstat(name)
	return err == nil
}

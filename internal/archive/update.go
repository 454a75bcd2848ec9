package archive

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"

	"epirepro/internal/result"
)

// An Update replaces the content of an output folder. New files wait in a hidden folder inside it,
// and nothing else changes until Commit, which only removes and renames.
type Update struct {
	*Archive // as it was; its Manifest is empty if there was none

	stage   string
	created bool            // the output folder is new
	ours    map[string]bool // the folded names that may be replaced
	lost    bool            // the folder is report's, but its manifest cannot be read

	mu     sync.Mutex
	sums   map[string]string // of every file of the new archive
	staged []string          // those that differ from the old one; each waits under its index
}

const stagePrefix = ".report-staging-"

// Begin starts an update of dir, which need not exist. The caller must Close it.
func Begin(dir string) (*Update, error) {
	_, missing := os.Stat(dir)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the output folder %q: %w", dir, errors.Unwrap(err))
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	u := &Update{
		Archive: &Archive{Dir: dir, root: root}, stage: stagePrefix + rand.Text(), created: missing != nil,
		ours: map[string]bool{}, sums: map[string]string{},
	}
	switch err := u.readManifest(); {
	case errors.Is(err, errLaterFormat):
		root.Close()
		return nil, err
	case err != nil:
		u.lost = u.holdsResults()
	default:
		u.ours[ManifestFile] = true
	}
	for name := range u.Files {
		u.ours[Fold(name)] = true
	}
	u.removeAbandoned()
	if err := root.Mkdir(u.stage, 0o777); err != nil {
		root.Close()
		return nil, u.blame(".", err)
	}
	return u, nil
}

// holdsResults reports whether some folder holds the results of a paper of the same name.
func (a *Archive) holdsResults() bool {
	names, _ := fs.Glob(a.root.FS(), "*/"+ResultsFile)
	return slices.ContainsFunc(names, func(name string) bool {
		var results struct{ ID string }
		data, err := a.ReadFile(name)
		return err == nil && Decode(data, result.Format, &results) == nil && results.ID == path.Dir(name)
	})
}

// Close drops whatever was not committed.
func (u *Update) Close() error {
	err := u.root.RemoveAll(u.stage)
	u.root.Close()
	if u.created {
		os.Remove(u.Dir) // only succeeds if it is still empty
	}
	return err
}

// Add gives the new archive a file. It may be called from several goroutines.
func (u *Update) Add(name string, data []byte) error {
	sum := checksum(data)
	found, err := u.sum(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return fmt.Errorf("cannot write %w", err)
	case found != sum && !u.ours[Fold(name)] && !u.lost:
		return fmt.Errorf("%s is in the way, and no manifest says that report wrote it; move it, or choose another folder with -o", u.Path(name))
	}
	u.mu.Lock()
	u.sums[name] = sum
	if found == sum && u.Files[name] == sum {
		u.mu.Unlock()
		return nil
	}
	waiting := u.waiting(len(u.staged))
	u.staged = append(u.staged, name)
	u.mu.Unlock()
	return u.blame(name, u.root.WriteFile(waiting, data, 0o666))
}

func (u *Update) waiting(i int) string { return u.stage + "/" + strconv.Itoa(i) }

// Commit makes the archive hold the files that were added, the papers among them that are named
// in built, and the earlier reports of those named in kept. It returns the stale files that it
// left in place because they have been edited.
func (u *Update) Commit(versions map[string]string, built []string, kept map[string]bool) (edited []string, err error) {
	next := u.manifest(versions, built, kept)
	data, err := json.MarshalIndent(next, "", " ")
	if err != nil {
		return nil, err
	}
	if err := u.Add(ManifestFile, append(data, '\n')); err != nil {
		return nil, err
	}
	// New folders take space, so they come before anything that cannot be taken back.
	for _, name := range u.staged {
		if err := u.root.MkdirAll(path.Dir(name), 0o777); err != nil {
			u.removeEmptyFolders(u.staged)
			return nil, u.blame(path.Dir(name), err)
		}
	}
	// Stale files go first: where letter case does not count, one may have a new file's name.
	stale := slices.DeleteFunc(u.names(), func(name string) bool { return next.Files[name] != "" })
	edited, err = u.remove(stale)
	for i, name := range u.staged { // the manifest is last
		if err == nil {
			err = u.blame(name, u.root.Rename(u.waiting(i), name))
		}
	}
	u.removeEmptyFolders(stale)
	return edited, err
}

func (u *Update) manifest(versions map[string]string, built []string, kept map[string]bool) Manifest {
	next := Manifest{Format: Format, Versions: versions, Files: maps.Clone(u.sums)}
	for _, id := range built {
		next.Papers = append(next.Papers, Paper{ID: id, Spec: u.sums[id+"/"+SpecFile]})
	}
	for _, p := range u.Papers {
		if p.Versions == nil {
			p.Versions = u.Versions
		}
		if maps.Equal(p.Versions, versions) {
			p.Versions = nil
		}
		if kept[p.ID] {
			next.Papers = append(next.Papers, p)
		}
	}
	for name, sum := range u.Files {
		if id, _, _ := strings.Cut(name, "/"); kept[id] {
			next.Files[name] = sum
		}
	}
	slices.SortFunc(next.Papers, func(a, b Paper) int { return strings.Compare(a.ID, b.ID) })
	return next
}

package archive

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"epirepro/internal/result"
)

// An Update replaces the content of an output folder, which no other process changes meanwhile.
// New files wait in a stage, and nothing else changes until Commit.
type Update struct {
	*turn       // the folder as it was; its Manifest is empty if there was none
	Edits Edits // so far

	stage      stage
	ours       map[string]bool // the folded names that may be replaced
	lost       bool            // the folder is report's, but its manifest cannot be read
	installing bool            // the folder is part old and part new, so the stage must stay

	// closing is held to read by each Add and to write by Close, so that a computation which was
	// abandoned cannot write behind Close's back.
	closing sync.RWMutex

	mu     sync.Mutex
	sums   map[string]string            // of every file of the new archive
	inputs map[string]map[string]string // each Paper.Inputs, by id
}

// Begin starts an update of dir, which need not exist. If it has to wait for another, it first
// calls waiting, unless that is nil. The caller must Close the update.
func Begin(ctx context.Context, dir string, waiting func()) (*Update, error) {
	t, err := awaitTurn(ctx, dir, waiting)
	if err != nil {
		return nil, err
	}
	u := &Update{
		turn: t, stage: stage(stagePrefix + rand.Text()),
		ours: map[string]bool{}, sums: map[string]string{}, inputs: map[string]map[string]string{},
	}
	if err := u.start(); err != nil {
		t.end()
		return nil, err
	}
	return u, nil
}

func (u *Update) start() error {
	unreadable, err := u.settle(&u.Edits)
	if err != nil {
		return err
	}
	u.lost = unreadable != nil && u.holdsResults()
	u.ours[ManifestFile] = unreadable == nil
	for name := range u.Files {
		u.ours[Fold(name)] = true
	}
	if err := u.root.Mkdir(string(u.stage), 0o777); err != nil {
		return u.unwritable(".", err)
	}
	return nil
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

// Close drops whatever was not committed, and lets the next process in.
func (u *Update) Close() (err error) {
	u.closing.Lock()
	defer u.closing.Unlock()
	if !u.installing {
		err = u.root.RemoveAll(string(u.stage))
	}
	u.end()
	return err
}

// Add gives the new archive a file. It may be called from several goroutines, and fails after Close.
func (u *Update) Add(name string, data []byte) error {
	u.closing.RLock()
	defer u.closing.RUnlock()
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
	u.mu.Unlock()
	if found == sum && u.Files[name] == sum {
		return nil
	}
	return u.blame(name, u.root.WriteFile(u.stage.waiting(name), data, 0o666))
}

// Commit makes the archive hold the files that were added, the papers among them that are named
// in built, and the earlier reports of those named in kept.
func (u *Update) Commit(versions map[string]string, built []string, kept map[string]bool) error {
	p, err := u.seal(u.manifest(versions, built, kept))
	if err != nil {
		return err
	}
	u.installing = true
	if err := u.install(p, &u.Edits); err != nil {
		return fmt.Errorf("%w; once that is put right, the next build finishes this one", err)
	}
	u.installing = false
	return nil
}

// seal completes the stage. It is the last step that can fail with the folder as it was.
func (u *Update) seal(next Manifest) (plan, error) {
	data, err := json.MarshalIndent(next, "", " ")
	if err != nil {
		return plan{}, err
	}
	if err := u.Add(ManifestFile, append(data, '\n')); err != nil {
		return plan{}, err
	}
	p := u.plan(u.stage, next)
	if err := u.prepare(p); err != nil {
		return plan{}, err
	}
	return p, u.blame(ManifestFile, u.root.Rename(u.stage.waiting(ManifestFile), u.stage.manifest()))
}

func (u *Update) manifest(versions map[string]string, built []string, kept map[string]bool) Manifest {
	next := Manifest{Format: Format, Versions: versions, Files: maps.Clone(u.sums)}
	for _, id := range built {
		next.Papers = append(next.Papers, Paper{ID: id, Spec: u.sums[id+"/"+SpecFile], Inputs: u.inputs[id]})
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

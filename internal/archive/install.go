package archive

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
)

// A stage is a hidden folder in which new files wait. Once it holds a manifest it is complete, and
// whoever has the next turn installs it if its own build could not.
type stage string

const stagePrefix = ".report-staging-"

// waiting returns the path under which a file of the archive waits.
func (s stage) waiting(name string) string { return string(s) + "/" + checksum([]byte(name)) }

func (s stage) manifest() string { return string(s) + "/" + ManifestFile }

// Edits lists the files that someone had changed, and that were therefore not lost. Its paths are
// as the user knows them.
type Edits struct {
	Left    []string // no longer needed, and left in place
	Renamed []Rename // moved aside for a new file
}

// A Rename says where an edited file now is.
type Rename struct{ From, To string }

// A plan is the work of turning an archive into the one that a stage holds.
type plan struct {
	stage    stage
	next     Manifest
	arriving []string // the files that wait in the stage
	stale    []string // those that go
	left     []string // those that would go, but have been edited
}

func (a *Archive) plan(s stage, next Manifest) plan {
	p := plan{stage: s, next: next}
	for _, name := range next.names() {
		if a.Has(s.waiting(name)) {
			p.arriving = append(p.arriving, name)
		}
	}
	unlisted := slices.DeleteFunc(a.names(), func(name string) bool { return next.Files[name] != "" })
	p.stale, p.left = a.removable(unlisted)
	return p
}

// prepare finds what would stop a plan half-way, and makes its folders, which take space. If it
// fails, nothing has changed.
func (a *Archive) prepare(p plan) error {
	if err := a.checkWritable(slices.Concat(p.arriving, p.stale)); err != nil {
		return err
	}
	for _, name := range p.arriving {
		if err := a.root.MkdirAll(path.Dir(name), 0o777); err != nil {
			a.removeEmptyFolders(p.arriving)
			return a.unwritable(path.Dir(name), err)
		}
	}
	return nil
}

// probeFile is written and removed to learn whether a folder can be changed. Its permissions do
// not tell: there are also access lists and read-only mounts.
const probeFile = ".report-probe"

// checkWritable tries the folder of each file, if it exists.
func (a *Archive) checkWritable(files []string) error {
	tried := map[string]bool{}
	for _, name := range files {
		dir := path.Dir(name)
		if tried[dir] || !a.Has(dir) {
			continue
		}
		tried[dir] = true
		probe := path.Join(dir, probeFile)
		a.root.Remove(probe) // in case a build was killed at this very step
		if err := a.root.Mkdir(probe, 0o777); err != nil {
			return a.unwritable(dir, err)
		}
		a.root.Remove(probe)
	}
	return nil
}

func (a *Archive) unwritable(dir string, err error) error {
	return fmt.Errorf("cannot write in the folder %w", a.blame(dir, err))
}

// install carries out a plan by removing and renaming alone, and adds to edits. If it is cut
// short, a new plan for the same stage does the rest.
func (a *Archive) install(p plan, edits *Edits) error {
	edits.Left = append(edits.Left, p.left...)
	// Stale files go first: where letter case does not count, one may have a new file's name.
	if err := a.remove(p.stale); err != nil {
		return err
	}
	for _, name := range p.arriving {
		if err := a.keepIfEdited(name, p.next.Files[name], edits); err != nil {
			return err
		}
		if err := a.root.Rename(p.stage.waiting(name), name); err != nil {
			return a.blame(name, err)
		}
	}
	a.removeEmptyFolders(p.stale)
	if a.Files == nil { // any file of that name could not be read as a manifest
		if err := a.keepIfEdited(ManifestFile, "", edits); err != nil {
			return err
		}
	}
	return a.blame(ManifestFile, a.root.Rename(p.stage.manifest(), ManifestFile))
}

// keepIfEdited moves a file aside, unless it is as the manifest has it or as it is about to be.
func (a *Archive) keepIfEdited(name, nextSum string, edits *Edits) error {
	sum, err := a.sum(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case sum == a.Files[name] || sum == nextSum:
		return nil
	}
	extension := path.Ext(name)
	stem := strings.TrimSuffix(name, extension) + ".edited"
	aside := stem + extension
	for n := 2; a.Has(aside); n++ {
		aside = fmt.Sprintf("%s-%d%s", stem, n, extension)
	}
	if err := a.root.Rename(name, aside); err != nil {
		return a.blame(name, err)
	}
	edits.Renamed = append(edits.Renamed, Rename{a.Path(name), a.Path(aside)})
	return nil
}

// settle clears up after builds that were killed, and then reads the manifest. A complete stage
// may be partly installed already, so it is finished. Any other is dropped.
func (t *turn) settle(edits *Edits) (unreadable, err error) {
	unreadable = t.readManifest()
	if errors.Is(unreadable, errLaterFormat) {
		return nil, unreadable
	}
	names, _ := fs.Glob(t.root.FS(), stagePrefix+"*")
	for _, name := range names {
		s := stage(name)
		if next, err := t.manifestIn(s.manifest()); err == nil {
			if err := t.finish(t.plan(s, next), edits); err != nil {
				return nil, fmt.Errorf("cannot finish an earlier build, which waits in %s: %w", t.Path(name), err)
			}
			t.Manifest, unreadable = next, nil
		}
		t.root.RemoveAll(name)
	}
	return unreadable, nil
}

func (a *Archive) finish(p plan, edits *Edits) error {
	if err := a.prepare(p); err != nil {
		return err
	}
	return a.install(p, edits)
}

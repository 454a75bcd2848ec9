package serve

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"epirepro/internal/batch"
	"epirepro/internal/site"
)

// stats says how some files look, by path. One that is missing has a nil entry.
type stats map[string]fs.FileInfo

func (s stats) add(paths ...string) {
	for _, path := range paths {
		s[path], _ = os.Stat(path)
	}
}

func (s stats) equal(t stats) bool { return maps.EqualFunc(s, t, unchanged) }

func unchanged(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == nil && b == nil
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.Mode() == b.Mode() && a.ModTime().Equal(b.ModTime())
}

// A snapshot is how the watched files look at one moment.
type snapshot struct {
	set       batch.Set
	papers    map[string]stats // each spec and the files that it names, by the spec's path
	templates stats
}

func (s snapshot) equal(t snapshot) bool {
	return maps.EqualFunc(s.papers, t.papers, stats.equal) && s.templates.equal(t.templates)
}

// changesSince reports whether every report is affected, and otherwise which are.
func (s snapshot) changesSince(before snapshot) (all bool, ids []string) {
	if !slices.Equal(s.set.Files, before.set.Files) || !s.templates.equal(before.templates) {
		return true, nil
	}
	for _, src := range s.set.Sources {
		if !s.papers[src.File].equal(before.papers[src.File]) {
			ids = append(ids, src.ID)
		}
	}
	return false, ids
}

// A watcher knows which reports are behind their files.
type watcher struct {
	Options
	latest     snapshot        // at the last look
	started    snapshot        // at the start of the last build
	pending    map[string]bool // the ids of the reports that are behind
	allPending bool
}

func newWatcher(opt Options) *watcher {
	w := &watcher{Options: opt, pending: map[string]bool{}, allPending: true}
	w.latest = w.look()
	return w
}

func (w *watcher) look() snapshot {
	s := snapshot{set: batch.Find(w.Specs), papers: map[string]stats{}, templates: stats{}}
	for _, src := range s.set.Sources {
		s.papers[src.File] = w.lookAt(src)
	}
	entries, _ := os.ReadDir(w.Templates)
	for _, entry := range entries {
		s.templates.add(filepath.Join(w.Templates, entry.Name()))
	}
	return s
}

// lookAt reads a spec for the names of its files only if something of it has changed.
func (w *watcher) lookAt(src batch.Source) stats {
	before, now := w.latest.papers[src.File], stats{}
	now.add(slices.Collect(maps.Keys(before))...)
	if before != nil && now.equal(before) {
		return now
	}
	now = stats{}
	now.add(src.File)
	now.add(src.InputPaths()...)
	return now
}

// sawSave looks again, and reports whether something has been saved since the last build started.
// An editor saves in steps, so a change must stand still from one look to the next.
func (w *watcher) sawSave() bool {
	before := w.latest
	w.latest = w.look()
	still := w.latest.equal(before) && slices.Equal(w.latest.set.Files, before.set.Files)
	all, ids := w.latest.changesSince(w.started)
	return still && (all || ids != nil)
}

// isObsolete reports whether a file that the last build reads has changed since it started.
func (w *watcher) isObsolete() bool {
	all, ids := w.latest.changesSince(w.started)
	return all || slices.ContainsFunc(ids, func(id string) bool { return w.allPending || w.pending[id] })
}

// nextJob returns the build that brings the output up to the last look.
func (w *watcher) nextJob() job {
	all, ids := w.latest.changesSince(w.started)
	w.started = w.latest
	w.allPending = w.allPending || all
	for _, src := range w.latest.set.Sources {
		if w.allPending || slices.Contains(ids, src.ID) {
			w.pending[src.ID] = true
		}
	}
	return job{
		Specs: w.Specs, All: w.allPending, IDs: slices.Collect(maps.Keys(w.pending)),
		Dir: w.Dir, Templates: w.Templates, Depth: w.Depth,
	}
}

// record notes which reports a build has brought up to date.
func (w *watcher) record(outcome *site.Outcome) {
	if outcome == nil || outcome.Built == nil {
		return
	}
	w.allPending = false
	for _, report := range outcome.Built {
		delete(w.pending, report.ID)
	}
}

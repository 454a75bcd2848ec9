package serve

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"epirepro/internal/batch"
)

// A snapshot is how the watched files look at one moment. One that is missing has a nil entry.
type snapshot struct {
	set              batch.Set
	specs, templates map[string]fs.FileInfo
}

func (s snapshot) equal(t snapshot) bool {
	return maps.EqualFunc(s.specs, t.specs, unchanged) && maps.EqualFunc(s.templates, t.templates, unchanged)
}

func unchanged(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == nil && b == nil
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.Mode() == b.Mode() && a.ModTime().Equal(b.ModTime())
}

type watcher struct {
	Options
	built   snapshot        // at the last build
	pending map[string]bool // the ids whose reports are behind their specs
}

func (w *watcher) look() snapshot {
	s := snapshot{batch.Find(w.Specs), map[string]fs.FileInfo{}, map[string]fs.FileInfo{}}
	for _, name := range s.set.Files {
		s.specs[name], _ = os.Stat(name)
	}
	entries, _ := os.ReadDir(w.Templates)
	for _, entry := range entries {
		s.templates[entry.Name()], _ = os.Stat(filepath.Join(w.Templates, entry.Name()))
	}
	return s
}

// build brings the output up to a snapshot, and returns what went wrong. While the same files are
// there and the templates are as they were, it builds only the specs that need it.
func (w *watcher) build(now snapshot) []error {
	all := w.built.specs == nil || !slices.Equal(now.set.Files, w.built.set.Files) || !maps.EqualFunc(now.templates, w.built.templates, unchanged)
	set := batch.Set{Whole: all && now.set.Whole}
	for _, src := range now.set.Sources {
		if all || w.pending[src.ID] || !unchanged(now.specs[src.File], w.built.specs[src.File]) {
			set.Sources, w.pending[src.ID] = append(set.Sources, src), true
		}
	}
	w.built = now
	outcome, err := w.Build(set)
	if err != nil {
		return []error{err}
	}
	for _, row := range outcome.Built {
		delete(w.pending, row.ID)
	}
	return outcome.Errors
}

package archive

import (
	"errors"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"
)

// generated matches the paths that report writes. Whatever a manifest says, no other is removed.
var generated = regexp.MustCompile(`^(index\.(md|html)|[^/]+/(report\.(md|html)|results\.json|spec\.yaml|figures/[^/]+\.(png|svg|csv)))$`)

// names returns the paths that the manifest lists, in order.
func (a *Archive) names() []string { return slices.Sorted(maps.Keys(a.Files)) }

// Clean removes the manifest and the files that it lists, and returns those that it left because
// they have been edited.
func (a *Archive) Clean() (edited []string, err error) {
	if edited, err = a.remove(a.names()); err != nil {
		return edited, err
	}
	a.removeEmptyFolders(a.names())
	a.removeAbandoned()
	return edited, a.blame(ManifestFile, a.root.Remove(ManifestFile))
}

// remove deletes those of the files that are still as report wrote them, and returns the others.
func (a *Archive) remove(names []string) (edited []string, err error) {
	for _, name := range names {
		switch sum, err := a.sum(name); {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil || sum != a.Files[name] || !generated.MatchString(name):
			edited = append(edited, a.Path(name))
		default:
			if err := a.root.Remove(name); err != nil {
				return edited, a.blame(name, err)
			}
		}
	}
	return edited, nil
}

func (a *Archive) removeEmptyFolders(files []string) {
	for _, name := range files {
		for dir := path.Dir(name); dir != "." && generated.MatchString(name); dir = path.Dir(dir) {
			if info, err := a.root.Lstat(dir); err != nil || !info.IsDir() || a.root.Remove(dir) != nil {
				break
			}
		}
	}
}

// removeAbandoned clears up after a build that was killed. A recent one may still be running.
func (a *Archive) removeAbandoned() {
	entries, _ := fs.ReadDir(a.root.FS(), ".")
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), stagePrefix) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > time.Hour {
			a.root.RemoveAll(entry.Name())
		}
	}
}

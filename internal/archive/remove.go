package archive

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"regexp"
)

// generated matches the paths that report writes, other than its copies of a spec's files.
var generated = regexp.MustCompile(`^(index\.(md|html)|[^/]+/(report\.(md|html)|results\.json|spec\.yaml|figures/(narrow/)?[^/]+\.(png|svg|csv)))$`)

// Clean removes a folder's manifest and the files that it lists, other than those that have been
// edited. Waiting is as for Begin.
func Clean(ctx context.Context, dir string, waiting func()) (Edits, error) {
	var edits Edits
	t, err := awaitTurn(ctx, dir, waiting)
	if err != nil {
		return edits, err
	}
	defer t.end()
	unreadable, err := t.settle(&edits)
	if err := errors.Join(unreadable, err); err != nil {
		return edits, err
	}
	files, left := t.removable(t.names())
	if err := t.checkWritable(files); err != nil {
		return edits, err
	}
	edits.Left = append(edits.Left, left...)
	if err := t.remove(files); err != nil {
		return edits, err
	}
	t.removeEmptyFolders(files)
	return edits, t.remove([]string{ManifestFile})
}

// removable returns those of the files that are as report wrote them or are gone already, and the
// user's paths of the others. Whatever a manifest says, a path that report never writes is left.
func (a *Archive) removable(names []string) (files, left []string) {
	for _, name := range names {
		sum, err := a.sum(name)
		isGone := errors.Is(err, fs.ErrNotExist)
		isOurs := generated.MatchString(name) || a.isInput(name)
		if isOurs && (isGone || sum == a.Files[name]) {
			files = append(files, name)
		} else if !isGone {
			left = append(left, a.Path(name))
		}
	}
	return files, left
}

func (a *Archive) remove(files []string) error {
	for _, name := range files {
		if err := a.root.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return a.blame(name, err)
		}
	}
	return nil
}

// removeEmptyFolders removes the folders above each file, up to the first that holds something.
func (a *Archive) removeEmptyFolders(files []string) {
	for _, name := range files {
		for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
			if info, err := a.root.Lstat(dir); err == nil && info.IsDir() {
				a.root.Remove(dir) // fails unless it is empty
			}
		}
	}
}

package archive

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

type files = map[string]string

func paper(id, text string) files {
	return files{id + "/spec.yaml": text, id + "/results.json": `{"format": 1, "id": "` + id + `"}`, id + "/figures/f.svg": text}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func begin(t *testing.T, dir string, ids ...string) *Update {
	t.Helper()
	u, err := Begin(t.Context(), dir, nil)
	must(t, err)
	t.Cleanup(func() { u.Close() })
	for _, id := range ids {
		for name, text := range paper(id, "text") {
			must(t, u.Add(name, []byte(text)))
		}
	}
	return u
}

func build(t *testing.T, dir, version string, kept map[string]bool, ids ...string) Edits {
	t.Helper()
	u := begin(t, dir, ids...)
	must(t, u.Commit(map[string]string{"report": version}, ids, kept))
	must(t, u.Close())
	return u.Edits
}

func open(t *testing.T, dir string) *Archive {
	t.Helper()
	a, err := Open(dir)
	must(t, err)
	t.Cleanup(func() { a.Close() })
	return a
}

// tree returns every file and folder under dir.
func tree(t *testing.T, dir string) files {
	t.Helper()
	found := files{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		data, _ := os.ReadFile(filepath.Join(dir, name))
		found[name] = string(data)
		return err
	}))
	return found
}

func write(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(text), 0o666))
}

func TestAbandonedUpdateChangesNothing(t *testing.T) {
	dir := t.TempDir()
	build(t, dir, "1", nil, "a")
	before := tree(t, dir)
	u := begin(t, dir, "b")
	must(t, u.Add("a/spec.yaml", []byte("new")))
	if got, _ := open(t, dir).Verify(t.Context()); got != nil {
		t.Errorf("while files are staged, got mismatches %v", got)
	}
	must(t, u.Close())
	if u.Add("b/late.txt", nil) == nil {
		t.Error("a file was added after Close")
	}
	if after := tree(t, dir); !maps.Equal(before, after) {
		t.Errorf("got %v, want %v", after, before)
	}
}

func TestStaleFilesGoUnlessEdited(t *testing.T) {
	dir := t.TempDir()
	build(t, dir, "1", nil, "a", "b", "c")
	write(t, dir+"/b/figures/f.svg", "retouched")
	write(t, dir+"/b/notes.txt", "mine")
	edited := build(t, dir, "1", nil, "a").Left
	if want := []string{filepath.Join(dir, "b/figures/f.svg")}; !slices.Equal(edited, want) {
		t.Errorf("got edited %v, want %v", edited, want)
	}
	_, err := Clean(t.Context(), dir, nil)
	must(t, err)
	got := slices.Sorted(maps.Keys(tree(t, dir)))
	if want := []string{".", "b", "b/figures", "b/figures/f.svg", "b/notes.txt"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestManifestCannotRemoveOtherFiles(t *testing.T) {
	for _, name := range []string{"../mine/report.md", "TOP/mine/report.md", "out/report.md", "in/report.md", "a/../own/report.md", "notes.txt", "link/report.md"} {
		t.Run(name, func(t *testing.T) {
			top := t.TempDir()
			dir := top + "/archive"
			build(t, dir, "1", nil, "a")
			mine := []string{top + "/mine/report.md", dir + "/own/report.md", dir + "/notes.txt"}
			for _, path := range mine {
				write(t, path, "mine")
			}
			must(t, os.Mkdir(dir+"/link", 0o777))
			if os.Symlink("../mine", dir+"/out") != nil || os.Symlink("own", dir+"/in") != nil || os.Symlink("../notes.txt", dir+"/link/report.md") != nil {
				t.Skip("no symbolic links here")
			}
			entry := `"files": {"` + strings.Replace(name, "TOP", filepath.ToSlash(top), 1) + `": "` + checksum([]byte("mine")) + `",`
			write(t, dir+"/"+ManifestFile, strings.Replace(tree(t, dir)[ManifestFile], `"files": {`, entry, 1))

			build(t, dir, "1", nil, "a")
			for _, path := range append(mine, dir+"/link/report.md") {
				if data, err := os.ReadFile(path); string(data) != "mine" {
					t.Errorf("%s: got %q, %v", path, data, err)
				}
			}
		})
	}
}

func TestNothingIsWrittenThroughALink(t *testing.T) {
	dir, elsewhere := t.TempDir(), t.TempDir()
	if os.Symlink(elsewhere, dir+"/a") != nil {
		t.Skip("no symbolic links here")
	}
	u := begin(t, dir)
	for _, name := range []string{"a/report.md", "a/figures/f.svg"} {
		if err := u.Add(name, nil); err == nil {
			t.Errorf("%s: got no error", name)
		}
	}
}

func TestKeptPaperRemembersItsVersions(t *testing.T) {
	dir := t.TempDir()
	build(t, dir, "1", nil, "a")
	build(t, dir, "2", map[string]bool{"a": true}, "b")
	build(t, dir, "3", map[string]bool{"a": true}, "b")
	a := open(t, dir)
	if len(a.Papers) != 2 || a.Papers[0].Versions["report"] != "1" || a.Papers[1].Versions != nil || a.Versions["report"] != "3" {
		t.Errorf("got %+v", a.Manifest)
	}
	for id, want := range map[string]string{"a": "1", "b": "3", "c": ""} {
		if got := a.ReleaseOf(id, []byte(paper(id, "")[id+"/results.json"])); got != want {
			t.Errorf("%s: got release %q, want %q", id, got, want)
		}
	}
	if got := a.ReleaseOf("a", []byte("edited")); got != "" {
		t.Errorf("edited results: got release %q", got)
	}
}

func TestPackRefusesAFileThatHasChanged(t *testing.T) {
	dir, packed := t.TempDir(), t.TempDir()+"/a.zip"
	build(t, dir, "1", nil, "a")
	a := open(t, dir)
	must(t, a.Pack(t.Context(), packed))
	write(t, dir+"/a/spec.yaml", "new")
	if a.Pack(t.Context(), packed) == nil {
		t.Error("got no error")
	}
}

func TestFold(t *testing.T) {
	if Fold("Cafe\u0301") != Fold("CAF\u00c9") || Fold("cafe") == Fold("caf\u00e9") {
		t.Error("want letter case and Unicode form to be ignored, and accents kept")
	}
}

package archive

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"epirepro/internal/spec"
)

func wantWhole(t *testing.T, dir string) {
	t.Helper()
	mismatches, err := open(t, dir).Verify(t.Context())
	hidden, _ := fs.Glob(os.DirFS(dir), ".*")
	if err != nil || mismatches != nil || hidden != nil {
		t.Errorf("got mismatches %v, leftovers %v, error %v", mismatches, hidden, err)
	}
}

func TestUpdatesTakeTurns(t *testing.T) {
	dir := t.TempDir() + "/new"
	first := begin(t, dir, "a")
	ctx, giveUp := context.WithCancel(t.Context())
	if _, err := Begin(ctx, dir, giveUp); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want to wait until interrupted", err)
	}
	// The first gives up while the second waits, and takes its new folder with it.
	second, err := Begin(t.Context(), dir, func() { first.Close() })
	must(t, err)
	must(t, second.Add("index.md", nil))
	third, err := Begin(t.Context(), dir, func() {
		must(t, second.Commit(nil, nil, nil))
		second.Close()
	})
	must(t, err)
	if third.Files["index.md"] == "" {
		t.Error("the third does not see what the second wrote")
	}
	third.Close()
	wantWhole(t, dir)
}

func TestAnEditedFileIsKeptUnderAnotherName(t *testing.T) {
	dir := t.TempDir()
	build(t, dir, "1", nil, "a")
	for _, edit := range []string{"once", "twice"} {
		write(t, dir+"/a/figures/f.svg", edit)
		if edits := build(t, dir, "1", nil, "a"); len(edits.Renamed) != 1 {
			t.Errorf("got %+v", edits)
		}
	}
	u := begin(t, dir, "a")
	must(t, u.Add("a/spec.yaml", []byte("new")))
	must(t, u.Add("a/figures/f.svg", []byte("new")))
	write(t, dir+"/a/spec.yaml", "during the build")
	must(t, u.Commit(nil, []string{"a"}, nil))
	must(t, u.Close())
	got := tree(t, dir)
	for name, want := range map[string]string{"a/figures/f.edited.svg": "once", "a/figures/f.edited-2.svg": "twice", "a/spec.edited.yaml": "during the build", "a/figures/f.edited-3.svg": ""} {
		if got[name] != want {
			t.Errorf("%s: got %q, want %q", name, got[name], want)
		}
	}
	wantWhole(t, dir)
}

func TestWithADamagedManifestWhateverDiffersIsKept(t *testing.T) {
	dir := t.TempDir()
	build(t, dir, "1", nil, "a")
	write(t, dir+"/"+ManifestFile, "damaged")
	write(t, dir+"/a/spec.yaml", "mine")
	edits := build(t, dir, "1", nil, "a")
	if got := tree(t, dir); len(edits.Renamed) != 2 || got["a/spec.edited.yaml"] != "mine" || got["manifest.edited.json"] != "damaged" {
		t.Errorf("got %+v", edits)
	}
}

func TestAnUnwritableFolderIsFoundBeforeAnythingChanges(t *testing.T) {
	for _, folder := range []string{"b/figures", "c/figures"} { // one gets a new file, and one loses a stale one
		dir := t.TempDir()
		build(t, dir, "1", nil, "a", "b", "c")
		if os.Geteuid() <= 0 { // permissions stop neither root nor Windows, but this stops the probe
			write(t, dir+"/"+folder+"/"+probeFile+"/x", "")
		}
		must(t, os.Chmod(dir+"/"+folder, 0o555))
		before := tree(t, dir)
		u := begin(t, dir, "a", "b")
		must(t, u.Add("a/spec.yaml", []byte("new")))
		must(t, u.Add("b/figures/f.svg", []byte("new")))
		err := u.Commit(nil, []string{"a", "b"}, nil)
		must(t, u.Close())
		if err == nil || !strings.Contains(err.Error(), "cannot write in the folder "+u.Path(folder)) || !maps.Equal(before, tree(t, dir)) {
			t.Errorf("%s: got error %v and files %v", folder, err, tree(t, dir))
		}
		must(t, os.Chmod(dir+"/"+folder, 0o777))
	}
}

// kill leaves a folder as the death of the process would.
func kill(u *Update) {
	u.lock.Close()
	u.root.Close()
}

func TestABuildKilledWhileComputingIsDropped(t *testing.T) {
	dir := t.TempDir()
	kill(begin(t, dir, "b"))
	build(t, dir, "1", nil, "a")
	if open(t, dir).Has("b") {
		t.Error("an incomplete build was installed")
	}
	wantWhole(t, dir)
}

func TestABuildKilledWhileInstallingIsFinished(t *testing.T) {
	const newFiles = 4
	for installed := range newFiles + 1 {
		dir := t.TempDir()
		build(t, dir, "1", nil, "a", "gone")
		u := begin(t, dir, "a", "b")
		must(t, u.Add("a/spec.yaml", []byte("new")))
		p, err := u.seal(u.manifest(nil, []string{"a", "b"}, nil))
		must(t, err)
		for _, name := range p.arriving[:installed] {
			must(t, u.root.Rename(p.stage.waiting(name), name))
		}
		kill(u)

		edits := build(t, dir, "1", map[string]bool{"a": true, "b": true}, "c")
		if a := open(t, dir); len(a.Papers) != 3 || a.Has("gone") || edits.Renamed != nil || tree(t, dir)["a/spec.yaml"] != "new" {
			t.Errorf("after %d files: got %+v and %+v", installed, a.Papers, edits)
		}
		wantWhole(t, dir)
	}
}

func TestInputsGoWithTheirSpec(t *testing.T) {
	dir := t.TempDir()
	names := []string{"cases.csv", "data/deep/c.csv", "figures/f.svg", "Results.json", "inputs/figures/f.svg"}
	u := begin(t, dir, "a")
	for _, name := range names {
		must(t, u.AddInput("a", spec.File{Name: name, Data: []byte(name)}))
	}
	must(t, u.Commit(nil, []string{"a"}, nil))
	must(t, u.Close())
	build(t, dir, "1", map[string]bool{"a": true}, "b")

	a := open(t, dir)
	for _, inputs := range []Inputs{a.InputsOf(a.Papers[0]), InputsBeside(dir + "/a/spec.yaml")} {
		for _, name := range names {
			if data, err := fs.ReadFile(inputs, name); string(data) != name {
				t.Errorf("%s: got %q, %v", name, data, err)
			}
		}
	}
	if got := tree(t, dir); got["a/cases.csv"] != "cases.csv" || got["a/figures/f.svg"] != "text" {
		t.Errorf("want an input beside its spec, and the report's figure untouched: %v", got)
	}
	_, err := Clean(t.Context(), dir, nil)
	must(t, err)
	if got := slices.Collect(maps.Keys(tree(t, dir))); len(got) != 1 {
		t.Errorf("after Clean, got %v", got)
	}
}

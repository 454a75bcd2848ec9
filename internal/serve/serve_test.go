package serve

import (
	"context"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"epirepro/internal/site"
)

func decay(title string) string {
	return "spec: 1\ntitle: " + title + "\nmodel: {equations: {x: -x}}\n"
}

// save writes a file as many editors do, by renaming a hidden one.
func save(t *testing.T, path, text string) {
	t.Helper()
	hidden := filepath.Join(filepath.Dir(path), ".saving")
	if err := os.WriteFile(hidden, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := os.Rename(hidden, path); err != nil {
		t.Fatal(err)
	}
}

// TestMain lets the test program stand in for a worker.
func TestMain(m *testing.M) {
	if os.Args[len(os.Args)-1] != "worker" {
		os.Exit(m.Run())
	}
	if Work(context.Background(), os.Stdin, os.Stdout, site.Options{}) != nil {
		os.Exit(1)
	}
}

// start serves a folder that holds a.yaml, and is the output folder too.
func start(t *testing.T, text string) (url, dir string) { return startWith(t, text, "") }

func startWith(t *testing.T, text, templates string) (url, dir string) {
	dir = t.TempDir()
	save(t, dir+"/a.yaml", text)
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	ready, done := make(chan string, 1), make(chan error, 1)
	go func() {
		done <- Run(t.Context(), Options{
			Specs: []string{dir}, Dir: dir, Templates: templates,
			Worker: []string{program, "worker"}, Stderr: os.Stderr,
			Built: func(*site.Outcome, []string) {},
			Ready: func(url string) { ready <- url },
		})
		close(ready)
	}()
	t.Cleanup(func() {
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
	return <-ready, dir
}

func get(t *testing.T, url, host string) (status int, body string) {
	t.Helper()
	request, err := http.NewRequest(http.MethodGet, url, nil)
	if err != nil {
		t.Fatal(err)
	}
	request.Host = host
	reply, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer reply.Body.Close()
	data, _ := io.ReadAll(reply.Body)
	return reply.StatusCode, string(data)
}

func await(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("still waiting for ", what)
		}
	}
}

func TestServesOnlyTheOutput(t *testing.T) {
	url, dir := start(t, decay("First"))
	if !strings.HasPrefix(url, "http://127.0.0.1:") {
		t.Fatalf("got %s, want the loopback address", url)
	}
	for _, test := range []struct {
		path, host string
		want       int
	}{
		{"", "", 200}, {"a", "localhost:1", 200}, {"a/results.json", "[::1]:1", 200}, {"manifest.json", "", 200},
		{"a.yaml", "", 404}, {"a/../a.yaml", "", 404}, {"a/%2e%2e/a.yaml", "", 404}, {"a/figures/", "", 404},
		{"", "localhost.example", 403},
	} {
		if got, _ := get(t, url+test.path, test.host); got != test.want {
			t.Errorf("%q for host %q: got status %d, want %d", test.path, test.host, got, test.want)
		}
	}
	stored, _ := os.ReadFile(dir + "/index.html")
	if _, served := get(t, url, ""); !strings.Contains(served, "<script>") || strings.Contains(string(stored), "<script>") {
		t.Error("want the script in the page that is served, and not in the file")
	}
}

func TestSpecsComeAndGo(t *testing.T) {
	url, dir := start(t, "spec: 1\n")
	shows := func(path, text string) {
		t.Helper()
		await(t, text, func() bool { _, body := get(t, url+path, ""); return strings.Contains(body, text) })
	}
	shows("", "the spec needs model.equations")
	save(t, dir+"/b.yml", decay("Second"))
	shows("b/report.html", "Second")
	save(t, dir+"/b.yml", decay("Edited"))
	shows("b/report.html", "Edited")
	shows("", "the spec needs model.equations")
	save(t, dir+"/a.yaml", decay("First"))
	shows("", "First")
	shows("", "Edited")
	os.Remove(dir + "/b.yml")
	shows("b/report.html", "no report at this address")
}

func TestASaveDropsTheBuildUnderWay(t *testing.T) {
	templates := t.TempDir()
	save(t, templates+"/report.md.tmpl", `# {{.Title}}{{if eq .Title "Endless"}}{{range 2000000000}}{{range 2000000000}}{{end}}{{end}}{{end}}`)
	url, dir := startWith(t, decay("First"), templates)
	hidden := func() []string { names, _ := filepath.Glob(dir + "/.report-*"); return names }
	save(t, dir+"/a.yaml", decay("Endless"))
	await(t, "the endless build", func() bool { return len(hidden()) == 2 })
	save(t, dir+"/a.yaml", decay("Second"))
	await(t, "the next build", func() bool { _, body := get(t, url+"a/report.html", ""); return strings.Contains(body, "Second") })
	if hidden() != nil {
		t.Errorf("got leftovers %v", hidden())
	}
}

func TestOnlyWhatChangedIsBuiltOrDropped(t *testing.T) {
	dir := t.TempDir()
	edit := func(w *watcher, id, title string) {
		t.Helper()
		save(t, dir+"/"+id+".yaml", decay(title))
		if w.sawSave() || !w.sawSave() {
			t.Fatal("want a save to be seen at the second look, when it has stood still")
		}
	}
	save(t, dir+"/a.yaml", decay("A"))
	w := newWatcher(Options{Specs: []string{dir}})
	w.nextJob()
	edit(w, "b", "B")
	if !w.isObsolete() || !w.nextJob().All {
		t.Error("a new spec must start the whole build again")
	}
	w.record(&site.Outcome{Built: []site.Report{{ID: "a"}, {ID: "b"}}})
	edit(w, "a", "AA")
	if j := w.nextJob(); j.All || !slices.Equal(j.IDs, []string{"a"}) {
		t.Errorf("got %+v, want a alone", j)
	}
	edit(w, "b", "BB")
	if w.isObsolete() {
		t.Error("saving b dropped the build of a")
	}
	edit(w, "a", "AAA")
	if !w.isObsolete() || len(w.nextJob().IDs) != 2 {
		t.Error("saving a must drop its build, and leave both to build")
	}
}

func TestPageReloadsInABrowser(t *testing.T) {
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("no chromium on PATH")
	}
	url, dir := start(t, decay("First"))
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(chromium), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := chromedp.NewExecAllocator(context.Background(), options...)
	defer cancel()
	ctx, cancel = chromedp.NewContext(ctx)
	defer cancel()
	if err := chromedp.Do(ctx, chromedp.Navigate(url+"a/report.html")); err != nil {
		t.Fatal(err)
	}
	holds := func(condition string) {
		t.Helper()
		await(t, condition, func() bool {
			ok, _ := chromedp.Run(ctx, chromedp.Evaluate[bool](condition)) // it fails during a reload
			return ok
		})
	}
	holds(`document.title.includes("First")`)
	save(t, dir+"/a.yaml", decay("Second")+"<i>key</i>: 1\n")
	holds(`document.querySelector("#build-errors").innerText.includes("a.yaml:4:1: unknown key <i>key</i>") && document.title.includes("First")`)
	save(t, dir+"/a.yaml", decay("Third"))
	holds(`document.title.includes("Third") && !document.querySelector("#build-errors")`)
}

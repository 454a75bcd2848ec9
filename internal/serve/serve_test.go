package serve

import (
	"context"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"epirepro/internal/batch"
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

// start serves a folder that holds a.yaml, and is the output folder too.
func start(t *testing.T, text string) (url, dir string) {
	dir = t.TempDir()
	save(t, dir+"/a.yaml", text)
	ready, done := make(chan string, 1), make(chan error, 1)
	go func() {
		done <- Run(t.Context(), Options{
			Specs: []string{dir}, Dir: dir,
			Build: func(set batch.Set) (*site.Outcome, error) {
				return site.Build(t.Context(), set, site.Options{Dir: dir})
			},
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

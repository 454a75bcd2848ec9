package render

import (
	"context"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

func browser(t *testing.T) context.Context {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("no chromium on PATH, so the layout of the pages is not tested")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

// faults is a script that lists what is wrong with the page.
const faults = `(() => {
	const all = s => [...document.querySelectorAll(s)], box = e => e.getBoundingClientRect(), faults = [];
	all("details").forEach(d => d.open = true);
	if (document.documentElement.scrollWidth > 375) faults.push("the page scrolls sideways");
	for (const t of location.pathname == "/sample" ? all(".table") : [])
		if (t.scrollWidth > t.clientWidth) faults.push("a table scrolls: " + t.innerText.slice(0, 60));
	if (all("script").length) faults.push("it has a script");
	for (const r of performance.getEntriesByType("resource"))
		if (!r.name.startsWith(location.origin + "/figures/")) faults.push("it fetched " + r.name);
	if (all("img").some(i => !i.alt)) faults.push("an image has no alt text");
	if (all("mfrac").some(f => box(f.children[0]).bottom > box(f.children[1]).top)) faults.push("a fraction is not stacked");
	if (all("math").some(m => box(m).width == 0)) faults.push("a formula has no width");
	const first = document.querySelector(".math");
	if (first && first.scrollWidth > first.clientWidth) faults.push("a long sum does not wrap");
	if (location.pathname != "/index" && !all("mfrac").length) faults.push("it has no fraction");
	return faults.join("; ");
})()`

func TestPagesInABrowser(t *testing.T) {
	ctx := browser(t)
	files := map[string][]byte{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { w.Write(files[r.URL.Path]) }))
	defer server.Close()
	noted := sample()
	noted.Note = "![a](" + server.URL + "/note.png) <img src=/raw.png>\n\n    " + strings.Repeat("code ", 50)
	_, files["/sample"], _ = embedded.Report(noted)
	_, files["/large"], _ = embedded.Report(large())
	_, files["/long-words"], _ = embedded.Report(filled(strings.Repeat("W", 200)))
	_, files["/index"], _ = embedded.Index(append(someRows(), Row{ID: strings.Repeat("W", 200)}))
	for path := range files {
		if err := chromedp.Do(ctx, chromedp.EmulateViewport(375, 700), chromedp.Navigate(server.URL+path)); err != nil {
			t.Fatal(err)
		}
		if found, err := chromedp.Run(ctx, chromedp.Evaluate[string](faults)); err != nil || found != "" {
			t.Errorf("%s: %s (error: %v)", path, found, err)
		}
	}
}

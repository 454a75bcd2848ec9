package serve

import (
	"bytes"
	"cmp"
	"crypto/rand"
	_ "embed"
	"html/template"
	"io"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"
	"time"

	"epirepro/internal/archive"
)

// pages serves the files that the output's manifest lists, and nothing else.
type pages struct {
	mu      sync.RWMutex
	output  *archive.Archive // nil until something has been built
	errors  []string
	edition string // changes with every build, which tells a page to reload
}

// No id starts with a dot, so this is no report's path.
const editionPath = "/.edition"

var (
	//go:embed live.html
	liveSource string
	live       = template.Must(template.New("live").Parse(liveSource))
)

const blankPage = `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>No report</title></head>
<body><p>There is no report at this address. <a href="/">See all papers</a>.</p></body></html>`

func (p *pages) publish(dir string, complaints []string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.output != nil {
		p.output.Close()
	}
	p.output, _ = archive.Open(dir) // if there is none, the complaints say why
	p.errors, p.edition = complaints, rand.Text()
}

func (p *pages) close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.output != nil {
		p.output.Close()
	}
}

var loopbackNames = []string{"localhost", "127.0.0.1", "::1"}

func (p *pages) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// Another site can point its own name at 127.0.0.1, but then its name is in the request.
	host := (&url.URL{Host: r.Host}).Hostname()
	if !slices.Contains(loopbackNames, strings.ToLower(host)) {
		http.Error(w, "This preview answers only to localhost.", http.StatusForbidden)
		return
	}
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		http.Error(w, "This preview is read-only.", http.StatusMethodNotAllowed)
		return
	}
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	name := cmp.Or(strings.Trim(r.URL.Path, "/"), "index.html")
	data, found, extra := p.read(name)
	switch {
	case r.URL.Path == editionPath:
		io.WriteString(w, extra.Edition)
	case !found && p.isPaper(name):
		http.Redirect(w, r, (&url.URL{Path: "/" + name + "/report.html"}).String(), http.StatusFound)
	case !found:
		// This page is live too, so that it turns into the report once there is one.
		w.Header().Set("Content-Type", contentTypes[".html"])
		if name != "index.html" {
			w.WriteHeader(http.StatusNotFound)
		}
		w.Write(extra.into([]byte(blankPage)))
	default:
		if !isPage(name) {
			// A spec may name any file, and its copy must not act as a page of this site.
			w.Header().Set("Content-Security-Policy", "script-src 'none'")
		} else {
			data = extra.into(data)
		}
		w.Header().Set("Content-Type", cmp.Or(contentTypes[path.Ext(name)], "text/plain; charset=utf-8"))
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(data))
	}
}

// isPage reports whether a path is that of the index or of a report.
func isPage(name string) bool {
	_, inPaper, _ := strings.Cut(name, "/")
	return name == "index.html" || inPaper == "report.html"
}

var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8", ".json": "application/json",
	".png": "image/png", ".svg": "image/svg+xml", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".gif": "image/gif",
}

func (p *pages) read(name string) (data []byte, found bool, extra addition) {
	p.mu.RLock()
	defer p.mu.RUnlock()
	extra = addition{editionPath, p.edition, p.errors}
	isListed := p.output != nil && (p.output.Files[name] != "" || name == archive.ManifestFile)
	if !isListed {
		return nil, false, extra
	}
	data, err := p.output.ReadFile(name)
	return data, err == nil, extra
}

func (p *pages) isPaper(id string) bool {
	p.mu.RLock()
	defer p.mu.RUnlock()
	return p.output != nil && p.output.Lists(id)
}

// An addition is what a page gains when it is served: the errors, and the script that reloads it.
type addition struct {
	Path, Edition string
	Errors        []string
}

func (a addition) into(page []byte) []byte {
	end := bytes.LastIndex(page, []byte("</body>"))
	if end < 0 {
		end = len(page)
	}
	var b bytes.Buffer
	b.Write(page[:end])
	live.Execute(&b, a) // a buffer takes every write
	b.Write(page[end:])
	return b.Bytes()
}

package terminal

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// A Progress is one line that is redrawn in place. It draws only on a terminal.
type Progress struct {
	w     io.Writer
	width int

	mu    sync.Mutex
	drawn time.Time
}

const redrawEvery = 50 * time.Millisecond

// NewProgress returns a Progress for w.
func NewProgress(w io.Writer) *Progress { return &Progress{w: w, width: Width(w)} }

// Show replaces the line, unless it has only just been drawn. Any goroutine may call it.
func (p *Progress) Show(done, total int, doing string) {
	if p.width == 0 {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if time.Since(p.drawn) < redrawEvery {
		return
	}
	p.drawn = time.Now()
	// A line that wrapped could not be erased, so wrapping is off while it is drawn.
	fmt.Fprintf(p.w, "\r\x1b[K\x1b[?7l[%d/%d] %s\x1b[?7h", done, total, OneLine(doing))
}

// Clear erases the line.
func (p *Progress) Clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.drawn.IsZero() {
		fmt.Fprint(p.w, "\r\x1b[K")
		p.drawn = time.Time{}
	}
}

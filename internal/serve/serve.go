// Package serve is the live preview: it rebuilds when a spec is saved, and reloads the page.
package serve

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"strconv"
	"sync"
	"time"

	"epirepro/internal/batch"
	"epirepro/internal/paper"
	"epirepro/internal/site"
)

// Options says what to watch, and how to build it.
type Options struct {
	Specs     []string // as for batch.Find
	Templates string   // a folder to watch too, or ""
	Dir       string   // the output folder
	Depth     paper.Depth
	Port      int // 0 for any that is free

	Worker []string  // the program and arguments of a process that calls Work
	Stderr io.Writer // that process's

	Built func(outcome *site.Outcome, complaints []string) // after each build; outcome is nil if it failed
	Ready func(url string)                                 // once the first build can be seen
}

const (
	// pollEvery is short enough that a save seems to be answered at once.
	pollEvery = 100 * time.Millisecond
	// headerTimeout frees a connection that never sends its request.
	headerTimeout = 10 * time.Second
)

// Run serves on the loopback address until ctx is cancelled.
func Run(ctx context.Context, opt Options) error {
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(opt.Port)))
	if err != nil {
		return fmt.Errorf("%w; choose another port with --port", err)
	}
	defer listener.Close()
	pages := &pages{}
	defer pages.close()
	server := &http.Server{Handler: pages, ReadHeaderTimeout: headerTimeout}
	defer server.Close()

	watching, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	startServing := sync.OnceFunc(func() {
		go func() { stop(fmt.Errorf("the server stopped: %w", server.Serve(listener))) }()
		opt.Ready("http://" + listener.Addr().String() + "/")
	})
	w := newWatcher(opt)
	for watching.Err() == nil {
		r, finished := w.build(watching)
		if !finished {
			continue
		}
		w.record(r.Outcome)
		opt.Built(r.Outcome, r.Complaints)
		pages.publish(opt.Dir, r.Complaints)
		startServing()
		w.await(watching, w.sawSave)
	}
	if ctx.Err() != nil {
		return nil
	}
	return context.Cause(watching)
}

// build runs the next job to its end, unless a save makes it obsolete or ctx is cancelled.
func (w *watcher) build(ctx context.Context) (r reply, finished bool) {
	j := w.nextJob()
	running, stop := context.WithCancel(ctx)
	var worker sync.WaitGroup
	worker.Go(func() {
		defer stop()
		var err error
		r, err = runWorker(running, w.Worker, w.Stderr, j)
		if err != nil {
			r.Complaints = []string{batch.Complaint(err)}
		}
		// One that was stopped too late has changed the folder, so it counts.
		finished = r.Outcome != nil || running.Err() == nil
	})
	w.await(running, func() bool { return w.sawSave() && w.isObsolete() })
	stop()
	worker.Wait()
	return r, finished
}

// await returns once a condition holds or ctx is cancelled.
func (w *watcher) await(ctx context.Context, condition func() bool) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pollEvery):
		}
		if condition() {
			return
		}
	}
}

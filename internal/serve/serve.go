// Package serve is the live preview: it rebuilds when a spec is saved, and reloads the page.
package serve

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"time"

	"epirepro/internal/batch"
	"epirepro/internal/site"
)

// Options says what to watch, and how to build it.
type Options struct {
	Specs     []string // as for batch.Find
	Templates string   // a folder to watch too, or ""
	Dir       string   // the output folder
	Port      int      // 0 for any that is free

	Build func(batch.Set) (*site.Outcome, error) // writes to Dir
	Ready func(url string)                       // called once the first build can be seen
}

const pollEvery = 100 * time.Millisecond

// Run serves on the loopback address until ctx is cancelled.
func Run(ctx context.Context, opt Options) error {
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(opt.Port)))
	if err != nil {
		return fmt.Errorf("%w; choose another port with --port", err)
	}
	defer listener.Close()
	w := &watcher{Options: opt, pending: map[string]bool{}}
	pages := &pages{}
	defer pages.close()
	pages.publish(opt.Dir, w.build(w.look()))
	if ctx.Err() != nil {
		return nil
	}

	server := &http.Server{Handler: pages, ReadHeaderTimeout: 10 * time.Second}
	defer server.Close()
	stopped := make(chan error, 1)
	go func() { stopped <- server.Serve(listener) }()
	opt.Ready("http://" + listener.Addr().String() + "/")

	for last, ticks := w.built, time.Tick(pollEvery); ; {
		select {
		case <-ctx.Done():
			return nil
		case err := <-stopped:
			return errors.Join(errors.New("the server stopped"), err)
		case <-ticks:
		}
		// An editor saves in steps, so a change must stand still for one tick.
		now := w.look()
		if now.equal(last) && !now.equal(w.built) {
			pages.publish(opt.Dir, w.build(now))
		}
		last = now
	}
}

package batch

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"epirepro/internal/paper"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// Options says how much to compute, and who is watching.
type Options struct {
	Depth paper.Depth
	// Progress, if not nil, hears how many papers are done. Calls may come from any goroutine.
	Progress func(done, total int, doing string)
}

// Each paper already spreads over the cores. A few at once fill its serial stretches, and more
// would only take memory.
const maxAtOnce = 4

// A Fatal error stops a whole batch. Any other concerns one paper.
type Fatal struct{ Err error }

func (f Fatal) Error() string { return f.Err.Error() }

// Examine passes the report on each source to use, which is called from several goroutines. It
// keeps none of them, so memory does not grow with their number. It returns each source's error.
//
// If ctx is cancelled or an error is Fatal, it returns at once and abandons the papers under way,
// so no computation needs to watch ctx. A call of use that has begun may then outlast it.
func Examine(ctx context.Context, sources []Source, opt Options, use func(i int, s *spec.Spec, rep *result.Report) error) ([]error, error) {
	errs := make([]error, len(sources))
	var done atomic.Int64
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0)+1, maxAtOnce))
	tell := func(doing string) {
		if opt.Progress != nil && running.Err() == nil {
			opt.Progress(int(done.Load()), len(sources), doing)
		}
	}
	examine := func(i int) error {
		src := sources[i]
		tell(src.ID)
		s, err := src.Load()
		if err != nil {
			return err
		}
		progress := func(stage string, step, steps int) { tell(fmt.Sprintf("%s: %s %d/%d", src.ID, stage, step, steps)) }
		rep, err := paper.Examine(running, s, paper.Options{Depth: opt.Depth, Progress: progress})
		if err != nil {
			return err
		}
		return use(i, s, rep)
	}
	for i, src := range sources {
		if running.Err() != nil {
			break
		}
		group.Go(func() error {
			finished := make(chan error, 1)
			go func() { finished <- guarded(src.File, func() error { return examine(i) }) }()
			select {
			case errs[i] = <-finished:
			case <-running.Done():
			}
			done.Add(1)
			if fatal, ok := errors.AsType[Fatal](errs[i]); ok {
				return fatal.Err
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return errs, nil
}

// guarded makes a panic an error of one spec.
func guarded(file string, work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s: %w: %v", file, errInternal, cause)
		}
	}()
	return work()
}

var errInternal = errors.New("report met a fault of its own, not of this spec")

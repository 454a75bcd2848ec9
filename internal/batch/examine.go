package batch

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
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
func Examine(ctx context.Context, sources []Source, opt Options, use func(i int, s *spec.Spec, rep *result.Report) error) ([]error, error) {
	errs := make([]error, len(sources))
	var done atomic.Int64
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0)+1, maxAtOnce))
	for i, src := range sources {
		if running.Err() != nil {
			break
		}
		options := paper.Options{Depth: opt.Depth}
		if opt.Progress != nil {
			options.Progress = func(stage string, step, steps int) {
				opt.Progress(int(done.Load()), len(sources), fmt.Sprintf("%s: %s %d/%d", src.ID, stage, step, steps))
			}
		}
		group.Go(func() error {
			if opt.Progress != nil {
				opt.Progress(int(done.Load()), len(sources), src.ID)
			}
			errs[i] = src.examine(running, options, func(s *spec.Spec, rep *result.Report) error { return use(i, s, rep) })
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
	return errs, ctx.Err()
}

func (src Source) examine(ctx context.Context, opt paper.Options, use func(*spec.Spec, *result.Report) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s: %w: %v", src.File, errInternal, cause)
		}
	}()
	s, err := src.Load()
	if err != nil {
		return err
	}
	rep, err := paper.Examine(ctx, s, opt)
	if err != nil {
		return err
	}
	return use(s, rep)
}

var errInternal = errors.New("report met a fault of its own, not of this spec")

// Brief words a source's error in one line, without the paths of this machine.
func Brief(err error) string {
	if faults, ok := errors.AsType[spec.Errors](err); ok {
		first := faults[0]
		text := fmt.Sprintf("%s:%d:%d: %s", filepath.Base(first.File), first.Line, first.Column, first.Message)
		if len(faults) > 1 {
			text += fmt.Sprintf(" (and %d more)", len(faults)-1)
		}
		return text
	}
	if unread, ok := errors.AsType[*fs.PathError](err); ok {
		return "the spec cannot be read: " + unread.Err.Error()
	}
	if errors.Is(err, errCollision) {
		return "two specs " + errCollision.Error()
	}
	return "the report could not be made; `report build` prints the cause"
}

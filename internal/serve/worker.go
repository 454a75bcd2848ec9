package serve

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"time"

	"epirepro/internal/batch"
	"epirepro/internal/paper"
	"epirepro/internal/site"
)

// Each build runs in a process of its own, the worker. A goroutine cannot be stopped from outside,
// but a worker that is told to stop tidies the folder and exits, and its computations end with it.

// A job is one build. The worker reads it from standard input, and stops if that is closed.
type job struct {
	Specs          []string // as for batch.Find
	All            bool     // build them all
	IDs            []string // or only these
	Dir, Templates string
	Depth          paper.Depth
}

// A reply is what the worker writes to standard output.
type reply struct {
	Outcome    *site.Outcome // nil if the whole build failed or was stopped
	Complaints []string      // every error, in words
}

// killAfter is how long a worker may take to stop. Should it be killed, the next one tidies up.
const killAfter = 5 * time.Second

// runWorker has a new process do a job. It returns soon after ctx is cancelled.
func runWorker(ctx context.Context, command []string, stderr io.Writer, j job) (reply, error) {
	var output bytes.Buffer
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = &output, stderr
	input, err := cmd.StdinPipe()
	if err != nil {
		return reply{}, err
	}
	cmd.Cancel, cmd.WaitDelay = input.Close, killAfter
	if err := cmd.Start(); err != nil {
		return reply{}, fmt.Errorf("cannot start a build: %w", err)
	}
	gob.NewEncoder(input).Encode(j) // if this fails, so does the worker
	exit := cmd.Wait()
	var r reply
	if err := gob.NewDecoder(&output).Decode(&r); err != nil {
		return reply{}, fmt.Errorf("the build ended without a result: %v", exit)
	}
	return r, nil
}

// Work is the whole task of a worker, which must exit when it returns. Of opt it uses the
// functions that tell the user how the build is going.
func Work(ctx context.Context, stdin io.Reader, stdout io.Writer, opt site.Options) error {
	var j job
	if err := gob.NewDecoder(stdin).Decode(&j); err != nil {
		return fmt.Errorf("no build was asked for: %w", err)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		io.Copy(io.Discard, stdin)
		cancel()
	}()

	set := batch.Find(j.Specs)
	if !j.All {
		set.Whole = false
		set.Sources = slices.DeleteFunc(set.Sources, func(src batch.Source) bool { return !slices.Contains(j.IDs, src.ID) })
	}
	opt.Dir, opt.Templates, opt.Depth = j.Dir, j.Templates, j.Depth
	var r reply
	outcome, err := site.Build(ctx, set, opt)
	if err == nil {
		for _, err := range outcome.Errors {
			r.Complaints = append(r.Complaints, batch.Complaint(err))
		}
		outcome.Errors = nil // gob cannot send them
		r.Outcome = outcome
	} else if ctx.Err() == nil {
		r.Complaints = []string{batch.Complaint(err)}
	}
	return gob.NewEncoder(stdout).Encode(r)
}

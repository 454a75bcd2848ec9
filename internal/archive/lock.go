package archive

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"
)

// lockFile is locked by whichever process may change the folder. The system drops the lock when
// that process ends, so the file of one that was killed holds nobody up.
const lockFile = ".report-lock"

// retryEvery is short beside a build, and long enough that waiting costs nothing.
const retryEvery = 25 * time.Millisecond

var errBusy = errors.New("another process has the folder")

// A turn is the sole right to change an output folder.
type turn struct {
	*Archive
	lock    *os.File
	created bool // the folder is new
}

// awaitTurn makes a folder if need be, and waits until no other process is changing it. If it has
// to wait it first calls waiting, unless that is nil.
func awaitTurn(ctx context.Context, dir string, waiting func()) (*turn, error) {
	for {
		t, err := takeTurn(dir)
		if !errors.Is(err, errBusy) {
			return t, err
		}
		if waiting != nil {
			waiting()
			waiting = nil
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(retryEvery):
		}
	}
}

// takeTurn returns errBusy if it should be tried again. That includes a folder that vanishes
// meanwhile, as a new one does when its first build fails.
func takeTurn(dir string) (*turn, error) {
	_, missing := os.Stat(dir)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the output folder %q: %w", dir, errors.Unwrap(err))
	}
	root, err := os.OpenRoot(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errBusy
	} else if err != nil {
		return nil, err
	}
	t := &turn{Archive: &Archive{Dir: dir, root: root}, created: missing != nil}
	t.lock, err = t.acquireLock()
	if err != nil {
		root.Close()
		return nil, err
	}
	return t, nil
}

func (a *Archive) acquireLock() (*os.File, error) {
	if info, err := a.root.Lstat(lockFile); err == nil && !info.Mode().IsRegular() {
		return nil, a.blame(lockFile, errNotPlain)
	}
	f, err := a.root.OpenFile(lockFile, os.O_RDWR|os.O_CREATE, 0o666)
	if errors.Is(err, fs.ErrNotExist) && a.wasRemoved() {
		return nil, errBusy
	} else if err != nil {
		return nil, a.unwritable(".", err)
	}
	if tryLock(f) && a.isStillLockFile(f) {
		return f, nil
	}
	f.Close()
	return nil, errBusy
}

// isStillLockFile is false if the last holder removed the file after it was opened here.
func (a *Archive) isStillLockFile(f *os.File) bool {
	opened, _ := f.Stat()
	named, _ := a.root.Lstat(lockFile)
	return os.SameFile(opened, named)
}

func (a *Archive) wasRemoved() bool {
	opened, _ := a.root.Stat(".")
	named, _ := os.Stat(a.Dir)
	return !os.SameFile(opened, named)
}

// end lets the next process in, and leaves no trace of the turn.
func (t *turn) end() {
	t.root.Remove(lockFile)
	t.lock.Close()
	t.root.Close()
	if t.created {
		os.Remove(t.Dir) // only succeeds if it is still empty
	}
}

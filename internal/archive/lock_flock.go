//go:build linux || darwin || freebsd || netbsd || openbsd || dragonfly || illumos

package archive

import (
	"os"
	"syscall"
)

// tryLock is false only if another holds the lock: a file system without locks refuses no build.
func tryLock(f *os.File) bool {
	err := syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	return err != syscall.EWOULDBLOCK && err != syscall.EINTR
}

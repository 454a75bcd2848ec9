//go:build !(linux || darwin || freebsd || netbsd || openbsd || dragonfly || illumos || windows)

package archive

import "os"

// tryLock refuses no build on a system without locks.
func tryLock(*os.File) bool { return true }

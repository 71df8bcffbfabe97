//go:build unix

package store

import (
	"os"

	"golang.org/x/sys/unix"
)

// unlock drops bbolt's lock, which a map that is never released would keep after the file is closed.
func unlock(handle *os.File) { _ = unix.Flock(int(handle.Fd()), unix.LOCK_UN) }

package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"syscall"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

// file is a bbolt database whose panics and memory faults come back as ErrCorrupt.
type file struct {
	path   string
	db     *bolt.DB
	handle *os.File
	// wrecked is set by a panic, after which bbolt may hold its locks for good.
	wrecked atomic.Bool
}

func openFile(path string, size int64) (*file, error) {
	f := &file{path: path}
	options := &bolt.Options{
		Timeout:      time.Second,
		FreelistType: bolt.FreelistMapType,
		OpenFile: func(name string, flag int, mode os.FileMode) (_ *os.File, err error) {
			f.handle, err = os.OpenFile(name, flag, mode)
			return f.handle, err
		},
	}
	if runtime.GOOS != "windows" { // where the file would grow to match
		// A write that outgrows the map waits for every reader, such as a checkpoint.
		options.InitialMmapSize = int(min(max(2*size, 32<<20), 1<<30))
	}
	err := f.guard(func() (err error) {
		f.db, err = bolt.Open(path, 0o600, options)
		_, ofPath := errors.AsType[*fs.PathError](err)
		_, ofSystem := errors.AsType[syscall.Errno](err)
		switch {
		case errors.Is(err, bolterrors.ErrTimeout):
			return errors.New("another process has the file open")
		case err != nil && !ofPath && !ofSystem:
			return fmt.Errorf("%w: %w", ErrCorrupt, err)
		}
		return err
	})
	if err != nil {
		_ = f.abandon()
		return nil, err
	}
	f.db.AllocSize = 1 << 20 // a small schedule needs no 16 MiB
	return f, nil
}

func (f *file) guard(use func() error) (err error) {
	if f.wrecked.Load() {
		return fmt.Errorf("%s: %w", f.path, ErrCorrupt)
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			f.wrecked.Store(true)
			err = fmt.Errorf("%w: it is cut short or altered, and bbolt fails on it with %q", ErrCorrupt, fmt.Sprint(cause))
		}
		if err != nil {
			err = fmt.Errorf("%s: %w", f.path, err)
		}
	}()
	return use()
}

// view leaves a transaction open if read panics, where bbolt's own View would touch the damage again.
func (f *file) view(read func(*bolt.Tx) error) error {
	return f.guard(func() error {
		tx, err := f.db.Begin(false)
		if err != nil {
			return err
		}
		return errors.Join(read(tx), tx.Rollback())
	})
}

func (f *file) update(write func(*bolt.Tx) error) error {
	return f.guard(func() error { return f.db.Update(write) })
}

func (f *file) close() error {
	if f.wrecked.Load() {
		return f.abandon()
	}
	return f.db.Close()
}

// abandon closes the file under a database that cannot be closed.
func (f *file) abandon() error {
	unlock(f.handle)
	return f.handle.Close()
}

// syncFolder makes a rename durable.
func syncFolder(path string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	folder, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}

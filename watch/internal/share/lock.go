package share

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// ErrHeld means that another watcher serves the folder.
var ErrHeld = errors.New("another watcher serves this folder")

// Lock is the right to serve a folder. The operating system frees it when its holder dies.
type Lock struct {
	file *flock.Flock
	info fs.FileInfo
}

// Lock takes the folder's lock, or fails with ErrHeld, and sweeps up half-written files.
func (f *Folder) Lock() (*Lock, error) {
	if err := f.makeLockFile(); err != nil {
		return nil, err
	}
	// Without O_CREATE, a link swapped in cannot make a file elsewhere.
	file := flock.New(filepath.Join(f.root.Name(), lockFile), flock.SetFlag(os.O_RDWR))
	locked, err := file.TryLock()
	if err != nil {
		return nil, err
	}
	if !locked {
		return nil, ErrHeld
	}
	lock := &Lock{file: file}
	if lock.info, err = file.Stat(); err == nil {
		err = lock.Check()
	}
	if err != nil {
		lock.Release()
		return nil, err
	}
	_ = f.Remove(scratch) // leftovers do no harm
	return lock, nil
}

func (f *Folder) makeLockFile() error {
	if err := f.MakeDir(State); err != nil {
		return err
	}
	if err := f.clearWay(lockFile, 0); err != nil {
		return err
	}
	if exists, err := f.Exists(lockFile); exists || err != nil {
		return err
	}
	return f.change("create", lockFile, func(dir *os.Root, base string) error {
		file, err := dir.OpenFile(base, os.O_WRONLY|os.O_CREATE, 0o666)
		if err != nil {
			return err
		}
		return file.Close()
	})
}

// Check fails if the lock no longer guards the folder at the path that was opened:
// the share has gone or been mounted afresh, or someone has deleted the lock file.
func (l *Lock) Check() error {
	now, err := os.Lstat(l.file.Path())
	if err != nil {
		return err
	}
	if !os.SameFile(l.info, now) {
		return errors.New("the folder or its lock file has been replaced")
	}
	return nil
}

// Release lets another watcher take over.
func (l *Lock) Release() { _ = l.file.Unlock() }

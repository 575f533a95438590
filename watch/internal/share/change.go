package share

import (
	"bytes"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"runtime"
	"syscall"
)

// change runs one operation in the folder that holds name.
func (f *Folder) change(op, name string, do func(dir *os.Root, base string) error) error {
	dir, err := f.enter(path.Dir(name))
	if err != nil {
		return err
	}
	defer dir.Close()
	return f.intercept(op, name, func() error { return do(dir, path.Base(name)) })
}

// MakeDir makes sure that a folder and its parents exist. A file or link that has one
// of their names is moved aside.
func (f *Folder) MakeDir(name string) error {
	if info, err := f.Lstat(name); name == "." || err == nil && info.IsDir() {
		return nil
	}
	if err := f.MakeDir(path.Dir(name)); err != nil {
		return err
	}
	if err := f.clearWay(name, fs.ModeDir); err != nil {
		return err
	}
	err := f.change("mkdir", name, func(dir *os.Root, base string) error { return dir.Mkdir(base, 0o777) })
	if err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return f.syncParent(name)
}

// clearWay renames whatever has that name, unless it is of the wanted type.
func (f *Folder) clearWay(name string, want fs.FileMode) error {
	info, err := f.Lstat(name)
	if errors.Is(err, fs.ErrNotExist) || err == nil && info.Mode().Type() == want {
		return nil
	}
	if err != nil {
		return err
	}
	return f.MoveAside(name)
}

// MoveAside frees a name that the watcher needs, and keeps what had it.
func (f *Folder) MoveAside(name string) error {
	_, err := f.MoveNumbered(name, path.Dir(name), path.Base(name)+" (moved aside)")
	return err
}

// Remove deletes a file, or a folder with all that it holds. It need not exist.
func (f *Folder) Remove(name string) error {
	err := f.change("remove", name, (*os.Root).RemoveAll)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	return f.syncParent(name)
}

// WriteFile creates or replaces a file, so that a reader sees all of data or none of it.
func (f *Folder) WriteFile(name string, data []byte) error { return f.Write(name, fillWith(data)) }

// Write is WriteFile for content that fill streams. If fill fails, nothing changes.
func (f *Folder) Write(name string, fill func(io.Writer) error) error {
	return f.viaDraft(fill, func(draft string) error {
		if err := f.clearWay(name, 0); err != nil {
			return err
		}
		if err := f.change("replace", name, func(*os.Root, string) error { return f.root.Rename(draft, name) }); err != nil {
			return err
		}
		return f.syncParent(name)
	})
}

// CreateFile is WriteFile, but fails with fs.ErrExist if the name is taken.
func (f *Folder) CreateFile(name string, data []byte) error {
	return f.viaDraft(fillWith(data), func(draft string) error { return f.Move(draft, name) })
}

func fillWith(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// viaDraft writes a file in the scratch folder, and has place move it from there.
func (f *Folder) viaDraft(fill func(io.Writer) error, place func(draft string) error) error {
	if err := f.MakeDir(scratch); err != nil {
		return err
	}
	draft := path.Join(scratch, rand.Text())
	err := f.writeDraft(draft, fill)
	if err == nil {
		err = place(draft)
	}
	if err != nil {
		_ = f.Remove(draft) // what stays is swept up by the next Lock
	}
	return err
}

func (f *Folder) writeDraft(name string, fill func(io.Writer) error) error {
	var file *os.File
	err := f.change("create", name, func(dir *os.Root, base string) (err error) {
		file, err = dir.OpenFile(base, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return err
	})
	defer file.Close()
	if err != nil {
		return err
	}
	if err := fill(draftWriter{f, name, file}); err != nil {
		return err
	}
	if err := f.intercept("sync", name, file.Sync); err != nil {
		return err
	}
	return file.Close()
}

type draftWriter struct {
	folder *Folder
	name   string
	file   *os.File
}

func (w draftWriter) Write(p []byte) (n int, err error) {
	err = w.folder.intercept("write", w.name, func() (err error) {
		n, err = w.file.Write(p)
		return err
	})
	return n, err
}

// Overwrite writes over a file in place, provided that it starts with mark. It is not
// atomic, but it needs no new space, so it can still report that the disk is full.
func (f *Folder) Overwrite(name string, mark, data []byte) error {
	file, err := f.open(name, os.O_RDWR)
	if err != nil {
		return err
	}
	defer file.Close()
	start := make([]byte, len(mark))
	if _, err := io.ReadFull(file, start); err != nil || !bytes.Equal(start, mark) {
		return ErrWrongKind
	}
	return f.intercept("overwrite", name, func() error {
		if _, err := file.WriteAt(data, 0); err != nil {
			return err
		}
		return file.Truncate(int64(len(data)))
	})
}

// Move renames a file or folder. If the new name is taken, it fails with fs.ErrExist.
func (f *Folder) Move(from, to string) error {
	source, err := f.enter(path.Dir(from))
	if err != nil {
		return err
	}
	defer source.Close()
	err = f.change("move", to, func(target *os.Root, base string) error {
		err := renameExclusive(source, path.Base(from), target, base)
		if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
			return f.lookThenRename(from, to)
		}
		return err
	})
	if err != nil {
		return &os.LinkError{Op: "move", Old: from, New: to, Err: err}
	}
	if err := f.syncParent(to); err != nil {
		return err
	}
	return f.syncParent(from)
}

// lookThenRename serves file systems, such as NFS, that have no exclusive rename.
func (f *Folder) lookThenRename(from, to string) error {
	f.moving.Lock()
	defer f.moving.Unlock()
	taken, err := f.Exists(to)
	if err != nil {
		return err
	}
	if taken {
		return fs.ErrExist
	}
	return f.root.Rename(from, to)
}

// MoveNumbered moves from into dir as name, or as "name (2)" and so on if that is taken.
// It returns the name used.
func (f *Folder) MoveNumbered(from, dir, name string) (string, error) {
	stem, ext := SplitName(name)
	for n := 1; ; n++ {
		name := Numbered(stem, n, ext)
		if err := f.Move(from, path.Join(dir, name)); !errors.Is(err, fs.ErrExist) {
			return name, err
		}
	}
}

// syncParent makes the last change to name survive a power cut, where the system can.
func (f *Folder) syncParent(name string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	return f.change("sync", name, func(dir *os.Root, _ string) error {
		file, err := dir.Open(".")
		if err != nil {
			return err
		}
		defer file.Close()
		err = file.Sync()
		if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
			return nil
		}
		return err
	})
}

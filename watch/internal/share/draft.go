package share

import (
	"bytes"
	"crypto/rand"
	"io"
	"os"
	"path"
	"strings"

	"stockdrop/watch/internal/atomicfile"
)

// passingPrefix starts the name of what the watcher keeps outside its state for a moment only.
const passingPrefix = State + "-new-"

// IsPassing reports whether a name is one that the watcher uses for a moment.
func IsPassing(name string) bool { return strings.HasPrefix(name, passingPrefix) }

// WriteFile creates or replaces a file, so that a reader sees all of data or none of it.
func (f *Folder) WriteFile(name string, data []byte) error {
	return f.Write(name, path.Dir(name), fillWith(data))
}

// Write is WriteFile for content that fill streams. If fill fails, nothing changes.
// The file has the permissions of one made in the folder home, where it is to end up.
func (f *Folder) Write(name, home string, fill func(io.Writer) error) error {
	return f.viaDraft(home, fill, func(draft string) error {
		if err := f.clearWay(name, 0); err != nil {
			return err
		}
		if err := f.transfer("replace", draft, name, dir.replace); err != nil {
			return err
		}
		return f.syncParent(name)
	})
}

// CreateFile is WriteFile, but fails with fs.ErrExist if the name is taken.
func (f *Folder) CreateFile(name string, data []byte) error {
	return f.viaDraft(path.Dir(name), fillWith(data), func(draft string) error { return f.Move(draft, name) })
}

func fillWith(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// viaDraft writes a file in the scratch folder, and has place move it from there.
func (f *Folder) viaDraft(home string, fill func(io.Writer) error, place func(draft string) error) error {
	if err := f.MakeDir(f.scratch); err != nil {
		return err
	}
	name := path.Join(f.scratch, rand.Text())
	file, err := f.createFor(name, home)
	if err == nil {
		err = atomicfile.Publish(draft{f, name, file}, fill, func() error { return place(name) })
	}
	if err != nil {
		_ = f.Remove(name) // what stays is swept up by the next Lock
	}
	return err
}

// createFor makes an empty file that has the permissions of home. A file gets its group and its access list
// where it is created and keeps them when it is renamed, so it is created there and moved away at once.
func (f *Folder) createFor(name, home string) (*os.File, error) {
	if strings.HasPrefix(home, State) {
		return f.create(name)
	}
	passing := path.Join(home, passingPrefix+rand.Text())
	err := f.transfer("create", passing, name, func(home dir, passing string, scratch dir, name string) error {
		if home.createUnseen(scratch, name) == nil {
			return nil
		}
		return home.createAndMove(passing, scratch, name)
	})
	if err != nil {
		return nil, err
	}
	return f.open(name, os.O_WRONLY)
}

func (d dir) createAndMove(passing string, target dir, name string) error {
	file, err := d.create(passing)
	if err != nil {
		return err
	}
	if err = file.Close(); err == nil {
		err = d.replace(passing, target, name)
	}
	if err != nil {
		_ = d.removeAll(passing) // or else the next Lock does
	}
	return err
}

func (f *Folder) create(name string) (file *os.File, err error) {
	err = f.change("create", name, func(d dir, base string) (err error) {
		file, err = d.create(base)
		return err
	})
	if err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

// sweep removes the drafts and rehearsals that a watcher left when it died. Leftovers do no harm, so a fault is none.
func (f *Folder) sweep() {
	_ = f.Remove(f.scratch)
	for _, folder := range append([]string{".", Orders}, ownFolders...) {
		names, _ := f.Names(folder, 0)
		for _, name := range names {
			if IsPassing(name) {
				_ = f.Remove(path.Join(folder, name))
			}
		}
	}
}

// draft puts the interceptor before a file.
type draft struct {
	folder *Folder
	name   string
	file   *os.File
}

func (d draft) Write(p []byte) (n int, err error) {
	err = d.folder.intercept("write", d.name, func() (err error) {
		n, err = d.file.Write(p)
		return err
	})
	return n, err
}

func (d draft) Sync() error  { return d.folder.intercept("sync", d.name, d.file.Sync) }
func (d draft) Close() error { return d.file.Close() }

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

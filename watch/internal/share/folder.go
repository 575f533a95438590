// Package share is the watcher's only way to the drop folder's files.
//
// Anyone may write to that folder, so no operation follows a link or leaves it. The
// watcher may die at any instant, so every change is atomic and synced to disk.
// Names are relative to the folder and use forward slashes.
package share

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"sync"
)

// The fixed layout of a drop folder.
const (
	Results   = "results"
	Archive   = "archive"
	Failed    = "failed"
	Templates = "templates"
	Orders    = "orders" // made with the first order file
	Status    = "status.txt"
	State     = ".stockdrop"
	Jobs      = State + "/jobs"
	Outbox    = State + "/outbox"
	Receipts  = State + "/receipts"
	Numbers   = State + "/numbers"
	lockFile  = State + "/lock"
)

// Visible lists the folders that planners look in.
var Visible = []string{Results, Archive, Failed, Templates}

var ownFolders = append([]string{State, Jobs, Outbox, Receipts, Numbers}, Visible...)

// ErrReplaced means that another file took a name just as it was being opened.
var ErrReplaced = errors.New("it was replaced as it was being opened")

// ErrWrongKind means that a link or some other oddity stands where a file or folder should be.
var ErrWrongKind = errors.New("a link or another kind of file is in the way")

// Interceptor stands between a Folder and each change to the disk, which it makes by
// calling do. Tests use it to inject faults.
type Interceptor func(op, name string, do func() error) error

// Folder is an open drop folder. It is safe for concurrent use.
type Folder struct {
	path      string
	top       dir
	scratch   string // where drafts are written
	intercept Interceptor
	moving    sync.Mutex
}

// Open opens the drop folder at path. The interceptor may be nil.
func Open(path string, intercept Interceptor) (*Folder, error) {
	top, err := openTop(path)
	if err != nil {
		return nil, err
	}
	if intercept == nil {
		intercept = func(_, _ string, do func() error) error { return do() }
	}
	return &Folder{path: path, top: top, scratch: State + "/tmp", intercept: intercept}, nil
}

// Close releases the folder.
func (f *Folder) Close() error { return f.top.close() }

// enter opens a subfolder one level at a time, refusing links on the way.
func (f *Folder) enter(folder string) (dir, error) {
	at, err := f.top.reopen()
	if err != nil || folder == "." {
		return at, err
	}
	for name := range strings.SplitSeq(folder, "/") {
		next, err := at.descend(name)
		_ = at.close()
		if err != nil {
			return dir{}, err
		}
		at = next
	}
	return at, nil
}

// inside calls do with an open subfolder.
func inside[T any](f *Folder, folder string, do func(dir) (T, error)) (result T, err error) {
	d, err := f.enter(folder)
	if err != nil {
		return result, err
	}
	defer d.close()
	return do(d)
}

// Lstat describes name itself, even if it is a link.
func (f *Folder) Lstat(name string) (fs.FileInfo, error) {
	return inside(f, path.Dir(name), func(d dir) (fs.FileInfo, error) { return d.lstat(path.Base(name)) })
}

// Exists reports whether anything has that name. An error means that nobody can tell.
func (f *Folder) Exists(name string) (bool, error) {
	_, err := f.Lstat(name)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return err == nil, err
}

// List describes the entries of a folder, in no set order.
func (f *Folder) List(name string) ([]fs.FileInfo, error) {
	return inside(f, name, func(d dir) (infos []fs.FileInfo, err error) {
		listing, err := d.listing()
		if err != nil {
			return nil, err
		}
		defer listing.Close()
		entries, err := listing.ReadDir(0)
		for _, entry := range entries {
			if info, err := d.describe(entry); err == nil { // a file may vanish at any time
				infos = append(infos, info)
			}
		}
		return infos, err
	})
}

// Names returns up to limit names in a folder, or all if limit is 0, in no set order.
// Unlike List, it makes no call to the file system for each of them.
func (f *Folder) Names(name string, limit int) ([]string, error) {
	return inside(f, name, func(d dir) ([]string, error) { return d.names(limit) })
}

func (d dir) names(limit int) ([]string, error) {
	listing, err := d.listing()
	if err != nil {
		return nil, err
	}
	defer listing.Close()
	names, err := listing.Readdirnames(limit)
	if errors.Is(err, io.EOF) {
		return nil, nil
	}
	return names, err
}

// Subfolders returns the names of the folders in a folder, sorted. One that is absent has none.
func (f *Folder) Subfolders(name string) ([]string, error) {
	entries, err := f.List(name)
	if err != nil && !Absent(err) {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		if entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	slices.Sort(names)
	return names, nil
}

// Read opens a regular file for reading.
func (f *Folder) Read(name string) (*os.File, error) { return f.open(name, os.O_RDONLY) }

func (f *Folder) open(name string, flag int) (*os.File, error) {
	return inside(f, path.Dir(name), func(d dir) (*os.File, error) { return d.open(path.Base(name), flag) })
}

// ReadFile returns the content of a regular file, cut off after limit bytes.
func (f *Folder) ReadFile(name string, limit int64) ([]byte, error) {
	file, err := f.Read(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit))
}

// Absent reports whether err says that there is no such regular file or folder,
// as opposed to a fault that may pass.
func Absent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, ErrWrongKind)
}

// HasWriter reports whether some program is known to have an open file open for writing.
func HasWriter(file *os.File) bool { return hasWriter(file) }

// ErrNoLease means that Linux tells this process of the writers of its own files only.
var ErrNoLease = errors.New("it lacks the capability CAP_LEASE")

// SeesWriters returns nil if HasWriter works for the files of any account in a folder. Else it returns ErrNoLease or errors.ErrUnsupported.
func SeesWriters(path string) error { return seesWriters(path) }

// Package intake decides which files in a drop folder are drops, and when each has
// arrived in full. It relies on scans alone, since a network share may raise no events.
package intake

import (
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"

	"stockdrop/watch/internal/share"
)

// Stray is something in the drop folder that is left alone.
type Stray struct{ Name, Why string }

// Tracker follows the drop folder's content from scan to scan.
type Tracker struct {
	Standing *Standing

	folder   *share.Folder
	patience Patience
	files    map[string]*File
	sorted   []*File         // those that may be drops, by name
	locks    map[string]lock // by the workbook's name in lower case
	strays   []Stray
	surveys  map[string]survey
	standing Version
}

// lock is the lock file of a spreadsheet program.
type lock struct {
	modified time.Time
	stale    time.Time
}

// NewTracker returns a tracker that has seen nothing yet.
func NewTracker(folder *share.Folder, patience Patience) *Tracker {
	return &Tracker{folder: folder, patience: patience, Standing: &Standing{folder: folder, patience: patience}}
}

// Scan looks at the folder once.
func (t *Tracker) Scan() error {
	entries, err := t.folder.List(".")
	if err != nil {
		return err
	}
	t.scanLocks(entries)
	files, surveys := map[string]*File{}, map[string]survey{}
	t.strays, t.standing = nil, Version{}
	for _, info := range entries {
		switch name := info.Name(); {
		case isOwnAmong(name, entries), isLitter(name):
		case isStanding(name):
			t.standing = Version{t.standing.names + name, info.Size(), info.ModTime().UnixNano()}
			t.Standing.Expect()
		case info.IsDir():
			surveys[name] = t.survey(info)
			t.strays = append(t.strays, surveys[name].strays...)
		case !info.Mode().IsRegular():
			t.strays = append(t.strays, Stray{name, "it is a link or a special file. Drop a copy of the workbook itself."})
		case isOrderFile(name):
			t.strays = append(t.strays, Stray{name, "it is an order file, which is for a supplier. To change an order, drop the result."})
		case !isDrop(name):
			t.strays = append(t.strays, Stray{name, "it is not a workbook or an export. Save it as .xlsx or .csv."})
		case strings.HasPrefix(name, "."):
			t.strays = append(t.strays, Stray{name, "its name starts with a dot, which marks a hidden file. Rename it."})
		default:
			files[name] = t.track(info)
		}
	}
	t.files, t.surveys = files, surveys
	t.sorted = slices.SortedFunc(maps.Values(files), func(a, b *File) int { return strings.Compare(a.Name, b.Name) })
	t.sorted = slices.DeleteFunc(t.sorted, func(file *File) bool {
		if file.content.Shape == Note {
			t.strays = append(t.strays, Stray{file.Name, "it holds no table. If it is an export, give it a name that ends in .csv."})
		}
		return file.content.Shape == Note
	})
	if time.Now().Before(t.locks[StandingName].stale) {
		t.Standing.Expect() // it is open, so it may be in the middle of a save
	}
	return nil
}

func (t *Tracker) scanLocks(entries []fs.FileInfo) {
	locks := map[string]lock{}
	for _, info := range entries {
		name, ok := lockedName(info.Name())
		if !ok {
			continue
		}
		known, ok := t.locks[name]
		if !ok || info.ModTime().After(known.modified) {
			known = lock{info.ModTime(), time.Now().Add(t.patience.StaleLock)}
		}
		if known.stale.After(locks[name].stale) {
			locks[name] = known
		}
	}
	t.locks = locks
}

func (t *Tracker) track(info fs.FileInfo) *File {
	file := t.files[info.Name()]
	if file == nil {
		file = &File{Name: info.Name(), Seen: time.Now(), patience: t.patience}
	}
	changed := file.observe(info)
	key := strings.ToLower(file.Name)
	// A save shows that the lock is alive. One already given up on stays so, or it would
	// delay every later drop of that name.
	if lock := t.locks[key]; changed && time.Now().Before(lock.stale) {
		lock.stale = time.Now().Add(t.patience.StaleLock)
		t.locks[key] = lock
	}
	file.openUntil = t.locks[key].stale
	return file
}

// Version tells one state of the standing workbook from another. That of a folder without one is zero.
type Version struct {
	names          string
	size, modified int64
}

// StandingVersion returns what the last scan saw of the standing workbook.
func (t *Tracker) StandingVersion() Version { return t.standing }

// Files returns the drops in the folder, by name.
func (t *Tracker) Files() []*File { return t.sorted }

// Strays returns what the last scan left alone, in no set order.
func (t *Tracker) Strays() []Stray { return t.strays }

// Settling reports whether some file needs another scan soon to show that it has stopped changing.
func (t *Tracker) Settling() bool {
	return slices.ContainsFunc(t.sorted, func(file *File) bool { return !file.settled })
}

// Forget drops a file that has left the folder, so that the next of its name starts afresh.
func (t *Tracker) Forget(file *File) {
	if t.files[file.Name] == file {
		delete(t.files, file.Name)
		t.sorted = slices.DeleteFunc(t.sorted, func(other *File) bool { return other == file })
	}
}

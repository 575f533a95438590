package intake

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"time"

	"stockdrop/watch/internal/plain"
	"stockdrop/watch/internal/retry"
	"stockdrop/watch/internal/share"
)

// settle is how long a file must stay unchanged before it is inspected.
const settle = 500 * time.Millisecond

// unendedFactor lengthens the wait for text with no last line break, as a writer that stalls seldom does so between lines.
const unendedFactor = 3

// Patience says how long to wait for a file.
type Patience struct {
	Poll       time.Duration // between two scans
	Quiet      time.Duration // for more of a file whose content cannot show that it is whole
	Incomplete time.Duration // for the rest of a copy that has stalled
	StaleLock  time.Duration // for the lock file of a spreadsheet program to go
}

// File is a workbook or an export that lies in the drop folder. All its times are on our own clock,
// since the time on a file may be anything.
type File struct {
	Name string
	Busy bool      // being inspected or claimed
	Seen time.Time // when it was first seen

	patience  Patience
	info      fs.FileInfo
	changed   time.Time // when it was last seen to change
	settled   bool      // a scan has found it unchanged for settle
	openUntil time.Time // when its lock file goes stale, if it has one
	content   Content   // at the last inspection
	arrived   bool      // that inspection found it whole, or found that no more will come
	fault     error
	retry     retry.Backoff
}

// Size returns the size at the last scan.
func (f *File) Size() int64 { return f.info.Size() }

// Modified returns the date on the file at the last scan.
func (f *File) Modified() time.Time { return f.info.ModTime() }

// IsNote reads just enough of the file to tell whether it is a Note.
func (f *File) IsNote(folder *share.Folder) bool {
	head, err := folder.ReadFile(f.Name, sampleSize)
	return err == nil && isNote(f.Name, head)
}

// observe takes in what a scan saw, and reports whether the file has changed.
func (f *File) observe(info fs.FileInfo) bool {
	if f.info != nil && f.info.Size() == info.Size() && f.info.ModTime().Equal(info.ModTime()) {
		f.settled = time.Since(f.changed) >= settle
		return false
	}
	*f = File{Name: f.Name, Busy: f.Busy, Seen: f.Seen, patience: f.patience, info: info, changed: time.Now()}
	return true
}

func (f *File) open() bool { return time.Now().Before(f.openUntil) }

// Due reports whether it is time to inspect the file.
func (f *File) Due() bool {
	return f.settled && !f.arrived && f.content.Shape != Note && !f.Busy && !f.open() && f.retry.Due()
}

// Arrived reports whether the file may be claimed: it is whole, or it has stayed as it is for so long that no more will come.
func (f *File) Arrived() bool { return f.arrived && !f.open() }

// Content returns what the last inspection found.
func (f *File) Content() Content { return f.content }

// IsUsable reports whether the last inspection found nothing that refuses the file unread.
func (f *File) IsUsable() bool {
	return !slices.Contains([]Shape{Partial, Cut, Oversize}, f.content.Shape)
}

// Inspected takes in what an inspection found.
func (f *File) Inspected(content Content) {
	if f.content.Shape != "" && f.content.Checksum != content.Checksum {
		f.changed, f.retry = time.Now(), retry.Backoff{}
	}
	f.content = content
	var wait time.Duration
	switch content.Shape {
	case Whole:
	case Note:
		f.fault = nil
		return
	case Partial, Cut:
		wait = f.patience.Incomplete
	case Unended:
		wait = unendedFactor * f.patience.Quiet
	case Foreign, Oversize:
		wait = f.patience.Quiet
	}
	if content.writer {
		wait = max(wait, f.patience.StaleLock)
	}
	if time.Since(f.changed) >= wait && f.settled && !f.open() {
		f.arrived = true
		return
	}
	// Reading a large file again and again would load the share, so that waits longer.
	again := time.Second * time.Duration(1+content.Size>>23)
	f.fault, f.retry = nil, retry.Backoff{}
	f.retry.Failed(again, again)
}

// Failed notes that the file could not be read or moved, and puts the next attempt off.
func (f *File) Failed(err error) {
	f.fault, f.arrived = err, false
	f.retry.Failed(time.Second, 30*time.Second)
}

// InTrouble reports whether the file is kept from being claimed by something that its owner cannot mend by closing it.
func (f *File) InTrouble() bool {
	return plain.DiskFull(f.fault) || f.fault != nil && !plain.Held(f.fault) && f.retry.Lasting()
}

// Why says what the file is waiting for.
func (f *File) Why() string {
	switch {
	case f.open():
		return fmt.Sprintf("it is open in Excel or LibreOffice. Close it. If it still looks open at %s, it is taken as last saved.",
			f.openUntil.Format(time.TimeOnly))
	case errors.Is(f.fault, fs.ErrPermission):
		return "stockdrop is not permitted to read or move it. Let the account that stockdrop runs as read and delete it; " +
			"a file that is moved here, and not copied, keeps its old permissions. stockdrop keeps trying."
	case plain.Held(f.fault):
		return fmt.Sprintf("it cannot be taken yet (%s). If you have it open, close it. stockdrop keeps trying.", plain.Fault(f.fault))
	case f.fault != nil:
		return fmt.Sprintf("it cannot be taken yet (%s). stockdrop keeps trying.", plain.Fault(f.fault))
	case f.content.writer:
		return fmt.Sprintf("a program is still writing it, or has it open. After %s without a change, it is taken as it is.",
			plain.Duration(f.patience.StaleLock))
	case f.content.Shape == Partial, f.content.Shape == Cut:
		return fmt.Sprintf("only part of it has arrived. If no more comes for %s, it gets a problems workbook.",
			plain.Duration(f.patience.Incomplete))
	}
	return "it has just arrived, or is still being copied."
}

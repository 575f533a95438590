package watch

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"time"

	"stockdrop/watch/internal/intake"
	"stockdrop/watch/internal/ledger"
	"stockdrop/watch/internal/plain"
	"stockdrop/watch/internal/share"
	"stockdrop/watch/internal/status"
)

// silentAfter is how old a watcher's last word may be while it counts as alive.
const silentAfter = 2 * time.Minute

// Health is how a drop folder is being served. All is well when it has no Trouble.
type Health struct {
	Alive      bool
	LastSeen   time.Time     // zero if no watcher has reported
	Queue      int           // drops not yet answered
	Solving    int           // of those, the ones under way
	OldestWait time.Duration // of the queue
	UnsentMail int           // answers still to be mailed
	Incomplete []string      // a line for each file that waits for the rest of its set
	Trouble    []string      // one line each; it says so if the watcher is not alive
}

// ReadHealth reports on the watcher of a drop folder, from any machine that can read it. It changes nothing.
func ReadHealth(dir string) Health {
	folder, err := share.Open(dir, nil)
	if err != nil {
		return Health{Trouble: []string{"The folder cannot be opened (" + plain.Fault(err) + ")."}}
	}
	defer folder.Close()
	last, err := status.Read(folder)
	why := whyNotAlive(folder, last, err)
	if why != "" {
		last.Trouble = append([]string{why}, last.Trouble...)
		recount(folder, &last)
	}
	h := Health{Alive: why == "", LastSeen: last.Written, Queue: last.Queue, Solving: last.Solving, UnsentMail: last.Unsent}
	if !last.Oldest.IsZero() {
		h.OldestWait = max(0, time.Since(last.Oldest))
	}
	for _, line := range last.Trouble {
		h.Trouble = append(h.Trouble, plain.Line(line))
	}
	for _, line := range last.Incomplete {
		h.Incomplete = append(h.Incomplete, plain.Line(line))
	}
	return h
}

func whyNotAlive(folder *share.Folder, last status.Health, err error) string {
	host, _ := os.Hostname()
	switch {
	case errors.Is(err, share.ErrDamaged):
		return "No watcher has reported here. Check the folder's path, and that the service is started."
	case err != nil:
		return fmt.Sprintf("The watcher's report in %s cannot be read (%s).", share.State, plain.Fault(err))
	case last.Stopped:
		return "The watcher has been stopped."
	case last.Host == host && folder.Unserved():
		return "The watcher has died, or has lost the folder. Its log may say why."
	case time.Since(last.Written).Abs() > silentAfter:
		return fmt.Sprintf("The watcher has not reported within %s of this machine's clock: it has died, hangs or cannot write here.", plain.Duration(silentAfter))
	}
	return ""
}

// recount replaces the figures of a watcher that is gone with what the folder holds now, as far as it can be read.
func recount(folder *share.Folder, h *status.Health) {
	h.Queue, h.Solving, h.Oldest = 0, 0, time.Time{}
	jobs, _ := ledger.Unfinished(folder)
	for _, job := range jobs {
		_, _ = job.Load()
		h.Count(job.Claimed)
	}
	tracker := intake.NewTracker(folder, intake.Patience{})
	_ = tracker.Scan()
	for _, file := range tracker.Files() {
		if file.IsNote(folder) {
			continue
		}
		// A copy may keep an old date, but the watcher would have taken it had it been there in its time.
		since := cmp.Or(h.Written, file.Modified())
		if file.Modified().After(since) {
			since = file.Modified()
		}
		h.Count(since)
	}
	letters, _ := folder.Subfolders(share.Outbox)
	h.Unsent = len(letters)
}

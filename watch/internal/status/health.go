package status

import (
	"os"
	"reflect"
	"time"

	"stockdrop/watch/internal/share"
)

const healthFile = share.State + "/health.json"

// mostTroubles keeps the record small when every file in a long queue has the same fault.
const mostTroubles = 20

// Health is the watcher's state in figures. A program reads this and not status.txt, where any file's name may appear.
type Health struct {
	share.Stamp
	Host    string    `json:"host"`
	Written time.Time `json:"written"`
	Stopped bool      `json:"stopped"`

	Queue   int       `json:"queue"` // drops not yet answered, taken or not
	Solving int       `json:"solving"`
	Oldest  time.Time `json:"oldest,omitzero"` // when the oldest of the queue came
	Unsent  int       `json:"unsent"`          // answers still to be mailed
	Trouble []string  `json:"trouble"`

	Incomplete []string `json:"incomplete,omitempty"` // the files whose set lacks another

	// For the next watcher, which would otherwise start by thinking that all is well.
	Standing    bool `json:"standing"`
	MailTrouble bool `json:"mail_trouble"`
}

// Count adds a drop that has waited since a time.
func (h *Health) Count(since time.Time) {
	h.Queue++
	if !since.IsZero() && (h.Oldest.IsZero() || since.Before(h.Oldest)) {
		h.Oldest = since
	}
}

// Read returns what a watcher last recorded.
func Read(folder *share.Folder) (h Health, err error) {
	for range 3 { // it may be caught in the middle of a write
		if err = folder.ReadRecord(healthFile, &h); err == nil {
			return h, nil
		}
	}
	return Health{}, err
}

func (w *Writer) record(folder *share.Folder, h Health) error {
	if reflect.DeepEqual(h, w.health) && time.Since(w.recorded) < Heartbeat {
		return nil
	}
	stored := h
	stored.Host, _ = os.Hostname()
	stored.Written, stored.Trouble = time.Now(), h.Trouble[:min(len(h.Trouble), mostTroubles)]
	stored.Incomplete = h.Incomplete[:min(len(h.Incomplete), mostTroubles)]
	data, err := share.Encode(&stored)
	if err == nil {
		err = rewrite(folder, healthFile, "{", data)
	}
	if err == nil {
		w.health, w.recorded = h, stored.Written
	}
	return err
}

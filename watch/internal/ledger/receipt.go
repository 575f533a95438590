package ledger

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"path"
	"slices"
	"strings"
	"time"

	"stockdrop/watch/internal/intake"
	"stockdrop/watch/internal/share"
)

// Receipt says what the watcher put in results/ and in archive/ or failed/ for one drop.
type Receipt struct {
	share.Stamp
	Job       string          `json:"job"`
	Delivered time.Time       `json:"delivered"`
	Answer    Placed          `json:"answer"`
	Original  Placed          `json:"original"`
	Others    []Placed        `json:"others,omitempty"` // the rest of its set, and its order files
	Mail      json.RawMessage `json:"mail,omitempty"`   // the sealed letter, to send it again
}

// Placed is a file as the watcher left it.
type Placed struct {
	Path string `json:"path"`
	intake.Content
}

// ReceiptFor returns the receipt of an answer in results/, which is empty if there is none.
func ReceiptFor(folder *share.Folder, answer string) (Receipt, error) {
	var r Receipt
	err := folder.ReadRecord(recordFor(share.Receipts, answer), &r)
	if errors.Is(err, share.ErrDamaged) {
		return Receipt{}, nil
	}
	return r, err
}

func (j *Job) writeReceipt(mail json.RawMessage) error {
	answer := j.answeredAs(j.Number)
	if r, err := ReceiptFor(j.folder, answer); err != nil || r.Job == j.ID {
		return err
	}
	if err := j.folder.MakeDir(share.Receipts); err != nil {
		return err
	}
	var others []Placed
	for _, other := range j.Others {
		others = append(others, Placed{other.Kept, other.Content})
	}
	return j.folder.WriteRecord(recordFor(share.Receipts, answer), &Receipt{
		Job: j.ID, Delivered: time.Now(), Mail: mail,
		Answer: Placed{answer, j.Verdict.Answer}, Original: Placed{j.Kept, j.Content}, Others: append(others, j.placedOrderFiles()...),
	})
}

// Expire removes each file that has a receipt, is still as the receipt describes it, and is older than keep allows
// for its folder, where 0 is for ever. A receipt goes once all its files have. One fault does not stop the rest.
func Expire(ctx context.Context, folder *share.Folder, keep map[string]time.Duration, removed func(name string)) error {
	// The receipts are listed first, so that the files of each were in place before their own listing.
	names, err := folder.Names(share.Receipts, 0)
	if share.Absent(err) {
		return nil
	}
	e := expiry{folder: folder, keep: keep, removed: removed, present: map[string]bool{}}
	for dir := range keep {
		err = cmp.Or(err, list(folder, dir, e.present))
	}
	if err != nil {
		return err
	}
	for _, name := range names {
		if ctx.Err() == nil {
			err = cmp.Or(err, e.review(path.Join(share.Receipts, name)))
		}
	}
	return err
}

type expiry struct {
	folder  *share.Folder
	keep    map[string]time.Duration
	removed func(name string)
	present map[string]bool
}

func (e expiry) review(receipt string) error {
	var r Receipt
	if err := e.folder.ReadRecord(receipt, &r); errors.Is(err, share.ErrDamaged) || errors.Is(err, share.ErrNewer) {
		return nil
	} else if err != nil {
		return err
	}
	// Its mail may give the answer's path, and a job that is not yet removed may still post one.
	for _, dir := range []string{share.Jobs, share.Outbox} {
		if waiting, err := e.folder.Exists(path.Join(dir, path.Base(r.Job))); waiting || err != nil {
			return err
		}
	}
	files := append([]Placed{r.Answer, r.Original}, r.Others...)
	var err error
	for _, file := range files {
		dir, name := path.Split(file.Path)
		keep := e.keep[strings.TrimSuffix(dir, "/")]
		if keep > 0 && time.Since(r.Delivered) >= keep && share.ValidName(name) && e.holds(file) {
			err = cmp.Or(err, e.remove(file))
		}
	}
	if err != nil || slices.ContainsFunc(files, e.holds) {
		return err
	}
	return e.folder.Remove(receipt)
}

func (e expiry) holds(file Placed) bool { return e.present[strings.ToLower(file.Path)] }

// remove deletes a file unless someone has changed it. One that was too large to read is known by its size alone.
func (e expiry) remove(file Placed) error {
	opened, err := e.folder.Read(file.Path)
	if share.Absent(err) {
		return nil
	}
	if err != nil {
		return err
	}
	limit := file.Size
	if file.Shape == intake.Oversize {
		limit = 0
	}
	now, err := intake.Identify(opened, limit)
	opened.Close()
	if err != nil || now.Size != file.Size || now.Checksum != file.Checksum {
		return err
	}
	if err := e.folder.Remove(file.Path); err != nil {
		return err
	}
	delete(e.present, strings.ToLower(file.Path))
	e.removed(file.Path)
	return nil
}

// Package ledger carries a drop from its claim to its answer, so that a crash at any
// instant neither loses it nor answers it twice.
//
// A job is a folder in .stockdrop/jobs. It passes through these steps:
//
//  1. job.json is written, and the drop is moved in as "original", after any other files of its set.
//  2. "answer", any order files and any mail are written. Until step 3 they are drafts, written afresh.
//  3. job.json records the verdict. From here on the drop is never solved again.
//  4. The original, the order files, the answer and the mail are each moved to their places, and a receipt is written.
//  5. The folder is removed.
//
// A move is atomic and takes its source away, so step 4 can be repeated safely:
// whatever is still in the folder has not been delivered, and whatever is gone has.
package ledger

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"time"

	"stockdrop/watch/internal/intake"
	"stockdrop/watch/internal/share"
)

// The parts of a job's folder.
const (
	recordFile   = "job.json"
	originalFile = "original"
	answerFile   = "answer"
	mailFolder   = "mail"
)

// recoveredName is that of a file whose record is lost.
const recoveredName = "recovered.xlsx"

// Verdict is how solving ended.
type Verdict struct {
	Items     int `json:"items"`
	Solved    int `json:"solved"`
	Questions int `json:"questions,omitempty"`

	Answer     intake.Content `json:"answer,omitzero"`
	OrderFiles []OrderFile    `json:"order_files,omitempty"`
}

// Record is the content of job.json.
type Record struct {
	share.Stamp
	Name    string         `json:"name"` // as dropped
	Claimed time.Time      `json:"claimed"`
	Content intake.Content `json:"content"`
	Starts  int            `json:"starts"`  // times that solving began and the watcher never said how it ended
	Crashes int            `json:"crashes"` // times that the solver died on it
	Verdict *Verdict       `json:"verdict,omitempty"`
	Number  int            `json:"number"`         // the 2 in "plan (2).result.xlsx", or 0 until it is chosen
	Kept    string         `json:"kept,omitempty"` // the original's place in archive/ or failed/

	Others  []Other  `json:"others,omitempty"`  // the rest of its set
	Lacking []string `json:"lacking,omitempty"` // the patterns of the files that belong with it, and never came
}

// Job is one claimed drop. It is not safe for concurrent use.
type Job struct {
	Record
	ID   string
	Gone bool // someone has taken the original, or another file of its set, out of the job's folder

	folder  *share.Folder
	held    bool // this run of the watcher has had the original, and has neither answered it nor given it back
	counted bool // this run of the watcher is included in Starts
}

// Claim moves a drop out of the planners' reach. A network may report a failure for a
// move that took place, so Claim can return both a job and an error: that job is not to be
// forgotten until Load has told whether it holds anything.
func Claim(folder *share.Folder, drop Record) (*Job, error) {
	drop.Claimed = time.Now()
	j := &Job{Record: drop, ID: drop.Claimed.UTC().Format("20060102-150405-") + rand.Text()[:12], folder: folder}
	err := folder.MakeDir(j.dir())
	if err == nil {
		err = j.save()
	}
	for i, other := range j.Others {
		if err == nil {
			err = folder.Move(other.Name, j.part(otherFile(i)))
		}
	}
	if err == nil {
		err = folder.Move(j.Name, j.part(originalFile))
	}
	if err != nil && j.Remove() == nil {
		return nil, err
	}
	j.held = err == nil
	return j, err
}

// Unfinished returns the jobs that an earlier watcher left, oldest first and not yet loaded.
func Unfinished(folder *share.Folder) ([]*Job, error) {
	ids, err := folder.Subfolders(share.Jobs)
	var jobs []*Job
	for _, id := range ids {
		jobs = append(jobs, &Job{ID: id, folder: folder})
	}
	return jobs, err
}

func (j *Job) dir() string             { return path.Join(share.Jobs, j.ID) }
func (j *Job) part(name string) string { return path.Join(j.dir(), name) }
func (j *Job) save() error             { return j.folder.WriteRecord(j.part(recordFile), &j.Record) }

// MailDir is where the job's mail waits until the answer is in place.
func (j *Job) MailDir() string { return j.part(mailFolder) }

// Load reads the job from disk, which alone knows how far a failed step got, and reports
// whether anything is left to do. A damaged record does not cost the original: the drop
// goes on under the name "recovered.xlsx".
func (j *Job) Load() (pending bool, err error) {
	var r Record
	err = j.folder.ReadRecord(j.part(recordFile), &r)
	if errors.Is(err, share.ErrDamaged) || err == nil && !r.valid() {
		r, err = Record{Name: recoveredName, Claimed: time.Now()}, nil
	}
	if err != nil {
		return false, err
	}
	j.Record = r
	parts, err := j.parts()
	original, answer := slices.Contains(parts, originalFile), slices.Contains(parts, answerFile)
	if share.Absent(err) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	if r.Format == 1 && original {
		j.Number = 0 // format 1 started at 1, and a number binds only once the original has gone out under it
	}
	if answer && !original && j.Verdict == nil {
		j.Verdict = &Verdict{} // the record is lost, and the answer is still owed
	}
	j.held = (j.held || original) && j.Verdict == nil
	j.Gone = j.held && (!original || j.lacksOthers(parts))
	return j.held || j.Verdict != nil, nil
}

// parts returns what is in the job's folder. It goes by a listing, since a share that is
// failing may call any single file missing.
func (j *Job) parts() ([]string, error) { return j.folder.Names(j.dir(), 0) }

func (r Record) valid() bool {
	if r.Verdict != nil && slices.ContainsFunc(r.Verdict.OrderFiles, func(f OrderFile) bool { return !f.valid() }) {
		return false
	}
	isInvalid := func(other Other) bool { return !share.ValidName(other.Name) }
	return share.ValidName(r.Name) && !slices.ContainsFunc(r.Others, isInvalid) && r.Starts >= 0 && r.Crashes >= 0 && r.Number >= 0 && r.Number < 1e9
}

// Changed reports whether some file differs from what was inspected before the claim:
// a program that had it open can still write to it. One that is missing is for Load to find.
func (j *Job) Changed(sizeLimit int64) (bool, error) {
	changed, err := j.differs(originalFile, j.Content, sizeLimit)
	for i, other := range j.Others {
		if !changed && err == nil {
			changed, err = j.differs(otherFile(i), other.Content, sizeLimit)
		}
	}
	return changed, err
}

func (j *Job) differs(part string, was intake.Content, sizeLimit int64) (bool, error) {
	file, err := j.folder.Read(j.part(part))
	if share.Absent(err) {
		return !errors.Is(err, fs.ErrNotExist), nil
	}
	if err != nil {
		return false, err
	}
	defer file.Close()
	now, err := intake.Identify(file, sizeLimit)
	if now.Shape == intake.Oversize {
		return was.Shape != intake.Oversize, nil
	}
	return now.Checksum != was.Checksum, err
}

// Original opens the dropped file.
func (j *Job) Original() (*os.File, error) { return j.folder.Read(j.part(originalFile)) }

// OpenOther opens the i-th of the other files.
func (j *Job) OpenOther(i int) (*os.File, error) { return j.folder.Read(j.part(otherFile(i))) }

// Answer opens what WriteAnswer wrote.
func (j *Job) Answer() (*os.File, error) { return j.folder.Read(j.part(answerFile)) }

// Begin notes that solving starts, so that a drop which takes the watcher down with it
// can be told after the restart.
func (j *Job) Begin() error {
	if j.counted {
		return nil
	}
	j.counted = true
	j.Starts++
	return j.save()
}

// Suspend takes Begin back, when the watcher stops for a reason of its own.
func (j *Job) Suspend() error {
	if !j.counted || j.Starts == 0 {
		return nil
	}
	j.counted = false
	j.Starts--
	return j.save()
}

// Crashed counts a death of the solver. The count is stored, since what kills a solver may take the watcher next.
func (j *Job) Crashed() error {
	j.Crashes++
	return j.save()
}

// WriteAnswer stores a draft of the answer.
func (j *Job) WriteAnswer(fill func(io.Writer) error) error {
	if err := j.folder.MakeDir(share.Results); err != nil {
		return err
	}
	return j.folder.Write(j.part(answerFile), share.Results, fill)
}

// Commit makes the draft the drop's one answer.
func (j *Job) Commit(v Verdict) error {
	j.Verdict, j.held = &v, false
	return j.save()
}

// GiveBack returns the original to the drop folder, to be taken afresh. Remove returns the rest of its set.
func (j *Job) GiveBack() error {
	j.held = false
	if err := j.folder.Remove(j.part(answerFile)); err != nil {
		return err
	}
	_, err := j.folder.MoveNumbered(j.part(originalFile), ".", j.Name)
	return err
}

// Remove deletes the job's folder. It refuses while the original or an answer is inside.
// Other files of a set that are left go back to the drop folder.
func (j *Job) Remove() error {
	parts, err := j.parts()
	switch {
	case share.Absent(err):
		return nil
	case err != nil:
		return err
	case slices.Contains(parts, originalFile) || slices.Contains(parts, answerFile):
		return errors.New("its files are not yet in their places")
	}
	if err := j.returnOthers(parts); err != nil {
		return err
	}
	return j.folder.Remove(j.dir())
}

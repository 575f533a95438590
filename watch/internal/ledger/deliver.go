package ledger

import (
	"encoding/json"
	"errors"
	"io/fs"
	"path"
	"regexp"
	"strings"

	"stockdrop/watch/internal/share"
)

const (
	resultEnding   = ".result.xlsx"
	problemsEnding = ".problems.xlsx"
)

// answerEnding matches what the watcher adds to a name, as in "plan (2).result.xlsx".
var answerEnding = regexp.MustCompile(`(?i)(?: \((\d+)\))?\.(result|problems)\.xlsx$`)

// IsAnswer reports whether a file is named like an answer.
func IsAnswer(name string) bool {
	name = strings.ToLower(name)
	return strings.HasSuffix(name, resultEnding) || strings.HasSuffix(name, problemsEnding)
}

// Deliver moves a committed job's original to archive/ or failed/, any order files to orders/, and then its answer to results/,
// whose path it returns. All get the next number of their series. The receipt keeps mail, which may be nil.
// After a failure it may be called again.
func (j *Job) Deliver(mail json.RawMessage) (string, error) {
	if err := j.moveOut(originalFile, j.keptAs); err != nil {
		return "", err
	}
	for i := range j.Others {
		if err := j.keepOther(i); err != nil {
			return "", err
		}
	}
	if err := j.deliverOrderFiles(); err != nil {
		return "", err
	}
	if err := j.moveOut(answerFile, j.answeredAs); err != nil {
		return "", err
	}
	return j.answeredAs(j.Number), j.writeReceipt(mail)
}

func (j *Job) moveOut(part string, place func(n int) string) error {
	if here, err := j.folder.Exists(j.part(part)); !here {
		return err
	}
	if err := j.folder.MakeDir(path.Dir(place(1))); err != nil {
		return err
	}
	// A name is found taken if someone has just used it, or if the listing of the share is out of date.
	for taken := j.Number == 0; ; taken = true {
		if taken {
			if err := j.renumber(part); err != nil {
				return err
			}
		}
		if err := j.markNumberUsed(); err != nil {
			return err
		}
		if err := j.folder.Move(j.part(part), place(j.Number)); !errors.Is(err, fs.ErrExist) {
			return err
		}
	}
}

func (j *Job) keptIn() string {
	if j.Verdict.Solved == 0 {
		return share.Failed
	}
	return share.Archive
}

func (j *Job) keptAs(n int) string {
	stem, ext := share.SplitName(j.Name)
	return path.Join(j.keptIn(), share.Numbered(stem, n, ext))
}

// answeredAs names the answer.
func (j *Job) answeredAs(n int) string {
	ending := resultEnding
	if j.Verdict.Solved == 0 {
		ending = problemsEnding
	}
	return path.Join(share.Results, share.Numbered(j.stem(), n, ending))
}

// stem names the job's series. The answer to a result dropped again is the next of that result's, not "plan.result.result.xlsx".
func (j *Job) stem() string {
	if at := answerEnding.FindStringIndex(j.Name); at != nil && at[0] > 0 {
		return j.Name[:at[0]]
	}
	stem, _ := share.SplitName(j.Name)
	return stem
}

package ledger

import (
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
var answerEnding = regexp.MustCompile(`(?i)( \(\d+\))?\.(result|problems)\.xlsx$`)

// IsAnswer reports whether a file is named like an answer.
func IsAnswer(name string) bool {
	name = strings.ToLower(name)
	return strings.HasSuffix(name, resultEnding) || strings.HasSuffix(name, problemsEnding)
}

// Deliver moves a committed job's original to archive/ or failed/, and then its answer to
// results/, whose path it returns. Both get the lowest number that overwrites nothing.
// After a failure it may be called again.
func (j *Job) Deliver() (string, error) {
	if err := j.moveOut(originalFile, j.keptAs, j.answeredAs); err != nil {
		return "", err
	}
	if err := j.moveOut(answerFile, j.answeredAs); err != nil {
		return "", err
	}
	return j.answeredAs(j.Number), nil
}

// moveOut moves a part to the first of the places, under a number that is free in all of them.
func (j *Job) moveOut(part string, places ...func(n int) string) error {
	if here, err := j.folder.Exists(j.part(part)); !here {
		return err
	}
	for _, place := range places {
		if err := j.folder.MakeDir(path.Dir(place(1))); err != nil {
			return err
		}
	}
	for {
		if err := j.reserveNumber(places); err != nil {
			return err
		}
		if err := j.folder.Move(j.part(part), places[0](j.Number)); !errors.Is(err, fs.ErrExist) {
			return err
		}
		// Someone has just taken the name, or the listing of the share is out of date.
		j.Number++
		if err := j.save(); err != nil {
			return err
		}
	}
}

func (j *Job) reserveNumber(places []func(n int) string) error {
	n := j.Number
	for i := 0; i < len(places); {
		taken, err := j.folder.Exists(places[i](n))
		switch {
		case err != nil:
			return err
		case taken:
			n, i = n+1, 0
		default:
			i++
		}
	}
	if n == j.Number {
		return nil
	}
	j.Number = n
	return j.save()
}

func (j *Job) keptAs(n int) string {
	dir := share.Archive
	if j.Verdict.Solved == 0 {
		dir = share.Failed
	}
	stem, ext := share.SplitName(j.Name)
	return path.Join(dir, share.Numbered(stem, n, ext))
}

// answeredAs names the answer. That to a result dropped again is the next of its series,
// not "plan.result.result.xlsx".
func (j *Job) answeredAs(n int) string {
	ending := resultEnding
	if j.Verdict.Solved == 0 {
		ending = problemsEnding
	}
	stem, _ := share.SplitName(j.Name)
	if at := answerEnding.FindStringIndex(j.Name); at != nil && at[0] > 0 {
		stem = j.Name[:at[0]]
	}
	return path.Join(share.Results, share.Numbered(stem, n, ending))
}

package ledger

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"stockdrop/watch/internal/intake"
	"stockdrop/watch/internal/share"
)

// A job may be a set of files. The first is its "original", and the others lie beside that as "other-1" and so on.
// They come in before it and are given back after it, so the set is whole for as long as an undecided job has its original.

const otherPrefix = "other-"

// Other is a file of a set, beyond the first.
type Other struct {
	Name    string         `json:"name"` // as dropped
	Content intake.Content `json:"content"`
	Kept    string         `json:"kept,omitempty"` // its place in archive/ or failed/
}

func otherFile(i int) string { return otherPrefix + strconv.Itoa(i+1) }

// Size returns the bytes of all the job's files.
func (r Record) Size() int64 {
	size := r.Content.Size
	for _, other := range r.Others {
		size += other.Content.Size
	}
	return size
}

// Title returns the names of all the job's files.
func (r Record) Title() string {
	title := r.Name
	for _, other := range r.Others {
		title += " + " + other.Name
	}
	return title
}

// lacksOthers reports whether some file of the set is not among the parts of the job's folder.
func (j *Job) lacksOthers(parts []string) bool {
	for i := range j.Others {
		if !slices.Contains(parts, otherFile(i)) {
			return true
		}
	}
	return false
}

// returnOthers puts back in the drop folder each file of a set that the job still holds, known to its record or not.
func (j *Job) returnOthers(parts []string) error {
	for _, part := range parts {
		number, isOther := strings.CutPrefix(part, otherPrefix)
		if !isOther {
			continue
		}
		name := recoveredName
		if i, _ := strconv.Atoi(number); i >= 1 && i <= len(j.Others) {
			name = j.Others[i-1].Name
		}
		if _, err := j.folder.MoveNumbered(j.part(part), ".", name); err != nil {
			return err
		}
	}
	return nil
}

// keepOther moves a file of the set beside the first, under the same number unless that is taken.
func (j *Job) keepOther(i int) error {
	if here, err := j.folder.Exists(j.part(otherFile(i))); !here {
		return err
	}
	other := &j.Others[i]
	if err := j.folder.MakeDir(j.keptIn()); err != nil {
		return err
	}
	stem, ext := share.SplitName(other.Name)
	for n := max(j.Number, 1); ; n++ {
		other.Kept = path.Join(j.keptIn(), share.Numbered(stem, n, ext))
		if err := j.save(); err != nil {
			return err
		}
		if err := j.folder.Move(j.part(otherFile(i)), other.Kept); !errors.Is(err, fs.ErrExist) {
			return err
		}
	}
}

package mail

import (
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"stockdrop/watch/internal/share"
)

// Unsent is a mail to one recipient that waits in the outbox. Anyone may have written its text.
type Unsent struct{ ID, Result, To string }

// mailID names the mail of a letter to one of its recipients. It also starts the Message-ID.
func mailID(letter string, recipient int) string { return fmt.Sprintf("%s.%d", letter, recipient) }

// ListUnsent returns the mail in the outbox, oldest first. That of a letter which cannot be read has only its ID.
func ListUnsent(folder *share.Folder) ([]Unsent, error) {
	ids, err := folder.Subfolders(share.Outbox)
	if err != nil {
		return nil, err
	}
	var all []Unsent
	for _, id := range ids {
		letter, _, _ := readPosted(folder, id)
		recipients, err := pendingIn(folder, letter.dir)
		if err != nil {
			return nil, err
		}
		for _, n := range recipients {
			unsent := Unsent{ID: mailID(id, n), Result: letter.result}
			if n < len(letter.To) {
				unsent.To = letter.To[n]
			}
			all = append(all, unsent)
		}
	}
	return all, nil
}

// pendingIn returns the recipients of a letter that are still to be served.
func pendingIn(folder *share.Folder, dir string) (recipients []int, err error) {
	names, err := folder.Names(dir, 0)
	if share.Absent(err) {
		return nil, nil
	}
	for _, name := range names {
		number, isPending := strings.CutPrefix(name, pendingPrefix)
		n, notNumber := strconv.Atoi(number)
		if isPending && notNumber == nil && n >= 0 {
			recipients = append(recipients, n)
		}
	}
	slices.Sort(recipients)
	return recipients, err
}

// Cancel gives up one mail. The error is fs.ErrNotExist if no such mail waits.
func Cancel(folder *share.Folder, id string) error {
	letter, number, _ := strings.Cut(id, ".")
	recipient, err := strconv.Atoi(number)
	if err != nil || !idPattern.MatchString(letter) {
		return fs.ErrNotExist
	}
	dir := path.Join(share.Outbox, letter)
	recipients, err := pendingIn(folder, dir)
	switch {
	case err != nil:
		return err
	case !slices.Contains(recipients, recipient):
		return fs.ErrNotExist
	}
	err = folder.Remove(pendingFile(dir, recipient))
	if err == nil && len(recipients) == 1 {
		_ = folder.Remove(dir) // or else the watcher does
	}
	return err
}

package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"stockdrop/watch"
	"stockdrop/workbook"
)

var resultEndings = regexp.MustCompile(`(?i)(\.result)*(\.xlsx)?$`)

// orderStem returns what the names of a task's order files start with. It is the same for a result that is solved again.
func (t task) orderStem() string {
	return cmp.Or(resultEndings.ReplaceAllString(filepath.Base(t.output), ""), "plan") + "."
}

// makeOrderFolder makes sure that the order files of all tasks can go to a folder.
func makeOrderFolder(dir string, tasks []task) error {
	for i, t := range tasks {
		same := slices.IndexFunc(tasks[:i], func(other task) bool { return strings.EqualFold(other.orderStem(), t.orderStem()) })
		if same >= 0 {
			return fmt.Errorf("the order files of %s and %s would have the same names; solve them one at a time, each with its own --orders", quoted(tasks[same].input), quoted(t.input))
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("the order files cannot go to %s: %w", quoted(dir), reason(err))
	}
	return nil
}

// writeOrderFiles replaces the order files that a task has for the same day. That of a supplier who now gets no order
// is removed, or it might still be sent. The list of all lines comes last, so whoever waits for it finds the rest.
func writeOrderFiles(dir string, t task, files []workbook.File) error {
	day, _, _ := strings.Cut(files[0].Name, ".")
	earlier := regexp.MustCompile(`^` + regexp.QuoteMeta(t.orderStem()+day) + `\.[^.]+\.purchase-order\.xlsx$`)
	entries, err := os.ReadDir(dir)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", quoted(dir), reason(err))
	}
	for _, entry := range entries {
		isReplaced := slices.ContainsFunc(files, func(f workbook.File) bool { return t.orderStem()+f.Name == entry.Name() })
		if isReplaced || !entry.Type().IsRegular() || !earlier.MatchString(entry.Name()) {
			continue
		}
		if err := os.Remove(filepath.Join(dir, entry.Name())); err != nil {
			return fmt.Errorf("cannot remove %s, which is no longer to be ordered: %w; close it if it is open", quoted(entry.Name()), reason(err))
		}
	}
	for _, f := range files {
		path := filepath.Join(dir, t.orderStem()+f.Name)
		err := watch.WriteFile(path, func(w io.Writer) error {
			_, err := w.Write(f.Content)
			return err
		})
		if err != nil {
			return fmt.Errorf("cannot write %s: %w; close it if it is open, and solve again before you send any order", quoted(path), reason(err))
		}
	}
	return nil
}

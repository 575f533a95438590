package watch

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"

	"stockdrop/watch/internal/intake"
	"stockdrop/watch/internal/ledger"
	"stockdrop/watch/internal/plain"
)

// inspectors is how many small files, and how many large ones, are read at a time.
const inspectors = 2

// setOverdue is after how long a set that lacks a file is trouble, unless it is given up soon after.
const setOverdue = 30 * time.Minute

// inspectDue reads each file that has stopped changing, to learn whether it has arrived.
func (s *session) inspectDue() {
	for _, file := range s.tracker.Files() {
		large := isLarge(file.Size())
		if !file.Due() || s.inspecting[large] >= inspectors {
			continue
		}
		file.Busy = true
		s.inspecting[large]++
		name := file.Name
		s.background(func() func() {
			content, err := intake.Inspect(s.folder, name, s.options.MaxSize)
			return func() {
				s.inspecting[large]--
				file.Busy = false
				if err != nil {
					s.cannotTake(file, err)
				} else {
					file.Inspected(content)
				}
			}
		})
	}
}

// claimArrived claims the files that have arrived: each alone, or with the rest of its set. A claim does not wait
// for a solver, so that the next drop of the same name cannot overwrite one that is only queueing.
func (s *session) claimArrived() {
	if s.awaitsPatterns() {
		return
	}
	for _, file := range slices.Clone(s.tracker.Files()) {
		if file.Arrived() && (!s.isOfSet(file) || !file.IsUsable()) {
			s.claim([]*intake.File{file}, nil)
		}
	}
	for s.claimSet() {
	}
}

// awaitsPatterns reports whether it is yet to be learnt which files belong together.
func (s *session) awaitsPatterns() bool {
	return s.options.Patterns != nil && (!s.standing.known || s.standing.reading && s.standing.fault == nil)
}

// isOfSet reports whether a file needs others. A zip archive and a result hold a whole job.
func (s *session) isOfSet(file *intake.File) bool {
	return s.standing.patterns.Match(file.Name) >= 0 && !ledger.IsAnswer(file.Name) && !strings.EqualFold(path.Ext(file.Name), ".zip")
}

func (s *session) set() intake.Set {
	return s.standing.patterns.Sort(slices.DeleteFunc(slices.Clone(s.tracker.Files()), func(file *intake.File) bool { return !s.isOfSet(file) }))
}

// claimSet claims the next set, and reports whether it has. A file whose set has not come is claimed to be refused,
// or else it would be planned with tomorrow's.
func (s *session) claimSet() bool {
	set := s.set()
	job, stale := set.Next()
	lacking := s.standing.patterns.Lacking(set)
	for _, file := range slices.Concat(set...) {
		if lacking != nil && file.Arrived() && time.Since(file.Seen) >= s.config.SetWait {
			s.claim([]*intake.File{file}, lacking)
		}
	}
	for _, file := range stale {
		own := s.standing.patterns.Match(file.Name)
		s.claim([]*intake.File{file}, slices.Delete(slices.Clone(s.standing.patterns), own, own+1))
	}
	return job != nil && s.claim(job, nil)
}

// claim runs on the loop's goroutine, so that no scan sees the folder halfway through it. It reports whether it has succeeded.
func (s *session) claim(files []*intake.File, lacking []string) bool {
	record := ledger.Record{Name: files[0].Name, Content: files[0].Content(), Lacking: lacking}
	for _, file := range files[1:] {
		record.Others = append(record.Others, ledger.Other{Name: file.Name, Content: file.Content()})
	}
	job, err := ledger.Claim(s.folder, record)
	if job != nil {
		s.enqueue(job)
	}
	for _, file := range files {
		if err != nil {
			s.cannotTake(file, err)
		} else {
			s.tracker.Forget(file)
		}
	}
	if err == nil {
		s.log.Info("claimed", "file", job.Title(), "bytes", job.Size())
	}
	return err == nil
}

func (s *session) cannotTake(file *intake.File, err error) {
	file.Failed(err)
	if errors.Is(err, fs.ErrNotExist) {
		s.tracker.Forget(file) // withdrawn, or in the middle of a save
		return
	}
	s.log.Warn("cannot take a file yet", "file", file.Name, "error", err)
}

// whyNotTaken says what a file waits for, given the patterns that no file fits, and whether that is trouble.
func (s *session) whyNotTaken(file *intake.File, lacking []string) (why string, isTrouble bool) {
	switch {
	case !file.Arrived():
		return file.Why(), file.InTrouble()
	case s.awaitsPatterns() && s.standing.fault != nil:
		return fmt.Sprintf("it waits because %s.", plain.Fault(s.standing.fault)), false
	case !s.isOfSet(file):
		return file.Why(), false
	case lacking == nil:
		return "it waits until the other files of its set have arrived in full.", false
	}
	why = fmt.Sprintf("its set still lacks %s. If that has not come by %s, it gets a problems workbook.",
		strings.Join(lacking, " and "), file.Seen.Add(s.config.SetWait).Format(time.DateTime))
	return why, time.Since(file.Seen) >= min(setOverdue, s.config.SetWait/2)
}

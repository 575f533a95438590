package watch

import (
	"errors"
	"io/fs"

	"stockdrop/watch/internal/intake"
	"stockdrop/watch/internal/ledger"
)

// inspectors is how many small files, and how many large ones, are read at a time.
const inspectors = 2

// inspectDue reads each file that has stopped changing, and claims those that have arrived.
// A claim does not wait for a solver, so that the next drop of the same name cannot
// overwrite one that is only queueing.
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
				} else if file.Inspected(content) {
					s.claim(file, content)
				}
			}
		})
	}
}

// claim runs on the loop's goroutine, so that no scan sees the folder halfway through it.
func (s *session) claim(file *intake.File, content intake.Content) {
	job, err := ledger.Claim(s.folder, file.Name, content)
	if job != nil {
		s.enqueue(job)
	}
	if err != nil {
		s.cannotTake(file, err)
		return
	}
	s.tracker.Forget(file)
	s.log.Info("claimed", "file", job.Name, "bytes", content.Size)
}

func (s *session) cannotTake(file *intake.File, err error) {
	file.Failed(err)
	if errors.Is(err, fs.ErrNotExist) {
		s.tracker.Forget(file) // withdrawn, or in the middle of a save
		return
	}
	s.log.Warn("cannot take a file yet", "file", file.Name, "error", err)
}

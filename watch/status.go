package watch

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"stockdrop/watch/internal/child"
	"stockdrop/watch/internal/intake"
	"stockdrop/watch/internal/plain"
	"stockdrop/watch/internal/status"
)

// show brings status.txt up to date.
func (s *session) show(stopped bool) {
	page := status.Page{Done: s.done}
	page.Stopped, page.Standing = stopped, s.tracker.Standing.Expected()
	for what, err := range s.troubles {
		page.Trouble = append(page.Trouble, fmt.Sprintf("stockdrop cannot %s (%s). It keeps trying.", what, plain.Fault(err)))
	}
	slices.Sort(page.Trouble)
	if trouble := s.standingTrouble(); trouble != "" {
		page.Trouble = append(page.Trouble, trouble)
	}
	s.showMail(&page)
	for _, t := range s.tasks {
		t.show(&page)
	}
	lacking := s.standing.patterns.Lacking(s.set())
	for _, file := range s.tracker.Files() {
		page.Count(file.Seen)
		why, isTrouble := s.whyNotTaken(file, lacking)
		line := file.Name + ": " + why
		if lacking != nil && file.Arrived() && s.isOfSet(file) {
			page.Incomplete = append(page.Incomplete, line)
		}
		if isTrouble {
			page.Trouble = append(page.Trouble, line)
		} else {
			page.Waiting = append(page.Waiting, line)
		}
	}
	for _, stray := range slices.Concat(s.tracker.Strays(), s.misplaced) {
		page.LeftAlone = append(page.LeftAlone, stray.Name+": "+stray.Why)
	}
	slices.Sort(page.LeftAlone)
	s.note("write status.txt", s.page.Show(s.folder, page))
}

func (s *session) showMail(page *status.Page) {
	page.Unsent = s.unsendable
	if s.outbox != nil {
		state := s.outbox.State()
		page.Unsent, page.Mail, page.MailTrouble = state.Waiting, state.Notices, state.Failing
		page.Trouble = append(page.Trouble, state.Trouble...)
	} else if s.unsendable > 0 {
		page.Trouble = append(page.Trouble, "Mail is waiting, but stockdrop was started with no mail settings.")
	}
	if page.Unsent > 0 {
		page.Mail = slices.Insert(page.Mail, 0, plain.Count(page.Unsent, "result")+" still to be mailed.")
	}
}

// show lists a task. One that keeps failing stays in trouble during each new try, so that an alarm does not flicker,
// until a solver has it.
func (t *task) show(page *status.Page) {
	page.Count(t.record.Claimed)
	name := cmp.Or(t.record.Title(), "job "+t.job.ID)
	why := ""
	lasting := t.retry.Lasting() || plain.DiskFull(t.fault)
	standing, waits := errors.AsType[*intake.StandingWait](t.fault)
	switch {
	case t.running() && (t.fault == nil || *t.progress.Load() != child.Progress{}):
		page.Solving++
		page.Running = append(page.Running, fmt.Sprintf("%s: since %s, %s", name, t.started.Format(time.TimeOnly), stage(*t.progress.Load())))
		return
	case t.fault == nil:
		why, lasting = fmt.Sprintf(": taken, and number %d in the queue.", len(page.Waiting)+1), false
	case errors.Is(t.fault, child.ErrCrashed):
		why, lasting = ": the solver crashed on it, and will try again.", false
	case waits:
		why, lasting = fmt.Sprintf(" is safe, but waits because %v.", standing), lasting && standing.Trouble
	default:
		why = fmt.Sprintf(" is safe, but cannot be answered yet (%s). stockdrop keeps trying.", plain.Fault(t.fault))
	}
	if lasting {
		page.Trouble = append(page.Trouble, name+why)
	} else {
		page.Waiting = append(page.Waiting, name+why)
	}
}

func stage(p child.Progress) string {
	switch {
	case p.Total == 0:
		return "reading it."
	case p.Done >= p.Total:
		return "writing the result."
	}
	return fmt.Sprintf("%d of %d items done.", p.Done, p.Total)
}

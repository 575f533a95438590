package watch

import (
	"context"
	"sync"
	"time"

	"stockdrop/watch/internal/intake"
	"stockdrop/watch/internal/ledger"
	"stockdrop/watch/internal/share"
	"stockdrop/watch/internal/status"
)

// tick is the pace of the loop while anything is going on.
const tick = 250 * time.Millisecond

// session is one spell of serving the folder, from taking its lock to losing it.
//
// One goroutine, in run, owns all its fields. Slow work is done in the background, and
// hands a function back to that goroutine to record how it went.
type session struct {
	*Watcher
	folder  *share.Folder
	lock    *share.Lock
	tracker *intake.Tracker
	page    status.Writer

	tasks      []*task      // claimed drops, oldest first
	inspecting map[bool]int // by whether the file is large
	standing   standingState
	misplaced  []intake.Stray
	unsendable int              // letters in the outbox, when there are no mail settings
	troubles   map[string]error // by what could not be done

	scanned, tidied time.Time
	stirred         bool // an event has come since the last scan

	workers    sync.WaitGroup
	finished   chan func()
	delivering chan struct{} // holds one token while a job is being delivered
}

func newSession(w *Watcher, folder *share.Folder, lock *share.Lock) *session {
	patience := intake.Patience{Poll: w.config.Poll, Quiet: w.config.QuietAfter, Incomplete: w.config.IncompleteAfter, StaleLock: w.config.StaleLockAfter}
	return &session{
		Watcher: w, folder: folder, lock: lock, tracker: intake.NewTracker(folder, patience),
		inspecting: map[bool]int{}, troubles: map[string]error{},
		finished: make(chan func()), delivering: make(chan struct{}, 1),
	}
}

// run serves the folder until ctx ends, when it returns nil, or until the folder is lost.
func (s *session) run(ctx context.Context) error {
	jobs, err := ledger.Unfinished(s.folder)
	if err != nil {
		return err
	}
	for _, job := range jobs {
		_, _ = job.Load() // for its name and size; the worker loads it again and reports any fault
		s.enqueue(job)
	}
	before, _ := status.Read(s.folder) // without it, the watcher only knows less at its start
	if before.Standing {
		s.tracker.Standing.Expect()
	}
	ctx, cancel := context.WithCancel(ctx)
	s.workers.Go(func() { s.expire(ctx) })
	if s.outbox != nil {
		s.outbox.Resume(s.folder, before.MailTrouble)
		s.workers.Go(func() { s.outbox.Run(ctx, s.folder) })
	}
	err = s.loop(ctx)
	cancel()
	s.drain()
	if err == nil {
		s.show(true)
	}
	return err
}

func (s *session) loop(ctx context.Context) error {
	events := s.listen(ctx, s.dir, s.log)
	timer := time.NewTimer(0)
	defer timer.Stop()
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-events:
			if !s.stirred {
				s.stirred = true
				timer.Reset(tick - time.Since(s.scanned))
			}
		case record := <-s.finished:
			record()
			s.dispatch(ctx)
		case <-timer.C:
			if err := s.look(); err != nil {
				return err
			}
			s.relieveMemory()
			s.dispatch(ctx)
			s.show(false)
			timer.Reset(s.pause())
		}
	}
}

// look rescans the folder and tidies it, each if it is due.
func (s *session) look() error {
	if err := s.lock.Check(); err != nil {
		return err
	}
	if time.Since(s.tidied) >= tidyEvery {
		s.tidied = time.Now()
		s.tidy()
	}
	if !s.stirred && !s.tracker.Settling() && time.Since(s.scanned) < s.config.Poll {
		return nil
	}
	s.stirred, s.scanned = false, time.Now()
	return s.tracker.Scan()
}

// pause returns how long the loop may sleep.
func (s *session) pause() time.Duration {
	longest := status.Heartbeat
	if len(s.tasks) > 0 || len(s.tracker.Files()) > 0 {
		longest = tick
	}
	return min(longest, s.config.Poll-time.Since(s.scanned))
}

// background runs work on a goroutine of its own, and then its result on the loop's.
func (s *session) background(work func() (record func())) {
	s.workers.Go(func() { s.finished <- work() })
}

// drain waits for all background work, which has been told to stop.
func (s *session) drain() {
	go func() {
		s.workers.Wait()
		close(s.finished)
	}()
	for record := range s.finished {
		record()
	}
}

// note keeps a fault on show until the same thing succeeds, and logs it once.
func (s *session) note(what string, err error) {
	switch {
	case err == nil:
		delete(s.troubles, what)
		return
	case s.troubles[what] == nil:
		s.log.Error("cannot "+what, "error", err)
	}
	s.troubles[what] = err
}

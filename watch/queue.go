package watch

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"sync/atomic"
	"time"

	"stockdrop/watch/internal/ledger"
	"stockdrop/watch/internal/retry"
	"stockdrop/watch/internal/status"
)

// Size alone does not tell how long a workbook takes. So large files have solvers of their
// own, and a small one that proves slow gives up its place in the quick lane.
const (
	largeFrom    = 256 << 10
	slowAfter    = time.Second
	smallPerSlot = 4 // the most small files under way, slow ones included, for each worker
)

// suspectFrom is the number of watchers that must have died under a job for it to run apart
// from other suspects, so that it cannot take an innocent one down with it.
const suspectFrom = 2

const answersShown = 500

func isLarge(size int64) bool { return size >= largeFrom }

// task is a claimed drop in the queue. While it runs, its job belongs to the worker.
type task struct {
	job      *ledger.Job
	record   ledger.Record // the loop's copy
	started  time.Time     // zero unless it is running
	progress atomic.Pointer[progress]
	crashes  int
	fault    error
	retry    retry.Backoff
}

type progress struct{ done, total int }

func (t *task) running() bool { return !t.started.IsZero() }
func (t *task) suspect() bool { return t.record.Starts >= suspectFrom }

func (s *session) enqueue(job *ledger.Job) {
	s.tasks = append(s.tasks, &task{job: job, record: job.Record})
}

// load counts the running tasks in each lane.
type load struct{ large, small, quick, suspects int }

func (l *load) add(t *task) {
	if t.suspect() {
		l.suspects++
	}
	if isLarge(t.record.Content.Size) {
		l.large++
		return
	}
	l.small++
	if time.Since(t.started) < slowAfter {
		l.quick++
	}
}

func (l *load) admits(t *task, workers int) bool {
	switch {
	case t.suspect() && l.suspects > 0:
		return false
	case isLarge(t.record.Content.Size):
		return l.large < workers
	}
	return l.quick < workers && l.small < workers*smallPerSlot
}

// dispatch starts whatever is due and has room.
func (s *session) dispatch(ctx context.Context) {
	if ctx.Err() != nil {
		return
	}
	s.inspectDue()
	var busy load
	for _, t := range s.tasks {
		if t.running() {
			busy.add(t)
		}
	}
	for _, t := range s.tasks {
		if !t.running() && t.retry.Due() && busy.admits(t, s.config.Workers) {
			s.start(ctx, t)
			busy.add(t)
		}
	}
}

func (s *session) start(ctx context.Context, t *task) {
	t.started = time.Now()
	t.progress.Store(nil)
	s.background(func() func() {
		answer, err := s.advance(ctx, t)
		return func() {
			took := time.Since(t.started)
			t.started, t.fault = time.Time{}, nil
			switch {
			case err == nil:
				s.finish(t, answer, took)
			case ctx.Err() == nil:
				t.fault = err
				t.retry.Failed(firstRetry, longestRetry)
				s.log.Warn("cannot answer yet", "file", t.record.Name, "job", t.job.ID, "error", err, "retry", t.retry.Wait().Round(time.Second))
			}
		}
	})
}

// finish takes a task off the queue. It has no answer if it was given back or never held a drop.
func (s *session) finish(t *task, answer string, took time.Duration) {
	s.tasks = slices.DeleteFunc(s.tasks, func(other *task) bool { return other == t })
	if answer == "" {
		return
	}
	job := t.job
	line := fmt.Sprintf("%s: %s. Dropped %s, answer in %s", job.Name, summary(*job.Verdict), job.Claimed.Local().Format(status.TimeFormat), answer)
	s.done = slices.Insert(s.done[:min(len(s.done), answersShown-1)], 0, line)
	s.log.Info("answered", "file", job.Name, "answer", answer, "items", job.Verdict.Items, "solved", job.Verdict.Solved, "took", took.Round(time.Millisecond))
	if s.options.Answered != nil {
		s.options.Answered(job.Name, filepath.Join(s.dir, answer))
	}
}

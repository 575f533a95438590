package watch

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"sync/atomic"
	"time"

	"stockdrop/watch/internal/child"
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
	progress atomic.Pointer[child.Progress]
	stop     context.CancelFunc // ends its solver, while it is running
	evicted  bool               // it was stopped to free memory
	needs    int64              // the memory that must be free before it starts again
	fault    error
	retry    retry.Backoff

	delivered *delivery // set by the worker
}

// delivery is an answer in its place. It outlasts job.json, which a failed removal may take with it.
type delivery struct {
	ledger.Record
	answer string
}

func (t *task) running() bool { return !t.started.IsZero() }
func (t *task) suspect() bool { return t.record.Starts >= suspectFrom }

func (s *session) enqueue(job *ledger.Job) {
	s.tasks = append(s.tasks, &task{job: job, record: job.Record})
}

// load counts the running tasks in each lane.
type load struct {
	large, small, quick, suspects int
	memory                        int64
}

func (l *load) add(t *task) {
	l.memory += t.memory()
	if t.suspect() {
		l.suspects++
	}
	if isLarge(t.record.Size()) {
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
	case isLarge(t.record.Size()):
		return l.large < workers
	}
	return l.quick < workers && l.small < workers*smallPerSlot
}

// dispatch starts whatever is due and has room.
func (s *session) dispatch(ctx context.Context) {
	if ctx.Err() != nil {
		return
	}
	s.followStanding(ctx)
	s.inspectDue()
	s.claimArrived()
	var busy load
	for _, t := range s.tasks {
		if t.running() {
			busy.add(t)
		}
	}
	for _, t := range s.tasks {
		if !t.running() && t.retry.Due() && busy.admits(t, s.config.Workers) && busy.hasMemoryFor(t, s.memory) {
			s.start(ctx, t)
			busy.add(t)
		}
	}
}

func (s *session) start(ctx context.Context, t *task) {
	t.started, t.evicted = time.Now(), false
	t.progress.Store(new(child.Progress))
	own, stop := context.WithCancel(ctx)
	t.stop = stop
	s.background(func() func() {
		defer stop()
		err := s.advance(own, t)
		return func() {
			took := time.Since(t.started)
			t.started, t.fault = time.Time{}, nil
			switch {
			case err == nil:
				s.finish(t, took)
			case ctx.Err() == nil && !t.evicted:
				t.fault = err
				t.retry.Failed(firstRetry, longestRetry)
				s.log.Warn("cannot answer yet", "file", t.record.Name, "job", t.job.ID, "error", err, "retry", t.retry.Wait().Round(time.Second))
			}
		}
	})
}

// finish takes a task off the queue.
func (s *session) finish(t *task, took time.Duration) {
	s.tasks = slices.DeleteFunc(s.tasks, func(other *task) bool { return other == t })
	d := t.delivered
	if d == nil {
		return
	}
	line := fmt.Sprintf("%s: %s. Dropped %s, answer in %s", d.Title(), summary(*d.Verdict), d.Claimed.Local().Format(status.TimeFormat), d.answer)
	s.done = slices.Insert(s.done[:min(len(s.done), answersShown-1)], 0, line)
	s.log.Info("answered", "file", d.Name, "answer", d.answer, "items", d.Verdict.Items, "solved", d.Verdict.Solved, "took", took.Round(time.Millisecond))
	if s.options.Answered != nil {
		s.options.Answered(d.Name, filepath.Join(s.dir, d.answer))
	}
}

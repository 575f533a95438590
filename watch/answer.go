package watch

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strings"

	"stockdrop/watch/internal/child"
	"stockdrop/watch/internal/intake"
	"stockdrop/watch/internal/ledger"
	"stockdrop/watch/internal/mail"
	"stockdrop/watch/internal/plain"
)

// errChanged means that someone wrote to the original after it was claimed.
var errChanged = errors.New("the file changed after it was taken")

// advance takes a job from wherever it stands to its end. After an error it may be called
// again. It runs in the background.
func (s *session) advance(ctx context.Context, t *task) error {
	answer, err := s.answer(ctx, t)
	if err != nil {
		return err
	}
	if answer != "" {
		t.delivered = &delivery{t.job.Record, answer}
	}
	return t.job.Remove()
}

// answer puts a job's files in their places, and returns the answer's path. There is none
// if the drop was given back, or if the job holds nothing.
func (s *session) answer(ctx context.Context, t *task) (string, error) {
	job := t.job
	if pending, err := job.Load(); err != nil || !pending {
		return "", err
	}
	if job.Verdict == nil {
		err := s.decide(ctx, t)
		if errors.Is(err, errChanged) {
			s.log.Info("giving back a file that changed after it was taken", "file", job.Name)
			return "", job.GiveBack()
		}
		if err != nil {
			return "", err
		}
	}
	answer, err := s.deliver(job)
	if err != nil {
		return "", err
	}
	if err := mail.Post(s.folder, job.MailDir(), job.ID, answer); err != nil {
		return "", err
	}
	if s.outbox != nil {
		s.outbox.Wake()
	}
	return answer, nil
}

// deliver lets one job at a time choose its number, or plan.xlsx and plan.xlsm could both
// choose the same and one answer would have to take another.
func (s *session) deliver(job *ledger.Job) (answer string, err error) {
	letter, err := mail.Sealed(s.folder, job.MailDir())
	if err != nil {
		return "", err
	}
	s.delivering <- struct{}{}
	defer func() { <-s.delivering }()
	return job.Deliver(letter)
}

// draft is an answer that is written and not yet committed.
type draft struct {
	child.Outcome
	content intake.Content
}

func (d draft) verdict() ledger.Verdict {
	return ledger.Verdict{Items: d.Items, Solved: d.Solved, Questions: d.Questions, Answer: d.content}
}

// decide writes a job's answer, its order files and its mail, and commits them.
func (s *session) decide(ctx context.Context, t *task) error {
	job := t.job
	if err := s.checkUnchanged(job); err != nil {
		return err
	}
	d, err := s.solveOrRefuse(ctx, t)
	if err != nil {
		return err
	}
	verdict := d.verdict()
	for i, f := range d.OrderFiles {
		written, err := job.WriteOrderFile(i, f.Name, f.Content)
		if err != nil {
			return err
		}
		verdict.OrderFiles = append(verdict.OrderFiles, written)
	}
	if err := s.prepareMail(job, d); err != nil {
		return err
	}
	if err := s.checkUnchanged(job); err != nil {
		return err
	}
	// Without the lock, another watcher may be at the same job.
	if err := s.lock.Check(); err != nil {
		return err
	}
	return job.Commit(verdict)
}

func (s *session) checkUnchanged(job *ledger.Job) error {
	if job.Gone {
		return nil // it is refused, whatever is left of it
	}
	changed, err := job.Changed(s.options.MaxSize)
	if err == nil && changed {
		return errChanged
	}
	return err
}

func (s *session) solveOrRefuse(ctx context.Context, t *task) (draft, error) {
	job := t.job
	why := s.refusalOnSight(job)
	if why == nil {
		d, err := s.solveInChild(ctx, t)
		if errors.Is(err, child.ErrCrashed) {
			_ = job.Crashed() // at worst it gets one try more
			s.log.Error("the solver crashed", "file", job.Name, "error", err)
		}
		if why = s.refusalAfter(err, job.Crashes); why == nil {
			return d, err
		}
	}
	s.log.Warn("refusing", "file", job.Name, "problem", why.problem)
	return writeDraft(job, func(out io.Writer) (child.Outcome, error) {
		digest := "Nothing could be solved.\n\n" + why.problem + " " + why.fix
		return child.Outcome{Digest: digest}, s.options.Refuse(out, job.Name, why.problem, why.fix)
	})
}

func (s *session) solveInChild(ctx context.Context, t *task) (draft, error) {
	job := t.job
	standing, err := s.tracker.Standing.Read(s.options.MaxSize)
	if err != nil {
		return draft{}, err
	}
	original, err := job.Original()
	if err != nil {
		return draft{}, err
	}
	defer original.Close()
	input, others := []io.Reader{io.LimitReader(original, job.Content.Size)}, []child.Other{}
	for i, other := range job.Others {
		file, err := job.OpenOther(i)
		if err != nil {
			return draft{}, err
		}
		defer file.Close()
		input, others = append(input, io.LimitReader(file, other.Content.Size)), append(others, child.Other{Name: other.Name, Size: other.Content.Size})
	}
	if err := job.Begin(); err != nil {
		return draft{}, err
	}
	request := child.Request{Name: job.Name, Size: job.Size(), Others: others, Standing: standing, MemoryLimit: s.config.MemoryLimitMB << 20}
	if s.config.Mail != nil {
		request.Audience = &s.config.Mail.Audience
	}
	d, err := writeDraft(job, func(out io.Writer) (child.Outcome, error) {
		return s.solve(ctx, request, io.MultiReader(input...), out, func(p child.Progress) { t.progress.Store(&p) })
	})
	if err != nil {
		_ = job.Suspend() // the watcher has survived; at worst the count stays one too high
	}
	return d, err
}

func writeDraft(job *ledger.Job, write func(io.Writer) (child.Outcome, error)) (d draft, err error) {
	hash, size := sha256.New(), new(counter)
	err = job.WriteAnswer(func(file io.Writer) (err error) {
		d.Outcome, err = write(io.MultiWriter(file, hash, size))
		return err
	})
	d.content = intake.Content{Shape: intake.Whole, Size: int64(*size), Checksum: hex.EncodeToString(hash.Sum(nil))}
	return d, err
}

// counter counts the bytes written to it.
type counter int64

func (c *counter) Write(p []byte) (int, error) {
	*c += counter(len(p))
	return len(p), nil
}

func (s *session) prepareMail(job *ledger.Job, d draft) error {
	if err := s.folder.Remove(job.MailDir()); err != nil || s.outbox == nil {
		return err
	}
	answer, err := job.Answer()
	if err != nil {
		return err
	}
	defer answer.Close()
	letter := mail.Letter{
		ID: job.ID, To: d.EmailTo, Body: strings.TrimSpace(d.Digest), Size: d.content.Size, Checksum: d.content.Checksum,
		Subject: fmt.Sprintf("%s: %s", job.Name, summary(d.verdict())),
	}
	return s.outbox.Prepare(s.folder, job.MailDir(), letter, answer)
}

func summary(v ledger.Verdict) string {
	if v.Questions > 0 {
		return plain.Count(v.Questions, "question") + " to answer; " + solvedOf(v)
	}
	return solvedOf(v)
}

func solvedOf(v ledger.Verdict) string {
	switch {
	case v.Solved == 0:
		return "nothing could be solved"
	case v.Solved < v.Items:
		return fmt.Sprintf("%d of %d items solved", v.Solved, v.Items)
	}
	return plain.Count(v.Solved, "item") + " solved"
}

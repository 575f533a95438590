// Package watch serves a drop folder: each workbook put there gets exactly one answer in
// results/, its original is kept, and the answer can be mailed.
//
// It knows files and a job function, not sheets. The job runs in a child process, so a
// program needs two entry points: one that calls [Watcher.Run], and one, named in
// [Options.Command], that calls [ServeJob].
package watch

import (
	"cmp"
	"context"
	"errors"
	"io"
	"log/slog"
	"path/filepath"
	"time"

	"stockdrop/watch/internal/child"
	"stockdrop/watch/internal/config"
	"stockdrop/watch/internal/mail"
	"stockdrop/watch/internal/plain"
	"stockdrop/watch/internal/retry"
	"stockdrop/watch/internal/share"
	"stockdrop/watch/internal/status"
)

// Options say what a Watcher does with the files that it finds.
type Options struct {
	// Command is a program, with its arguments, that calls ServeJob. Required.
	Command []string
	// Refuse writes the answer to a drop that the job could not answer. Required.
	Refuse func(out io.Writer, name, problem, fix string) error
	// MaxSize is the size in bytes above which a drop is refused unread. Required.
	MaxSize int64

	ConfigFile string            // the TOML settings, or "" for the defaults
	Poll       time.Duration     // the rescan interval, or 0 for that of the settings
	Templates  map[string][]byte // kept in templates/, by file name
	Log        *slog.Logger      // slog.Default if nil

	// Patterns, if set, returns the names of the files that belong together, as a standing workbook gives them.
	// One file for each makes a job. An error says why the workbook cannot be used.
	Patterns func(ctx context.Context, standing []byte) ([]string, error)

	// Answered, if set, is called with a drop's name and the path of its answer.
	Answered func(name, answer string)
}

// Watcher serves one drop folder.
type Watcher struct {
	dir     string
	options Options
	config  config.Config
	log     *slog.Logger
	sender  *mail.Sender // nil without mail settings
	outbox  *mail.Outbox // likewise, and until Run
	memory  int64        // the most bytes that all solvers together may hold
	done    []string     // the latest answers, newest first, for status.txt

	// Tests replace these.
	solve     func(context.Context, child.Request, io.Reader, io.Writer, func(child.Progress)) (child.Outcome, error)
	listen    func(ctx context.Context, dir string, log *slog.Logger) <-chan struct{}
	intercept share.Interceptor
}

// New checks the options and the settings. It does not touch the folder.
func New(dir string, options Options) (*Watcher, error) {
	if len(options.Command) == 0 || options.Refuse == nil || options.MaxSize <= 0 {
		return nil, errors.New("watch: Command, Refuse and MaxSize are required")
	}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	c, err := config.Load(options.ConfigFile)
	if err != nil {
		return nil, err
	}
	c.Poll = cmp.Or(options.Poll, c.Poll)
	if err := cmp.Or(c.Check(), c.CheckPrivate(options.ConfigFile, dir)); err != nil {
		return nil, err
	}
	w := &Watcher{
		dir: dir, options: options, config: c, memory: c.TotalMemory(), log: cmp.Or(options.Log, slog.Default()),
		solve: child.Runner{Command: options.Command, TimeLimit: c.TimeLimit}.Solve, listen: listen,
	}
	if c.Mail != nil {
		if w.sender, err = mail.NewSender(*c.Mail); err != nil {
			return nil, err
		}
		if len(c.Mail.To)+len(c.Mail.Allow) == 0 {
			w.log.Warn("nobody will be mailed: give mail.to, mail.allow or both")
		}
	}
	return w, nil
}

// How soon to try again after a fault.
const (
	firstRetry   = time.Second
	longestRetry = 30 * time.Second
)

// Run serves the folder until ctx ends. No fault ends it: while the folder is missing or
// failing it keeps trying, and while another watcher serves the folder it stands by.
// To learn first whether it can work at all, call [Watcher.Ready].
func (w *Watcher) Run(ctx context.Context) {
	if w.sender != nil {
		w.outbox = mail.NewOutbox(w.sender, cmp.Or(w.config.SharePath, w.dir), w.log)
	}
	if trial := w.checkWriters(); trial.Problem != "" {
		w.log.Warn("cannot "+trial.What, "why", trial.Problem, "fix", trial.Fix)
	}
	var backoff retry.Backoff
	for standingBy := false; ; {
		began := time.Now()
		err := w.serve(ctx)
		if ctx.Err() != nil {
			break
		}
		held := errors.Is(err, share.ErrHeld)
		if held || time.Since(began) > longestRetry {
			backoff = retry.Backoff{}
		}
		backoff.Failed(firstRetry, longestRetry)
		switch {
		case !held:
			w.log.Error("cannot serve the folder", "dir", w.dir, "error", err, "retry", backoff.Wait().Round(time.Second))
		case !standingBy:
			w.log.Info("standing by: another watcher serves the folder", "dir", w.dir)
		}
		standingBy = held
		if !retry.Sleep(ctx, backoff.Wait()) {
			break
		}
	}
	w.log.Info("stopped", "dir", w.dir)
}

// serve opens and locks the folder, and serves it for as long as both hold.
func (w *Watcher) serve(ctx context.Context) error {
	folder, err := share.Open(w.dir, w.intercept)
	if err != nil {
		return err
	}
	defer folder.Close()
	lock, err := folder.Lock()
	if err == nil {
		defer lock.Release()
		w.log.Info("watching", "dir", w.dir, "poll", w.config.Poll, "mail", w.outbox != nil)
		err = newSession(w, folder, lock).run(ctx)
	}
	if err != nil && !errors.Is(err, share.ErrHeld) {
		page := status.Page{}
		page.Trouble = []string{"stockdrop cannot work in this folder (" + plain.Fault(err) + "). It keeps trying."}
		_ = new(status.Writer).Show(folder, page) // the log says the same
	}
	return err
}

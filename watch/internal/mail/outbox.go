package mail

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"stockdrop/watch/internal/plain"
	"stockdrop/watch/internal/retry"
	"stockdrop/watch/internal/share"
)

const (
	firstRetry   = 5 * time.Second
	longestRetry = 2 * time.Minute
	noticesKept  = 20
)

var idPattern = regexp.MustCompile(`^[A-Za-z0-9-]{1,64}$`)

// Outbox sends the letters that wait in a drop folder, one mail at a time. It outlives
// the share: Run is called afresh each time that the folder is opened.
type Outbox struct {
	sender   *Sender
	key      sealKey
	shareDir string
	log      *slog.Logger
	wake     chan struct{}

	server  retry.Backoff             // holds every letter back
	retries map[string]*retry.Backoff // by pending file
	served  map[string]bool           // pending files that are done with and could not be deleted
	recent  []time.Time               // the last attempts, for the rate limit

	mu      sync.Mutex
	waiting int
	trouble string
	notices []string // the latest things that went wrong for good
}

// NewOutbox returns an outbox whose mails give the drop folder's place as shareDir.
func NewOutbox(sender *Sender, shareDir string, log *slog.Logger) *Outbox {
	key, err := loadKey(sender.settings.KeyFile)
	o := &Outbox{
		sender: sender, key: key, shareDir: shareDir, log: log,
		wake: make(chan struct{}, 1), retries: map[string]*retry.Backoff{}, served: map[string]bool{},
	}
	if err != nil {
		log.Error("cannot keep the outbox key; set mail.key_file to a file that this account can read and write", "error", err)
		o.notice("Mail that waits over a restart loses its text and attachment, because mail.key_file cannot be used. Tell your IT contact.")
	}
	return o
}

// location spells a path as planners reach it, which may be on another system than ours.
func (o *Outbox) location(names ...string) string {
	separator := "/"
	if strings.Contains(o.shareDir, `\`) {
		separator = `\`
	}
	return strings.TrimRight(o.shareDir, separator) + separator + strings.Join(names, separator)
}

// Wake tells Run that a letter has been posted. It never blocks.
func (o *Outbox) Wake() {
	select {
	case o.wake <- struct{}{}:
	default:
	}
}

// State returns lines for status.txt. The server's own words go to the log only.
func (o *Outbox) State() []string {
	o.mu.Lock()
	defer o.mu.Unlock()
	var lines []string
	if o.waiting > 0 {
		lines = append(lines, plain.Count(o.waiting, "result")+" still to be mailed.")
	}
	if o.trouble != "" {
		lines = append(lines, o.trouble)
	}
	return append(lines, o.notices...)
}

// Run sends mail until ctx ends.
func (o *Outbox) Run(ctx context.Context, folder *share.Folder) {
	for ctx.Err() == nil {
		look := longestRetry
		if o.round(ctx, folder) > 0 {
			look = firstRetry
		}
		select {
		case <-ctx.Done():
		case <-o.wake:
		case <-time.After(look):
		}
	}
}

// round tries each letter that is due, oldest first, and returns how many remain.
func (o *Outbox) round(ctx context.Context, folder *share.Folder) int {
	ids, err := folder.Subfolders(share.Outbox)
	if err != nil {
		o.setUnreadable(err)
		return 1
	}
	left := len(ids)
	o.setWaiting(left)
	for _, id := range ids {
		if ctx.Err() == nil && o.server.Due() && o.serve(ctx, folder, id) {
			left--
			o.setWaiting(left)
		}
	}
	return left
}

func (o *Outbox) setWaiting(n int) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.waiting = n; n == 0 {
		o.trouble = ""
		clear(o.retries)
	}
}

// serve sends one letter to each recipient who is due, and reports whether it is finished.
func (o *Outbox) serve(ctx context.Context, folder *share.Folder, id string) bool {
	letter, err := o.open(folder, id)
	switch {
	case errors.Is(err, share.ErrDamaged):
		return o.discard(folder, letter)
	case errors.Is(err, share.ErrNewer):
		o.setTrouble("Some of the mail was queued by a newer stockdrop, and waits for that version.")
		return false
	case err != nil:
		o.setUnreadable(err)
		return false
	}
	finished := true
	for n := range letter.To {
		pending := pendingFile(letter.dir, n)
		here, err := folder.Exists(pending)
		if here && !o.served[pending] {
			o.attempt(ctx, folder, letter, n)
		}
		if err != nil || here && !o.strikeOff(folder, pending) {
			finished = false
		}
	}
	return finished && folder.Remove(letter.dir) == nil
}

// discard removes a damaged letter, and reports whether it is gone. It says nothing of one
// with nobody left to serve, which is what a stop halfway through a removal leaves.
func (o *Outbox) discard(folder *share.Folder, letter posted) bool {
	names, err := folder.Names(letter.dir, 0)
	if err != nil || folder.Remove(letter.dir) != nil {
		return share.Absent(err)
	}
	if slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name, pendingPrefix) }) {
		o.log.Error("discarded a damaged letter from the outbox", "letter", path.Base(letter.dir))
		o.notice("A mail in the outbox was damaged, and has not been sent. Its result is in the folder results.")
	}
	return true
}

// strikeOff records on disk that a recipient has been served, and reports whether that is so.
func (o *Outbox) strikeOff(folder *share.Folder, pending string) bool {
	if !o.served[pending] || folder.Remove(pending) != nil {
		return false
	}
	delete(o.served, pending)
	return true
}

func (o *Outbox) attempt(ctx context.Context, folder *share.Folder, letter posted, recipient int) {
	pending, to := pendingFile(letter.dir, recipient), letter.To[recipient]
	done := func() {
		o.served[pending] = true
		_ = folder.Remove(pending) // strikeOff tries again
	}
	if !o.sender.settings.Allows(to) {
		o.log.Warn("not mailing an address in the outbox that the settings do not allow", "letter", letter.ID, "to", to)
		o.notice(fmt.Sprintf("%s was not mailed to %s: the settings do not allow that address.", letter.result, to))
		done()
		return
	}
	backoff := o.retries[pending]
	if backoff == nil {
		backoff = new(retry.Backoff)
		o.retries[pending] = backoff
	}
	if !backoff.Due() || !o.server.Due() || !o.pace(ctx) {
		return
	}
	failed := o.transmit(ctx, folder, letter, recipient, done)
	switch {
	case failed == nil:
		o.server = retry.Backoff{}
		o.log.Info("mailed", "result", letter.result, "to", to, "verified", letter.ours)
	case failed.kind == unreachable:
		o.server.Failed(firstRetry, longestRetry)
		o.setTrouble("The mail server cannot be reached, or does not accept the settings. stockdrop keeps trying.")
		o.log.Warn("cannot send mail", "error", failed, "retry", o.server.Wait().Round(time.Second))
	case failed.kind == postponed:
		backoff.Failed(firstRetry, longestRetry)
		o.setTrouble("The mail server has not taken it yet. stockdrop keeps trying.")
		o.log.Warn("mail postponed", "result", letter.result, "to", to, "error", failed, "retry", backoff.Wait().Round(time.Second))
	default:
		done()
		o.notice(fmt.Sprintf("%s was not mailed to %s: the mail server refused it.", letter.result, to))
		o.log.Error("mail refused", "result", letter.result, "to", to, "error", failed)
	}
}

// transmit sends one mail, and once more without its attachment if the server finds it too large.
func (o *Outbox) transmit(ctx context.Context, folder *share.Folder, letter posted, recipient int, accepted func()) (failed *failure) {
	for _, attach := range []bool{true, false} {
		m, err := o.messageFor(folder, letter, recipient, attach)
		if err != nil {
			return &failure{postponed, err.Error()}
		}
		if failed = o.sender.send(ctx, m, accepted); failed == nil || failed.kind != tooLarge {
			break
		}
	}
	return failed
}

// pace waits until one more mail keeps to the rate limit, and reports false if ctx ended.
func (o *Outbox) pace(ctx context.Context) bool {
	if len(o.recent) >= o.sender.settings.PerMinute {
		retry.Sleep(ctx, time.Until(o.recent[0].Add(time.Minute)))
		o.recent = o.recent[1:]
	}
	o.recent = append(o.recent, time.Now())
	return ctx.Err() == nil
}

func (o *Outbox) setTrouble(trouble string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.trouble = trouble
}

func (o *Outbox) setUnreadable(err error) {
	o.setTrouble("The outbox cannot be read (" + plain.Fault(err) + "). stockdrop keeps trying.")
}

func (o *Outbox) notice(line string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.notices = append(o.notices[max(0, len(o.notices)-noticesKept+1):], line)
}

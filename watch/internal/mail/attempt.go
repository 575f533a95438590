package mail

import (
	"context"
	"fmt"
	"time"

	"stockdrop/watch/internal/retry"
	"stockdrop/watch/internal/share"
)

// The waits after a failure start at the first of a pair and double up to the second.
const (
	firstRetry, longestRetry = 5 * time.Second, 2 * time.Minute
	firstLogin, longestLogin = 30 * time.Second, 4 * time.Hour
	firstDoubt, longestDoubt = 15 * time.Minute, time.Hour
	longestHold              = 10 * time.Minute

	// patience is how long a server may ask us to wait, as greylisting and throttling do, before that is trouble.
	patience = 15 * time.Minute
)

// delay is a run of failures.
type delay struct {
	retry.Backoff
	since time.Time
}

// failed puts the next attempt off, and reports whether patience has run out.
func (d *delay) failed(first, longest time.Duration) bool {
	if d.since.IsZero() {
		d.since = time.Now()
	}
	d.Failed(first, longest)
	return time.Since(d.since) >= patience
}

// attempt sends to one recipient if that is due, and takes in how it went.
func (o *Outbox) attempt(ctx context.Context, folder *share.Folder, letter posted, recipient int) {
	pending, to := pendingFile(letter.dir, recipient), letter.To[recipient]
	done := func() {
		o.served[pending] = true
		o.forget(pending)
		_ = folder.Remove(pending) // strikeOff tries again
	}
	if !o.sender.settings.Allows(to) {
		o.log.Warn("not mailing an address in the outbox that the settings do not allow", "letter", letter.ID, "to", to)
		o.notice(fmt.Sprintf("%s was not mailed to %s: the settings do not allow that address.", letter.result, to))
		done()
		return
	}
	own := o.delays[pending]
	if own == nil {
		own = new(delay)
		o.delays[pending] = own
	}
	if !own.Due() || !o.server.Due() || !o.pace(ctx) {
		return
	}
	failed := o.sender.sendFitting(ctx, func(attach bool) (message, error) { return o.messageFor(folder, letter, recipient, attach) }, done)
	switch {
	case failed != nil && ctx.Err() != nil: // our own stop is no fault of the server's
		return
	case failed != nil && failed.kind <= throttled:
		o.holdAll(failed)
		return
	}
	o.server = delay{}
	o.clearTrouble(aboutServer)
	giveUp := "run: stockdrop mail cancel FOLDER " + mailID(letter.ID, recipient)
	switch {
	case failed == nil:
		o.log.Info("mailed", "result", letter.result, "to", to, "verified", letter.ours)
	case failed.kind == refused:
		done()
		o.notice(fmt.Sprintf("%s was not mailed to %s: the mail server knows no such address%s.", letter.result, to, failed.brief()))
		o.log.Error("mail refused", "result", letter.result, "to", to, "error", failed)
	case failed.kind == postponed:
		if own.failed(firstRetry, longestRetry) {
			o.setTrouble(pending, fmt.Sprintf("The mail server keeps putting off %s for %s%s. stockdrop keeps trying.", letter.result, to, failed.brief()))
		}
		o.log.Warn("mail postponed", "result", letter.result, "to", to, "error", failed, "retry", own.Wait().Round(time.Second))
	case failed.kind == unsure:
		if own.failed(firstDoubt, longestDoubt) {
			o.setTrouble(pending, fmt.Sprintf("The mail server does not say whether it has taken %s for %s%s. stockdrop keeps trying; if it has come, %s", letter.result, to, failed.brief(), giveUp))
		}
		o.log.Warn("mail may or may not have gone", "result", letter.result, "to", to, "error", failed, "retry", own.Wait().Round(time.Second))
	default:
		own.failed(firstRetry, longestHold)
		o.setTrouble(pending, fmt.Sprintf("The mail server refuses %s for %s%s. stockdrop keeps trying; to give up, %s", letter.result, to, failed.brief(), giveUp))
		o.log.Error("mail refused, and kept", "result", letter.result, "to", to, "error", failed, "retry", own.Wait().Round(time.Second))
	}
}

// holdAll puts every letter off, after a failure that any of them would meet.
func (o *Outbox) holdAll(failed *failure) {
	switch failed.kind {
	case denied:
		o.server.failed(firstLogin, longestLogin)
		o.setTrouble(aboutServer, fmt.Sprintf("The mail login is rejected%s. stockdrop tries again at %s, and as soon as its secret changes or it is restarted.",
			failed.brief(), time.Now().Add(o.server.Wait()).Format(time.TimeOnly)))
	case throttled:
		if o.server.failed(firstRetry, longestRetry) {
			o.setTrouble(aboutServer, "The mail server keeps asking stockdrop to wait"+failed.brief()+". stockdrop keeps trying.")
		}
		o.server.AtLeast(failed.after)
	default:
		o.server.failed(firstRetry, longestRetry)
		o.setTrouble(aboutServer, "The mail server cannot be reached, or does not accept the settings"+failed.brief()+". stockdrop keeps trying.")
	}
	o.log.Warn("cannot send mail", "error", failed, "retry", o.server.Wait().Round(time.Second))
}

// forget drops what is known of a recipient who is no longer pending.
func (o *Outbox) forget(pending string) {
	delete(o.delays, pending)
	o.clearTrouble(pending)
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

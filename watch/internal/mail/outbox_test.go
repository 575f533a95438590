package mail

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"stockdrop/watch/internal/mailtest"
	"stockdrop/watch/internal/share"
)

// office is an outbox on a fake clock, with a real server that is outside that clock.
type office struct {
	t        *testing.T
	dir      string
	server   *mailtest.Server
	sender   *Sender
	folder   *share.Folder
	outbox   *Outbox
	readOnly atomic.Bool
	stop     func()
}

var answer = bytes.Repeat([]byte("a made-up answer "), 1000)

func inOffice(t *testing.T, maxBytes int64, test func(o *office)) {
	options := mailtest.Options{TLS: "starttls", Mechanism: "PLAIN", MaxBytes: maxBytes}
	o := &office{dir: t.TempDir(), server: mailtest.Start(t, options), stop: func() {}}
	o.sender = newSender(t, o.server, options, nil)
	folder, err := share.Open(o.dir, func(op, _ string, do func() error) error {
		switch {
		case o.readOnly.Load():
			return syscall.EROFS
		case op == "sync":
			return nil
		}
		return do()
	})
	check(t, err)
	defer folder.Close()
	synctest.Test(t, func(t *testing.T) {
		o.t, o.folder = t, folder
		o.outbox = NewOutbox(o.sender, `\\server\drop`, slog.New(slog.DiscardHandler))
		defer func() { o.stop() }()
		test(o)
	})
}

func (o *office) post(id string, to ...string) {
	letter := Letter{
		ID: id, To: to, Subject: "Größe.xlsx\r\nBcc: b@example.com", Body: "Order 5.",
		Size: int64(len(answer)), Checksum: fmt.Sprintf("%x", sha256.Sum256(answer)),
	}
	check(o.t, o.outbox.Prepare(o.folder, "draft", letter, bytes.NewReader(answer)))
	check(o.t, Post(o.folder, "draft", id, "results/Größe.result.xlsx"))
}

// restart starts sending with nothing but the disk to go by.
func (o *office) restart() {
	o.stop()
	o.outbox = NewOutbox(o.sender, o.outbox.shareDir, o.outbox.log)
	ctx, cancel := context.WithCancel(o.t.Context())
	var running sync.WaitGroup
	running.Go(func() { o.outbox.Run(ctx, o.folder) })
	o.stop = func() { cancel(); running.Wait() }
}

// after lets time pass, and checks how many mails have then arrived in all.
func (o *office) after(d time.Duration, want int) []mailtest.Mail {
	o.t.Helper()
	time.Sleep(d)
	synctest.Wait()
	got := o.server.Received()
	if len(got) != want {
		o.t.Fatalf("%d mails have arrived, want %d", len(got), want)
	}
	return got
}

func (o *office) wantState(text string) {
	o.t.Helper()
	s := o.outbox.State()
	if state := fmt.Sprintf("%d waiting %q %q", s.Waiting, s.Trouble, s.Notices); !strings.Contains(state, cmp.Or(text, "0 waiting [] []")) {
		o.t.Errorf("the state is %q, want %q", state, text)
	}
}

func (o *office) tamper(id, file string, change func(string) string) {
	path := filepath.Join(o.dir, share.Outbox, id, file)
	content, err := os.ReadFile(path)
	check(o.t, err)
	check(o.t, os.WriteFile(path, []byte(change(string(content))), 0o600))
}

func TestEachAllowedRecipientGetsOneMail(t *testing.T) {
	inOffice(t, 0, func(o *office) {
		o.post("a", "Buyer <buyer@example.org>", "PLANNING@example.org", "outsider@example.com")
		o.restart()
		got := o.after(time.Hour, 2)
		if got[0].To != planner || got[1].To != "buyer@example.org" || got[0].ID() == got[1].ID() {
			o.t.Errorf("mailed %s %s and %s %s", got[0].To, got[0].ID(), got[1].To, got[1].ID())
		}
		m := got[0]
		if !bytes.Equal(m.File, answer) || m.FileName != "Größe.result.xlsx" || m.Header.Get("Bcc") != "" || !strings.HasPrefix(m.Subject, "Größe.xlsx") ||
			!strings.HasPrefix(m.Body, "Order 5.") || !strings.Contains(m.Body, `\\server\drop\results\Größe.result.xlsx`) {
			o.t.Errorf("subject %q, file %q of %d bytes, body %q", m.Subject, m.FileName, len(m.File), m.Body)
		}
		o.wantState("")
		o.restart()
		o.after(time.Hour, 2)
	})
}

func TestFailuresThatMayPassAreRetriedWithinTenSeconds(t *testing.T) {
	for _, c := range []struct {
		stage mailtest.Stage
		code  int
	}{{mailtest.Sender, 421}, {mailtest.Sender, 550}, {mailtest.Recipient, 451}, {mailtest.Recipient, 530}, {mailtest.Content, 452}} {
		inOffice(t, 0, func(o *office) {
			o.server.Fail(c.stage, c.code)
			o.post("a")
			o.restart()
			o.after(time.Second, 0)
			o.wantState("1 waiting")
			o.after(8*time.Second, 1)
			o.after(time.Hour, 1)
		})
	}
}

func TestMailSurvivesAnOutageAndARestart(t *testing.T) {
	inOffice(t, 0, func(o *office) {
		o.server.Fail(mailtest.Sender, slices.Repeat([]int{421}, 15)...) // enough only if it backs off
		o.post("a")
		o.post("b")
		o.restart()
		o.after(15*time.Minute, 0)
		o.wantState("2 waiting [\"The mail server cannot be reached")
		o.restart()
		if got := o.after(15*time.Minute, 2); !bytes.Equal(got[1].File, answer) {
			o.t.Error("the attachment did not survive")
		}
	})
}

func TestOneBadRecipientDoesNotHoldUpTheRest(t *testing.T) {
	inOffice(t, 0, func(o *office) {
		o.server.Answer(mailtest.Recipient, "550 5.1.1 User unknown", "450 4.2.0 Greylisted")
		o.post("a", "busy@example.org", "buyer@example.org")
		o.restart()
		if got := o.after(time.Second, 1); got[0].To != "buyer@example.org" {
			o.t.Errorf("mailed %s", got[0].To)
		}
		o.restart()
		o.after(time.Hour, 2)
	})
}

func TestALostAcceptanceRepeatsTheSameMessageID(t *testing.T) {
	inOffice(t, 0, func(o *office) {
		o.server.Fail(mailtest.Accepted, 0)
		o.post("a")
		o.restart()
		if got := o.after(time.Hour, 2); got[0].ID() != got[1].ID() {
			o.t.Errorf("%s, then %s", got[0].ID(), got[1].ID())
		}
	})
}

func TestADeliveryThatCannotBeRecordedIsNotRepeated(t *testing.T) {
	inOffice(t, 0, func(o *office) {
		o.post("a")
		o.readOnly.Store(true)
		o.restart()
		o.after(10*time.Minute, 1)
		o.readOnly.Store(false)
		o.after(10*time.Minute, 1)
		o.wantState("")
	})
}

func TestALargeAnswerIsSentAsItsPath(t *testing.T) {
	for _, c := range []struct {
		serverBytes int64
		ourMB       int
	}{{5000, 15}, {0, 0}} {
		inOffice(t, c.serverBytes, func(o *office) {
			o.sender.settings.AttachmentLimitMB = c.ourMB
			o.post("a")
			o.restart()
			if m := o.after(time.Second, 1)[0]; m.File != nil || !strings.Contains(m.Body, "too large") || !strings.Contains(m.Body, "Größe.result.xlsx") {
				o.t.Errorf("%d bytes attached to %q", len(m.File), m.Body)
			}
		})
	}
}

func TestTheRateLimit(t *testing.T) {
	inOffice(t, 0, func(o *office) {
		o.sender.settings.PerMinute = 2
		o.post("a", "b@example.org", "c@example.org", "d@example.org", "e@example.org")
		o.restart()
		o.after(59*time.Second, 2)
		o.after(time.Minute, 4)
		o.after(time.Minute, 5)
	})
}

func TestTheOutboxIsNotTrusted(t *testing.T) {
	replace := func(old, with string) func(string) string {
		return func(s string) string { return strings.Replace(s, old, with, 1) }
	}
	for _, c := range []struct {
		name, file string
		change     func(string) string
		mails      int
		body       string
	}{
		{"an outside address", envelopeFile, replace(planner, "outsider@example.com"), 0, ""},
		{"a path for a name", envelopeFile, replace("Größe.result.xlsx", "../../status.xlsx"), 0, ""},
		{"garbage", envelopeFile, replace("{", "?"), 0, ""},
		{"a newer format", envelopeFile, replace(`"format": 3`, `"format": 4`), 0, ""},
		{"other text", envelopeFile, replace("Order 5.", "FORGED"), 1, "could not verify"},
		{"another attachment", attachmentFile, replace("made-up", "FORGED!"), 1, "has been changed"},
	} {
		t.Run(c.name, func(t *testing.T) {
			inOffice(t, 0, func(o *office) {
				o.post("a")
				o.tamper("a", c.file, c.change)
				o.restart()
				for _, m := range o.after(time.Minute, c.mails) {
					if m.File != nil || strings.Contains(m.Body, "FORGED") || !strings.Contains(m.Body, c.body) {
						o.t.Errorf("%d bytes attached to %q", len(m.File), m.Body)
					}
				}
				if kept, _ := o.folder.Exists(share.Outbox + "/a"); kept != (c.name == "a newer format") {
					o.t.Errorf("kept: %v", kept)
				}
			})
		})
	}
}

func TestAddressesAreCheckedAgainstTodaysSettings(t *testing.T) {
	inOffice(t, 0, func(o *office) {
		o.post("a", "buyer@example.org")
		o.sender.settings.Allow = nil
		o.restart()
		if got := o.after(time.Minute, 1); got[0].To != planner {
			o.t.Errorf("mailed %s", got[0].To)
		}
		o.wantState("was not mailed to buyer@example.org")
	})
}

func TestALetterThatWasHalfRemovedGoesWithoutAWord(t *testing.T) {
	inOffice(t, 0, func(o *office) {
		o.post("a")
		check(o.t, o.folder.Remove(pendingFile(share.Outbox+"/a", 0)))
		check(o.t, o.folder.Remove(share.Outbox+"/a/"+envelopeFile))
		o.restart()
		o.after(time.Minute, 0)
		o.wantState("")
	})
}

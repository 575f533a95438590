package mail

import (
	"errors"
	"fmt"
	"io/fs"
	"net/textproto"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"stockdrop/watch/internal/mailtest"
)

func TestARefusalThatMayBeTheSendersFaultIsKeptAndShownAsTrouble(t *testing.T) {
	for reply, stage := range map[string]mailtest.Stage{
		"554 5.2.252 SendAsDenied; not allowed to send as another":          mailtest.Content,
		"554 5.2.2 mailbox full":                                            mailtest.Content,
		"552 5.2.2 mailbox full":                                            mailtest.Content,
		"554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceeded":   mailtest.Content,
		"550 5.1.1 User unknown":                                            mailtest.Content, // by now it may be the sender's
		"554 made-up words":                                                 mailtest.Content,
		"554 5.7.1 Sender address rejected: Access denied":                  mailtest.Recipient,
		"550 5.1.1 Sender address rejected: User unknown":                   mailtest.Recipient,
		"504 5.5.2 Helo command rejected: need fully-qualified hostname":    mailtest.Recipient,
		"550 5.7.54 SMTP; Unable to relay recipient in non-accepted domain": mailtest.Recipient,
		"550 5.4.1 Relay Access Denied":                                     mailtest.Recipient,
		"550 5.7.30 Basic authentication is not supported":                  mailtest.Sender,
		"550 relay not permitted":                                           mailtest.Recipient,
		"550 5.1.8 Access denied, bad outbound account":                     mailtest.Recipient,
		"553 5.7.1 not owned by user":                                       mailtest.Sender,
	} {
		t.Run(reply, func(t *testing.T) {
			inOffice(t, 0, func(o *office) {
				o.server.Answer(stage, reply, reply, reply)
				o.post("a")
				o.restart()
				o.after(6*time.Second, 0)
				if state := o.outbox.State(); !state.Failing || !strings.Contains(state.Trouble[0], reply[:3]) {
					o.t.Errorf("the state is %+v", state)
				}
				o.restart()
				if m := o.after(time.Minute, 1)[0]; m.File == nil {
					o.t.Error("the attachment was left out")
				}
				o.wantState("")
			})
		})
	}
}

func TestOnlyARecipientWhoDoesNotExistIsGivenUpOn(t *testing.T) {
	for _, reply := range []string{
		"550 5.1.1 <sender@example.org>: Recipient address rejected: User unknown in relay recipient table",
		"550 5.1.10 RESOLVER.ADR.RecipientNotFound", "550 No such user here", "550 5.2.1 account disabled",
		"550 5.4.1 Recipient address rejected: Access denied. AS(201806281)",
	} {
		inOffice(t, 0, func(o *office) {
			o.server.Answer(mailtest.Recipient, reply)
			o.post("a")
			o.restart()
			o.after(time.Hour, 0)
			o.wantState(`0 waiting [] ["Größe.result.xlsx was not mailed to ` + planner)
		})
	}
}

func TestABusyMailboxIsTriedAgainWhateverItsCode(t *testing.T) {
	inOffice(t, 0, func(o *office) {
		o.server.Answer(mailtest.Recipient, "550 5.2.1 The user you are trying to contact is receiving mail at a rate that prevents more")
		o.post("a")
		o.restart()
		o.after(time.Minute, 1)
		o.wantState("")
	})
}

func TestEachRefusedLoginHasItsOwnRemedy(t *testing.T) {
	for reply, want := range map[string]string{
		"5.7.139 Authentication unsuccessful, the user credentials were incorrect.":                      "check mail.username",
		"5.7.139 Authentication unsuccessful, SmtpClientAuthentication is disabled for the Tenant.":      "switched off",
		"5.7.139 Authentication unsuccessful, basic authentication is disabled.":                         "takes no passwords",
		"5.7.139 Authentication unsuccessful, the request did not meet the criteria to be authenticated": "the log has",
		"5.7.30 Basic authentication is not supported for Client Submission.":                            "takes no passwords",
	} {
		f := classify(fmt.Errorf("SMTP AUTH failed: %w", &textproto.Error{Code: 535, Msg: reply}))
		if f.kind != denied || !strings.Contains(f.fix, want) {
			t.Errorf("%s: got %+v", reply, f)
		}
	}
}

func TestASizeRefusalUnderAnyCodeSendsThePath(t *testing.T) {
	for _, reply := range []string{"554 5.3.4 no", "554 Message too large", "550 5.2.3 RESOLVER.RST.SendSizeLimit", "554 5.2.0 STOREDRV.Submission.Exception:MessageSizeExceeded", "552 no"} {
		inOffice(t, 0, func(o *office) {
			o.server.Answer(mailtest.Content, reply)
			o.post("a")
			o.restart()
			if m := o.after(time.Second, 1)[0]; m.File != nil || !strings.Contains(m.Body, "too large") {
				o.t.Errorf("%s: %d bytes attached to %q", reply, len(m.File), m.Body)
			}
		})
	}
}

func TestARefusedMailHoldsUpNoOtherAndCanBeCancelled(t *testing.T) {
	inOffice(t, 0, func(o *office) {
		o.server.Answer(mailtest.Content, "554 5.7.1 looks like spam")
		o.post("a")
		o.post("b")
		o.restart()
		o.after(time.Second, 1)
		o.wantState("to give up, run: stockdrop mail cancel FOLDER a.0")
		unsent, err := ListUnsent(o.folder)
		if want := []Unsent{{"a.0", "Größe.result.xlsx", planner}}; err != nil || !slices.Equal(unsent, want) {
			o.t.Errorf("listed %v, %v", unsent, err)
		}
		for _, id := range []string{"a", "a.1", "b.0", "../jobs.0"} {
			if err := Cancel(o.folder, id); !errors.Is(err, fs.ErrNotExist) {
				o.t.Errorf("cancelling %s: %v", id, err)
			}
		}
		check(o.t, Cancel(o.folder, "a.0"))
		o.after(time.Minute, 1)
		o.wantState("")
	})
}

func TestGreylistingIsTroubleOnlyIfItLasts(t *testing.T) {
	inOffice(t, 0, func(o *office) {
		o.server.Fail(mailtest.Recipient, slices.Repeat([]int{450}, 15)...)
		o.post("a")
		o.restart()
		o.after(10*time.Minute, 0)
		o.wantState("1 waiting [] []")
		o.after(8*time.Minute, 0)
		o.wantState("keeps putting off")
		o.after(10*time.Minute, 1)
		o.wantState("")
	})
}

func TestAWrongPasswordIsTriedSeldomAndANewOneAtOnce(t *testing.T) {
	inOffice(t, 0, func(o *office) {
		check(o.t, os.WriteFile(o.sender.settings.PasswordFile, []byte("mistyped"), 0o600))
		o.post("a")
		o.restart()
		o.after(6*time.Hour, 0)
		o.wantState("login is rejected (535")
		if tries := o.server.Logins(); tries > 10 {
			o.t.Errorf("%d logins in 6 hours", tries)
		}
		byPowerShell, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(mailtest.Password + "\r\n")
		check(o.t, os.WriteFile(o.sender.settings.PasswordFile, []byte(byPowerShell), 0o600))
		o.after(10*time.Second, 1)
		o.wantState("")
	})
}

func TestTheGreetingIsAFullName(t *testing.T) {
	for host, want := range map[string]string{"FILES_1": "FILES-1.example.org", "files.example.net": "files.example.net", "": "stockdrop.example.org"} {
		if got := fullName(host, "example.org"); got != want {
			t.Errorf("%q: got %q", host, got)
		}
	}
	options := mailtest.Options{TLS: "none"}
	server := mailtest.Start(t, options)
	check(t, sendTest(t, newSender(t, server, options, nil)))
	check(t, sendTest(t, newSender(t, server, options, func(s *Settings) { s.Helo = "chosen.example.org" })))
	if got := server.Received(); !strings.Contains(got[0].Helo, ".") || got[1].Helo != "chosen.example.org" {
		t.Errorf("greeted as %s and %s", got[0].Helo, got[1].Helo)
	}
}

func TestAttachmentNamesArriveAsTheyAre(t *testing.T) {
	options := mailtest.Options{TLS: "none"}
	server := mailtest.Start(t, options)
	sender := newSender(t, server, options, nil)
	for i, name := range []string{"plan (2).result.xlsx", `a "b"; c=d%41.result.xlsx`, strings.Repeat("在", 80) + ".result.xlsx"} {
		_, err := sender.Resend(t.Context(), Answer{Name: name, Content: answer})
		check(t, err)
		if got := server.Received()[i].FileName; got != name {
			t.Errorf("%q arrived as %q", name, got)
		}
	}
}

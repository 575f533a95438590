package watch

import (
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"stockdrop/watch/internal/mailtest"
)

func TestOpenQuestionsComeFirstInTheSubjectAndTheStatus(t *testing.T) {
	const want = "plan.xlsx: 2 questions to answer; 1 item solved"
	server := mailtest.Start(t, mailtest.Options{TLS: "none"})
	withRig(t, func(r *rig) {
		r.configure(server.Settings() + mailToPlanning)
		r.write("plan.xlsx", book("ask"))
		r.serveOnce()
		r.wantStatus(want)
		if mails := server.Received(); len(mails) != 1 || mails[0].Header.Get("Subject") != want {
			r.Errorf("got %+v", mails)
		}
	})
}

func TestMailThatWaitsWithoutMailSettingsIsShown(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{TLS: "none"})
	withRig(t, func(r *rig) {
		server.Fail(mailtest.Sender, 421)
		r.configure(server.Settings() + mailToPlanning)
		r.write("plan.xlsx", book("one"))
		stop := r.start()
		r.pass(3 * time.Second)
		stop()
		r.options.ConfigFile = ""
		r.start()
		r.wantStatus("1 result still to be mailed", "no mail settings")
	})
}

func TestALetterDamagedBeforeItIsPostedIsReported(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{TLS: "none"})
	withRig(t, func(r *rig) {
		r.configure(server.Settings() + mailToPlanning)
		r.once("move", ".result.xlsx", func() {
			letters, _ := filepath.Glob(r.path(".stockdrop/jobs/*/mail/letter.json"))
			r.check(os.Truncate(letters[0], 10))
		})
		r.write("plan.xlsx", book("one"))
		r.start()
		r.pass(time.Minute)
		r.want(answered("one"))
		r.wantStatus("was damaged, and has not been sent")
	})
}

func TestAnOutboxKeyThatCannotBeKeptIsShown(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{TLS: "none"})
	withRig(t, func(r *rig) {
		r.configure(server.Settings() + mailToPlanning)
		r.check(os.Mkdir(r.path("../outbox.key"), 0o777))
		r.start()
		r.wantStatus("mail.key_file")
	})
}

func TestMailSettingsThatNameNobodyAreLoggedAndStopNoAnswer(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{TLS: "none"})
	withRig(t, func(r *rig) {
		var log strings.Builder
		r.options.Log = slog.New(slog.NewTextHandler(&log, nil))
		r.configure(server.Settings())
		r.write("plan.xlsx", book("one"))
		stop := r.start()
		r.pass(time.Minute)
		stop()
		r.want(answered("one"))
		if !strings.Contains(log.String(), "nobody will be mailed") {
			t.Errorf("the log says %q", log.String())
		}
	})
}

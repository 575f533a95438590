package watch

import (
	"os"
	"strings"
	"testing"
	"time"

	"stockdrop/watch/internal/mailtest"
)

// testdata/format1 is a drop folder as a watcher of format 1 left it when it was killed,
// with made-up files and key. It is never regenerated: every later version must pass this test.
func TestAFolderInFormat1IsTakenUp(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{TLS: "none"})
	withRig(t, func(r *rig) {
		r.check(os.CopyFS(r.path(".."), os.DirFS("testdata/format1")))
		r.configure(server.Settings() + mailToPlanning)
		r.options.Templates = map[string][]byte{"a.xlsx": []byte("new")}
		r.start()
		r.pass(2 * time.Minute)
		r.want(files{
			"archive/claimed.xlsx": book("slow"), "results/claimed.result.xlsx": "answer to slow",
			"archive/solved.xlsx": book("solved"), "results/solved.result.xlsx": "answer to solved",
			"archive/unsent.xlsx": book("unsent"), "results/unsent.result.xlsx": "answer to unsent",
			"templates/a.xlsx": "new",
		})
		mails := server.Received()
		if len(mails) != 3 || r.solves.Load() != 1 {
			r.Errorf("%d mails and %d solves, want 3 and 1", len(mails), r.solves.Load())
		}
		for _, m := range mails {
			if string(m.File) != r.read("results/"+m.FileName) || !strings.HasPrefix(m.Body, "Order 5.") {
				r.Errorf("mailed %q with %q", m.Body, m.File)
			}
		}
	})
}

// testdata/format2 is the same for format 2, with receipts, a number whose files are deleted, and two crashes counted.
func TestAFolderInFormat2IsTakenUp(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{TLS: "none"})
	withRig(t, func(r *rig) {
		r.check(os.CopyFS(r.path(".."), os.DirFS("testdata/format2")))
		r.configure("keep_archive_days = 1\n" + server.Settings() + mailToPlanning)
		r.pass(2 * day)
		r.wantHealth(false, 3, 1, "has not reported")
		r.write("sent.xlsx", book("again"))
		r.options.Templates = map[string][]byte{"a.xlsx": []byte("new")}
		stop := r.start()
		r.pass(2 * time.Minute)
		stop()
		r.serveOnce()
		r.want(files{
			"archive/claimed.xlsx": book("slow"), "results/claimed.result.xlsx": "answer to slow",
			"archive/solved.xlsx": book("solved"), "results/solved.result.xlsx": "answer to solved",
			"failed/crash.xlsx": book("crash"), "results/crash.problems.xlsx": "refused: The solver crashed",
			"archive/sent (3).xlsx": book("again"), "results/sent (3).result.xlsx": "answer to again",
			"results/sent.result.xlsx": "answer to sent", "results/unsent.result.xlsx": "answer to unsent",
			"templates/a.xlsx": "new",
		})
		_, err := ResendMail(r.Context(), r.options.ConfigFile, r.path("results/sent.result.xlsx"), nil)
		r.check(err)
		mails := server.Received()
		if len(mails) != 6 || r.solves.Load() != 3 {
			r.Errorf("%d mails and %d solves, want 6 and 3", len(mails), r.solves.Load())
		}
		for _, m := range mails {
			if string(m.File) != r.read("results/"+m.FileName) || !strings.HasPrefix(m.Body, "Order 5.") && m.FileName != "crash.problems.xlsx" {
				r.Errorf("mailed %q with %q", m.Body, m.File)
			}
		}
	})
}

// testdata/format3 has sets of files: one answered, one whose mail is unsent, one half delivered, one claimed and one half claimed.
func TestAFolderInFormat3IsTakenUp(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{TLS: "none"})
	withRig(t, func(r *rig) {
		r.check(os.CopyFS(r.path(".."), os.DirFS("testdata/format3")))
		r.expectSets()
		r.configure("keep_archive_days = 1\n" + server.Settings() + mailToPlanning)
		r.pass(2 * day)
		stop := r.start()
		r.pass(2 * time.Minute)
		stop()
		r.serveOnce()
		want := files{"standing.xlsx": book(inThree)}
		for n, first := range map[string]string{"1": "sent", "2": "unsent", "3": "slow", "4": "solved", "5": "half"} {
			want["results/stock"+n+".result.xlsx"] = "answer to " + first + " + b + c with " + inThree
			if n > "2" {
				want.and(files{"archive/stock" + n + ".xlsx": book(first), "archive/sales" + n + ".xlsx": book("b"), "archive/po" + n + ".xlsx": book("c")})
			}
		}
		r.want(want)
		if mails := server.Received(); len(mails) != 4 || r.solves.Load() != 2 {
			r.Errorf("%d mails and %d solves, want 4 and 2", len(mails), r.solves.Load())
		}
	})
}

func TestAJobInANewerFormatIsLeftForTheNewerVersion(t *testing.T) {
	withRig(t, func(r *rig) {
		newer := files{".stockdrop/jobs/a/job.json": `{"format": 4, "name": []}`, ".stockdrop/jobs/a/original": book("two")}
		for name, content := range newer {
			r.write(name, content)
		}
		r.write("plan.xlsx", book("one"))
		r.start()
		r.pass(10 * time.Second)
		r.want(answered("one").and(newer))
		r.wantStatus("written by a newer stockdrop")
	})
}

package watch

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"stockdrop/watch/internal/mailtest"
	"stockdrop/watch/internal/share"
)

const mailToPlanning = "to = ['planning@example.org']\n"

// TestAFaultAtEveryStep makes each change to the disk go wrong in turn, from the first
// look at the folder to the last mail, and in three ways.
func TestAFaultAtEveryStep(t *testing.T) {
	for _, way := range []string{"fails", "succeeds but reports failure", "kills the watcher"} {
		t.Run(way, func(t *testing.T) {
			t.Parallel()
			server := mailtest.Start(t, mailtest.Options{TLS: "none"})
			step := int32(1)
			for faultAtStep(t, server, way, step) && !t.Failed() {
				step++
			}
			if step < 50 || t.Failed() {
				t.Errorf("ended at step %d", step)
			}
		})
	}
}

// faultAtStep reports whether there were that many steps.
func faultAtStep(t *testing.T, server *mailtest.Server, way string, step int32) (reached bool) {
	withRig(t, func(r *rig) {
		before, kills := len(server.Received()), way == "kills the watcher"
		earlier := files{"archive/plan.xlsx": "an earlier drop", "results/plan.result.xlsx": "an earlier answer"}
		for name, content := range earlier {
			r.write(name, content)
		}
		r.configure(server.Settings() + mailToPlanning)
		r.write("plan.xlsx", book("send"))
		ctx, die := context.WithCancel(r.Context())
		defer die()
		var steps atomic.Int32
		r.inject(func(_, _ string, do func() error) error {
			switch n := steps.Add(1); {
			case kills && n >= step:
				die()
			case n != step:
				return do()
			case way != "fails":
				_ = do()
			}
			return syscall.EIO
		})
		stop := r.startUntil(ctx)
		r.pass(14 * time.Second)
		reached = steps.Load() >= step
		r.heal()
		if kills {
			stop()
			r.start()
			r.pass(5 * time.Second)
		}
		r.check(os.RemoveAll(r.path(".stockdrop/tmp")))
		r.want(earlier.and(files{"archive/plan (2).xlsx": book("send"), "results/plan (2).result.xlsx": "answer to send"}).and(sent("plan (2)")))

		mails := server.Received()[before:]
		if len(mails) != 1 && (!kills || len(mails) != 2) {
			r.Fatalf("%d mails", len(mails))
		}
		for _, m := range mails {
			if m.ID() != mails[0].ID() || m.FileName != "plan (2).result.xlsx" || !bytes.Equal(m.File, []byte("answer to send")) {
				r.Errorf("mailed %s with %s: %q", m.ID(), m.FileName, m.File)
			}
		}
	})
	return reached
}

func TestALastingFaultIsShownAndRetriedWithBackOff(t *testing.T) {
	for _, c := range []struct {
		name   string
		ops    string
		under  string
		err    error
		status string
	}{
		{"a full disk", "mkdir create write", "", syscall.ENOSPC, "IT contact\r\n  plan.xlsx: it cannot be taken yet (the disk is full)"},
		{"a locked drop", "move", share.Jobs, syscall.EBUSY, "If you have it open, close it"},
		{"no room for the answer", "replace", "/answer", syscall.ENOSPC, "plan.xlsx is safe, but cannot be answered yet (the disk is full)"},
		{"a read-only results folder", "move", share.Results, syscall.EACCES, "not permitted"},
	} {
		t.Run(c.name, func(t *testing.T) {
			withRig(t, func(r *rig) {
				r.start()
				var tries atomic.Int32
				r.inject(func(op, name string, do func() error) error {
					if !strings.Contains(c.ops, op) || !strings.Contains(name, c.under) {
						return do()
					}
					tries.Add(1)
					return c.err
				})
				r.write("plan.xlsx", book("one"))
				r.pass(10 * time.Minute)
				r.wantStatus(c.status)
				if tries.Load() > 2*40+30 { // the heartbeats of status.txt and health.json, and a retry every 30 seconds
					r.Errorf("%d tries in 10 minutes", tries.Load())
				}
				r.heal()
				r.pass(35 * time.Second)
				r.want(answered("one"))
			})
		})
	}
}

func TestAShareThatDisappearsIsTakenUpAgain(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("an open folder cannot be renamed")
	}
	withRig(t, func(r *rig) {
		r.write("plan.xlsx", book("slow"))
		r.start()
		r.pass(10 * time.Second)
		r.check(os.Rename(r.dir, r.dir+" away"))
		r.pass(5 * time.Minute)
		r.check(os.Rename(r.dir+" away", r.dir)) // fails if the watcher has made a folder in its place
		r.pass(2 * time.Minute)
		r.want(answered("slow"))
	})
}

func TestDeletingTheLockFileDoesNotDoubleAnAnswer(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("an open file cannot be deleted")
	}
	withRig(t, func(r *rig) {
		r.write("plan.xlsx", book("slow"))
		r.start()
		r.start()
		r.pass(10 * time.Second)
		r.check(os.Remove(r.path(".stockdrop/lock")))
		r.pass(3 * time.Minute)
		r.want(answered("slow"))
	})
}

func TestLinksInPlaceOfOurOwnFilesAreMovedAside(t *testing.T) {
	for _, name := range []string{"results", "archive", "status.txt", ".stockdrop", ".stockdrop/jobs", ".stockdrop/tmp", ".stockdrop/lock", ".stockdrop/templates.json"} {
		for _, target := range []string{"../outside", "../outside/file", "../outside/missing"} {
			withRig(t, func(r *rig) {
				r.options.Templates = map[string][]byte{"a.xlsx": []byte("a")}
				r.write("../outside/file", "private")
				r.link(r.path(target), name)
				r.write("plan.xlsx", book("one"))
				r.start()
				r.pass(3 * time.Second)
				r.want(answered("one").and(files{"templates/a.xlsx": "a"}))
				if outside, _ := os.ReadDir(r.path("../outside")); len(outside) != 1 || r.read("../outside/file") != "private" {
					r.Errorf("%s led the watcher to %s", name, target)
				}
			})
		}
	}
}

func TestJobRecordsAreNotTrusted(t *testing.T) {
	record := func(name string, number int) string {
		return fmt.Sprintf(`{"format": 1, "name": %q, "number": %d, "verdict": {"items": 1, "solved": 1}}`, name, number)
	}
	for _, damaged := range []string{"", "{", "[]", record("../../escape.xlsx", 1), record("", 1), record("plan.xlsx", -1)} {
		withRig(t, func(r *rig) {
			r.write(".stockdrop/jobs/a/job.json", damaged)
			r.write(".stockdrop/jobs/a/original", book("one"))
			r.start()
			r.pass(5 * time.Second)
			r.want(files{"archive/recovered.xlsx": book("one"), "results/recovered.result.xlsx": "answer to one"})
		})
	}
	withRig(t, func(r *rig) {
		r.write(".stockdrop/jobs/a/answer", "still owed")
		r.start()
		r.want(files{"results/recovered.problems.xlsx": "still owed"})
	})
	withRig(t, func(r *rig) {
		r.write("../private.xlsx", book("private"))
		r.write(".stockdrop/jobs/a/job.json", `{"format": 1, "name": "plan.xlsx", "number": 1}`)
		r.link(r.path("../private.xlsx"), ".stockdrop/jobs/a/original")
		r.start()
		r.pass(5 * time.Second)
		r.want(files{})
	})
}

package watch

import (
	"os"
	"path"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"stockdrop/watch/internal/share"
)

// claimed returns the path of the one original that has been claimed.
func (r *rig) claimed() string {
	paths, err := filepath.Glob(r.path(".stockdrop/jobs/*/original"))
	r.check(err)
	return paths[0]
}

// rewriteClaimed writes to that original, as a program that still holds it would,
// and leaves its time of change as it was.
func (r *rig) rewriteClaimed(content string) {
	before, err := os.Stat(r.claimed())
	r.check(err)
	r.check(os.WriteFile(r.claimed(), []byte(content), 0o666))
	r.check(os.Chtimes(r.claimed(), before.ModTime(), before.ModTime()))
}

// once runs meddle just before the first such change to the disk.
func (r *rig) once(op, ending string, meddle func()) {
	r.inject(func(o, name string, do func() error) error {
		if o == op && strings.HasSuffix(name, ending) {
			r.heal()
			meddle()
		}
		return do()
	})
}

func TestAFileRewrittenAfterItsClaimIsAnsweredAsItEnds(t *testing.T) {
	for name, first := range map[string]string{
		"at another size":  book("a first version"),
		"at the same size": book("one"),
		"as it is refused": book("two")[:50],
	} {
		t.Run(name, func(t *testing.T) {
			withRig(t, func(r *rig) {
				r.once("replace", "/answer", func() { r.rewriteClaimed(book("two")) })
				r.write("plan.xlsx", first)
				r.start()
				r.pass(3 * time.Minute)
				r.want(answered("two"))
			})
		})
	}
}

func TestDropsThatEndTogetherKeepTheNumbersOfTheirAnswers(t *testing.T) {
	withRig(t, func(r *rig) {
		r.inject(func(op, name string, do func() error) error {
			if op == "move" && strings.HasPrefix(name, share.Results) {
				time.Sleep(5 * time.Second)
			}
			return do()
		})
		r.write("plan.xlsx", book("one"))
		r.start()
		r.pass(600 * time.Millisecond)
		r.write("plan.xlsm", book("two"))
		r.pass(time.Minute)
		r.want(answered("one").and(files{"archive/plan (2).xlsm": book("two"), "results/plan (2).result.xlsx": "answer to two"}))
	})
}

func TestSomeoneElsesStatusFileIsKept(t *testing.T) {
	withRig(t, func(r *rig) {
		r.write("status.txt", "notes from before")
		r.start()
		r.write("status.txt", "a planner's notes")
		r.pass(time.Minute)
		r.want(files{"status.txt (moved aside)": "notes from before", "status.txt (moved aside) (2)": "a planner's notes"})
		r.wantStatus("Running")
	})
}

func TestATemplateSavedAsItIsPutBackIsKept(t *testing.T) {
	withRig(t, func(r *rig) {
		r.options.Templates = map[string][]byte{"a.xlsx": []byte("a")}
		r.start()
		r.check(os.Remove(r.path("templates/a.xlsx"))) // the first half of a save by Excel
		r.inject(func(_, name string, do func() error) error {
			if name == "templates/a.xlsx" {
				r.heal()
				r.write(name, "a planner's work")
			}
			return do()
		})
		r.pass(2 * time.Minute)
		r.want(files{"templates/a.xlsx": "a", "templates/a (edited).xlsx": "a planner's work"})
	})
}

func TestADropThatVanishesFromItsJobIsReported(t *testing.T) {
	withRig(t, func(r *rig) {
		r.write("plan.xlsx", book("crash"))
		r.start()
		r.pass(time.Second) // it now waits for its second try
		r.check(os.Remove(r.claimed()))
		r.pass(time.Minute)
		r.want(files{"results/plan.problems.xlsx": "refused: The file was removed"})
	})
}

func TestAJobThatIsHalfRemovedIsAnsweredAndListedOnce(t *testing.T) {
	withRig(t, func(r *rig) {
		r.inject(func(op, name string, do func() error) error {
			if op != "remove" || path.Dir(name) != share.Jobs {
				return do()
			}
			r.heal()
			r.check(os.Remove(r.path(name + "/job.json")))
			return syscall.EBUSY // as when a virus scanner holds the folder
		})
		r.write("plan.xlsx", book("one"))
		r.start()
		r.pass(time.Minute)
		r.want(answered("one"))
		r.wantStatus("plan.xlsx: 1 item solved")
	})
}

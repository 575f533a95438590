package watch

import (
	"context"
	"errors"
	"os"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"stockdrop/watch/internal/share"
)

const inThree = "stock*.xlsx;Sales*;po?.xlsx"

// expectSets gives the folder a standing workbook whose text is its patterns.
func (r *rig) expectSets() {
	r.write("standing.xlsx", book(inThree))
	r.options.Patterns = func(_ context.Context, standing []byte) ([]string, error) {
		if textOf(standing) == "junk" {
			return nil, errors.New("it has no sheets")
		}
		return strings.Split(textOf(standing), ";"), nil
	}
}

// writeAt drops a workbook with a time of its own, as the folder does not follow the test's clock.
func (r *rig) writeAt(name, text string, hour int) {
	r.write(name, book(text))
	at := time.Date(2027, time.January, 1, hour, 0, 0, 0, time.UTC)
	r.check(os.Chtimes(r.path(name), at, at))
}

func (r *rig) dropSet() {
	r.write("stock.xlsx", book("a"))
	r.write("sales.xlsx", book("b"))
	r.write("po1.xlsx", book("c"))
}

func setAnswered() files {
	return files{
		"standing.xlsx": book(inThree), "results/stock.result.xlsx": "answer to a + b + c with " + inThree,
		"archive/stock.xlsx": book("a"), "archive/sales.xlsx": book("b"), "archive/po1.xlsx": book("c"),
	}
}

func TestFilesWaitForTheRestOfTheirSet(t *testing.T) {
	withRig(t, func(r *rig) {
		r.expectSets()
		r.write("sales.xlsx", book("b"))
		r.start()
		r.pass(10 * time.Minute)
		r.wantStatus("sales.xlsx: its set still lacks stock*.xlsx and po?.xlsx")
		if h := ReadHealth(r.dir); len(h.Incomplete) != 1 || len(h.Trouble) != 0 {
			r.Errorf("after 10 minutes: %+v", h)
		}
		r.write("stock.xlsx", book("a"))
		for _, whole := range []string{"plan.xlsx", "sales.zip", "stock2.result.xlsx"} {
			r.write(whole, book("one"))
		}
		r.pass(25 * time.Minute)
		r.wantHealth(true, 2, 0, "sales.xlsx: its set still lacks po?.xlsx")
		r.write("po1.xlsx", book("c")[:40])
		r.pass(time.Minute)
		r.write("po1.xlsx", book("c"))
		r.pass(5 * time.Second)
		alone := "answer to one with " + inThree
		r.want(setAnswered().and(files{
			"archive/plan.xlsx": book("one"), "archive/sales.zip": book("one"), "archive/stock2.result.xlsx": book("one"),
			"results/plan.result.xlsx": alone, "results/sales.result.xlsx": alone, "results/stock2.result.xlsx": alone,
		}))
		r.wantStatus("stock.xlsx + sales.xlsx + po1.xlsx: 1 item solved")
	})
}

func TestAFileIsNotPlannedWithTheNextDays(t *testing.T) {
	const refused = "refused: Nothing was planned, because this file belongs with Sales* and po?.xlsx"
	withRig(t, func(r *rig) {
		r.expectSets()
		r.write("stock.xlsx", book("a"))
		r.start()
		r.pass(6*time.Hour + time.Minute)
		r.want(files{"standing.xlsx": book(inThree), "failed/stock.xlsx": book("a"), "results/stock.problems.xlsx": refused})
	})
	withRig(t, func(r *rig) {
		r.expectSets()
		r.writeAt("stock-0.xlsx", "too old", 0)
		r.writeAt("stock.xlsx", "a", 24)
		r.writeAt("sales.xlsx", "b", 25)
		r.writeAt("po1.xlsx", "c", 26)
		r.writeAt("stock-2.xlsx", "too new", 48)
		r.serveOnce()
		r.want(setAnswered().and(files{"failed/stock-0.xlsx": book("too old"), "results/stock-0.problems.xlsx": refused, "stock-2.xlsx": book("too new")}))
	})
}

func TestSetsThatHavePiledUpAreTakenInTurn(t *testing.T) {
	withRig(t, func(r *rig) {
		r.expectSets()
		for i, name := range []string{"stock.xlsx", "sales.xlsx", "po1.xlsx", "stock2.xlsx", "po2.xlsx", "sales2.xlsx"} {
			r.writeAt(name, "abcdef"[i:i+1], i)
		}
		r.serveOnce()
		r.want(setAnswered().and(files{
			"results/stock2.result.xlsx": "answer to d + f + e with " + inThree,
			"archive/stock2.xlsx":        book("d"), "archive/po2.xlsx": book("e"), "archive/sales2.xlsx": book("f"),
		}))
	})
}

func TestASetSurvivesAFaultAtEveryStep(t *testing.T) {
	for _, way := range []string{"fails", "succeeds but reports failure", "kills the watcher"} {
		t.Run(way, func(t *testing.T) {
			t.Parallel()
			step := int32(0)
			for reached := true; reached && !t.Failed(); {
				step++
				withRig(t, func(r *rig) { reached = r.setWithFault(way, step) })
			}
			if step < 15 || t.Failed() {
				t.Errorf("ended at step %d", step)
			}
		})
	}
}

// setWithFault spoils one change to a job or its files, and reports whether there were that many.
func (r *rig) setWithFault(way string, step int32) bool {
	r.expectSets()
	r.dropSet()
	ctx, die := context.WithCancel(r.Context())
	defer die()
	var steps atomic.Int32
	r.inject(func(op, name string, do func() error) error {
		if op != "move" && !strings.HasPrefix(name, share.Jobs) && ctx.Err() == nil {
			return do()
		}
		n := steps.Add(1)
		switch {
		case way == "kills the watcher" && n >= step:
			die()
		case n != step:
			return do()
		case way != "fails":
			_ = do()
		}
		return syscall.EIO
	})
	stop := r.startUntil(ctx)
	r.pass(4 * time.Second)
	r.heal()
	stop()
	r.serveOnce()
	r.check(os.RemoveAll(r.path(".stockdrop/tmp")))
	r.want(setAnswered())
	return steps.Load() >= step
}

func TestASetThatLosesAFileIsNotPlanned(t *testing.T) {
	withRig(t, func(r *rig) {
		r.write(".stockdrop/jobs/a/job.json", `{"format": 3, "name": "stock.xlsx", "others": [{"name": "sales.xlsx"}, {"name": "po1.xlsx"}]}`)
		r.write(".stockdrop/jobs/a/original", book("a"))
		r.write(".stockdrop/jobs/a/other-2", book("c"))
		r.serveOnce()
		r.want(files{"failed/stock.xlsx": book("a"), "failed/po1.xlsx": book("c"), "results/stock.problems.xlsx": "refused: The file was removed"})
	})
	withRig(t, func(r *rig) {
		r.write(".stockdrop/jobs/a/job.json", `{"format": 3, "name": "stock.xlsx", "others": [{"name": "../sales.xlsx"}]}`)
		r.write(".stockdrop/jobs/a/other-1", book("b"))
		r.serveOnce()
		r.want(files{"archive/recovered.xlsx": book("b"), "results/recovered.result.xlsx": "answer to b"})
	})
}

func TestAllFilesOfASetGoAfterTheirTime(t *testing.T) {
	withRig(t, func(r *rig) {
		r.expectSets()
		r.configure("keep_archive_days = 1\nkeep_results_days = 1")
		r.dropSet()
		r.serveOnce()
		r.pass(2 * day)
		r.serveOnce()
		r.want(files{"standing.xlsx": book(inThree)})
	})
}

func TestAStandingWorkbookThatFailsEveryDropIsTrouble(t *testing.T) {
	for standing, says := range map[string]string{book("junk"): "it has no sheets", book(inThree)[:50]: "incomplete or damaged"} {
		withRig(t, func(r *rig) {
			r.expectSets()
			r.write("standing.xlsx", standing)
			r.start()
			r.pass(3 * time.Minute)
			r.wantHealth(true, 0, 0, says)
			r.write("standing.xlsx", book(inThree))
			r.pass(5 * time.Second)
			r.wantHealth(true, 0, 0, "")
		})
	}
}

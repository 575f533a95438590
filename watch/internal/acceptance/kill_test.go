package acceptance

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"

	"stockdrop/watch/internal/mailtest"
)

// TestKilledAtManyPoints kills a watcher at the first change that a drop brings about,
// another at a later one, and so on to the last mail. Each is then started again.
func TestKilledAtManyPoints(t *testing.T) {
	t.Parallel()
	const lanes, points = 4, 32
	for lane := range lanes {
		t.Run(fmt.Sprint("lane ", lane), func(t *testing.T) {
			t.Parallel()
			server := mailtest.Start(t, mailtest.Options{TLS: "none"})
			dir, settings := t.TempDir(), filepath.Join(t.TempDir(), "stockdrop.toml")
			write(t, server.Settings()+"to = ['planning@example.org']\n", settings)
			drops := 0
			p := watch(t, dir, "--config", settings)
			for point := lane + 1; point <= points; point += lanes {
				stem := fmt.Sprint("plan ", point)
				await(t, "a start", func() bool { return count(dir, "templates") > 0 })
				killAtChange(t, p, dir, point, func() { write(t, sample, dir, stem+".xlsx") })
				drops++
				p = watch(t, dir, "--config", settings)
				wantAnswer(t, dir, stem)
				await(t, "all work to end", func() bool { return count(dir, ".stockdrop", "jobs")+count(dir, ".stockdrop", "outbox") == 0 })
			}
			p.kill()
			if results, kept := count(dir, "results"), count(dir, "archive")+count(dir, "failed"); results != drops || kept != drops {
				t.Errorf("%d drops left %d results and %d originals", drops, results, kept)
			}
			ids, files := map[string]bool{}, map[string]bool{}
			for _, m := range server.Received() {
				ids[m.ID()], files[m.FileName] = true, true
				if string(m.File) != read(dir, "results", m.FileName) {
					t.Errorf("the mailed %s is not the one in results", m.FileName)
				}
			}
			if len(ids) != drops || len(files) != drops {
				t.Errorf("%d drops gave %d Message-IDs for %d results", drops, len(ids), len(files))
			}
		})
	}
}

// killAtChange makes a drop and kills the watcher at its nth change to the disk, or once
// it has no more to make. A loaded machine shifts the point, which does no harm.
func killAtChange(t *testing.T, p *process, dir string, n int, drop func()) {
	events := must(fsnotify.NewBufferedWatcher(100))
	defer events.Close()
	for _, sub := range []string{"results", "archive", ".stockdrop/jobs", ".stockdrop/outbox", ".stockdrop/tmp"} {
		check(t, os.MkdirAll(filepath.Join(dir, sub), 0o777))
		_ = events.Add(filepath.Join(dir, sub)) // the watcher may just be sweeping tmp away
	}
	drop()
	defer p.kill()
	for quiet, claimed := patience, false; n > 0; {
		select {
		case event := <-events.Events:
			if claimed = claimed || filepath.Base(filepath.Dir(event.Name)) == "jobs"; claimed && !event.Has(fsnotify.Write) {
				n, quiet = n-1, 500*time.Millisecond
			}
		case <-time.After(quiet):
			return
		}
	}
}

package watch

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"stockdrop/watch/internal/child"
	"stockdrop/watch/internal/share"
)

// rig runs watchers on a real folder, with a fake clock, no file events and a job that
// does what the workbook says.
type rig struct {
	*testing.T
	dir     string
	options Options
	fault   atomic.Pointer[share.Interceptor]
	solves  atomic.Int32
}

// files maps a path in the drop folder to its content.
type files map[string]string

func withRig(t *testing.T, test func(r *rig)) {
	synctest.Test(t, func(t *testing.T) {
		r := &rig{T: t, dir: filepath.Join(t.TempDir(), "drop"), options: Options{
			Command: []string{"unused"}, MaxSize: 1 << 20, Log: slog.New(slog.DiscardHandler),
			Refuse: func(out io.Writer, _, problem, _ string) error {
				_, err := io.WriteString(out, "refused: "+problem)
				return err
			},
		}}
		r.check(os.Mkdir(r.dir, 0o777))
		test(r)
	})
}

func (r *rig) check(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// configure writes the settings, beside the drop folder.
func (r *rig) configure(settings string) {
	r.write("../stockdrop.toml", settings)
	r.options.ConfigFile = r.path("../stockdrop.toml")
}

// start runs a watcher until stop is called or the test ends.
func (r *rig) start() (stop func()) { return r.startUntil(r.Context()) }

func (r *rig) watcher() *Watcher {
	w, err := New(r.dir, r.options)
	r.check(err)
	w.solve = r.solve
	w.listen = func(context.Context, string, *slog.Logger) <-chan struct{} { return nil }
	w.intercept = func(op, name string, do func() error) error {
		if op == "sync" {
			do = func() error { return nil } // only a power cut could tell
		}
		if fault := r.fault.Load(); fault != nil {
			return (*fault)(op, name, do)
		}
		return do()
	}
	return w
}

func (r *rig) startUntil(ctx context.Context) (stop func()) {
	w := r.watcher()
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	running.Go(func() { w.Run(ctx) })
	stop = func() { cancel(); running.Wait() }
	r.Cleanup(stop)
	synctest.Wait()
	return stop
}

func (r *rig) inject(fault share.Interceptor) { r.fault.Store(&fault) }
func (r *rig) heal()                          { r.fault.Store(nil) }

// refuse makes one kind of change fail, for names that start so.
func (r *rig) refuse(op, under string, err error) {
	r.inject(func(o, name string, do func() error) error {
		if o == op && strings.HasPrefix(name, under) {
			return err
		}
		return do()
	})
}

// serveOnce runs a watcher just long enough to answer what is there.
func (r *rig) serveOnce() {
	stop := r.start()
	r.pass(5 * time.Second)
	stop()
}

// pass lets time go by on the fake clock.
func (r *rig) pass(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

// book returns a zip archive that stands for a workbook. The first word of its text tells the job what to do.
func book(text string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	part, _ := archive.CreateHeader(&zip.FileHeader{Name: "text"})
	_, _ = io.WriteString(part, text)
	archive.Close()
	return out.String()
}

// textOf returns the text of a book, the length of an export, or "bad file".
func textOf(content []byte) string {
	if archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content))); err == nil {
		text, _ := fs.ReadFile(archive, "text")
		return string(text)
	}
	if bytes.HasPrefix(content, []byte("Item")) {
		return fmt.Sprint(len(content), " bytes")
	}
	return "bad file"
}

func (r *rig) solve(ctx context.Context, request child.Request, input io.Reader, out io.Writer, progress func(child.Progress)) (child.Outcome, error) {
	r.solves.Add(1)
	content, _ := io.ReadAll(input)
	first, others := request.Split(content)
	text := textOf(first)
	for _, other := range others {
		text += " + " + textOf(other)
	}
	outcome := child.Outcome{Items: 1, Solved: 1, Digest: "Order 5."}
	switch word, _, _ := strings.Cut(text, " "); word {
	case "bad":
		outcome.Solved = 0
	case "ask":
		outcome.Questions = 2
	case "send":
		outcome.OrderFiles = []child.File{{Name: "day.Acme.purchase-order.xlsx", Content: []byte("to Acme")}, {Name: "day.purchase-orders.csv", Content: []byte("all")}}
	case "crash":
		return outcome, child.ErrCrashed
	case "hang":
		return outcome, child.ErrTime
	case "hog":
		return outcome, child.ErrMemory
	case "slow":
		progress(child.Progress{Done: 3, Total: 10, Memory: int64(strings.Count(text, "GB")) << 30})
		select {
		case <-ctx.Done():
			return outcome, ctx.Err()
		case <-time.After(time.Minute):
		}
	}
	_, err := fmt.Fprintf(out, "answer to %.20s", text)
	if request.Standing != nil {
		fmt.Fprintf(out, " with %s", textOf(request.Standing))
	}
	return outcome, err
}

func (r *rig) path(name string) string { return filepath.Join(r.dir, name) }

func (r *rig) write(name, content string) {
	r.Helper()
	r.check(os.MkdirAll(filepath.Dir(r.path(name)), 0o777))
	r.check(os.WriteFile(r.path(name), []byte(content), 0o666))
}

func (r *rig) read(name string) string {
	content, _ := os.ReadFile(r.path(name))
	return string(content)
}

// link makes a symbolic link, or skips the test where that is not allowed.
func (r *rig) link(target, name string) {
	r.check(os.MkdirAll(filepath.Dir(r.path(name)), 0o777))
	if err := os.Symlink(target, r.path(name)); err != nil {
		r.Skip(err)
	}
	if _, err := os.Readlink(r.path(name)); err != nil { // Wine only pretends to make one
		r.Skip(err)
	}
}

func isBookkeeping(name string) bool {
	return slices.Contains([]string{share.Status, share.State + "/lock", share.State + "/health.json", templatesRecord}, name) ||
		strings.HasPrefix(name, share.Receipts) || strings.HasPrefix(name, share.Numbers)
}

// want checks every regular file in the folder, but for the watcher's bookkeeping. A wanted
// answer need only be the start of the real one.
func (r *rig) want(want files) {
	r.Helper()
	got := files{}
	r.check(fs.WalkDir(os.DirFS(r.dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() && !isBookkeeping(name) {
			got[name] = r.read(name)
		}
		return err
	}))
	if !maps.EqualFunc(got, want, func(got, want string) bool {
		return got == want || strings.HasPrefix(want, "refused") && strings.HasPrefix(got, want)
	}) {
		r.Fatalf("the folder holds\n%.120q\nwant\n%.120q\n%s", got, want, r.read(share.Status))
	}
}

// answered is what the folder holds after one drop named plan.xlsx.
func answered(text string) files {
	return files{"archive/plan.xlsx": book(text), "results/plan.result.xlsx": "answer to " + text}
}

func (f files) and(more files) files {
	maps.Copy(f, more)
	return f
}

func (r *rig) wantStatus(texts ...string) {
	r.Helper()
	for _, text := range texts {
		if status := r.read(share.Status); !strings.Contains(status, text) {
			r.Fatalf("status.txt lacks %q:\n%s", text, status)
		}
	}
}

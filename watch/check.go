package watch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"runtime"
	"syscall"

	"stockdrop/watch/internal/intake"
	"stockdrop/watch/internal/machine"
	"stockdrop/watch/internal/plain"
	"stockdrop/watch/internal/share"
)

// Trial is one thing that a watcher needs, and how trying it went.
type Trial struct {
	What    string
	Problem string // "" if it went well
	Fix     string
	Fails   bool // without this, a Problem is a warning
}

// Less free space than this fails, or gets a warning.
const (
	leastSpace = 20 << 20
	ampleSpace = 1 << 30
)

// Check tries, on the folder itself and as the present account, each thing that Run needs.
// It leaves nothing behind, and may run beside a watcher.
func (w *Watcher) Check() []Trial {
	folder, err := share.Open(w.dir, w.intercept)
	if err != nil {
		return []Trial{w.judge(share.Trial{Step: share.Create, Place: ".", Err: err})}
	}
	defer folder.Close()
	var trials []Trial
	for _, tried := range folder.Rehearse() {
		trials = append(trials, w.judge(tried))
	}
	trials = append(trials, w.checkReadable(folder), w.checkWriters(), w.checkSpace(), w.checkMemory())
	if runtime.GOOS != "windows" {
		trials = append(trials, w.checkPrivate())
	}
	if w.sender != nil {
		trial := Trial{What: "keep the outbox key"}
		if err := w.sender.CheckKey(); err != nil {
			trial.Problem, trial.Fails = err.Error(), true
			trial.Fix = "Set mail.key_file to a file that this account can read, or in a folder where it can write."
		}
		trials = append(trials, trial)
	}
	return trials
}

// Ready returns an error if Run could never answer a drop until someone changes something, such as a permission.
// A fault that may pass by itself, as with a share that is not mounted yet or a full disk, is left for Run to wait out.
func (w *Watcher) Ready() error {
	for _, tried := range w.rehearseAlone() {
		if tried.Place != share.Templates && isHopeless(tried.Err) {
			trial := w.judge(tried)
			return fmt.Errorf("cannot %s in %s: %s. %s", trial.What, w.dir, trial.Problem, trial.Fix)
		}
	}
	return nil
}

// rehearseAlone holds the lock meanwhile, or a watcher that starts at the same time would sweep the rehearsal away.
func (w *Watcher) rehearseAlone() []share.Trial {
	folder, err := share.Open(w.dir, w.intercept)
	if err != nil {
		return []share.Trial{{Step: share.Create, Place: ".", Err: err}}
	}
	defer folder.Close()
	if err := folder.MakeDir(share.State); err != nil {
		return []share.Trial{{Step: share.Create, Place: ".", Err: err}}
	}
	lock, err := folder.Lock()
	if err != nil {
		return []share.Trial{{Step: share.Locks, Place: ".", Err: err}}
	}
	defer lock.Release()
	return folder.Rehearse()
}

func isHopeless(err error) bool {
	return errors.Is(err, fs.ErrPermission) || plain.ReadOnly(err) || plain.OtherDisk(err) || lacksLocks(err) ||
		errors.Is(err, share.ErrOverwrites) || errors.Is(err, share.ErrSticky)
}

func lacksLocks(err error) bool {
	return errors.Is(err, syscall.ENOLCK) || errors.Is(err, errors.ErrUnsupported)
}

// judge puts a step of a rehearsal into words.
func (w *Watcher) judge(tried share.Trial) Trial {
	t := Trial{What: map[share.Step]string{
		share.Create: "create files and folders", share.Rename: "rename without overwriting", share.Locks: "lock a file",
		share.Use: "use the folder " + tried.Place, share.Delete: "delete files",
	}[tried.Step]}
	err, place := tried.Err, filepath.Join(w.dir, tried.Place)
	if err == nil {
		return t
	}
	t.Problem, t.Fails = plain.Fault(err), true
	switch {
	case errors.Is(err, fs.ErrPermission):
		t.Problem = "the account " + account() + " is not permitted to"
		t.Fix = "Let it read, write and delete in " + place + " and all below."
		if runtime.GOOS == "windows" {
			t.Fix = "Give it Modify on " + place + " and all below, and Change on the share."
		}
	case errors.Is(err, fs.ErrNotExist):
		t.Fix = "Make the folder, or mount its share. On Windows give a UNC path, as a service sees no mapped drives."
	case errors.Is(err, share.ErrSticky):
		t.Fix = "Clear it with chmod -t, or make " + account() + " the folder's owner."
	case errors.Is(err, share.ErrLocksLeak):
		t.Fails, t.Fix = false, "Run only one watcher on this folder, or mount it without nolock and nobrl."
	case plain.DiskFull(err):
		t.Fix = "Free some space, or raise the quota."
	case plain.ReadOnly(err):
		t.Fix = "Mount or share the folder for writing."
	case plain.OtherDisk(err):
		t.Problem, t.Fix = "it is on another file system", "Keep all of the drop folder on one, since files are moved by renaming."
	case tried.Step == share.Locks:
		t.Fix = "Turn on file locking for this share, or keep the folder on the watcher's own disk."
	default:
		t.Fix = "Check the path and the share, or keep the folder on the watcher's own disk."
	}
	return t
}

func account() string {
	if current, err := user.Current(); err == nil {
		return current.Username
	}
	return fmt.Sprint(os.Geteuid())
}

// checkReadable opens the files that people have put there, which may have other permissions than ours.
func (w *Watcher) checkReadable(folder *share.Folder) Trial {
	t := Trial{What: "read the files that are waiting"}
	tracker := intake.NewTracker(folder, intake.Patience{})
	_ = tracker.Scan() // the rehearsal has reported a folder that cannot be listed
	names := []string{intake.StandingName}
	for _, file := range tracker.Files() {
		names = append(names, file.Name)
	}
	for _, name := range names {
		file, err := folder.Read(name)
		if err == nil {
			file.Close()
		} else if errors.Is(err, fs.ErrPermission) {
			t.Problem, t.Fails = fmt.Sprintf("the account %s may not read %s", account(), plain.Line(name)), true
			t.Fix = "Let it read that file, and have the share give new files permissions that include it."
		}
	}
	return t
}

func (w *Watcher) checkWriters() Trial {
	t := Trial{What: "tell whether an export is still being written"}
	risk := fmt.Sprintf(", so a CSV file whose writer pauses for %s is planned half written", plain.Duration(w.config.QuietAfter))
	err := share.SeesWriters(w.dir)
	switch {
	case errors.Is(err, share.ErrNoLease):
		t.Problem = "this process lacks the capability CAP_LEASE" + risk
		t.Fix = "A service gets it from 'stockdrop service install'; install an older one again. docs/administration.md says how to give it by hand."
	case err != nil:
		t.Problem = "this system or this kind of share does not tell" + risk
		t.Fix = "Have exports written under another ending and then renamed, or raise quiet_after."
	}
	return t
}

func (w *Watcher) checkSpace() Trial {
	free, err := machine.FreeSpace(w.dir)
	if err != nil {
		return Trial{What: "free space", Problem: "it cannot be measured (" + plain.Fault(err) + ")", Fix: "Check it by hand."}
	}
	t := Trial{What: fmt.Sprintf("free space (%d MB)", free>>20), Fails: free < leastSpace}
	if free < ampleSpace {
		t.Problem = "large workbooks may not fit, as each is kept with its answer and a copy for the mail"
		t.Fix = "Free at least 1024 MB. keep_results_days and keep_archive_days remove old files."
	}
	return t
}

func (w *Watcher) checkMemory() Trial {
	t := Trial{What: fmt.Sprintf("memory (%d MB for all solvers)", w.memory>>20)}
	if has := machine.Memory(); has > 0 && has < w.memory {
		t.Problem = fmt.Sprintf("this machine has only %d MB, so the system may kill a solver first", has>>20)
		t.Fix = fmt.Sprintf("Set memory_limit_mb, and total_memory_mb if you give it, to %d or less.", has>>20/4*3)
	}
	return t
}

func (w *Watcher) checkPrivate() Trial {
	t := Trial{What: "keep other accounts out"}
	if info, err := os.Stat(w.dir); err == nil && info.Mode().Perm()&0o007 != 0 {
		t.Problem, t.Fix = "every account on this machine can get at the folder", "Run: chmod o-rwx "+w.dir
	}
	return t
}

package acceptance

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

// The unit does not restart a service that exits with 2, as Go does after a panic or this signal.
func TestACrashOfTheServiceIsNoMistakeInItsSettings(t *testing.T) {
	t.Parallel()
	p := start(t, exec.Command(binary(), "service", "run", t.TempDir()))
	p.awaitOutput(t, "watching")
	check(t, unix.Prlimit(p.Process.Pid, unix.RLIMIT_CORE, &unix.Rlimit{}, nil))
	check(t, p.Process.Signal(syscall.SIGABRT))
	_ = p.Wait()
	if code := p.ProcessState.ExitCode(); code == 2 || code == 0 {
		t.Errorf("it exited with %d", code)
	}
}

func TestAnExportThatAnotherAccountIsWritingIsWaitedFor(t *testing.T) {
	t.Parallel()
	dir, settings := t.TempDir(), filepath.Join(t.TempDir(), "stockdrop.toml")
	check(t, os.Chmod(filepath.Dir(dir), 0o755))
	check(t, os.Chmod(filepath.Dir(settings), 0o755))
	check(t, os.Chmod(binDir, 0o755))
	check(t, os.Chmod(dir, 0o777))
	asService := func(args ...string) *exec.Cmd {
		cmd := unprivileged(args...)
		cmd.SysProcAttr.AmbientCaps = []uintptr{unix.CAP_LEASE}
		return cmd
	}
	if os.Geteuid() != 0 || asService("--version").Run() != nil {
		t.Skip("only root can run the program as another account with a capability")
	}
	const trial = "tell whether an export is still being written"
	if _, output := finish(unprivileged("check", dir)); !strings.Contains(output, "warning  "+trial) {
		t.Errorf("without the capability:\n%s", output)
	}
	if _, output := finish(asService("check", dir)); !strings.Contains(output, "ok       "+trial) {
		t.Errorf("with it:\n%s", output)
	}

	const header, bolts, nuts = "Item,Holding cost,Shortage cost,Month 1,Month 2\n", "bolt,1,9,10,12\n", "nut,1,9,20,22\n"
	export := must(os.Create(filepath.Join(dir, "forecast.csv")))
	defer export.Close()
	check(t, export.Chmod(0o644))
	must(export.WriteString(header + bolts))
	write(t, "quiet_after = '1s'\npoll = '100ms'", settings)
	start(t, asService("watch", dir, "--config", settings))
	await(t, "the file to be seen", func() bool { return strings.Contains(read(dir, "status.txt"), "a program is still writing it") })
	write(t, header+bolts, dir, "forecast later.csv") // its answer shows that the quiet time has passed
	await(t, "the other answer", func() bool { return count(dir, "results") > 0 })
	must(export.WriteString(nuts))
	check(t, export.Close())
	await(t, "the answer", func() bool { return strings.Contains(read(dir, "status.txt"), "forecast.csv: 2 items solved") })
	if results := count(dir, "results"); results != 2 {
		t.Errorf("there are %d results", results)
	}
}

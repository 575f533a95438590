//go:build unix

package child

import (
	"os"
	"runtime"
	"syscall"
)

// ownGroup keeps Ctrl-C from the child, and lets lowerPriority reach all its threads.
func ownGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

func lowerPriority(pid int) { _ = syscall.Setpriority(syscall.PRIO_PGRP, pid, 10) }

// volunteerForKilling asks Linux to pick this process first if the machine runs out of memory.
func volunteerForKilling() {
	if runtime.GOOS == "linux" {
		_ = os.WriteFile("/proc/self/oom_score_adj", []byte("1000"), 0)
	}
}

package child

import (
	"syscall"

	"golang.org/x/sys/windows"
)

// ownGroup keeps Ctrl-C from the child.
func ownGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
}

func lowerPriority(pid int) {
	process, err := windows.OpenProcess(windows.PROCESS_SET_INFORMATION, false, uint32(pid))
	if err != nil {
		return
	}
	_ = windows.SetPriorityClass(process, windows.BELOW_NORMAL_PRIORITY_CLASS)
	_ = windows.CloseHandle(process)
}

// volunteerForKilling does nothing: Windows fails an allocation and kills no process for it.
func volunteerForKilling() {}

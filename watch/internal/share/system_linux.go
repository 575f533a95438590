package share

import (
	"errors"
	"os"
	"slices"
	"strconv"

	"golang.org/x/sys/unix"
)

func renameExclusive(fromDir int, from string, toDir int, to string) error {
	return unix.Renameat2(fromDir, from, toDir, to, unix.RENAME_NOREPLACE)
}

// createUnseen makes a file with the permissions that d gives, which never has a name there, and names it in target.
func (d dir) createUnseen(target dir, name string) error {
	return d.between(target, func(home, target int) error {
		file, err := unix.Openat(home, ".", unix.O_TMPFILE|unix.O_WRONLY|unix.O_CLOEXEC, 0o666)
		if err != nil {
			return err
		}
		defer unix.Close(file)
		return unix.Linkat(unix.AT_FDCWD, "/proc/self/fd/"+strconv.Itoa(file), target, name, unix.AT_SYMLINK_FOLLOW)
	})
}

// hasWriter asks for a read lease, which Linux denies while any process has the file open to write.
// It tells only the file's owner or a process with CAP_LEASE. A network mount denies leases for other reasons too.
func hasWriter(file *os.File) bool {
	var mount unix.Statfs_t
	if unix.Fstatfs(int(file.Fd()), &mount) != nil || isRemote(&mount) {
		return false
	}
	_, err := unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_RDLCK)
	if err == nil {
		_, _ = unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_UNLCK) // closing the file would do the same
	}
	return errors.Is(err, unix.EAGAIN)
}

func isRemote(mount *unix.Statfs_t) bool {
	return slices.Contains([]uint32{unix.NFS_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC, unix.SMB_SUPER_MAGIC}, uint32(mount.Type))
}

func seesWriters(path string) error {
	var mount unix.Statfs_t
	if unix.Statfs(path, &mount) == nil && isRemote(&mount) {
		return errors.ErrUnsupported
	}
	var sets [2]unix.CapUserData
	if unix.Capget(&unix.CapUserHeader{Version: unix.LINUX_CAPABILITY_VERSION_3}, &sets[0]) != nil || sets[0].Effective&(1<<unix.CAP_LEASE) == 0 {
		return ErrNoLease
	}
	return nil
}

package share

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// dir is one open folder. Its methods take the name of an entry, and follow no link.
//
// It uses full paths and the oldest calls, as every SMB server knows those. os.Root does not do: it renames relative
// to a handle, which MS-FSCC forbids over a network, and it compares file IDs, which some servers make up.
// A path stays good because the folder is held open without FILE_SHARE_DELETE, so that neither it nor any
// folder above can be swapped for a link.
type dir struct {
	path string
	pin  windows.Handle // 0 for the drop folder itself, which only its administrator can replace
}

const shareAll = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE

func openTop(path string) (dir, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return dir{}, err
	}
	d := dir{path: strings.TrimSuffix(longForm(path), `\`)}
	info, err := os.Stat(d.at(""))
	if err == nil && !info.IsDir() {
		err = &fs.PathError{Op: "open", Path: path, Err: windows.ERROR_DIRECTORY}
	}
	return d, err
}

func (d dir) at(name string) string { return d.path + `\` + name }

func (d dir) close() error {
	if d.pin == 0 {
		return nil
	}
	return windows.CloseHandle(d.pin)
}

func (d dir) reopen() (dir, error) { return dir{path: d.path}, nil }

func (d dir) descend(name string) (dir, error) {
	pin, _, err := hold(d.at(name), windows.FILE_LIST_DIRECTORY|windows.FILE_READ_ATTRIBUTES, shareAll&^windows.FILE_SHARE_DELETE, fs.ModeDir)
	return dir{d.at(name), pin}, err
}

// open lets others rename and delete the file meanwhile, or reading a workbook would make Excel's save of it fail.
func (d dir) open(name string, flag int) (*os.File, error) {
	path, access := d.at(name), uint32(windows.GENERIC_READ)
	if flag != os.O_RDONLY {
		access |= windows.GENERIC_WRITE
	}
	handle, reparse, err := hold(path, access, shareAll, 0)
	if err == nil && reparse {
		// Only an ordinary open brings a placeholder's content. The name is held meanwhile, so it stays no link.
		_ = windows.CloseHandle(handle)
		var pin windows.Handle
		if pin, _, err = hold(path, windows.GENERIC_READ, shareAll&^windows.FILE_SHARE_DELETE, 0); err == nil {
			handle, err = openExisting(path, access, shareAll, 0)
			_ = windows.CloseHandle(pin)
		}
	}
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(handle), path), nil
}

// hold opens the entry itself and not what it may point to, and fails unless it is of the wanted kind.
func hold(path string, access, share uint32, want fs.FileMode) (_ windows.Handle, reparse bool, err error) {
	handle, err := openExisting(path, access, share, windows.FILE_FLAG_OPEN_REPARSE_POINT|windows.FILE_FLAG_BACKUP_SEMANTICS)
	if err != nil {
		return 0, false, err
	}
	var info windows.ByHandleFileInformation
	var tagged struct{ attributes, tag uint32 }
	err = windows.GetFileInformationByHandle(handle, &info)
	if reparse = info.FileAttributes&attributeReparse != 0; reparse {
		err = windows.GetFileInformationByHandleEx(handle, windows.FileAttributeTagInfo, (*byte)(unsafe.Pointer(&tagged)), uint32(unsafe.Sizeof(tagged)))
	}
	if err == nil && kindOf(info.FileAttributes, tagged.tag) != want {
		err = ErrWrongKind
	}
	if err != nil {
		_ = windows.CloseHandle(handle)
		return 0, false, fault("open", path, err)
	}
	return handle, reparse, nil
}

func openExisting(path string, access, share, flags uint32) (windows.Handle, error) {
	wide, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return 0, err
	}
	handle, err := windows.CreateFile(wide, access, share, nil, windows.OPEN_EXISTING, flags, 0)
	return handle, fault("open", path, err)
}

// fault adds the path to an error. Go takes a server or a parent folder that is gone for a file that does not exist,
// and the watcher would then carry on as if the file had been deleted.
func fault(op, path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, windows.ERROR_BAD_NETPATH), errors.Is(err, windows.ERROR_PATH_NOT_FOUND):
		err = fmt.Errorf("the drop folder cannot be reached: %s", err.Error())
	}
	return &fs.PathError{Op: op, Path: path, Err: err}
}

func (d dir) create(name string) (*os.File, error) {
	file, err := os.OpenFile(d.at(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666) // with O_EXCL, Go follows no link
	return file, fault("create", d.at(name), err)
}

func (dir) createUnseen(dir, string) error { return errors.ErrUnsupported }

func (d dir) mkdir(name string) error { return fault("mkdir", d.at(name), os.Mkdir(d.at(name), 0o777)) }

func (d dir) lstat(name string) (fs.FileInfo, error) {
	info, err := os.Lstat(d.at(name))
	if err != nil {
		return nil, fault("lstat", d.at(name), err)
	}
	return d.withKind(info)
}

func (d dir) listing() (*os.File, error) {
	file, err := os.Open(d.at(""))
	return file, fault("list", d.path, err)
}

func (d dir) describe(entry fs.DirEntry) (fs.FileInfo, error) {
	info, err := entry.Info()
	if err != nil {
		return nil, err
	}
	return d.withKind(info)
}

// withKind settles what an irregular file is. Go does not pass on the reparse tag, and a search gives it without an open.
func (d dir) withKind(info fs.FileInfo) (fs.FileInfo, error) {
	if info.Mode()&fs.ModeIrregular == 0 {
		return info, nil
	}
	wide, err := windows.UTF16PtrFromString(d.at(info.Name()))
	if err != nil {
		return nil, err
	}
	var found windows.Win32finddata
	search, err := windows.FindFirstFile(wide, &found)
	if err != nil {
		return nil, fault("lstat", d.at(info.Name()), err)
	}
	_ = windows.FindClose(search)
	return kindedInfo{info, kindOf(found.FileAttributes, found.Reserved0)}, nil
}

type kindedInfo struct {
	fs.FileInfo
	kind fs.FileMode
}

func (k kindedInfo) Mode() fs.FileMode { return k.FileInfo.Mode().Perm() | k.kind }
func (k kindedInfo) IsDir() bool       { return k.kind.IsDir() }

// removeAll uses DeleteFile and RemoveDirectory, since a server may not know the POSIX deletion that os.RemoveAll asks for.
func (d dir) removeAll(name string) error {
	info, err := d.lstat(name)
	if err == nil && info.IsDir() {
		err = d.empty(name)
	}
	if err != nil {
		return err
	}
	return fault("remove", d.at(name), patiently(func() error { return os.Remove(d.at(name)) }))
}

func (d dir) empty(name string) error {
	inner, err := d.descend(name)
	if err != nil {
		return err
	}
	defer inner.close()
	names, err := inner.names(0)
	for _, name := range names {
		if err := inner.removeAll(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return err
}

// sync has nothing to do, as each rename is written through.
func (dir) sync() error { return nil }

// rename moves an entry in one step that fails if the new name is taken.
func (d dir) rename(from string, target dir, to string) error {
	return move(d.at(from), target.at(to), 0)
}

// replace moves an entry over whatever has the new name.
func (d dir) replace(from string, target dir, to string) error {
	return patiently(func() error { return move(d.at(from), target.at(to), windows.MOVEFILE_REPLACE_EXISTING) })
}

// moveFileEx is the one call that renames. A test listens in.
var moveFileEx = windows.MoveFileEx

func move(from, to string, flags uint32) error {
	wideFrom, err := windows.UTF16PtrFromString(from)
	if err != nil {
		return err
	}
	wideTo, err := windows.UTF16PtrFromString(to)
	if err != nil {
		return err
	}
	return fault("move", from, moveFileEx(wideFrom, wideTo, flags|windows.MOVEFILE_WRITE_THROUGH))
}

// patiently repeats a change for a moment while the file is held, as virus scanners and indexers hold each new one.
func patiently(change func() error) error {
	for pause := 10 * time.Millisecond; ; pause *= 2 {
		err := change()
		if pause > 100*time.Millisecond || !errors.Is(err, windows.ERROR_SHARING_VIOLATION) && !errors.Is(err, syscall.ERROR_ACCESS_DENIED) {
			return err
		}
		time.Sleep(pause)
	}
}

// hasWriter asks to read on condition that nobody writes.
func hasWriter(file *os.File) bool {
	handle, err := openExisting(file.Name(), windows.GENERIC_READ, shareAll&^windows.FILE_SHARE_WRITE, windows.FILE_FLAG_OPEN_REPARSE_POINT)
	if err == nil {
		_ = windows.CloseHandle(handle)
	}
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION)
}

func seesWriters(string) error { return nil }

// stillAt is always so: an open lock file cannot be deleted or renamed.
func stillAt(_, _ fs.FileInfo) bool { return true }

func guardsOthers(fs.FileInfo) bool { return false }

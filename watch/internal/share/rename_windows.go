package share

import (
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

// renameExclusive renames in one step that fails if the new name is taken.
func renameExclusive(source *os.Root, from string, target *os.Root, to string) error {
	fromPath, err := longPath(source, from)
	if err != nil {
		return err
	}
	toPath, err := longPath(target, to)
	if err != nil {
		return err
	}
	return windows.MoveFileEx(fromPath, toPath, windows.MOVEFILE_WRITE_THROUGH)
}

// longPath spells a path in the form that may exceed 260 characters.
func longPath(dir *os.Root, name string) (*uint16, error) {
	full, err := filepath.Abs(filepath.Join(dir.Name(), name))
	switch {
	case err != nil:
		return nil, err
	case strings.HasPrefix(full, `\\?\`):
	case strings.HasPrefix(full, `\\`):
		full = `\\?\UNC` + full[1:]
	default:
		full = `\\?\` + full
	}
	return windows.UTF16PtrFromString(full)
}

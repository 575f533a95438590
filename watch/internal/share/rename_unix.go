//go:build linux || darwin

package share

import "os"

// renameExclusive renames in one step that fails if the new name is taken.
func renameExclusive(source *os.Root, from string, target *os.Root, to string) error {
	fromDir, err := source.Open(".")
	if err != nil {
		return err
	}
	defer fromDir.Close()
	toDir, err := target.Open(".")
	if err != nil {
		return err
	}
	defer toDir.Close()
	return renameAt(int(fromDir.Fd()), from, int(toDir.Fd()), to)
}

//go:build !linux && !darwin && !windows

package share

import (
	"errors"
	"os"
)

func renameExclusive(*os.Root, string, *os.Root, string) error { return errors.ErrUnsupported }

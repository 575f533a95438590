//go:build !linux && !windows

package share

import (
	"errors"
	"os"
)

func (dir) createUnseen(dir, string) error { return errors.ErrUnsupported }

// hasWriter cannot tell here.
func hasWriter(*os.File) bool { return false }

func seesWriters(string) error { return errors.ErrUnsupported }

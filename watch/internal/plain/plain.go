// Package plain turns names, times and errors into text that is safe and easy to read.
package plain

import (
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"strings"
	"syscall"
	"time"
	"unicode"
)

// Line replaces whatever could break a line or reorder its text, so that a file name
// cannot pose as another line of status.txt or as a mail header.
func Line(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			return '?'
		}
		return r
	}, s)
}

// Count writes "1 item" or "3 items".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Duration writes "2 minutes" or "90 seconds".
func Duration(d time.Duration) string {
	if d%time.Minute == 0 {
		return Count(int(d/time.Minute), "minute")
	}
	return Count(int(d.Round(time.Second)/time.Second), "second")
}

// DiskFull reports whether err says that there is no room left.
func DiskFull(err error) bool {
	const windowsDiskFull = syscall.Errno(112)
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || runtime.GOOS == "windows" && errors.Is(err, windowsDiskFull)
}

// Fault says what went wrong with a file operation, without the server's paths.
func Fault(err error) string {
	var errno syscall.Errno
	switch {
	case DiskFull(err):
		return "the disk is full"
	case errors.Is(err, fs.ErrPermission):
		return "stockdrop is not permitted to read or move a file"
	case errors.As(err, &errno):
		return errno.Error()
	}
	return err.Error()
}

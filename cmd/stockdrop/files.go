package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"stockdrop/workbook"
)

// spareMemory has garbage collected sooner from now on if an input is large, unless GOGC says how soon. Its cells stay in memory
// while it is solved and hold few pointers, so that costs little time, where a heap of twice their size would cost much room.
func spareMemory(files []workbook.File) {
	const large, growth = 8 << 20, 30 // bytes, and percent
	if sizeOf(files) > large && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(growth)
	}
}

// spareTime has garbage collected seldom in the first second of a process that solves one small job.
// Most such jobs end sooner, and would spend a quarter of their time collecting a few megabytes.
func spareTime(files []workbook.File) {
	const small, growth = 256 << 10, 300 // bytes, and percent
	if sizeOf(files) < small && os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(growth)
		time.AfterFunc(time.Second, func() { debug.SetGCPercent(usual) })
	}
}

func sizeOf(files []workbook.File) (size int) {
	for _, f := range files {
		size += len(f.Content)
	}
	return size
}

// readFiles reads the files of a job. It stops once they are enough for workbook.SolveTogether to refuse them.
func readFiles(paths []string) (files []workbook.File, err error) {
	for _, path := range paths {
		content, err := readInput(path)
		if err != nil {
			return nil, fmt.Errorf("cannot read %s: %w", quoted(path), reason(err))
		}
		files = append(files, workbook.File{Name: filepath.Base(path), Content: content})
		if sizeOf(files) > workbook.MaxInputSize {
			break
		}
	}
	return files, nil
}

// jobName is what a result calls its input.
func jobName(files []workbook.File) string {
	const most = 4
	var names []string
	for _, f := range files[:min(len(files), most)] {
		names = append(names, f.Name)
	}
	if len(files) > most {
		names = append(names, fmt.Sprint(len(files)-most, " more"))
	}
	return strings.Join(names, " + ")
}

// readInput reads a workbook. Of one that is too large it reads just enough for workbook.Solve to refuse it.
func readInput(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	data := make([]byte, min(info.Size(), workbook.MaxInputSize+1))
	_, err = io.ReadFull(f, data)
	return data, err
}

// expand replaces each name with * or ? in its last part by the files that it matches, as no shell does on Windows.
// Case is ignored, and the lock files of Excel are left out. A name that exists or matches nothing stays as it is.
func expand(names []string) (files []string) {
	for _, name := range names {
		before := len(files)
		dir, pattern := filepath.Split(name)
		if _, err := os.Lstat(name); err != nil {
			pattern = strings.ReplaceAll(strings.ToLower(pattern), "[", "[[]")
			entries, _ := os.ReadDir(cmp.Or(dir, "."))
			for _, entry := range entries {
				matches, _ := filepath.Match(pattern, strings.ToLower(entry.Name()))
				if matches && strings.ContainsAny(pattern, "*?") && !entry.IsDir() && !strings.HasPrefix(entry.Name(), "~$") {
					files = append(files, dir+entry.Name())
				}
			}
		}
		if len(files) == before {
			files = append(files, name)
		}
	}
	return files
}

// reason returns what went wrong with a file, without the name of the call or of a draft.
func reason(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}

// checkOutput refuses a path that cannot take a workbook, or that is one of the inputs.
func checkOutput(path string, inputs []fs.FileInfo) error {
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return reason(err)
	}
	existing, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return reason(err)
	case !existing.Mode().IsRegular():
		return errors.New("that is not an ordinary file")
	case slices.ContainsFunc(inputs, func(input fs.FileInfo) bool { return os.SameFile(input, existing) }):
		return errors.New("that is one of the workbooks to solve, which are never overwritten")
	}
	return nil
}

// warnOfEnding says so if a workbook was given a name under which Excel may not open it.
func warnOfEnding(log io.Writer, path string) {
	if !strings.EqualFold(filepath.Ext(path), ".xlsx") {
		fmt.Fprintf(log, "stockdrop: warning: %s is an Excel workbook, so its name should end in .xlsx\n", quoted(path))
	}
}

// printable returns a file name as it is, or escaped when it holds a character that could disturb a log.
func printable(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return strconv.Quote(name)
	}
	return name
}

// quoted is printable, always in quotes. Unlike %q, it leaves a Windows path as it was typed.
func quoted(name string) string {
	if escaped := printable(name); escaped != name {
		return escaped
	}
	return `"` + name + `"`
}

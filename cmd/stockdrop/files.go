package main

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"stockdrop/workbook"
)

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

// writeAtomically puts what write produces at path, wholly or not at all: a draft beside it is synced and then renamed.
func writeAtomically(path string, write func(io.Writer) error) (err error) {
	folder := filepath.Dir(path)
	draft := filepath.Join(folder, ".stockdrop-"+rand.Text()+".tmp")
	f, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			f.Close()
			os.Remove(draft)
		}
	}()
	buffered := bufio.NewWriter(f)
	if err := write(buffered); err != nil {
		return err
	}
	if err := errors.Join(buffered.Flush(), f.Sync(), f.Close()); err != nil {
		return err
	}
	if err := os.Rename(draft, path); err != nil {
		return err
	}
	if dir, err := os.Open(folder); err == nil {
		_ = dir.Sync() // not every system can sync a folder, and the file is whole either way
		dir.Close()
	}
	return nil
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

// task is one workbook to solve, and where its result goes.
type task struct{ input, output string }

// planTasks decides where each result goes. It refuses, before anything is written, to replace an input or
// to put two results in one place.
func planTasks(inputs []string, out string) ([]task, error) {
	info, err := os.Stat(out)
	toFolder := err == nil && info.IsDir()
	if out != "" && !toFolder && (len(inputs) > 1 || os.IsPathSeparator(out[len(out)-1])) {
		return nil, fmt.Errorf("%q is not a folder; with several workbooks, or a final slash, -o must name one that exists", out)
	}
	originals := make([]fs.FileInfo, len(inputs))
	for i, input := range inputs {
		if originals[i], err = os.Stat(input); err != nil {
			return nil, fmt.Errorf("cannot read %q: %w", input, reason(err))
		}
		if !originals[i].Mode().IsRegular() {
			return nil, fmt.Errorf("%q is not a file; name the workbooks to solve", input)
		}
	}

	var tasks []task
	taken := map[string]string{}
	for _, input := range inputs {
		output := strings.TrimSuffix(input, filepath.Ext(input)) + ".result.xlsx"
		if toFolder {
			output = filepath.Join(out, filepath.Base(output))
		} else if out != "" {
			output = out
		}
		if err := checkOutput(output, originals); err != nil {
			return nil, fmt.Errorf("the result of %q cannot go to %q: %w", input, output, err)
		}
		place, _ := filepath.Abs(output)
		if other, ok := taken[place]; ok {
			return nil, fmt.Errorf("the results of %q and %q would both be %q; solve them one at a time, with -o", other, input, output)
		}
		taken[place] = input
		tasks = append(tasks, task{input, output})
	}
	return tasks, nil
}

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

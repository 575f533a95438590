package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// task is one job, and where its result goes.
type task struct {
	input  string
	others []string // the files that are planned together with it
	output string
}

func (t task) inputs() []string { return append([]string{t.input}, t.others...) }

// planTasks decides where each result goes. It refuses, before anything is written, to replace an input or
// to put two results in one place. Files that go together have one result, which is named after the first.
func planTasks(inputs []string, out string, together bool) ([]task, error) {
	inputs = expand(inputs)
	info, err := os.Stat(out)
	toFolder := err == nil && info.IsDir()
	if out != "" && !toFolder && (len(inputs) > 1 && !together || os.IsPathSeparator(out[len(out)-1])) {
		return nil, fmt.Errorf("%s is not a folder; with several workbooks, or a final slash, -o must name one that exists", quoted(out))
	}
	originals := make([]fs.FileInfo, len(inputs))
	for i, input := range inputs {
		if originals[i], err = os.Stat(input); err != nil {
			return nil, fmt.Errorf("cannot read %s: %w", quoted(input), reason(err))
		}
		if !originals[i].Mode().IsRegular() {
			return nil, fmt.Errorf("%s is not a file; name the workbooks to solve", quoted(input))
		}
	}

	var others []string
	if together {
		inputs, others = inputs[:1], inputs[1:]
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
			return nil, fmt.Errorf("the result of %s cannot go to %s: %w", quoted(input), quoted(output), err)
		}
		place, _ := filepath.Abs(output)
		place = strings.ToLower(place) // Windows, macOS and most shares ignore case
		if other, ok := taken[place]; ok {
			return nil, fmt.Errorf("the results of %s and %s would both be %s; solve them one at a time, with -o", quoted(other), quoted(input), quoted(output))
		}
		taken[place] = input
		tasks = append(tasks, task{input, others, output})
	}
	return tasks, nil
}

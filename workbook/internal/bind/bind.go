// Package bind makes one workbook of the files of a job, so that all else reads only workbooks, and a result can carry its input.
//
// A workbook that comes alone stays as it is. Otherwise a text export becomes a sheet, and the sheets of a workbook are
// copied as values. Each is marked with the file that it came from. The package knows nothing of stock.
package bind

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/delimited"
	"stockdrop/workbook/internal/opc"
)

// The limits on a job.
const (
	maxFiles = 200
	maxCells = 20_000_000
	maxKept  = 1_000_000 // values that a result always carries: about 4 MB of it
)

const fewer = "Leave out the files, the columns and the old periods that the plan does not need."

var (
	errTooManyFiles = plan.Say("too-many-files", "This job is too large: it passes the limit of %d files.", maxFiles).Error(fewer)
	errTooManyBytes = plan.Say("files-too-large", "This job is too large: its files together pass the limit of %d MB.", opc.MaxFileSize>>20).Error(fewer)
	errTooManyCells = plan.Say("too-many-values", "This job is too large: its files together pass the limit of 20 million values.").Error(fewer)
	errNoFiles      = plan.Say("no-files", "There is no workbook or CSV file in this job.").Error("Put the .xlsx or CSV files in a zip archive, or use them as they are.")
)

// File is one input. Its name may be empty.
type File struct {
	Name    string
	Content []byte
}

// Job is a list of files whose workbooks are open. Its text files wait for the settings, which the workbooks may hold.
type Job struct {
	sources  []source
	warnings []plan.Finding
	isAlone  bool // it is one file, so that no finding need name it
}

// source is a workbook, or else a file that may be text.
type source struct {
	File
	workbook *opc.Package
}

// Gather opens some files, and those inside any zip archive among them. Every error is a [plan.Finding].
// One file that cannot be used refuses them all, as a plan without its stock or its open orders would be wrong.
func Gather(files ...File) (*Job, error) {
	j := &Job{isAlone: len(files) == 1}
	room := opc.MaxFileSize
	for _, f := range files {
		room -= len(f.Content)
		if room < 0 && len(files) > 1 {
			return nil, errTooManyBytes
		}
		inside := []File{f}
		if isArchive(f.Content) {
			var err error
			inside, room, err = unpack(f.Content, room+len(f.Content))
			if err != nil {
				return nil, j.about(f.Name, err)
			}
			j.isAlone = false
		}
		for _, f := range inside {
			if err := j.add(f); err != nil {
				return nil, err
			}
		}
	}
	return j, nil
}

func (j *Job) add(f File) error {
	if len(j.sources) == maxFiles {
		return errTooManyFiles
	}
	p, err := opc.Open(f.Content)
	if err != nil && !errors.Is(err, opc.ErrUnknown) {
		return j.passOver(f, err)
	}
	j.sources = append(j.sources, source{f, p})
	return nil
}

// tableEndings are those of files that were surely meant as input.
var tableEndings = strings.Fields(".xlsx .xlsm .xltx .xltm .xls .xlsb .ods .numbers .csv .tsv .zip .gz")

// passOver warns of a file that cannot be used and is such as a letter or a picture. For any other it returns the refusal.
func (j *Job) passOver(f File, reason error) error {
	ending := strings.ToLower(path.Ext(f.Name))
	isNoTable := errors.Is(reason, opc.ErrUnknown) || errors.Is(reason, delimited.ErrNoTable) || opc.IsDocument(reason)
	if j.isAlone || !isNoTable || slices.Contains(tableEndings, ending) {
		return j.about(f.Name, reason)
	}
	j.warnings = append(j.warnings, plan.Say("file-not-read", "The file %s was not read, because it holds no table.", quoted(f.Name)).
		Warning("If it is input, save it as .xlsx or CSV. If not, leave it out."))
	return nil
}

// about has a finding name its file, if there are several.
func (j *Job) about(file string, err error) error {
	f, isFinding := errors.AsType[plan.Finding](err)
	if !isFinding || j.isAlone {
		return err
	}
	f.Problem = fmt.Sprintf("The file %s cannot be used. %s", quoted(file), f.Problem)
	return f
}

func quoted(name string) string { return `"` + shortened(name) + `"` }

// Workbooks returns the files that are workbooks.
func (j *Job) Workbooks() (all []*opc.Package) {
	for _, s := range j.sources {
		if s.workbook != nil {
			all = append(all, s.workbook)
		}
	}
	return all
}

// HasText reports whether some file is no workbook.
func (j *Job) HasText() bool { return len(j.Workbooks()) < len(j.sources) }

// Bind returns the job as one workbook. An error is ctx.Err() or a [plan.Finding].
func (j *Job) Bind(ctx context.Context, hints delimited.Hints) (*opc.Package, error) {
	if len(j.sources) == 1 && !j.HasText() && j.warnings == nil {
		return j.sources[0].workbook, nil
	}
	w, export := newWriter(), &opc.Export{}
	for _, s := range j.sources {
		var err error
		if s.workbook != nil {
			err = j.about(s.Name, copyWorkbook(ctx, w, s, export))
		} else {
			err = j.copyText(w, s.File, hints, export)
		}
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		if w.values > maxCells {
			return nil, errTooManyCells
		}
	}
	if len(w.sheets) == 0 {
		return nil, errNoFiles
	}
	p, err := w.finish()
	if err != nil {
		return nil, err
	}
	export.Warnings, export.TooLarge = append(j.warnings, export.Warnings...), w.values > maxKept
	p.Export = export
	return p, nil
}

func (j *Job) copyText(w *writer, f File, hints delimited.Hints, export *opc.Export) error {
	table, err := delimited.Read(f.Content, hints)
	if err != nil {
		return j.passOver(f, err)
	}
	s := sheet{name: w.freeName(stem(f.Name)), file: w.freeFile(f.Name), size: table.Values, widths: table.Widths(), rows: table.Rows}
	remark := fmt.Sprintf("The file was read as %s.", table.Form())
	if !j.isAlone {
		remark = fmt.Sprintf("The sheet %s is the file %s, read as %s.", quoted(s.name), quoted(f.Name), table.Form())
	}
	export.Remarks = append(export.Remarks, remark)
	for _, warning := range table.Warnings {
		warning.Sheet = s.name
		export.Warnings = append(export.Warnings, warning)
	}
	return w.write(s)
}

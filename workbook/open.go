package workbook

import (
	"cmp"
	"context"

	"stockdrop/workbook/internal/bind"
	"stockdrop/workbook/internal/delimited"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/read"
)

// File is one of the files of a job: a workbook, a CSV or tab-separated export, or a zip archive of those.
type File struct {
	Name    string // may be empty
	Content []byte
}

// FilePatterns returns the names that the setting Files of a standing workbook gives, in which * stands for anything.
// One file for each makes a job. An error says why the workbook cannot be used.
func FilePatterns(ctx context.Context, standing []byte) (patterns []string, err error) {
	fault, failed := guarded(func() {
		var p *opc.Package
		var texts read.Texts
		p, err = openStanding(ctx, standing)
		if err == nil {
			texts, err = read.TextsOf(ctx, nil, p)
		}
		patterns = texts.Files
	})
	if failed {
		return nil, fault
	}
	return patterns, err
}

// open returns the files of a job as one workbook. The settings of the standing workbook, which may be nil,
// and of those among the files, say how to read any text. An error is ctx.Err() or a plan.Finding.
func open(ctx context.Context, files []File, standing *opc.Package) (*opc.Package, error) {
	inputs := make([]bind.File, len(files))
	for i, f := range files {
		inputs[i] = bind.File(f)
	}
	job, err := bind.Gather(inputs...)
	if err != nil {
		return nil, err
	}
	var hints delimited.Hints
	if job.HasText() {
		for _, p := range append([]*opc.Package{standing}, job.Workbooks()...) {
			texts, _ := read.TextsOf(ctx, nil, p) // any fault is met again when all is read
			hints = delimited.Hints{Encoding: cmp.Or(texts.Encoding, hints.Encoding), Mark: cmp.Or(texts.Mark, hints.Mark)}
		}
	}
	return job.Bind(ctx, hints)
}

// openStanding returns nil if there is no standing workbook.
func openStanding(ctx context.Context, content []byte) (*opc.Package, error) {
	if content == nil {
		return nil, nil
	}
	return open(ctx, []File{{Content: content}}, nil)
}

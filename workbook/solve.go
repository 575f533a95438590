package workbook

import (
	"context"
	"errors"
	"fmt"
	"io"

	"stockdrop/solver"
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/read"
	"stockdrop/workbook/internal/report"
)

// Solve plans every item of a workbook, on all cores, and writes the result to out: our sheets in front of the
// planner's. Input that cannot be used is no error: it gets a result too, if only a Problems sheet.
// The error is that of ctx or of writing, and then out holds nothing of use.
//
// The same input and options always give the same bytes.
func Solve(ctx context.Context, input []byte, out io.Writer, options Options) (Outcome, error) {
	return run{solve: solver.Solve, options: options}.do(ctx, input, out)
}

// Refuse writes a workbook that holds one error, for an input that was never given to Solve or that it did not finish.
func Refuse(out io.Writer, problem, fix string, options Options) error {
	_, err := run{options: options}.refuse(out, plan.Finding{Problem: problem, Fix: fix})
	return err
}

// run is one call of Solve. A benchmark replaces solve to measure everything else.
type run struct {
	solve   func(context.Context, plan.Item) plan.Result
	options Options
}

func (r run) do(ctx context.Context, input []byte, out io.Writer) (Outcome, error) {
	original, err := opc.Open(input)
	if err != nil {
		return r.refuse(out, err)
	}
	checked := make(chan *graft.Book, 1)
	go func() { checked <- graft.New(original) }()
	var book *read.Book
	if fault, failed := guarded(func() { book, err = read.Read(ctx, original) }); failed {
		err = fault
	}
	if ctx.Err() != nil {
		return Outcome{}, ctx.Err()
	}
	if err != nil {
		return r.refuse(out, err)
	}

	result := report.New(<-checked)
	for _, p := range book.Problems {
		result.Note(report.Problem(p))
	}
	recipients := r.recipients(book, result)
	answer := func(i int) (it report.Item) {
		if fault, failed := guarded(func() { it = r.answer(ctx, book.Entry(i)) }); failed {
			it.Result = plan.Result{Item: book.Name(i), Status: plan.Failed, Findings: []plan.Finding{fault}}
			it.Problems = []report.Problem{{Severity: fault.Severity, Item: book.Name(i), Problem: fault.Problem, Fix: fault.Fix}}
		}
		return it
	}
	err = inOrder(ctx, book.Len(), answer, func(i int, it report.Item) {
		result.Add(it)
		if r.options.Each != nil {
			r.options.Each(it.Result)
		}
		if r.options.Progress != nil {
			r.options.Progress(i+1, book.Len())
		}
	})
	if err != nil {
		return Outcome{}, err
	}

	source := report.Source{Remarks: book.Notes}
	for _, s := range book.Settings {
		source.Settings = append(source.Settings, report.Setting(s))
	}
	outcome, err := r.finish(out, result, source)
	outcome.EmailTo = recipients
	return outcome, err
}

// guarded turns a panic into a finding, so that an input which nobody foresaw still gets an answer and stops no other.
func guarded(work func()) (fault plan.Finding, failed bool) {
	defer func() {
		if cause := recover(); cause != nil {
			failed, fault = true, plan.Finding{
				Severity: plan.Error, Problem: fmt.Sprintf("A fault in stockdrop stopped the reading: %v.", cause),
				Fix: "Copy the figures into a fresh template, and send this workbook to whoever looks after stockdrop.",
			}
		}
	}()
	work()
	return fault, false
}

// answer solves one entry, unless reading it failed, and places every finding in the workbook.
func (r run) answer(ctx context.Context, e *read.Entry) report.Item {
	it := report.Item{Description: e.Description, Fitted: len(e.Item.Scenarios) == 0 && len(e.Item.Forecast) == 0}
	var findings []plan.Finding
	for _, p := range e.Problems {
		it.Problems = append(it.Problems, report.Problem(p))
		findings = append(findings, plan.Finding{Severity: p.Severity, Problem: p.Problem, Fix: p.Fix})
	}
	if e.Failed() {
		it.Result = plan.Result{Item: e.Item.Name, Model: e.Item.Model, Status: plan.Failed}
	} else {
		it.Result, it.Labels = r.solve(ctx, e.Item), e.Labels()
	}
	for _, f := range it.Findings {
		sheet, cell := e.Locate(f)
		it.Problems = append(it.Problems, report.Problem{
			Severity: f.Severity, Sheet: sheet, Cell: cell, Item: e.Item.Name, Problem: it.Labelled(f.Problem), Fix: it.Labelled(f.Fix),
		})
	}
	it.Findings = append(findings, it.Findings...)
	return it
}

// recipients returns the addresses of Email to that may be mailed, and warns of the others.
func (r run) recipients(book *read.Book, result *report.Report) []string {
	var allowed []string
	for _, address := range book.EmailTo {
		p := report.Problem{Severity: plan.Warning, Sheet: book.EmailSheet, Cell: book.EmailCell}
		switch {
		case r.options.MayMail == nil:
			p.Problem = `The result was not mailed to "` + address + `", because this run sends no mail.`
			p.Fix = "Put the workbook in a drop folder that has mail set up, or clear Email to."
		case !r.options.MayMail(address):
			p.Problem = `The result was not mailed to "` + address + `", because this drop folder may not mail that address.`
			p.Fix = "Check its spelling, or ask your administrator to allow its domain."
		default:
			allowed = append(allowed, address)
			continue
		}
		result.Note(p)
	}
	return allowed
}

// refuse writes a result whose one problem is the reason why the input cannot be read.
func (r run) refuse(out io.Writer, reason error) (Outcome, error) {
	f := plan.Finding{Problem: "The workbook could not be read: " + reason.Error() + ".", Fix: "Open it and save it again as .xlsx."}
	errors.As(reason, &f)
	result := report.New(graft.New(nil))
	result.Note(report.Problem{Severity: plan.Error, Problem: f.Problem, Fix: f.Fix})
	return r.finish(out, result, report.Source{})
}

func (r run) finish(out io.Writer, result *report.Report, source report.Source) (Outcome, error) {
	source.Name, source.Version, source.Time = r.options.Name, r.options.Version, r.options.Now
	outcome := Outcome{Headline: result.Headline(), Problems: result.Problems(), Digest: result.Digest()}
	outcome.Items, outcome.Solved = result.Counts()
	return outcome, result.Write(out, source)
}

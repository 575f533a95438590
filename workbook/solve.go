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
	return SolveTogether(ctx, []File{{Name: options.Name, Content: input}}, out, options)
}

// SolveTogether is Solve for several files that make one job, such as the stock, the sales and the open orders.
// Ledgers of one kind add up, and where lists differ, the later file wins. The result holds the values of each file.
func SolveTogether(ctx context.Context, files []File, out io.Writer, options Options) (Outcome, error) {
	return newRun(options).do(ctx, files, out)
}

// Refuse writes a workbook that holds one error, for an input that was never given to Solve or that it did not finish.
func Refuse(out io.Writer, problem, fix string, options Options) error {
	_, err := run{options: options}.refuse(out, plan.Finding{Problem: problem, Fix: fix})
	return err
}

// run is one call of Solve. A benchmark replaces solve to measure everything else, and a test replaces entry.
type run struct {
	entry   func(*read.Book, int) *read.Entry
	solve   func(context.Context, solver.Catalogue, func(int, plan.Result)) (plan.Totals, error)
	options Options
}

func newRun(options Options) run {
	return run{entry: (*read.Book).Entry, solve: solver.SolveAll, options: options}
}

func (r run) do(ctx context.Context, files []File, out io.Writer) (Outcome, error) {
	original, book, host, err := r.read(ctx, files)
	if ctx.Err() != nil {
		return Outcome{}, ctx.Err()
	}
	if err != nil {
		return r.refuse(out, err)
	}

	result := report.New(host)
	recall(ctx, original, result)
	result.Recall(book.Account.Changes)
	for _, p := range book.Problems {
		result.Note(p)
	}
	recipients := r.recipients(book, result)
	items, orders := newEntries(book, r.entry), purchaseOrders{}
	totals, err := r.solve(ctx, solver.Catalogue{Len: book.Len(), Item: items.item, Terms: book.Terms}, func(i int, solved plan.Result) {
		it := items.answer(i, solved)
		result.Add(it)
		orders.add(&it)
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
	for _, f := range totals.Findings {
		result.Note(sharedProblem(book, f))
	}

	toSend, err := r.orderFiles(book, result)
	if err != nil {
		return Outcome{}, err
	}
	outcome, err := r.finish(out, result, report.Source{Remarks: book.Notes, Settings: book.Settings, Account: book.Account, Totals: totals})
	outcome.EmailTo, outcome.Orders, outcome.OrderFiles = recipients, orders.sorted(), toSend
	return outcome, err
}

// read makes one workbook of the files, reads it together with the standing one, and starts the result on top of it.
func (r run) read(ctx context.Context, files []File) (original *opc.Package, book *read.Book, host *graft.Book, err error) {
	checked := make(chan *graft.Book, 1)
	fault, failed := guarded(func() {
		standing, standingErr := openStanding(ctx, r.options.Standing)
		original, err = open(ctx, files, standing)
		if err == nil && standingErr != nil {
			f := refusal(standingErr)
			f.Problem = "The standing workbook cannot be used. " + f.Problem
			err = f
		}
		if err == nil {
			go func() { checked <- graft.New(original) }()
			book, err = read.Read(ctx, original, read.Options{Standing: standing, Today: r.options.Now})
		}
	})
	if failed {
		err = fault
	}
	if err != nil {
		return nil, nil, nil, err
	}
	host = <-checked
	if original.Export != nil && original.Export.TooLarge && len(book.Account.Questions) > 0 {
		host = graft.New(original.Whole()) // so that the result can be dropped again with its answers
	}
	return original, book, host, nil
}

// guarded turns a panic into a finding, so that an input which nobody foresaw still gets an answer and stops no other.
func guarded(work func()) (fault plan.Finding, failed bool) {
	defer func() {
		if cause := recover(); cause != nil {
			failed, fault = true, plan.Finding{
				Severity: plan.Error, Code: "fault", Problem: fmt.Sprintf("A fault in stockdrop stopped the reading: %v.", cause),
				Fix: "Copy the figures into a fresh template, and send this workbook to whoever looks after stockdrop.",
			}
		}
	}()
	work()
	return fault, false
}

// recipients returns the addresses of Email to that may be mailed, and warns of the others.
func (r run) recipients(book *read.Book, result *report.Report) []string {
	var allowed []string
	for _, address := range book.EmailTo {
		p := plan.Finding{Severity: plan.Warning, Code: "not-mailed", Sheet: book.EmailSheet, Cell: book.EmailCell}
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
	f := refusal(reason)
	result := report.New(graft.New(nil))
	f.Severity = plan.Error
	result.Note(f)
	return r.finish(out, result, report.Source{})
}

// refusal returns the finding that an error holds, or else makes one of it.
func refusal(reason error) plan.Finding {
	f := plan.Finding{Problem: "The workbook could not be read: " + reason.Error() + ".", Fix: "Open it and save it again as .xlsx."}
	errors.As(reason, &f)
	return f
}

func (r run) finish(out io.Writer, result *report.Report, source report.Source) (Outcome, error) {
	source.Name, source.Version, source.Time = r.options.Name, r.options.Version, r.options.Now
	err := result.Write(out, source)
	outcome := Outcome{Totals: source.Totals, Questions: result.Questions(), Headline: result.Headline(), Problems: result.Problems(), Digest: result.Digest()}
	outcome.Items, outcome.Solved = result.Counts()
	return outcome, err
}

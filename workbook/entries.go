package workbook

import (
	"fmt"
	"slices"
	"sync/atomic"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/read"
	"stockdrop/workbook/internal/report"
)

// entries hands a book's items to the solver, and joins each result to the cells that it came from.
// It keeps only the items read last, which spares reading most of them once more.
type entries struct {
	book   *read.Book
	read   func(*read.Book, int) *read.Entry
	recent [2048]atomic.Pointer[entry]
}

// entry is an item that was read, or else the fault that stopped its reading.
type entry struct {
	*read.Entry
	index int
	fault plan.Finding
}

func newEntries(book *read.Book, read func(*read.Book, int) *read.Entry) *entries {
	return &entries{book: book, read: read}
}

func (all *entries) at(i int) *entry {
	slot := &all.recent[i%len(all.recent)]
	if e := slot.Load(); e != nil && e.index == i {
		return e
	}
	e := &entry{index: i}
	e.fault, _ = guarded(func() { e.Entry = all.read(all.book, i) })
	slot.Store(e)
	return e
}

func (all *entries) item(i int) (plan.Item, bool) {
	e := all.at(i)
	if e.Entry == nil || e.Failed() {
		return plan.Item{}, false
	}
	return e.Item, true
}

// answer places every finding about an item in the workbook.
func (all *entries) answer(i int, solved plan.Result) report.Item {
	e := all.at(i)
	if e.Entry == nil {
		fault := e.fault
		fault.Item = all.book.Name(i)
		return report.Item{
			Result:   plan.Result{Item: fault.Item, Status: plan.Failed, Findings: []plan.Finding{e.fault}},
			Problems: []plan.Finding{fault},
		}
	}
	e = &entry{Entry: e.From(solved.Supplier)}
	solved.Notes = slices.Concat(e.Notes, solved.Notes)
	it := report.Item{
		Result: solved, Given: e.Item, Facts: e.Facts(),
		Description: e.Description, Fitted: len(e.Item.Scenarios) == 0 && len(e.Item.Forecast) == 0,
	}
	if e.Failed() {
		it.Result = plan.Result{Item: e.Item.Name, Site: e.Item.Site, Model: e.Item.Model, Status: plan.Failed}
	} else {
		it.NamePeriods(e.Labels)
	}
	it.Problems = slices.Clone(e.Problems)
	for _, f := range it.Findings {
		f.Item, f.Problem = e.Item.Name, f.Message().Labelled(it.Labels)
		it.Problems = append(it.Problems, placed(f, e.Locate))
	}
	it.Findings = slices.Concat(e.Problems, it.Findings)
	return it
}

// sharedProblem places a finding about the terms that items share.
func sharedProblem(book *read.Book, shared plan.SharedFinding) plan.Finding {
	return placed(shared.Finding, func(f plan.Finding) (sheet, cell string) {
		shared.Finding = f
		return book.Locate(shared)
	})
}

// placed returns a finding at its cell. A conflict names the other input's cell too.
func placed(f plan.Finding, locate func(plan.Finding) (sheet, cell string)) plan.Finding {
	f.Sheet, f.Cell = locate(f)
	if f.Also == "" {
		return f
	}
	sheet, cell := locate(plan.Finding{Field: f.Also})
	elseSheet, elseCell := locate(plan.Finding{}) // where a finding goes whose input was not given
	if cell != "" && (sheet != elseSheet || cell != elseCell) {
		f.Problem += fmt.Sprintf(" %s is in %s %s, and %s in %s %s.", f.Field, f.Sheet, f.Cell, f.Also, sheet, cell)
	}
	return f
}

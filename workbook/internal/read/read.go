// Package read turns the input sheets of a workbook into items to plan. docs/reading.md gives the rules in a planner's terms.
//
// It runs the passes that are the packages below it, each on what the one before has made:
//
//	roles    which sheet is which input
//	shape    where the table on a sheet is, and which way it runs
//	meaning  what each column and code stands for: by mapping, the planner's word and the known systems, or else by score
//	sieve    which rows count, by those codes
//	rows     which rows are input
//	index    which item, site and period each row is for
//	join     how the tables of one kind in several files fit together
//	items    one item, only when it is wanted: value parses its cells, clock places their periods,
//	         pricelist finds its suppliers, and leadtime measures how long they take
//	mine     the quantities that a buyer typed into an earlier result
//
// They share names, the vocabulary; words, which takes texts apart; codes, which matches items across sheets;
// and journal, the record of all that was decided.
package read

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/items"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/mine"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

// Entry is one item as the workbook gives it.
type Entry = items.Entry

// Book is the input of one workbook. It is safe for concurrent use.
type Book struct {
	Problems              []plan.Finding // those that belong to no planned item; at least one error when there are no items
	Notes                 []string       // what was decided in reading and needs no fix
	Settings              []input.Setting
	Terms                 plan.Terms
	Account               input.Account
	OrderFiles            bool // the setting asks for them
	EmailTo               []string
	EmailSheet, EmailCell string // where EmailTo was given

	source *items.Source
	mine   mine.Quantities
}

// Len returns the number of items. One that is planned by site counts once for each.
func (b *Book) Len() int { return len(b.source.Planned) }

// Name returns the name of item i.
func (b *Book) Name(i int) string { return b.source.Planned[i].Name }

// Entry reads the i-th item. Each call reads it anew, so the caller may change what it gets.
func (b *Book) Entry(i int) *Entry {
	e := b.source.Entry(i)
	if quantity, changed := b.mine[i]; changed {
		e.Item.FixedOrder = quantity
	}
	return e
}

// Locate returns the cell that a finding about the book's Terms points to.
func (b *Book) Locate(f plan.SharedFinding) (sheet, cell string) { return b.source.Locate(f) }

// Options are the circumstances of a reading.
type Options struct {
	Standing *opc.Package // supplies what the workbook leaves out; may be nil
	Today    time.Time    // what a Plan date of "today" means
}

// Read reads the input sheets. An error is ctx.Err(), or a plan.Finding that refuses the whole workbook.
func Read(ctx context.Context, pkg *opc.Package, options Options) (*Book, error) {
	j := &journal.Journal{}
	r := &reader{Builder: index.NewBuilder(j, options.Today)}
	if err := r.read(ctx, pkg, options.Standing); err != nil {
		return nil, err
	}
	source := items.NewSource(r.Input, j)
	source.Failure = cmp.Or(r.failure, source.Failure)
	source.Advice = r.adviseOnDemand()
	r.foresee()
	quantities, err := r.readChanges(pkg, options.Standing, source)
	if err != nil {
		return nil, err
	}
	b := &Book{mine: quantities, OrderFiles: r.Texts.OrderFiles, Terms: source.Terms, Settings: describeSettings(r.Input), source: source}
	b.readEmail(j)
	b.Problems, b.Notes, b.Account = j.Problems(), j.Notes, j.Account
	if b.Account.PlanDate = r.PlanDate; b.Len() == 0 {
		b.explainNoItems()
	}
	return b, nil
}

// Texts is what the settings say about how exports are written.
type Texts = index.Texts

// TextsOf returns the Texts of a workbook and its standing one, of which either may be nil. Its errors are those of Read.
func TextsOf(ctx context.Context, pkg, standing *opc.Package) (Texts, error) {
	r := &reader{Builder: index.NewBuilder(&journal.Journal{}, time.Time{})}
	err := r.readSettings(ctx, pkg, standing)
	return r.Texts, err
}

// adviseOnDemand says where demand may stand that was not read, or returns "". A column of the items' own list
// that is headed like demand is likelier than another sheet that only has the shape of it.
func (r *reader) adviseOnDemand() (advice string) {
	f := r.own[max(0, slices.IndexFunc(r.own, func(f *file) bool { return f.Unread.Name != "" }))]
	unread, isLikely, hasDemand := f.Unread, false, len(r.Demand()) > 0
	if list := r.Tables[names.Items]; list != nil && !hasDemand && !strings.Contains(words.Key(unread.Name), "demand") {
		advice, isLikely = list.AskAboutDemand(r.Journal, unread.Name != "")
	}
	if unread.Name == "" || isLikely {
		return advice
	}
	advice = fmt.Sprintf("The sheet %s was not read: if it holds demand, give it one of those names.", words.Quote(unread.Name))
	if hasDemand { // at most some items lack it
		return advice
	}
	return r.Journal.Pose(plan.Finding{Fix: advice}, f.Question(unread, names.History)).Fix
}

// explainNoItems makes sure that a workbook with nothing to plan has an error that says why.
func (b *Book) explainNoItems() {
	for _, t := range b.source.Tables {
		if t != nil && t.Broken != nil {
			b.Problems = append(b.Problems, *t.Broken)
		}
	}
	if t := b.source.Tables[names.History]; t != nil && !journal.HasError(b.Problems) {
		if i := slices.IndexFunc(b.Account.LeftOut, func(l input.LeftOut) bool { return l.Sheet == t.Sheet.Name }); i >= 0 {
			problem := plan.Say("no-demand-rows", "None of the rows on this sheet is demand. The first that were left out: %s.", b.Account.LeftOut[i].What)
			b.Problems = append(b.Problems, t.At(t.Top.Cells[0]).Problem(plan.Error, problem, "Export the sales or issues too. The Reading sheet counts what was left out."))
		}
	}
	if !journal.HasError(b.Problems) {
		b.Problems = append(b.Problems, plan.Finding{
			Severity: plan.Error, Code: "no-items", Problem: "This workbook has no items to plan.",
			Fix: "List them on a sheet named Items, and give their demand on a sheet named Forecast, Demand history or Scenarios. " +
				cmp.Or(b.source.Advice, "A stockdrop template shows how."),
		})
	}
}

// Package report lays out results for a planner: which sheets there are, what is on them, and in what words.
//
// Items stream through: each is turned into rows as it is added, and only running totals and the rows that must
// be sorted are kept. The packages below this one each make one sheet or one kind of sheet; this one puts them together.
package report

import (
	"io"
	"slices"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/actions"
	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/report/earlier"
	"stockdrop/workbook/internal/report/itemview"
	"stockdrop/workbook/internal/report/overview"
	"stockdrop/workbook/internal/report/tables"
	"stockdrop/workbook/internal/sheet"
)

// Item is the answer for one item, with what the workbook said about it.
type Item = answer.Item

// Source says where a result came from. Fields left empty are not shown.
type Source struct {
	Name     string
	Version  string
	Time     time.Time
	Settings []Setting
	Remarks  []string // on how the workbook was read
	Account  input.Account
	Totals   plan.Totals
}

// Report is a result workbook in the making.
type Report struct {
	book *sheet.Book
	host answer.Host

	tables    tables.Set
	orders    actions.Orders
	attention actions.Attention
	catalogue overview.Catalogue
	changes   *earlier.Changes
	view      itemview.Extent
	problems  problemList
	leftovers leftovers
	tally     tally
	totals    plan.Totals      // once written
	questions []input.Question // likewise
}

// New starts a report in a book.
func New(book *graft.Book) *Report {
	r := &Report{book: sheet.NewBook(book), changes: earlier.Result{}.Compare(), tally: tally{models: map[plan.Model]int{}}}
	r.host = answer.Host{From1904: book.Date1904(), Has: func(name string) bool { return book.Name(name) != name || name == book.Name(actions.OrdersName) }}
	r.tables = tables.Open(r.book)
	for _, f := range book.Warnings() {
		r.Note(f)
	}
	return r
}

// Replace makes the report keep the columns of an earlier result, and say what has changed. It comes before any Add.
func (r *Report) Replace(old earlier.Result) { r.book.Earlier, r.changes = old.Tops, old.Compare() }

// Note adds a problem of the workbook as a whole.
func (r *Report) Note(p plan.Finding) { r.problems.add(p, "") }

// Add appends an item to every sheet.
func (r *Report) Add(added Item) {
	added.Problems = r.placeOnOrders(added)
	it := answer.Prepare(added, r.host)
	shown := it.Solved() && r.tally.solved == 0 // on Item view
	r.tally.add(it)
	for _, p := range slices.DeleteFunc(slices.Concat(it.Problems, r.leftovers.check(it)), awaitsCell) {
		r.problems.add(p, prose.Choose(p.Item == it.Item, it.Site, ""))
	}
	r.tables.Add(it, shown)
	r.orders.Add(it, shown)
	r.view.Add(it, shown)
	r.attention.Add(it)
	r.catalogue.Add(it)
	r.changes.Add(it)
}

// Write finishes the report and writes the workbook. The sheets for a buyer come first, and the workings last.
// It opens on Questions if there are any, and else on Summary, or on Problems when nothing was solved.
func (r *Report) Write(out io.Writer, source Source) error {
	r.totals = source.Totals
	r.ask(source.Account.Questions)
	solved := r.tally.solved > 0
	var workings, pages []*graft.Sheet
	for _, t := range r.tables {
		if t.Name != tables.Summary {
			workings = append(workings, t.Finish(sheet.Heading{})...)
		}
	}
	workings = slices.Concat(r.changes.Close(r.book), r.catalogue.Totals(r.book, r.totals), workings, r.reading(source.Account), r.answerSheet(source.Account.Answers))
	summary := r.tables.Named(tables.Summary)
	orders, lists, typed := r.orders.Close(r.book, actions.Setting{Caveats: r.orderCaveats(), Totals: r.totals, Attention: &r.attention, Carried: r.book.Carried()})
	lists = append(lists, r.orders.Lapsed(r.book)...)
	for _, p := range typed {
		r.Note(p)
	}
	if solved {
		summary.Settle() // Item view points into it, and its heading must wait for the last problem
		lists = append(lists, r.attention.Close(r.book)...)
		pages = append(r.catalogue.Overview(r.book, r.totals, r.attention.Len(), source.Account.PlanDate), r.view.Sheet(r.book, r.tables, orders))
	}
	questions := r.questionSheet()
	r.noteOrphans(slices.Concat(questions, lists, pages, workings))

	front, problems := summary.Finish(r.summaryHeading()), r.problems.close(r.book, r.host, !solved && len(r.questions) == 0)
	sheets := slices.Concat(front, lists, problems, pages, workings)
	if !solved {
		sheets = slices.Concat(problems, front, lists, workings)
	}
	sheets = append(questions, sheets...)
	return r.book.Write(out, append(sheets, r.about(source, sheets))...)
}

// noteOrphans warns of the planner's formulas that read a result sheet which is gone.
func (r *Report) noteOrphans(sheets []*graft.Sheet) {
	names := []string{r.book.Name(tables.Summary), r.book.Name(problemsName), r.book.Name(aboutName)}
	for _, s := range sheets {
		names = append(names, s.Name)
	}
	for _, o := range r.book.Orphans(names) {
		r.Note(o)
	}
}

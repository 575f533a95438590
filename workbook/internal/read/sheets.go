package read

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/items"
	"stockdrop/workbook/internal/read/join"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/roles"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// reader takes the sheets of a workbook, and of its standing one, through the passes.
type reader struct {
	*index.Builder
	own, standing   []*file       // the one that overrules the others first
	rules, ownRules mapping.Rules // of both workbooks, and of the first
	failure         *plan.Finding // stops every item
}

// read finds the input and indexes it. The settings come first, as they tell the day and whether the plan can do without Items.
func (r *reader) read(ctx context.Context, pkg, standing *opc.Package) error {
	if err := r.readSettings(ctx, pkg, standing); err != nil {
		return err
	}
	r.failure, r.PerYear = r.ReadPlanDate(), items.Setting(r.Input, plan.FieldPeriodsPerYear)
	r.OrderEvery = items.Setting(r.Input, plan.FieldOrderEvery)
	r.findRoles()
	if err := r.readTables(ctx); err != nil {
		return err
	}
	r.reportUnusedFiles()
	r.ownRules.ReportUnused(r.Journal)
	r.Journal.Account.Answers = r.ownRules.Answers()
	return cmp.Or(r.Finish(), ctx.Err())
}

// readTables reads the workbook's items and demand, and then the rest of both. Of the standing workbook it takes
// the lists, and the other kinds that the workbook lacks.
func (r *reader) readTables(ctx context.Context) error {
	for kind := names.Items; kind <= names.History; kind++ {
		if err := r.readKind(ctx, r.own, kind); err != nil {
			return err
		}
	}
	hasDemand := len(r.Demand()) > 0
	for kind := names.Items; kind < names.Kinds; kind++ {
		if kind > names.History {
			if err := r.readKind(ctx, r.own, kind); err != nil {
				return err
			}
		}
		if names.Of(kind).Form == names.List || r.Tables[kind] == nil && (!kind.IsDemand() || !hasDemand) {
			if err := r.readKind(ctx, r.standing, kind); err != nil {
				return err
			}
		}
	}
	return nil
}

// readKind reads the tables of one kind in some files: one of each file, or one in all where several cannot be read together.
func (r *reader) readKind(ctx context.Context, files []*file, kind names.Kind) error {
	taken := ""
	for _, f := range files {
		role := index.Own
		if f.isStanding {
			role = index.Standing
		}
		addsUp := index.AddsUp(kind) && (role == index.Own || names.Of(kind).Form != names.List)
		use := func(sheet *cells.Sheet, tab roles.Tab) (bool, error) {
			if taken != "" && !addsUp {
				r.warnOfRival(f, kind, tab, taken)
				return false, nil
			}
			t := r.decide(f, kind, sheet, tab)
			if t == nil {
				return false, nil
			}
			taken = tab.Name
			return true, r.Add(ctx, t, role)
		}
		if err := r.eachTab(f, kind, f.Tabs[kind], use); err != nil {
			return err
		}
		if kind != names.Items {
			continue
		}
		if taken != "" && role == index.Own {
			role = index.Second
		}
		if err := r.eachTab(f, kind, f.Stock, use); err != nil {
			return err
		}
	}
	return r.Close(join.Together(r.Drafts(), r.Keys(kind).Len(), r.Journal))
}

func (r *reader) warnOfRival(f *file, kind names.Kind, tab roles.Tab, taken string) {
	problem := plan.Say("sheet-twice", "The sheet %s was not read, because %s already serves as the %s sheet.", words.Quote(tab.Name), words.Quote(taken), kind).
		Warning(journal.Paste("If it is input, move its rows to that sheet. If not", journal.Rule{Sheet: tab.Name, Means: "ignore"}))
	problem.Sheet = f.nameOf(tab)
	r.Journal.Report(problem)
}

// eachTab offers some tabs of a kind to use, the likeliest first, until it reports that it has taken one.
func (r *reader) eachTab(f *file, kind names.Kind, tabs []roles.Tab, use func(*cells.Sheet, roles.Tab) (bool, error)) error {
	taken := ""
	for _, tab := range tabs {
		if taken != "" && (!tab.Told || !index.AddsUp(kind)) {
			r.warnOfRival(f, kind, tab, taken)
			continue
		}
		whole, err := f.source.Sheet(tab.Index)
		if err != nil {
			return err
		}
		sheet := *whole
		if tab.Table != nil {
			sheet = *tab.Table.Cut(whole)
		}
		if sheet.Name = f.nameOf(tab); sheet.Len() == 0 {
			continue
		}
		if ok, err := use(&sheet, tab); err != nil {
			return err
		} else if ok {
			taken = tab.Name
			r.remarkOn(&sheet, kind, tab)
		}
	}
	return nil
}

// decide finds the table on a sheet, and what it means. It returns nil if the sheet has none.
func (r *reader) decide(f *file, kind names.Kind, sheet *cells.Sheet, tab roles.Tab) *meaning.Table {
	e := r.evidence(f, kind, tab)
	if other, ok := f.SharedWith(tab, kind); ok {
		e.Shared = f.Rules(tab, other).Schema(other)
	}
	schema := e.Rules.Schema(kind)
	h := shape.Find(schema, sheet, e.Keys)
	if h.Score == 0 || kind == names.Scenarios && h.HasOnlyPeriods() || tab.Rank > 1 && !meaning.CouldHold(h, e) {
		severity := plan.Warning
		if kind.IsDemand() && !f.isStanding && len(slices.Concat(f.Tabs[names.Scenarios:names.History+1]...)) == 1 {
			severity = plan.Error // nothing else could give the demand
		}
		r.Journal.Report(journal.At(sheet, sheet.Row(0, nil).Cells[0]).Problem(severity,
			plan.Say("sheet-without-header", "The sheet %s was not read, because it has no header row like that of a sheet of %s.", words.Quote(tab.Name), kind),
			schema.Advice()+" If the sheet is your own, nothing needs doing."))
		return nil
	}
	t := meaning.Decide(h, e, r.Journal)
	if !t.HasRows() || !t.Check(r.Journal) { // a template has only a header
		return nil
	}
	return t
}

// gives reports whether a field has been given so far, or may be by the standing workbook.
func (r *reader) gives(name plan.Field) bool {
	for _, f := range r.standing {
		if len(f.Tabs[names.Items]) == 0 || r.Standing[names.Items] != nil {
			continue
		}
		if h := f.Header(f.Tabs[names.Items][0], names.Items); h.Named(name) != nil && !h.IsEmpty(h.Named(name).Cell.Col) {
			return true
		}
	}
	return r.Settings.Of(name) != nil || r.ByItem(name)
}

// demandCodes returns the items near the top of the sheets of demand.
func (r *reader) demandCodes() *codes.Catalogue {
	var all []cells.Cell
	for _, own := range r.own {
		all = append(all, own.Codes()...)
	}
	return codes.Of(all)
}

// codesFor returns a test of whether other sheets have a key that a sheet of some kind lists or refers to.
func (r *reader) codesFor(f *file, kind names.Kind) func(cells.Cell) bool {
	var others *codes.Catalogue
	return func(c cells.Cell) bool {
		switch {
		case others != nil:
		case kind == names.Suppliers:
			others = r.Named(plan.FieldSupplier)
		case kind == names.Groups:
			others = r.Named(plan.FieldGroup)
		case kind == names.Items && !f.isStanding && r.Tables[kind] == nil:
			others = r.demandCodes()
		default:
			others = &r.Items
		}
		return others.Has(c)
	}
}

// remarkOn tells the planner what they may not expect of a sheet that was read.
func (r *reader) remarkOn(sheet *cells.Sheet, kind names.Kind, tab roles.Tab) {
	whole := journal.Place{Sheet: sheet}
	if tab.Table != nil {
		r.Journal.Note(whole, fmt.Sprintf("the table %s was read as the %s sheet.", words.Quote(tab.Table.Name), kind))
	} else if tab.Rank > 0 {
		r.Journal.Note(whole, fmt.Sprintf("this sheet was read as the %s sheet.", kind))
	}
	if sheet.Hidden {
		r.Journal.Warn(whole, plan.Say("sheet-hidden", "This sheet is hidden, and was read like any other."), "Delete or rename it if it should not count.")
	}
	for _, c := range sheet.Linked {
		r.Journal.Warn(journal.At(sheet, c), plan.Say("formulas-linked", "This sheet has formulas that link to another file. The values last saved with them were used."),
			"If that file has changed, open this workbook in Excel, update the links and save it.")
	}
	for _, c := range sheet.Stale {
		r.Journal.Warn(journal.At(sheet, c), plan.Say("formulas-stale", "This sheet has formulas whose saved values were out of date. They were worked out again."),
			"Open the workbook in Excel, check the values and save it.")
	}
}

package index

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

// Finish lists the items to plan, and tells of what only shows when the sheets are set side by side.
func (b *Builder) Finish() error {
	if b.listItems(); len(b.Planned) > MaxItems {
		return errTooManyItems
	}
	b.failRounded()
	b.findSuccessors()
	b.findUnsold()
	b.checkStock()
	b.checkStanding()
	b.checkBlankLeadTimes()
	b.checkLeadTime()
	b.checkStart()
	b.checkLength()
	b.checkDurations()
	b.checkDisplaced()
	b.checkOpenOrders()
	b.checkCustomerOrders()
	b.matchAudiences()
	b.settleDays()
	b.checkUnused(names.Suppliers, plan.FieldSupplier)
	b.checkUnused(names.Groups, plan.FieldGroup)
	return nil
}

// cellsOf yields the cells of a column that are not blank, in the rows of input.
func (c *Column) cellsOf(yield func(cells.Cell) bool) {
	var row cells.Row
	for _, positions := range c.Table.own {
		for _, at := range positions {
			if row = c.Table.Sheet.Row(int(at), row.Cells); row.At(c.Cell.Col).Kind != cells.Blank && !yield(row.At(c.Cell.Col)) {
				return
			}
		}
	}
}

// Named returns the keys that the items give under a field, such as their suppliers.
func (in *Input) Named(name plan.Field) *codes.Catalogue {
	named := &codes.Catalogue{}
	for _, f := range in.Settings.Of(name) {
		named.Add(f.Cell, f.Place())
	}
	for _, t := range append(in.lists(), in.priceLists()...) {
		if column := t.ColumnOf(name); column != nil {
			for c := range column.cellsOf {
				named.Add(c, t.At(c))
			}
		}
	}
	return named
}

func (b *Builder) findSuccessors() {
	for _, key := range b.Named(plan.FieldReplacedBy).All() {
		if id, ok := b.Items.Find(key.Cell); ok {
			b.Unsold[id] = true
		}
	}
}

// findUnsold takes a ledger at its word for the listed items that it never names, if it is the only demand and names most.
func (b *Builder) findUnsold() {
	const fewestSold = 10
	t := b.Tables[names.History]
	if len(b.Demand()) != 1 || t == nil || t.Wide || t.Broken != nil || !t.Calendar.IsDated() || len(t.Shared) > 0 {
		return
	}
	var unsold []string
	var at journal.Place
	sold, ids := 0, []int{}
	for _, p := range b.Planned {
		if len(t.RowsOf(p.ID)) > 0 {
			sold++
		} else if b.Misspelt[p.ID] == "" && !b.Unsold[p.ID] && (len(ids) == 0 || ids[len(ids)-1] != p.ID) {
			unsold, ids, at = append(unsold, p.Name), append(ids, p.ID), cmp.Or(at, p.At)
		}
	}
	if len(unsold) == 0 || sold < max(fewestSold, len(unsold)/2) {
		return
	}
	for _, id := range ids {
		b.Unsold[id] = true
	}
	b.Journal.Warn(at, plan.Say("items-without-history", "The sheet %s has no row for %s. They were taken to have had no demand.", words.Quote(t.Sheet.Name), words.QuoteAll(unsold)),
		"If one is new, give it a Forecast. If it was sold under another code, write the code in one way on all sheets.")
}

// checkUnused warns of the terms of a supplier or a group that seem to miss their items by a spelling.
func (b *Builder) checkUnused(kind names.Kind, by plan.Field) {
	const most = 200 // each takes a look at all the others
	listed := b.Keys(kind)
	if listed.Len() == 0 {
		return
	}
	named, found, searched := b.Named(by), 0, 0
	var strangers []string
	for _, key := range named.All() {
		if listed.Has(key.Cell) {
			found++
		} else if searched++; searched > most {
			continue
		} else if like := listed.Like(key.Name); like != "" && !named.Has(cells.Cell{Kind: cells.Text, Text: like}) {
			found++
			b.Journal.Warn(key.At, plan.Say("terms-missing", "%s is not on the %s sheet, so it has no terms. Did you mean %s?", words.Quote(key.Name), kind, words.Quote(like)),
				"Write the name in one way on all sheets.")
		} else {
			strangers = append(strangers, key.Name)
		}
	}
	for _, key := range listed.All()[:min(listed.Len(), most)] {
		startsAlike := func(name string) bool {
			return strings.HasPrefix(words.Key(key.Name), words.Key(name)) || strings.HasPrefix(words.Key(name), words.Key(key.Name))
		}
		if i := slices.IndexFunc(strangers, startsAlike); i >= 0 && !named.Has(key.Cell) {
			found++
			b.Journal.Warn(key.At, plan.Say("terms-unused", "No item has %s as its %s, so these terms were not used. Did you mean %s?", words.Quote(key.Name), by, words.Quote(strangers[i])),
				"Write the name in one way on all sheets.")
		}
	}
	if found == 0 && b.Tables[kind] != nil {
		b.Journal.Warn(listed.All()[0].At, plan.Say("terms-sheet-unused", "This sheet was not used, because no item has one of its names as its %s.", by),
			fmt.Sprintf("Name each item's %s on the Items sheet, as it is written here.", by))
	}
}

// PeriodName names a period of which so many make a year.
func PeriodName(perYear float64) string {
	for u := period.Day; u <= period.Year; u++ {
		if perYear == u.PerYear() {
			return u.String()
		}
	}
	return period.Unknown.String()
}

// checkDisplaced tells, once for each sheet, of the demand that takes the place of an item's own history.
func (b *Builder) checkDisplaced() {
	history := b.Tables[names.History]
	for _, t := range b.Demand() {
		if t == history || t.Confirmed || t.Broken != nil {
			continue
		}
		count, first, last := 0, 0, 0
		for _, p := range b.Planned {
			if !t.hasRowsFor(p) || !history.hasRowsFor(p) || count > 0 && p.ID == last {
				continue
			}
			if count == 0 {
				first = p.ID
			}
			count, last = count+1, p.ID
		}
		if count == 0 {
			continue
		}
		whose := words.Quote(b.Items.All()[first].Name)
		if count > 1 {
			whose += fmt.Sprintf(" and %d more", count-1)
		}
		problem := plan.Say("history-displaced", "This sheet's figures were used in place of the history of %s.", whose)
		if history.MayUnderlie(t) {
			problem = plan.Say(problem.Code, problem.Format+" Where they cover only a part of the plan, the history gives the other periods.", whose)
		}
		b.Journal.Warn(t.At(t.CellAt(t.RowsOf(first)[0], t.Key)), problem, journal.Paste(
			"If they are booked orders that come on top, move them to a sheet named Customer orders. If they are all the demand that you expect",
			journal.Rule{Sheet: t.Name, Means: t.Schema.Kind.String()}))
	}
}

// hasRowsFor reports whether a table of demand, which may be nil, has rows for an item at the site where it is planned.
func (t *Table) hasRowsFor(p Planned) bool {
	all := t.RowsOf(p.ID)
	if p.SiteKey == "" || len(all) == 0 {
		return len(all) > 0
	}
	at, anywhere := t.RowsAt(all, p.SiteKey)
	return len(at) > 0 || len(anywhere) == len(all)
}

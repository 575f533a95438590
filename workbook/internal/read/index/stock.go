package index

import (
	"cmp"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

// checkStanding warns of the figures that go stale, where they come from the standing workbook.
func (b *Builder) checkStanding() {
	const problem = "%s came from the standing workbook, and may be out of date."
	kept := b.Standing[names.Items]
	for _, name := range []plan.Field{plan.FieldOnHand, plan.FieldReserved, plan.FieldOnOrder} {
		field := names.Setting(name)
		b.Fresh[field] = slices.ContainsFunc(b.lists(), func(t *Table) bool { return t.role != Standing && t.Gives(name) })
		if kept.Gives(name) && !b.Fresh[field] && kept.hasOwnRows() {
			b.Journal.Warn(kept.At(kept.ColumnOf(name).Cell), plan.Say("stock-not-exported", problem, name), "Export it with the other figures, or keep it current there. If it is old, clear it.")
		}
	}
	if t := b.Tables[names.OpenOrders]; t.hasOwnRows() && t.role == Standing {
		b.Journal.Warn(t.At(t.Top.Cells[0]), plan.Say("stock-not-exported", problem, "The open orders"), "Keep them current there. Delete the lines that have come, or they count twice.")
	}
	if t := b.Tables[names.CustomerOrders]; t.hasOwnRows() && t.role == Standing {
		b.Journal.Warn(t.At(t.Top.Cells[0]), plan.Say("stock-not-exported", problem, "The customer orders"), "Keep them current there. Delete the lines that have left, or they count twice.")
	}
}

// hasOwnRows reports whether some row is for an item to plan. A nil table has none.
func (t *Table) hasOwnRows() bool {
	return t != nil && slices.ContainsFunc(t.own, func(at []int32) bool { return len(at) > 0 })
}

// checkBlankLeadTimes warns of the few items that lack a lead time among many that have one, as a blank means 0.
func (b *Builder) checkBlankLeadTimes() {
	giving := slices.DeleteFunc(b.lists(), func(t *Table) bool { return !t.Gives(plan.FieldLeadTime) })
	if len(giving) != 1 || giving[0].Schema.Kind != names.Items || b.Settings.Of(plan.FieldLeadTime) != nil || b.ByItem(plan.FieldModel) || b.HasLeadTimesApart() {
		return
	}
	t, given := giving[0], 0
	var lacking []string
	var first cells.Cell
	for _, p := range b.Planned {
		if at := t.RowsOf(p.ID); len(at) == 0 {
			continue
		} else if c := t.CellAt(at[0], t.ColumnOf(plan.FieldLeadTime).Cell.Col); c.Kind != cells.Blank {
			given++
		} else if lacking = append(lacking, p.Name); len(lacking) == 1 {
			first = c
		}
	}
	if len(lacking) > 0 && given >= 2*len(lacking) {
		b.Journal.Warn(t.At(first), plan.Say("lead-time-blank", "Lead time is blank for %s, so orders were taken to arrive at once. Most other items have one.", words.QuoteAll(lacking)),
			"Fill it in, with 0 if that is right, or give the usual one on the Settings sheet.")
	}
}

// checkLeadTime warns of a plan from a given day for which nothing gives a lead time.
func (b *Builder) checkLeadTime() {
	t := cmp.Or(append([]*Table{b.Tables[names.Items]}, b.Demand()...)...)
	if t == nil || t.Broken != nil || len(b.Planned) == 0 || b.PlanDate.IsZero() || b.plansRunsOrSeasons() || len(b.Demand()) == 0 || b.Settings.Of(plan.FieldLeadTime) != nil || b.ByItem(plan.FieldLeadTime) || b.HasLeadTimesApart() {
		return
	}
	b.Journal.Warn(t.At(t.Top.Cells[0]), plan.Say("lead-time-missing", "Nothing gives a %s, so every order was taken to arrive on the day that it is placed.", plan.FieldLeadTime),
		"Give it in a column of Items or Suppliers, or for all items on the Settings sheet, as in 14 days. If goods do come at once, set it to 0 there.")
}

// plansRunsOrSeasons reports whether the Settings name a model for which orders that come at once are usual.
func (b *Builder) plansRunsOrSeasons() bool {
	return slices.ContainsFunc(b.Settings.Of(plan.FieldModel), func(f Fact) bool {
		model := plan.Model(f.Field.Choice(words.Key(f.Cell.String())))
		return model == plan.LotSizing || model == plan.MeanVariance
	})
}

// checkStock warns of a history that comes without any stock figures, if it is a catalogue's or an export's.
func (b *Builder) checkStock() {
	const catalogue = 5 // items
	t := b.Tables[names.History]
	if t == nil || t.Broken != nil || !t.Calendar.IsDated() || b.Settings.Of(plan.FieldOnHand) != nil || b.ByItem(plan.FieldOnHand) {
		return
	}
	if len(b.Planned) >= catalogue || b.Tables[names.Items] == nil && words.Key(t.Sheet.Name) != words.Key(names.History.String()) {
		t = cmp.Or(b.Tables[names.Items], t)
		b.Journal.Warn(t.At(t.Top.Cells[0]), plan.Say("stock-missing", "Nothing gives On hand, so every item was taken to have no stock."),
			"Give it in a column here, or on a sheet named Items, which a standing workbook may hold. If there is no stock, set On hand to 0 on the Settings sheet.")
	}
}

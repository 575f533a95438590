package items

import (
	"cmp"
	"fmt"
	"math"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/leadtime"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/pricelist"
	"stockdrop/workbook/internal/read/words"
)

// record is what one supplier has delivered.
type record struct {
	*leadtime.Record[bought]
	first map[bought]fact // a line of each item
	any   fact
}

// bought is an item at the site for which it is planned, if it is planned by site.
type bought struct {
	item int
	site string
}

// readReceipts sorts the lines that have come by supplier. One that names none is from the supplier of its item.
func (s *Source) readReceipts() map[string]*record {
	byItem := map[int][]index.Receipt{}
	for _, r := range s.Receipts {
		byItem[r.Item] = append(byItem[r.Item], r)
	}
	records, orders := map[string]*record{}, map[string][]leadtime.Order[bought]{}
	for _, p := range s.Planned {
		if byItem[p.ID] == nil {
			continue
		}
		b := &builder{Source: s, entry: &Entry{}, planned: p, buffers: &buffers{fields: index.NewFields()}}
		b.gatherFields()
		usual, key := "", bought{p.ID, p.SiteKey}
		if b.supply.isSettled || len(b.supply.suppliers) == 1 {
			usual = pricelist.Key(s.Input, b.supply.suppliers[0].Cell)
		}
		for _, r := range byItem[p.ID] {
			supplier := usual
			if r.Supplier.Kind != cells.Blank && len(b.supply.suppliers) > 0 {
				supplier = pricelist.Key(s.Input, b.spelling(r.Supplier))
			}
			if p.SiteKey != "" && r.Site.Kind != cells.Blank && codes.Loose(r.Site) != p.SiteKey {
				continue
			}
			if records[supplier] == nil {
				records[supplier] = &record{first: map[bought]fact{}, any: r.Fact}
			}
			if _, seen := records[supplier].first[key]; !seen {
				records[supplier].first[key] = r.Fact
			}
			orders[supplier] = append(orders[supplier], leadtime.Order[bought]{Item: key, Placed: int(r.Ordered), Came: int(r.Received)})
		}
	}
	for supplier, r := range records {
		r.Record = leadtime.New(orders[supplier], supplier != "")
	}
	return records
}

// spelling returns the name of one of the item's suppliers, if another differs from it only in punctuation. Otherwise it returns that other.
func (b *builder) spelling(name cells.Cell) cells.Cell {
	for _, f := range b.supply.suppliers {
		if words.Key(f.Cell.String()) == words.Key(name.String()) {
			return f.Cell
		}
	}
	return name
}

// measured returns the lead time that received orders show, and one of their lines.
func (b *builder) measured() (m leadtime.Estimate, line fact, ok bool) {
	if len(b.Receipts) == 0 {
		return m, line, false
	}
	supplier, key := "", bought{b.planned.ID, b.planned.SiteKey}
	if named := b.given(plan.FieldSupplier); len(named) > 0 {
		supplier = pricelist.Key(b.Input, named[0].Cell)
	}
	r := b.records()[supplier]
	if r == nil {
		return m, line, false
	}
	m, ok = r.Of(key)
	return m, cmp.Or(r.first[key], r.any), ok
}

// measureLeadTime fills a blank Lead time, and a blank spread, with what received orders show. It warns if they contradict the one that is given.
func (b *builder) measureLeadTime() {
	model := b.model()
	if !model.Honours(plan.FieldLeadTime) {
		return
	}
	m, line, ok := b.measured()
	isBlank := len(b.given(plan.FieldLeadTime)) == 0
	b.entry.hasLeadTime = ok || !isBlank
	if !ok {
		return
	}
	fill := func(name plan.Field, days float64) {
		f, field := line, names.Setting(name)
		f.Heading = &names.Heading{Field: field, Unit: words.Unit{Span: period.Day}}
		f.Cell = cells.Cell{Row: f.Cell.Row, Col: f.Cell.Col, Kind: cells.Number, Number: days}
		b.fields[field.ID] = []fact{f}
	}
	days, spread := math.Round(m.Days), math.Round(m.StdDev)
	if isBlank {
		fill(plan.FieldLeadTime, days)
		b.entry.note("The Lead time of %s is measured from %s.", prose.Counted(int(days), "day"), basis(m))
	} else {
		b.checkLeadTime(m)
	}
	if spread > 0 && (isBlank || m.Orders > 0) && len(b.given(plan.FieldLeadTimeStdDev)) == 0 && model.Honours(plan.FieldLeadTimeStdDev) {
		fill(plan.FieldLeadTimeStdDev, spread)
		b.entry.note("The Lead time std dev of %s is measured from %s.", prose.Counted(int(spread), "day"), basis(m))
	}
}

// basis says what an estimate rests on.
func basis(m leadtime.Estimate) string {
	own := prose.Counted(m.Orders, "received order")
	switch {
	case m.Borrowed == 0:
		return own
	case m.Orders == 0:
		return prose.Counted(m.Borrowed, "received order") + " for the supplier's other items"
	}
	return fmt.Sprintf("%s, and %d for the supplier's other items", own, m.Borrowed)
}

func (b *builder) checkLeadTime(m leadtime.Estimate) {
	const daysAYear = 365
	stated := b.number(plan.FieldLeadTime)
	days := stated.Value * daysAYear / b.PerYear
	if !stated.Set || !m.Contradicts(days) {
		return
	}
	b.Warn(b.given(plan.FieldLeadTime)[0].Place(),
		plan.Say("lead-time-differs", "%s is given as %s, but %s took %s on average. The plan uses the one given.",
			plan.FieldLeadTime, prose.Counted(int(math.Round(days)), "day"), prose.Counted(m.Orders, "received order"), prose.Counted(int(math.Round(m.OwnDays)), "day")),
		"Correct it, or clear it to have the measured one used.")
}

// warnOfNoLeadTime tells of an item that lacks one, where others have theirs from a price list or from receipts.
func (b *builder) warnOfNoLeadTime() {
	it := &b.entry.Item
	if !b.entry.hasLeadTime && b.HasLeadTimesApart() && !it.Discontinued && it.ReplacedBy == "" && cmp.Or(it.Model, plan.Robust).Honours(plan.FieldLeadTime) {
		b.Warn(b.planned.At, plan.Say("lead-time-unknown", "This item has no %s, and too few received orders to measure one, so orders were taken to arrive at once.", plan.FieldLeadTime),
			"Give it, with 0 if that is right, or give the usual one on the Settings sheet.")
	}
}

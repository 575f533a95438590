// Package items builds the items to plan from indexed tables, one at a time and on any core. It parses their values,
// converts units, and takes each input from the most specific place that gives it.
package items

import (
	"slices"
	"sync"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/read/clock"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/pricelist"
	"stockdrop/workbook/internal/read/value"
)

const (
	// DefaultPerYear is how many periods make a year when nothing says.
	DefaultPerYear = 12
	maxItemCells   = 1_000_000 // on one sheet, blank or not
)

type (
	fact     = index.Fact
	table    = index.Table
	place    = journal.Place
	schedule = clock.Schedule
)

// Source builds the items of an Input. It is safe for concurrent use.
type Source struct {
	*index.Input
	Terms   plan.Terms
	Advice  string        // on where demand may be that was not read
	Failure *plan.Finding // stops every item; may be nil

	pastLabels func() []string           // from the history's first period
	records    func() map[string]*record // by pricelist.Key
	currencies pricelist.Currencies
}

// NewSource returns the source of an Input's items. It tells the journal of faults in the terms that they share.
func NewSource(in *index.Input, j *journal.Journal) *Source {
	s := &Source{Input: in}
	s.pastLabels = sync.OnceValue(func() (labels []string) {
		t := in.Tables[names.History]
		for ordinal := t.First; ordinal <= max(t.End, t.Start) && !t.Calendar.IsCounted(); ordinal++ {
			labels = append(labels, t.Label(ordinal))
		}
		return labels
	})
	s.records = sync.OnceValue(s.readReceipts)
	s.currencies = pricelist.ReadCurrencies(in, j)
	s.readTerms(j)
	return s
}

// builder reads one item.
type builder struct {
	*Source
	entry   *Entry
	planned index.Planned
	*buffers

	value.Reader

	supply        supply
	supplierFacts []fact // from the Suppliers sheet, the most specific of each field

	blankIsZero bool
	hasBins     bool // its stock stands in several rows of one list
	isPartial   bool // its Forecast only lies on top of its history
	idle        int  // the periods from that of the Plan date to the first of its Forecast
	clock       clock.Clock
}

// buffers pass from item to item, which spares each the growing of lists of its own.
type buffers struct {
	index.Buffer              // of the table in hand
	own          index.Buffer // from the lists
	fields       index.Fields // the most specific facts
}

var spareBuffers = sync.Pool{New: func() any { return &buffers{fields: index.NewFields()} }}

// Entry reads the i-th item. Each call reads it anew, so the caller may change what it gets.
func (s *Source) Entry(i int) *Entry {
	e := s.build(i, 0)
	if len(e.suppliers) > 1 {
		return s.addOffers(i, e)
	}
	return e
}

// build reads the i-th item as one of its suppliers sells it.
func (s *Source) build(i, supplier int) *Entry {
	const usualSources = 32
	p := s.Planned[i]
	e := &Entry{Item: plan.Item{Name: p.Name, Site: p.Site}, source: s, key: p.Key, origins: make([]origin, 0, usualSources)}
	b := &builder{Source: s, entry: e, planned: p, supply: supply{rank: supplier}}
	b.buffers, _ = spareBuffers.Get().(*buffers)
	defer spareBuffers.Put(b.buffers)
	b.Item, b.PackSize, b.Bought, b.clock.Findings = p.Name, b.packSize, b.unitsIn, &b.Findings
	if s.Failure != nil {
		b.Add(*s.Failure)
	}
	if p.Fault != nil {
		b.Add(*p.Fault)
	}
	b.gatherFields()
	b.blankIsZero = b.choice(names.BlankDemand) == "zero"
	demand := b.chooseDemand()
	b.setPeriodLength()
	b.setDates()
	b.checkStart(demand)
	b.measureLeadTime()
	b.readFields()
	b.readStatus()
	b.readUnusable()
	b.warnOfNoLeadTime()
	b.readPurchaseUnit()
	b.readLoad()
	b.checkSpans()
	b.readBatches()
	b.readDemand(demand)
	b.readByPeriod(demand)
	b.readPartialForecast()
	b.readOpenOrders()
	b.readCustomerOrders()
	b.readPriceBreaks()
	b.readPurchase()
	b.checkPriceUnit()
	b.readCorrelations()
	b.readEllipsoids()
	if b.Failed() {
		b.reportMissingCosts()
	}
	e.Problems, e.clock, e.unit = b.List, b.clock, b.Unit.Name
	e.clock.Findings, e.suppliers, e.Item.Preferred = nil, b.supply.suppliers, b.supply.isSettled && len(b.supply.suppliers) > 1
	return e
}

func (b *builder) packSize() float64 { return b.number(plan.FieldPackSize).Value }

// record notes where an input came from, for Locate.
func (b *builder) record(field plan.Field, period int, at place) {
	b.entry.origins = append(b.entry.origins, origin{field, period, at})
}

// rowsIn returns the item's own rows in a table, which may be nil. Of an item that is planned by site, those are
// the rows of its site and those that name none. Demand takes the latter only where it has no other.
func (b *builder) rowsIn(t *table) []int32 {
	all := t.RowsOf(b.planned.ID)
	if b.planned.SiteKey == "" || len(all) == 0 {
		return all
	}
	at, anywhere := t.RowsAt(all, b.planned.SiteKey)
	if t.Schema.Kind.IsDemand() && len(anywhere) < len(all) {
		if len(anywhere) > 0 {
			b.Warn(t.At(t.CellAt(anywhere[0], t.Site)), plan.Say("rows-without-site", "This item is planned by site, so its rows without a site were not used."), "If they are demand, name their site.")
		}
		return at
	}
	return slices.Concat(at, anywhere)
}

// load returns the item's facts from a table, its own first. They are valid until the next call.
// A table that cannot be read fails the item.
func (b *builder) load(kind names.Kind) (facts []fact, readable bool) {
	t := b.Tables[kind]
	if b.Facts = b.Facts[:0]; t == nil {
		return nil, true
	}
	own, shared := b.rowsIn(t), t.SharedFor(b.fields)
	if kind == names.History && len(own) > 0 {
		shared = nil // two histories do not mix
	} else if b.planned.SiteKey != "" {
		at, anywhere := t.RowsAt(shared, b.planned.SiteKey)
		shared = slices.Concat(at, anywhere)
	}
	switch size := (len(own) + len(shared)) * len(t.Columns); {
	case t.Broken != nil:
		b.Add(*t.Broken)
	case size > maxItemCells:
		b.Fail(t.At(t.Top.Cells[0]), plan.Say("too-many-cells", "This item has more than the limit of a million cells on this sheet."), "Use fewer periods, or add up the rows of each period.")
	default:
		b.Facts, readable = slices.Grow(b.Facts, size), true
		t.AppendFacts(&b.Buffer, t.Columns, own, true)
		t.AppendFacts(&b.Buffer, t.Columns, shared, false)
	}
	return b.Facts, readable
}

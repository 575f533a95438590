package roles

import (
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/score"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

var (
	customerWords = words.List("customer")
	supplierWords = words.List("supplier")
	pastWords     = words.List("past demand")
	futureWords   = words.List("future demand")
	orderWords    = words.List("purchase")
	stockNames    = words.List("stock sheet")
	dueNames      = words.List("incoming")
	comingDemand  = words.List("coming demand sheet")
	deliveryNames = words.List("delivery sheet")
	// otherLedgers name sheets that have items, dates and quantities, and are no demand.
	otherLedgers = words.List("other ledger")
)

// noKeys stands for the items before any has been read.
type noKeys struct{}

func (noKeys) Has(cells.Cell) bool { return false }
func (noKeys) Closed() bool        { return false }

// reading is a sheet, by its Index, taken as a kind.
type reading struct {
	sheet int
	kind  names.Kind
}

// Header returns the header at the top of a tab, if it were of a kind.
func (r *Roles) Header(tab Tab, kind names.Kind) shape.Header {
	key := reading{tab.Index, kind}
	if _, seen := r.headers[key]; !seen {
		r.headers[key] = shape.Find(r.Rules(tab, kind).Schema(kind), r.Top(tab), noKeys{})
	}
	return r.headers[key]
}

// shows reports whether the top of a sheet is that of one kind of input and no other.
// Where the sheet's name hints at the kind, as Forecast 2027 does, it is enough that the columns fit.
func (r *Roles) shows(kind names.Kind, sheet Tab, hinted bool) bool {
	if kind == names.Settings {
		top := r.Top(sheet) // a sum on a scratch sheet has rows of other things too
		pairs := shape.FindPairs(top)
		return pairs.Score >= 2 && (pairs.Headed || pairs.Score+1 >= top.Len()) && !r.shows(names.Items, sheet, true)
	}
	h := r.Header(sheet, kind)
	item, when := h.Find(names.Key), h.Find(names.Period)
	if h.Score == 0 || h.Missing() != nil || !h.HasRows() || item == nil && when == nil && !h.HasDates() {
		return false
	}
	has := func(test func(shape.Title) bool) bool { return slices.ContainsFunc(h.Titles, test) }
	switch {
	case kind == names.Items:
		isDated := has(func(t shape.Title) bool {
			return names.Of(names.ByPeriod).Columns.Match(t.Cell.Text).Plays(names.Period)
		})
		if !has(isStockField) && !hinted && h.HoldsValues() && !isDated {
			l, _ := r.lookAt(sheet, false)
			isDated = l.isLedger()
		}
		return (has(isStockField) || hasStockAtSites(&h)) && !isDated || stockNames[words.Key(sheet.Name)] && has(isBareQuantity) && !isDated || (hinted || r.isOnlyTable(sheet) || stockNames[words.Key(sheet.Name)]) && h.HoldsValues() && !isDated
	case kind == names.Scenarios:
		return h.Named(names.Probability) != nil || hinted && h.HoldsValues()
	case hinted:
		return h.Periods > 0 || h.HoldsValues()
	case kind == names.Forecast:
		past := r.Header(sheet, names.History)
		if past.Missing() == nil && r.tense(&past, sheet) < 0 { // a ledger may carry the forecast that was made for each row
			return false
		}
		return has(isForecast) || h.Periods > 0 && r.tense(&h, sheet) > 0 || past.Missing() != nil && has(isRate)
	case kind == names.History:
		return (item != nil && has(isPastDemand) || r.tense(&h, sheet) < 0) && !r.isDatedList(&h, sheet)
	case kind == names.OpenOrders:
		isSales := has(func(t shape.Title) bool { return customerWords.In(t.Cell.Text) }) && !has(func(t shape.Title) bool { return supplierWords.In(t.Cell.Text) })
		return item != nil && when != nil && !isSales && (h.Named(names.Outstanding) != nil && h.Named(names.OrderNumber) != nil ||
			dueNames.In(sheet.Name) || orderWords.In(sheet.Name) && (h.Named(names.Status) != nil || h.Named(names.Received) != nil))
	case kind == names.ByPeriod: // a list of purchases or a copy of a result has other columns too
		return when != nil && h.HoldsValues() && !has(func(t shape.Title) bool { return t.Field == nil }) &&
			(!strings.Contains(words.Key(when.Cell.Text), "date") || h.Named(plan.FieldArriving) != nil)
	case kind == names.Correlation:
		return h.Find(names.Other) != nil
	}
	return true // only Ellipsoid has the columns that it requires
}

// isDatedList reports whether a long table has one row an item, beside figures or under a name that a list of items has.
func (r *Roles) isDatedList(h *shape.Header, sheet Tab) bool {
	const fewest = 5
	key, quantity := h.Find(names.Key), h.Named(names.Quantity)
	if h.Periods > 0 || quantity == nil || quantity.Told || pastWords.In(quantity.Cell.Text) {
		return false
	}
	if stockNames[words.Key(sheet.Name)] {
		l, _ := r.lookAt(sheet, false)
		if p := l.list.Key; p != nil && p.Filled >= fewest && p.Distinct == p.Filled && !l.isLedger() {
			return true
		}
	}
	if key == nil {
		return false
	}
	list := r.Header(sheet, names.Items)
	if list.Named(plan.FieldOnHand) == nil && list.Named(plan.FieldCurrentReorderPoint) == nil {
		return false
	}
	p := h.Profile(key.Cell.Col)
	l, _ := r.lookAt(sheet, p.Filled >= fewest && p.Distinct == p.Filled)
	return l.ledger.Key != nil && l.ledger.Key.Filled >= fewest && l.ledger.Key.Distinct == l.ledger.Key.Filled || !l.ledger.Named
}

// tense is below 0 if the periods at the top of a table are mostly over, and above 0 if none is.
// It is 0 if that cannot be told, if other demand has been found, or if the sheet's name is that of something else.
func (r *Roles) tense(h *shape.Header, sheet Tab) int {
	if r.today.IsZero() || r.HasDemand() || otherLedgers.In(sheet.Name) && !r.isOnlyTable(sheet) {
		return 0
	}
	var stamps []period.Stamp
	for _, t := range h.Titles {
		if h.IsPeriodColumn(t) && (t.Field != nil || !slices.Contains(stamps[max(0, len(stamps)-1):], t.Stamp)) {
			stamps = append(stamps, t.Stamp)
		}
	}
	if 2*len(stamps) < h.Periods { // they are codes that look like dates
		return 0
	}
	if when := h.Find(names.Period); when != nil && h.Periods == 0 {
		for _, row := range h.TopRows() {
			if stamp, ok := shape.StampOf(row.At(when.Cell.Col)); ok {
				if year := h.Find(names.Year); year != nil {
					stamp, _ = stamp.In(shape.YearIn(row.At(year.Cell.Col)))
				}
				stamps = append(stamps, stamp)
			}
		}
	}
	if len(stamps) == 0 {
		return 0
	}
	period.Settle(stamps, period.Hints{Order: period.DayFirst}) // either order is near enough
	calendar, _ := period.NewCalendar(stamps, period.Hints{})
	if !calendar.IsDated() {
		return 0
	}
	past, future := 0, 0
	for _, stamp := range stamps {
		if ordinal, ok := calendar.Ordinal(stamp); ok && ordinal < calendar.Holding(r.today) {
			past++
		} else if ok && ordinal > calendar.Holding(r.today) {
			future++
		}
	}
	switch {
	case past > 2*future:
		return -1
	case past == 0 && future > 0:
		return 1
	}
	return 0
}

// isStockField reports whether a title is one that few tables but Items would have.
func isStockField(t shape.Title) bool {
	list, _ := words.Split(t.Cell.Text)
	return (len(list) > 1 || t.Told || len(t.Cell.Text) > len("inventory")) && slices.ContainsFunc([]plan.Field{
		plan.FieldHoldingCost, plan.FieldHoldingRate, plan.FieldShortageCost, plan.FieldOrderCost, plan.FieldOnHand, plan.FieldOnOrder, plan.FieldLeadTime,
	}, t.Is)
}

func hasStockAtSites(h *shape.Header) bool { return len(score.StockAtSites(h)) > 1 }

func isBareQuantity(t shape.Title) bool { return meaning.IsBareQuantity(t.Cell.Text) }

// isForecast reports whether a title is one that no history would have.
func isForecast(t shape.Title) bool {
	return t.Is(names.StdDev) || t.Is(names.Mean) && (t.Rank <= 1 || futureWords.In(t.Cell.Text))
}

// isRate reports whether a title gives demand for a length of time, as Annual usage does.
func isRate(t shape.Title) bool { return t.Is(names.Mean) && t.Unit.Span != period.Unknown }

// isPastDemand reports whether a title is one that no forecast would have.
func isPastDemand(t shape.Title) bool {
	return t.Is(names.Quantity) && (t.Told || pastWords.In(t.Cell.Text))
}

// Codes returns the items near the top of the sheets of demand.
func (r *Roles) Codes() (codes []cells.Cell) {
	for _, kind := range names.Demands {
		if len(r.Tabs[kind]) == 0 || r.Tabs[kind][0].Table != nil {
			continue
		}
		h := r.Header(r.Tabs[kind][0], kind)
		if _, isShared := r.SharedWith(r.Tabs[kind][0], kind); h.Score == 0 || isShared {
			continue
		}
		if key := h.Find(names.Key); key != nil {
			codes = append(codes, h.Sample(key.Cell.Col)...)
		} else {
			l, _ := r.lookAt(r.Tabs[kind][0], false)
			codes = append(codes, l.ledger.Codes...)
		}
	}
	return codes
}

// mayHoldDemand reports whether a sheet has items and periods, which could be past or future.
func (r *Roles) mayHoldDemand(sheet Tab) bool {
	h := r.Header(sheet, names.History)
	return h.Score > 0 && h.HasRows() && (h.Periods > 1 || h.Find(names.Period) != nil && (h.Find(names.Key) != nil || h.HoldsValues()))
}

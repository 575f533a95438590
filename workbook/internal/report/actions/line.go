package actions

import (
	"cmp"
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/sheet"
)

// line is one row of Orders.
type line struct {
	subject
	supplier string
	purchase input.Purchase
	solved   input.Solved
	marked   bool

	rough          bool   // the quantity is an expected one
	words, working string // the quantity as a sentence has it, and how it comes about
	why            plan.Reason
	change         *plan.Change
	value          plan.Maybe
	prices         []plan.PriceBreak // by rising From, the first from 0; nil without a Unit cost
	arrives        sheet.Value
	from, until    plan.Date // the start of the plan, and the arrival; both may be 0

	onHand, stock, weekly float64
	sold                  plan.Maybe
	lastSale              string

	doubts   []doubt
	warnings []answer.Kind  // about its other inputs
	problems []plan.Finding // about what was typed on it, still without their cell
	stray    *input.Stray   // it orders nothing, and only keeps what was typed
}

// doubt is a reason to look twice at a line.
type doubt string

const (
	notUsed       doubt = "not used"
	breaksTerms   doubt = "breaks a term"
	hasWarning    doubt = "has a warning"
	countsOnLate  doubt = "late delivery"
	littleHistory doubt = "little history"
	notSelling    doubt = "no recent sale"
	lastsLong     doubt = "over a year's stock"
)

func lineOf(it *answer.Prepared, typed map[input.Key]input.Typed) line {
	l := line{subject: subjectOf(it), supplier: it.Given.Supplier, purchase: it.Facts.Purchase, solved: solvedOf(it, typed)}
	if !it.Solved() {
		problem := plan.Say("mine-without-plan", "My quantity was not used, because the item has no plan.").Warning("Mend the item's error, or clear My quantity.")
		problem.Item = it.Item
		l.stray, l.problems, l.doubts = &input.Stray{Quantity: it.Given.FixedOrder}, []plan.Finding{problem}, []doubt{notUsed}
		return l
	}
	l.rough, l.words, l.working = it.IsRough(), it.OrderInWords(), it.Working()
	l.why, l.change, l.value, l.prices = cmp.Or(it.Why, plan.Needed), it.Change, it.OrderValue, pricesOf(it)
	l.arrives = cmp.Or(it.ArrivalDate(), it.ArrivalPeriod())
	l.from, l.until = it.Start(0).Date, it.Outlook.Arrives.Date
	l.onHand, l.stock, l.weekly, l.sold, l.lastSale = it.OnHand(), it.Sellable(), it.WeeklyDemand(), it.RecentSales(), it.LastSale()
	for _, p := range it.Problems {
		if p.Field != plan.FieldFixedOrder {
			l.warnings = append(l.warnings, answer.KindOf(p))
		} else if p.Sheet == input.OrdersSheet && p.Cell == "" {
			l.problems = append(l.problems, p)
		}
	}
	l.doubts = doubtsOf(it, &l)
	return l
}

func solvedOf(it *answer.Prepared, all map[input.Key]input.Typed) input.Solved {
	s := input.Solved{
		Item: it.Item, Site: it.Site, Quantity: it.OrderNow, Planned: it.OrderNow, Per: it.Facts.Purchase.Units, OnItems: it.Given.FixedOrder,
		HasStock: it.Solved(), OnHand: it.Given.OnHand, OnOrder: input.OnOrder(&it.Given),
	}
	if typed, found := all[input.Key{Item: it.Item, Site: it.Site}]; found {
		s.Typed, s.OnItems = plan.Some(typed.Quantity), typed.OnItems
	}
	if it.Change != nil {
		s.Planned = s.OnItems.Or(it.Change.Suggested)
	}
	return s
}

// pricesOf returns what a unit costs in an order of any size. Where the price breaks do not give the order's value, it is that order's price.
func pricesOf(it *answer.Prepared) []plan.PriceBreak {
	const mostBreaks = 40 // a formula takes 64 levels of IF
	if !it.OrderValue.Set {
		return nil
	}
	breaks := slices.SortedFunc(slices.Values(it.Given.PriceBreaks), func(a, b plan.PriceBreak) int { return cmp.Compare(a.From, b.From) })
	prices := []plan.PriceBreak{{UnitCost: it.UnitCost()}}
	if len(it.Given.UnitCost) == 0 && len(breaks) > 0 {
		prices[0].UnitCost = breaks[0].UnitCost
	}
	if it.Model.Honours(plan.FieldPriceBreaks) && len(breaks) <= mostBreaks {
		prices = append(prices, breaks...)
	}
	if math.Abs(priceAt(prices, it.OrderNow)*it.OrderNow-it.OrderValue.Value) > 1e-9*it.OrderValue.Value {
		return []plan.PriceBreak{{UnitCost: it.OrderValue.Value / it.OrderNow}}
	}
	return prices
}

func priceAt(prices []plan.PriceBreak, quantity float64) (price float64) {
	for _, p := range prices {
		if quantity >= p.From {
			price = p.UnitCost
		}
	}
	return price
}

func doubtsOf(it *answer.Prepared, l *line) (doubts []doubt) {
	ordered, guessed := it.OrderNow > 0, it.OrderNow > 0 && it.Fitted && !it.Given.ToOrder && it.StockNow >= 0
	for _, d := range []struct {
		doubt
		holds bool
	}{
		{breaksTerms, slices.ContainsFunc(it.Problems, func(p plan.Finding) bool { return p.Field == plan.FieldFixedOrder })},
		{countsOnLate, slices.ContainsFunc(it.Facts.OpenOrders, func(o input.OpenOrder) bool { return o.Late })},
		{littleHistory, guessed && it.KnownFor() < 0.24},
		{notSelling, guessed && l.sold.Set && l.sold.Value <= 0},
		{lastsLong, ordered && it.OrderNow > 1 && l.weekly > 0 && l.stock+it.OrderNow > answer.WeeksAYear*l.weekly},
	} {
		if d.holds {
			doubts = append(doubts, d.doubt)
		}
	}
	return doubts
}

// inPurchaseUnits reports whether the supplier counts the item in a unit of its own.
func (l *line) inPurchaseUnits() bool { return l.purchase.Units > 0 && l.purchase.Units != 1 }

// unitName returns the purchase unit with its size: "Box of 48".
func (l *line) unitName() string {
	if !l.inPurchaseUnits() {
		return l.purchase.Unit
	}
	return cmp.Or(l.purchase.Unit, "pack") + " of " + prose.Quantity(l.purchase.Units)
}

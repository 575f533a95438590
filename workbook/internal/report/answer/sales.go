package answer

import (
	"cmp"
	"math"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
)

// WeeksAYear turns periods of the demand into the weeks in which a buyer counts cover.
const WeeksAYear = 52

// RecentSales returns what the last three months of the history sold, with the period that is running. It is blank where they are not known.
func (it *Prepared) RecentSales() (sold plan.Maybe) {
	periods := int(math.Round(it.PerYear() / 4))
	for past := 1; past <= periods; past++ {
		if p := it.Past(it.Given.Unreported + past); p.Set {
			sold = plan.Some(sold.Value + p.Value)
		}
	}
	sold.Value += it.Given.Past.Running.Value
	return sold
}

// LastSale names the latest period in which anything was sold. It is empty without a history.
func (it *Prepared) LastSale() string {
	if it.Given.Past.Running.Value > 0 && len(it.DemandLabels) > 0 {
		return it.DemandLabels[0]
	}
	for past := 1; past <= len(it.Given.History); past++ {
		if it.Past(past).Value > 0 {
			return cmp.Or(it.PastLabel(past), prose.Counted(past, "period")+" ago")
		}
	}
	return prose.Choose(len(it.Given.History) > 0, "none", "")
}

// KnownFor returns the years of history that the item has figures for.
func (it *Prepared) KnownFor() float64 {
	known := 0.0
	for _, p := range it.Given.History {
		known += prose.Choose(p.Set, 1.0, 0)
	}
	return known / it.PerYear()
}

// Sellable returns the stock on hand and on order, less what is expected to go out of date.
func (it *Prepared) Sellable() float64 { return it.StockNow - math.Round(it.Outlook.Expiring) }

// WeeklyDemand returns the demand to expect in an average week, for as long as the stock lasts with today's order, up to two years.
func (it *Prepared) WeeklyDemand() float64 {
	span := max(it.lasts(it.Sellable()+it.OrderNow, 2*it.PerYear()), it.PerYear()/365)
	return it.DemandOver(span) / span * it.PerYear() / WeeksAYear
}

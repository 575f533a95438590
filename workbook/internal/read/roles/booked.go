package roles

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

// bookedNames are those of sheets that may hold the orders that customers wait for, or all that they ever placed.
var bookedNames = words.List("booked sheet")

// takeOrdersForDemand reads a sheet that is named for customers' orders as the demand, where it has the look of it and
// nothing else gives any. An export of past orders often has that name.
func (r *Roles) takeOrdersForDemand() {
	for _, kind := range []names.Kind{names.Forecast, names.History} {
		tabs := r.Tabs[names.CustomerOrders]
		i := slices.IndexFunc(tabs, func(t Tab) bool { return !r.HasDemand() && !t.Told && r.shows(kind, t, false) })
		if i < 0 {
			continue
		}
		tab := tabs[i]
		tab.Rank = 1
		r.Tabs[kind], r.Tabs[names.CustomerOrders] = []Tab{tab}, slices.Delete(tabs, i, i+1)
		if !r.isOnlyTable(tab) {
			r.warn(tab, plan.Say("orders-read-as-demand", "The sheet %s was read as the %s sheet, because it has such columns and nothing else gives the demand.", words.Quote(tab.Name), kind),
				journal.Paste("If its orders are still to be delivered, add the demand on a sheet of its own. If the reading is right", journal.Rule{Sheet: tab.Name, Means: kind.String()}))
		}
	}
}

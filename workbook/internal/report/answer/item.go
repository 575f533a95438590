// Package answer is one item's result together with what the workbook said of it, and the figures and sentences
// that several sheets draw from the two.
package answer

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/sheet"
)

// Item is the answer for one item, with what the workbook said about it.
type Item struct {
	plan.Result
	Given        plan.Item // as it was read
	Facts        input.Facts
	Description  string
	Labels       []string       // the planner's names for the periods; numbers stand in for those missing
	DemandLabels []string       // likewise for the periods of the demand, which the plan's need not be
	Fitted       bool           // its demand was worked out from a history, and not given
	Problems     []plan.Finding // every finding about the item, with its place. Result.Findings is not looked at
}

// Host is what cells need to know of the workbook that they go into.
type Host struct {
	Has      func(sheet string) bool // the planner's sheet of that name is in it, so its cells can be linked to
	From1904 bool                    // it counts dates from 1904
}

// source lets Prepared embed an Item without hiding the Item of its Result, which is the name.
type source = Item

// Prepared is an Item with what several sheets need of it worked out once.
type Prepared struct {
	source
	Host
	Advice  string
	Remarks []Note
	Runs    []Run
}

// Prepare readies an item for the sheets.
func Prepare(added Item, host Host) *Prepared {
	it := &Prepared{source: added, Host: host}
	it.Sensitivity = byImpact(it.Sensitivity)
	if !slices.ContainsFunc(it.ByProfit, func(r plan.ProfitRule) bool { return r.From.Set }) {
		it.ByProfit = nil // one level a period, which Policy has
	}
	it.Runs = demandRuns(it.Demand, it.Fitted)
	it.Advice, it.Remarks = advice(it), notesOf(it)
	return it
}

// Solved reports whether the item has a plan.
func (it *Prepared) Solved() bool { return it.Status != plan.Failed }

// Name returns the item as a sentence names it: "BOLT", or "BOLT at North".
func (it *Prepared) Name() string { return AtSite(it.Item, it.Site) }

// AtSite names an item at a site, which may be empty.
func AtSite(item, site string) string { return item + prose.Choose(site == "", "", " at "+site) }

// Rival returns the alternative of a kind, or nil.
func (it *Prepared) Rival(kind plan.Rival) *plan.Alternative {
	if i := slices.IndexFunc(it.Alternatives, func(a plan.Alternative) bool { return a.Kind == kind }); i >= 0 {
		return &it.Alternatives[i]
	}
	return nil
}

// Saving returns how much less the plan is expected to cost than the current rule.
func (it *Prepared) Saving() plan.Maybe {
	if current := it.Rival(plan.CurrentRule); current != nil {
		return plan.Some(current.NetCost + current.SupplierShare - it.Cost.Net - it.Cost.SupplierShare)
	}
	return plan.Maybe{}
}

// IsRough reports whether Order now is an expected quantity, as in lot-sizing, where it is settled once demand is known.
func (it *Prepared) IsRough() bool { return it.Model == plan.LotSizing && it.Why != plan.Mine }

// OrderInWords returns Order now for a sentence.
func (it *Prepared) OrderInWords() string {
	if it.IsRough() {
		return "about " + prose.Roughly(it.OrderNow)
	}
	return prose.Quantity(it.OrderNow)
}

// Failure returns the first reason why the item has no plan.
func (it *Prepared) Failure() plan.Finding {
	if i := slices.IndexFunc(it.Problems, func(p plan.Finding) bool { return p.Severity == plan.Error }); i >= 0 {
		return it.Problems[i]
	}
	return plan.Finding{}
}

// Warnings returns how many warnings the item has.
func (it *Prepared) Warnings() int {
	n := 0
	for _, p := range it.Problems {
		if p.Severity == plan.Warning {
			n++
		}
	}
	return n
}

// OrderCell returns Order now, in bold if there is an order.
func (it *Prepared) OrderCell() sheet.Value {
	switch {
	case !it.Solved():
		return sheet.Value{}
	case it.OrderNow > 0 && it.IsRough():
		return sheet.Number(it.OrderNow).In(sheet.Strong).Expected()
	case it.OrderNow > 0:
		return sheet.Number(it.OrderNow).In(sheet.Strong)
	}
	return sheet.Number(it.OrderNow)
}

// Package finding holds what every model tells a planner in the same way: errors, warnings, figures and verdicts.
package finding

import (
	"fmt"
	"math"
	"strconv"

	"stockdrop/solver/plan"
)

// Fail returns a finding that stops its item. Period counts from 1; 0 means no single period.
func Fail(field plan.Field, period int, m plan.Message, fix string) plan.Finding {
	return placed(m.Error(fix), field, period)
}

// Warn returns a finding that lets its item be solved.
func Warn(field plan.Field, period int, m plan.Message, fix string) plan.Finding {
	return placed(m.Warning(fix), field, period)
}

// Fault returns the error for an item whose work ended in a panic.
func Fault(panicked any) plan.Finding {
	return plan.Say("fault", "A fault in stockdrop stopped this item: %v.", panicked).
		Error("Look for an input that is far too large or too small, and send the workbook to whoever looks after stockdrop.")
}

func placed(f plan.Finding, field plan.Field, period int) plan.Finding {
	f.Field, f.Period = field, period
	return f
}

// OptimalGap is the share of the total cost within which a plan counts as optimal.
const OptimalGap = 1e-4

// Optimal reports whether a proven gap is small enough for a plan with that total cost to count as optimal.
func Optimal(gap, total float64) bool { return gap <= OptimalGap*math.Abs(total) }

// Avoidable returns the costs that a plan decides, if it is no more than the total. Purchases are left out: every plan makes about the same.
func Avoidable(c plan.Cost) float64 {
	return min(c.Ordering+c.Review+c.Holding+c.Shortage, math.Abs(c.Total)) + c.SupplierShare
}

// Rounding says how a minimum order and a pack size, either of which may be 0, turn levels into an order.
func Rounding(minimum, pack float64) string {
	switch {
	case minimum > pack && pack > 0:
		return fmt.Sprintf("Order at least %s, and round up to whole packs of %s.", Number(minimum), Number(pack))
	case minimum > pack:
		return fmt.Sprintf("Order at least %s.", Number(minimum))
	case pack > 0:
		return fmt.Sprintf("Round up to whole packs of %s.", Number(pack))
	}
	return ""
}

// Number writes v as a planner would, to six significant digits.
func Number(v float64) string { return plan.FormatNumber(Significant(v, 6), 0) }

// Significant rounds v to a number of significant digits, so that a figure which a solver chose reads plainly.
func Significant(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64) // parses whatever was formatted
	return rounded
}

package basket

import (
	"math"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/knapsack"
	"stockdrop/solver/plan"
)

// Load is a limit on the size of one order.
type Load struct {
	Field, Unit plan.Field // the supplier's maximum, and what an item gives for one unit
	knapsack.Limit
}

// Loads returns those that a supplier has.
func Loads(terms plan.SupplierTerms) (loads []Load) {
	if terms.MaximumWeight.Set {
		loads = append(loads, Load{plan.FieldMaximumWeight, plan.FieldWeight, knapsack.Limit{Of: knapsack.Weight, Amount: terms.MaximumWeight.Value}})
	}
	if terms.MaximumVolume.Set {
		loads = append(loads, Load{plan.FieldMaximumVolume, plan.FieldVolume, knapsack.Limit{Of: knapsack.Volume, Amount: terms.MaximumVolume.Value}})
	}
	return loads
}

// LoadOf returns the weight and volume of a unit. An item with one that makes no sense fails, and takes no room.
func LoadOf(it *plan.Item) knapsack.Sums {
	if sum := it.Weight + it.Volume; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return knapsack.Sums{}
	}
	return knapsack.Sums{knapsack.Weight: max(0, it.Weight), knapsack.Volume: max(0, it.Volume)}
}

// LoadTakes returns how many times something fits in one of a supplier's orders, and the limit that says so.
func LoadTakes(terms plan.SupplierTerms, size knapsack.Sums) (times float64, field plan.Field) {
	times = math.Inf(1)
	for _, l := range Loads(terms) {
		if size[l.Of] > 0 && l.Amount/size[l.Of] < times {
			times, field = l.Amount/size[l.Of], l.Field
		}
	}
	return times, field
}

// LoadFindings warns of a line that its supplier's load could not count, or can never hold, given the load of a unit.
func (line Line) LoadFindings(terms plan.SupplierTerms, unit knapsack.Sums) (findings []plan.Finding) {
	for _, l := range Loads(terms) {
		if line.Quantity > 0 && unit[l.Of] == 0 {
			findings = append(findings, finding.Warn(l.Unit, 0,
				plan.Say("load-unknown", "The item has no %s, so its order does not count towards the supplier's %s, which may be passed.", l.Unit, l.Field),
				"Give it a "+string(l.Unit)+" above 0, however small."))
		}
		if line.TooLarge && line.MovedBy == l.Field {
			findings = append(findings, finding.Warn(l.Unit, 0,
				plan.Say("item-above-load", "The item cannot be ordered: even its smallest order is above the supplier's %s of %s.", l.Field, finding.Number(l.Amount)),
				"Check that its "+string(l.Unit)+" is that of one unit, and its Minimum order and Pack size."))
		}
	}
	return findings
}

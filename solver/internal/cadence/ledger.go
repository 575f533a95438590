package cadence

import (
	"math"

	"stockdrop/solver/internal/replenish"
)

// Ledger adds up the plans of a supplier's items.
type Ledger struct {
	Quiet    []float64 // by period, the chance that no item orders
	Net      float64   // the items' objectives, less the charges in them
	Charges  float64
	discount float64
}

// Add books an item that stands for so many like it. Items run by their own rules, so their orders are independent.
func (l *Ledger) Add(f replenish.Figures, charge, weight, discount float64) {
	l.discount = max(l.discount, discount)
	for len(l.Quiet) < len(f.OrderChance) {
		l.Quiet = append(l.Quiet, 1)
	}
	for t, chance := range f.OrderChance {
		l.Quiet[t] *= math.Pow(max(0, 1-chance), weight)
	}
	paid := charge * discounted(f.OrderChance, discount)
	l.Net, l.Charges = l.Net+weight*(f.Objective-paid), l.Charges+weight*paid
}

func discounted(byPeriod []float64, discount float64) (sum float64) {
	for t, v := range byPeriod {
		sum += v * math.Pow(discount, float64(t))
	}
	return sum
}

// Orders returns the expected number of periods with an order, discounted.
func (l *Ledger) Orders() (n float64) {
	for t, quiet := range l.Quiet {
		n += (1 - quiet) * math.Pow(l.discount, float64(t))
	}
	return n
}

// Periods returns those of a calendar that may have an order, or none if any will do.
func (l *Ledger) Periods(c Calendar) (periods []int) {
	for t, quiet := range l.Quiet {
		if c.Open != nil && c.Interval != 1 && quiet < 1-1e-6 {
			periods = append(periods, t+1)
		}
	}
	return periods
}

// Marginal returns what an order of each item adds to the supplier's order costs: that cost, times the chance that
// no other item orders in the same period.
func Marginal(figures []replenish.Figures, c Calendar, orderCost float64) []float64 {
	charges := make([]float64, len(figures))
	for k := range figures {
		alone, orders := 0.0, 0.0
		for period, chance := range figures[k].OrderChance {
			if len(figures[k].OrderChance) > 1 && (period == 0 || !c.Periods().Has(period)) { // the long run has one entry
				continue
			}
			chance += 1e-9
			orders += chance
			for other, f := range figures {
				if other != k && period < len(f.OrderChance) {
					chance *= max(0, 1-f.OrderChance[period])
				}
			}
			alone += chance
		}
		if charges[k] = orderCost; orders > 0 {
			charges[k] *= alone / orders
		}
	}
	return charges
}

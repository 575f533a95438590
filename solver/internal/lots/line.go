package lots

import (
	"fmt"
	"math"
	"slices"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/finding"
	"stockdrop/solver/internal/lots/search"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// crumb is the share of a period's demand that stock may fall short by and still count as covering it.
const crumb = 1e-9

// line is the production line of one item: its demand, less what stock on hand and on order already covers.
// Slices have one entry a period.
type line struct {
	*problem.Problem
	mean   []float64        // of all demand
	need   []float64        // the mean demand left for setups, with any opening backlog in the first period
	stdDev []float64        // of that demand; 0 where stock covers all of the mean
	stock  []float64        // what is left of the stock on hand and on order at the end of the period
	owed   []float64        // demand that is waiting for stock on order at the end of the period
	onTime []float64        // demand that stock meets in its own period
	worth  []float64        // of money paid in the period, with one more entry for the close
	late   float64          // demand that putOff has moved
	given  *problem.Problem // as it was before withSettledRun
	first  int              // the earliest period that a setup can supply; Periods when none can
}

func newLine(it *problem.Problem) *line {
	l := &line{Problem: withSettledRun(it), given: it, worth: make([]float64, it.Periods+1), first: it.Periods}
	l.mean, l.stdDev = demand.Moments(it)
	l.worth[0] = 1
	for t := range it.Periods {
		l.worth[t+1] = l.worth[t] * it.DiscountFactor.Value
		if l.Reviews[t] != plan.Forbidden {
			l.first = min(l.first, t+it.LeadTime)
		}
	}
	l.net()
	if it.FixedOrder.Set && it.Unmet == plan.NotAllowed {
		l.putOff()
	}
	return l
}

// withSettledRun restates a FixedOrder as a delivery, and closes the first period to any other run. Its cost is added by run.
func withSettledRun(it *problem.Problem) *problem.Problem {
	if !it.FixedOrder.Set {
		return it
	}
	settled := *it
	settled.Reviews, settled.Arriving = slices.Clone(it.Reviews), slices.Clone(it.Arriving)
	settled.Reviews[0] = plan.Forbidden
	settled.Arriving[it.LeadTime] += it.FixedOrder.Value
	return &settled
}

// putOff leaves to the next setup what a settled run is too small for, though shortages are not allowed.
func (l *line) putOff() {
	for t := l.LeadTime; t < l.first && l.first < l.Periods; t++ {
		l.late += l.need[t]
		l.need[l.first] += l.need[t]
		l.owed[t], l.need[t], l.stdDev[t] = l.late, 0, 0
	}
}

func (l *line) backorders() bool {
	return l.Unmet == plan.Backorder || l.Unmet == plan.BackorderUnpaid
}

// net sets stock against demand, first come first served. Stock serves the periods from its arrival on,
// and earlier ones too when their customers wait and no setup could reach them sooner.
func (l *line) net() {
	n := l.Periods
	l.need, l.stock, l.owed, l.onTime = make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	copy(l.need, l.mean)
	l.need[0] += max(0, -l.OnHand)
	stock, oldest := max(0, l.OnHand), 0
	for t := range n {
		stock += l.Arriving[t]
		if !l.backorders() || t > l.first {
			oldest = t
		}
		for ; oldest <= t && stock > 0; oldest++ {
			used := min(stock, l.need[oldest])
			stock -= used
			for waiting := oldest; waiting < t; waiting++ {
				l.owed[waiting] += used
			}
			if oldest == t {
				l.onTime[t] = max(0, l.mean[t]-(l.need[t]-used))
			}
			if l.need[oldest] -= used; l.need[oldest] > crumb*used {
				break
			}
			l.need[oldest] = 0
		}
		l.stock[t] = stock
	}
	for t := range n {
		if l.need[t] == 0 || l.mean[t] == 0 {
			l.stdDev[t] = 0
		}
	}
}

// checkSupply returns a finding when no set of setups can meet the demand.
func (l *line) checkSupply() error {
	if l.Unmet == plan.Lost || l.backorders() && l.first < l.Periods {
		return nil
	}
	for t, need := range l.need[:l.first] {
		if need == 0 {
			continue
		}
		const short = "Period %d needs %s units more than stock on hand and on order can give"
		period, units := plan.PeriodNumber(t+1), finding.Number(need)
		switch {
		case l.backorders():
			return finding.Fail(plan.FieldReview, t+1, plan.Say("no-setup-allowed", short+", and Setup is no in every period that could make them.", period, units),
				"Leave Setup blank in at least one period, or set Unmet demand to lost.")
		case t < l.LeadTime:
			return finding.Fail(plan.FieldLeadTime, t+1,
				plan.Say("short-in-lead-time", short+". With a Lead time of %d nothing made arrives before period %d, and shortages are not allowed.", period, units, l.LeadTime, plan.PeriodNumber(l.LeadTime+1)),
				"Check On hand and On order, or set Unmet demand to backorder or lost.")
		}
		return finding.Fail(plan.FieldReview, t+1-l.LeadTime, plan.Say("no-setup-in-time", short+". Setup is no in every period that could make them in time, and shortages are not allowed.", period, units),
			fmt.Sprintf("Leave Setup blank in period %d or earlier, or set Unmet demand to backorder or lost.", t+1-l.LeadTime))
	}
	return nil
}

// periods returns the line as the search sees it: discounted, and with each setup moved to the period of its arrival.
func (l *line) periods() []search.Period {
	periods := make([]search.Period, l.Periods)
	for t := range periods {
		worth := l.worth[t]
		p := search.Period{
			Mean: l.need[t], StdDev: l.stdDev[t], Choice: plan.Forbidden,
			Hold: worth * l.HoldingCost[t], Price: worth * l.UnitPrice[t], Lose: math.Inf(1),
		}
		switch l.Unmet {
		case plan.Lost:
			p.Lose = worth*l.ShortageCost[t] + p.Price
		case plan.Backorder:
			p.Wait = worth * l.ShortageCost[t]
		case plan.BackorderUnpaid:
			p.Wait = worth*l.ShortageCost[t] + p.Price
		}
		if made := t - l.LeadTime; made >= 0 {
			p.Choice, p.Setup, p.Unit = l.Reviews[made], l.worth[made]*l.OrderCost[made], l.worth[made]*l.UnitCost[made]
		}
		periods[t] = p
	}
	return periods
}

// setups returns, by the period in which they are made, the forced setups and those that arrive in the periods given.
// A chosen setup that would make nothing is left out; the search lets one through when it costs nothing.
func (l *line) setups(arrivals []int) []bool {
	setups := make([]bool, l.Periods)
	for t := range l.Periods - l.LeadTime {
		setups[t] = l.Reviews[t] == plan.Forced
	}
	offered := append([]bool(nil), setups...)
	for _, t := range arrivals {
		offered[t-l.LeadTime] = true
	}
	for t, s := range l.sources(offered) {
		if l.need[t] > 0 && s.setup >= 0 {
			setups[s.setup] = true
		}
	}
	return setups
}

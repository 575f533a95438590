package meanvar_test

import (
	"fmt"
	"math"
	"testing"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/problem"
	"stockdrop/solver/plan"
)

// paperModel is the model as Choi, Chiu and Fu state it, for whole prices that do not change.
type paperModel struct {
	price, cost, holding, salvage, onHand int
	demand                                []demand.Distribution
	highest                               int // their W
}

func newPaperModel(it plan.Item) paperModel {
	for len(it.Forecast) > 0 && len(it.Forecast) < it.Periods {
		it.Forecast = append(it.Forecast, it.Forecast[0])
	}
	m := paperModel{
		price: int(it.UnitPrice[0]), cost: int(it.UnitCost[0]), holding: int(it.HoldingCost[0]),
		salvage: int(it.SalvageValue.Value), onHand: int(it.OnHand), demand: demand.Distributions(&problem.Problem{Periods: it.Periods, Scenarios: it.Scenarios, Forecast: it.Forecast, Distribution: it.Distribution}, 1),
	}
	for _, d := range m.demand {
		m.highest = max(m.highest, d.High())
	}
	return m
}

// auxiliary solves their problem AP(ε), the largest E[Z] - ε·E[Z²], by a dynamic program over stock and
// profit so far. Profit counts stock at cost and is held on a grid of the given spacing, exact when that is 1.
func (m paperModel) auxiliary(epsilon float64, spacing int) prospect {
	periods, margin := len(m.demand), m.price-m.cost
	// Period t needs the profits from low(t) to high(t).
	low := func(t int) int { return m.cost*m.onHand - t*(m.holding*m.highest+spacing) }
	high := func(t int) int { return m.cost*m.onHand + t*(margin*m.highest+2*spacing) }
	var next [][]prospect
	for t := periods - 1; t >= 0; t-- {
		onward := func(left, profit int) prospect {
			if t == periods-1 {
				z := float64(profit - (m.cost-m.salvage)*left)
				return prospect{z, z * z}
			}
			i, part := (profit-low(t+1))/spacing, float64((profit-low(t+1))%spacing)/float64(spacing)
			a, b := next[left][i], next[left][i+1]
			return prospect{a.mean + part*(b.mean-a.mean), a.square + part*(b.square-a.square)}
		}
		now := make([][]prospect, m.highest+1)
		for y := m.highest; y >= 0; y-- {
			now[y] = make([]prospect, (high(t)-low(t))/spacing+1)
			for i := range now[y] {
				var here prospect
				for k, chance := range m.demand[t].P {
					sold := min(y, m.demand[t].Low+k)
					p := onward(y-sold, low(t)+i*spacing+margin*sold-m.holding*(y-sold))
					here.mean, here.square = here.mean+chance*p.mean, here.square+chance*p.square
				}
				if y < m.highest {
					if more := now[y+1][i]; more.mean-epsilon*more.square > here.mean-epsilon*here.square {
						here = more
					}
				}
				now[y][i] = here
			}
		}
		next = now
	}
	return next[m.onHand][0]
}

// search is their algorithm: try evenly spaced values of ε, and keep the one nearest to its own fixed point.
// It also returns every trial.
func (m paperModel) search(aversion, upTo float64, trials, spacing int) (chosen prospect, tried []prospect) {
	nearest := math.Inf(1)
	for i := range trials {
		epsilon := upTo * (float64(i) + 0.5) / float64(trials)
		p := m.auxiliary(epsilon, spacing)
		tried = append(tried, p)
		if distance := math.Abs(epsilon - aversion/(1+2*aversion*p.mean)); distance < nearest {
			chosen, nearest = p, distance
		}
	}
	return chosen, tried
}

// safeAversion is the limit up to which the paper proves its policy optimal.
func (m paperModel) safeAversion() float64 {
	return 1 / float64(2*len(m.demand)*(m.price-m.cost)*m.highest)
}

func TestPapersSearchNeverDoesBetter(t *testing.T) {
	for seed := range 40 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			it := wholeSeason(seeded(seed), 2+seed%4, 5, 15)
			m, aversion := newPaperModel(it), it.RiskAversion.Value
			r := solve(t, it)
			// The range of ε goes beyond the paper's own where the fixed point lies there.
			chosen, tried := m.search(aversion, max(m.safeAversion(), 1.5*aversion/(1-2*aversion*r.Cost.Net)), 25, 1)
			best := leastObjective(append(tried, chosen), aversion)
			if best < r.Cost.Objective-min(r.Cost.Gap.Value, 2e-5*math.Abs(best))-1e-9 {
				t.Errorf("the search reaches %v, against %v with a Gap of %v", best, r.Cost.Objective, r.Cost.Gap.Value)
			}
			wantNear(t, "the best trial", best, r.Cost.Objective, 0.02*math.Abs(best))
			if r.Status != plan.Optimal {
				t.Errorf("status %s", r.Status)
			}
			if aversion <= m.safeAversion() && warns(r, plan.FieldRiskAversion, "throws profit away") {
				t.Error("warns of throwing profit away within the paper's safe range")
			}
		})
	}
}

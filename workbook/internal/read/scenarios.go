package read

import (
	"math"
	"slices"

	"stockdrop/solver/plan"
)

func (b *builder) readScenarios(t *table) {
	demands, ok := b.scheduleOf(plan.FieldDemand)
	byRow := map[int][]fact{}
	for _, f := range b.facts {
		byRow[f.cell.Row] = append(byRow[f.cell.Row], f)
	}
	for _, f := range b.facts {
		if !slices.ContainsFunc(byRow[f.cell.Row], func(f fact) bool { return f.is(plan.FieldDemand) }) {
			b.fail(place{t.sheet, f.cell.Row, t.columnOf(plan.FieldDemand).title.Col}, "This scenario has no Demand.", "Fill it in, with 0 for none, or delete the row.")
			ok = false
		}
	}
	all := make([][]plan.Scenario, b.setHorizon(t, &demands))
	var steady []plan.Scenario
	for i := range all {
		switch facts := demands.at(i); {
		case len(facts) == 0 && b.blankIsZero && b.clock.start+i <= t.end:
			all[i] = []plan.Scenario{{Demand: 0, Probability: 1}}
		case len(facts) == 0:
			if ok {
				b.reportMissing(t, i, "set of scenarios")
			}
			ok = false
		case facts[0].stamp == everyPeriod && steady != nil:
			all[i] = slices.Clone(steady)
		case facts[0].stamp == everyPeriod:
			steady = b.scenariosOf(t, facts, byRow, 0)
			all[i] = steady
		default:
			all[i] = b.scenariosOf(t, facts, byRow, i+1)
		}
	}
	b.entry.Item.Scenarios = all
}

// scenariosOf reads the rows of one period. Probabilities without a percent sign that add up to 100 are percentages.
func (b *builder) scenariosOf(t *table, demands []fact, byRow map[int][]fact, period int) []plan.Scenario {
	if len(demands) > maxScenarios {
		b.fail(demands[maxScenarios].place(), "This item has more than the limit of 1,000 scenarios for one period.", "Join scenarios of like demand, or give a Demand history.")
		return []plan.Scenario{}
	}
	probabilityColumn := t.columnOf(fieldProbability).title.Col
	b.record(plan.FieldDemand, period, place{t.sheet, demands[0].cell.Row, probabilityColumn})
	sum := 0.0
	for _, d := range demands {
		i := slices.IndexFunc(byRow[d.cell.Row], func(f fact) bool { return f.is(fieldProbability) })
		if i < 0 {
			b.fail(place{t.sheet, d.cell.Row, probabilityColumn}, "This scenario has no Probability.", "Fill it in, or delete the row.")
		} else if a, ok := b.amountOf(byRow[d.cell.Row][i]); ok && !a.percent {
			sum += a.value
		}
	}
	inPercent := math.Abs(sum-100) < math.Abs(sum-1)
	scenarios := make([]plan.Scenario, len(demands))
	for i, d := range demands {
		s := &scenarios[i]
		s.Demand, _ = b.numberOf(d)
		for _, f := range byRow[d.cell.Row] {
			switch {
			case f.is(fieldProbability):
				s.Probability = b.probabilityOf(f, inPercent)
			case f.is(fieldLowest):
				s.Lowest = plan.Some(b.probabilityOf(f, inPercent))
			case f.is(fieldHighest):
				s.Highest = plan.Some(b.probabilityOf(f, inPercent))
			}
		}
	}
	return scenarios
}

func (b *builder) probabilityOf(f fact, inPercent bool) float64 {
	a, ok := b.amountOf(f)
	if inPercent && !a.percent {
		a.value = hundredths(a.value)
	}
	if ok {
		b.inRange(f, a.value)
	}
	return a.value
}

package items

import (
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/value"
	"stockdrop/workbook/internal/read/words"
)

// scenarioKey tells which facts belong together: those of one row, or those with one scenario's name.
type scenarioKey struct {
	row     int
	name    string
	ordinal int // of the period; see table.ordinalOf
	field   plan.Field
}

// scenarioFacts holds an item's facts by scenario, its own in place of those for all items.
type scenarioFacts struct {
	*table
	byKey map[scenarioKey][]fact
}

func (s scenarioFacts) keyOf(f fact, name plan.Field) scenarioKey {
	k := scenarioKey{name: f.Column.Scenario.Name, ordinal: s.OrdinalOf(f), field: name}
	if k.name == "" && s.Case != shape.NoColumn && s.HasMeasures() {
		k.name = words.Key(s.CellAt(f.Position, s.Case).String())
	}
	if k.name == "" {
		k.row = f.Cell.Row
	}
	return k
}

// beside returns the most specific facts that give a field for the scenario of a demand.
func (s scenarioFacts) beside(demand fact, name plan.Field) []fact {
	k := s.keyOf(demand, name)
	dated := s.byKey[k]
	if len(dated) > 0 && dated[0].Own {
		return dated
	}
	k.ordinal = index.Undated
	if always := s.byKey[k]; len(always) > 0 && (len(dated) == 0 || always[0].Own) {
		return always
	}
	if chance := demand.Column.Scenario.Chance; dated == nil && name == names.Probability && chance.Kind != cells.Blank {
		return []fact{{Heading: &names.Heading{Field: s.Schema.Columns.Named(name)}, Column: demand.Column, Cell: chance, When: index.EveryPeriod}}
	}
	return dated
}

// sortScenarios sorts the item's facts by scenario. It reports false if a scenario has a probability and no demand.
func (b *builder) sortScenarios(t *table) (s scenarioFacts, ok bool) {
	s, ok = scenarioFacts{t, make(map[scenarioKey][]fact, len(b.Facts))}, true
	for i, f := range b.Facts {
		k := s.keyOf(f, plan.Field(f.Field.Name))
		if others := s.byKey[k]; others == nil {
			s.byKey[k] = b.Facts[i : i+1 : i+1]
		} else if others[0].Own == f.Own {
			s.byKey[k] = append(others, f)
		}
	}
	for _, f := range b.Facts {
		k := s.keyOf(f, plan.FieldDemand)
		if s.byKey[k] != nil || f.When == index.EveryPeriod && (t.Wide || k.name != "" && t.Period != shape.NoColumn) || k.name != "" && !f.Own {
			continue // it has its demand, or may serve other periods and items
		}
		at := f.Place()
		if k.name == "" && !t.Wide {
			at.Col = t.Columns[max(0, slices.IndexFunc(t.Columns, func(c index.Column) bool { return c.Is(plan.FieldDemand) }))].Cell.Col
		}
		b.Fail(at, plan.Say("scenario-without-demand", "This scenario has no Demand."), "Fill it in, with 0 for none, or delete the scenario.")
		ok = false
	}
	return s, ok
}

func (b *builder) readScenarios(t *table) {
	demands, placed := b.scheduleOf(plan.FieldDemand)
	sorted, ok := b.sortScenarios(t)
	ok = ok && placed
	all := make([][]plan.Scenario, b.setHorizon(t, &demands))
	var steady []plan.Scenario
	for i := range all {
		switch facts := demands.At(i); {
		case len(facts) == 0 && b.blankIsZero && b.clock.Start+i <= t.End:
			all[i] = []plan.Scenario{{Demand: 0, Probability: 1}}
		case len(facts) == 0:
			if ok {
				b.reportMissing(t, i, "set of scenarios")
			}
			ok = false
		case facts[0].When == index.EveryPeriod && steady != nil:
			all[i] = slices.Clone(steady)
		case facts[0].When == index.EveryPeriod:
			steady = b.scenariosOf(sorted, facts, 0)
			all[i] = steady
		default:
			all[i] = b.scenariosOf(sorted, facts, i+1)
		}
	}
	b.entry.Item.Scenarios = all
}

// scenariosOf reads the scenarios of one period. Probabilities without a percent sign that add up to 100 are percentages.
func (b *builder) scenariosOf(s scenarioFacts, demands []fact, period int) []plan.Scenario {
	if len(demands) > shape.MaxScenarios {
		b.Fail(demands[shape.MaxScenarios].Place(), plan.Say("too-many-scenarios", "This item has more than the limit of 1,000 scenarios for one period."), "Join scenarios of like demand, or give a Demand history.")
		return []plan.Scenario{}
	}
	sum := 0.0
	for i, d := range demands {
		chances := s.beside(d, names.Probability)
		if len(chances) == 0 {
			at := d.Place()
			if c := s.ColumnOf(names.Probability); c != nil && c.When == index.EveryPeriod && c.Scenario.Name == "" {
				at.Col = c.Cell.Col
			}
			b.Fail(at, plan.Say("scenario-without-probability", "This scenario has no Probability."), "Fill it in, or delete the scenario. Where it has a row of its own, name the scenario of both rows in a column headed Scenario.")
			continue
		}
		if i == 0 {
			b.record(plan.FieldDemand, period, chances[0].Place())
		}
		sum += b.Bare(chances[0])
	}
	inPercent := math.Abs(sum-100) < math.Abs(sum-1)
	shareOf := func(d fact, name plan.Field) plan.Maybe {
		v, ok := value.Agreed(&b.Reader, s.beside(d, name), func(f fact) (float64, bool) { return b.ProbabilityOf(f, inPercent) })
		return plan.Maybe{Value: v, Set: ok}
	}
	scenarios := make([]plan.Scenario, len(demands))
	for i, d := range demands {
		scenarios[i].Demand, _ = b.NumberOf(d)
		scenarios[i].Probability = shareOf(d, names.Probability).Value
		scenarios[i].Lowest, scenarios[i].Highest = shareOf(d, names.Lowest), shareOf(d, names.Highest)
	}
	return scenarios
}

package read

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
)

var (
	chanceWords = setOf("probability prob chance likelihood p")
	demandWords = setOf("demand quantity qty units scenario case percent")
	// percentage matches the probability in a heading such as "Low (20%)". With a sign, as in "High +20%", it would be a change.
	percentage = regexp.MustCompile(`(?:^|[^-+−\d.,])(\d+(?:[.,]\d+)? ?%)`)
)

// scenario is what the heading of a column says, where the scenarios run across.
type scenario struct {
	name   string
	chance cells.Cell // its probability, if the header gives one
}

// findScenariosAcross looks for a header with the scenarios across, at or just below the best that was found otherwise.
func (s *spec) findScenariosAcross(best header) (header, bool) {
	hasPairs := slices.ContainsFunc(best.titles, func(t title) bool { return best.isPeriodColumn(t) && t.is(plan.FieldDemand) })
	if s.kind != scenariosSheet || hasPairs && !s.mayRunAcross(&best) {
		return best, false
	}
	for at := max(0, best.last-2); at <= best.last+1 && at+1 < best.sheet.Len(); at++ {
		h := s.rate(header{sheet: best.sheet, last: at, titles: s.titlesOf(best.sheet.Row(at, nil))})
		if !s.mayRunAcross(&h) {
			continue
		}
		if across, ok := s.scenariosAcross(h); ok {
			return across, true
		}
	}
	return best, false
}

// scenariosAcross reads a header that has a column of demand for each scenario. Their probabilities stand in columns of
// their own, in the headings, or in a row that says Probability. It reports false if fewer than two columns have one.
func (s *spec) scenariosAcross(h header) (header, bool) {
	h.titles = slices.DeleteFunc(slices.Clone(h.titles), func(t title) bool { return !t.isCorner() && !t.is(fieldYear) })
	corner := h.titles[0].cell
	if below := h.sheet.Row(h.last+1, nil); s.columns.match(below.At(corner.Col).Text).is(plan.FieldDemand) {
		return h, false // the items run across
	} else if !slices.ContainsFunc(below.Cells, isNumber) && slices.ContainsFunc(below.Cells, namesChance) {
		h.last++
	}
	h.periods = 0
	columns := s.scenarioTitles(&h)
	chances := s.probabilityRow(&h)
	count := func(name string, f plan.Field) (n int) {
		for _, t := range columns {
			if t.scenario.name == name && t.is(f) {
				n++
			}
		}
		return n
	}
	scenarios := 0
	for _, t := range columns {
		name, inRow := t.scenario.name, chances.At(t.cell.Col)
		if chances.Index < corner.Row && isNumber(inRow) {
			t.scenario.chance = inRow
		}
		switch hasChance := count(name, fieldProbability) > 0 || isNumber(inRow) || t.scenario.chance.Kind != cells.Blank; {
		case count(name, plan.FieldDemand) > 1:
			return h, false
		case !hasChance || count(name, plan.FieldDemand) == 0:
			t = title{cell: t.cell}
		case t.is(plan.FieldDemand):
			scenarios++
		}
		h.titles = append(h.titles, t)
	}
	slices.SortFunc(h.titles, func(a, b title) int { return a.cell.Col - b.cell.Col })
	return h, scenarios >= 2
}

// mayRunAcross reports whether a header has items or periods, and is neither a whole long form nor plainly one of periods across.
// "Demand 1, Probability 1, Demand 2" numbers the scenarios if there is a Period column, or one row to an item.
func (s *spec) mayRunAcross(h *header) bool {
	hasPeriod := h.find(fieldPeriod) != nil
	switch {
	case !hasPeriod && h.find(fieldItem) == nil || len(h.titles) > 2*maxScenarios+sampleRows:
		return false
	case h.periods == 0:
		return s.missing(h) != nil || repeatedFields(h.titles) > 0
	case hasPeriod:
		return isPeriod(h.sheet.Row(h.sheet.Len()-1, nil).At(h.find(fieldPeriod).cell.Col))
	}
	isDated := slices.ContainsFunc(h.titles, func(t title) bool { return t.isPeriod && (t.field == nil || !t.stamp.IsPlain()) })
	return !isDated && h.distinct(noColumn) == min(h.sheet.Len()-h.last-1, patternRows)
}

func namesChance(c cells.Cell) bool { return hasWord(c.Text, chanceWords) }

// scenarioTitles reads the headings that are not yet among the titles as those of scenarios.
// One that says only Demand or Probability takes its name from above, or else from its place.
func (s *spec) scenarioTitles(h *header) (titles []title) {
	var above cells.Row
	if h.last > 0 {
		above = h.sheet.Row(h.last-1, nil)
	}
	counts, group := map[*field]int{}, cells.Cell{}
	row := h.sheet.Row(h.last, nil)
	for _, c := range row.Cells {
		isKey := slices.ContainsFunc(h.titles, func(t title) bool { return t.cell.Col == c.Col })
		if isKey || c.Across || mentionsTotal(c.Text) && !strings.EqualFold(c.Text, "average") {
			continue
		}
		if above.At(c.Col).Kind != cells.Blank {
			group = above.At(c.Col)
		}
		t := title{cell: c, scenario: scenarioIn(c)}
		if t.scenario.name == "" || repeatsIn(row, c) {
			t.scenario = scenarioIn(group)
			t.scenario.name += scenarioIn(c).name
		}
		if above.At(c.Col).IsPercent() {
			t.scenario.chance = above.At(c.Col)
		}
		if t.field = s.across; t.scenario.chance.Kind == cells.Blank && (namesChance(c) || namesChance(group)) {
			t.field = s.columns.named(fieldProbability)
		}
		if t.scenario.name == "" {
			counts[t.field]++
			t.scenario.name = fmt.Sprint("#", counts[t.field])
		}
		titles = append(titles, t)
	}
	return titles
}

func repeatsIn(row cells.Row, c cells.Cell) bool {
	return slices.ContainsFunc(row.Cells, func(other cells.Cell) bool { return other.Col != c.Col && other.String() == c.String() })
}

// scenarioIn returns the name of the scenario in a heading, which is what it says besides Demand or Probability.
func scenarioIn(c cells.Cell) (s scenario) {
	if c.IsPercent() {
		return scenario{chance: c}
	}
	if found := percentage.FindStringSubmatch(c.Text); found != nil {
		s.chance = c
		s.chance.Text = found[1]
	}
	outside, inside := words(c.String())
	s.name = strings.Join(slices.DeleteFunc(slices.Concat(outside, inside), func(word string) bool { return chanceWords[word] || demandWords[word] }), " ")
	return s
}

// probabilityRow returns the first row near the top that says Probability before its numbers, or else the last row if that does.
func (s *spec) probabilityRow(h *header) cells.Row {
	for at := range h.sheet.Len() {
		if at > h.last+sampleRows && at < h.sheet.Len()-1 || at == h.last {
			continue
		}
		if row := h.sheet.Row(at, nil); s.probabilityLabel(row).Kind != cells.Blank {
			return row
		}
	}
	return cells.Row{}
}

// probabilityLabel returns the cell of a row that says Probability, or a blank one.
func (s *spec) probabilityLabel(row cells.Row) cells.Cell {
	for _, c := range row.Cells {
		if len(c.Text) > 1 && s.columns.match(c.Text).is(fieldProbability) {
			return c
		}
	}
	return cells.Cell{}
}

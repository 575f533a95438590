package shape

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

var (
	chanceWords = words.List("chance")
	demandWords = words.List("scenario demand")
	// percentage matches the probability in a heading such as "Low (20%)". With a sign, as in "High +20%", it would be a change.
	percentage = regexp.MustCompile(`(?:^|[^-+−\d.,])(\d+(?:[.,]\d+)? ?%)`)
)

// Scenario is what the heading of a column says, where the scenarios run across.
type Scenario struct {
	Name   string
	Chance cells.Cell // its probability, if the header gives one
}

// chance returns the field that gives a scenario's probability.
func (s schema) chance() *names.Field { return s.Required[1] }

// findScenariosAcross looks for a header with the scenarios across, at or just below the best that was found otherwise.
func (s schema) findScenariosAcross(best Header) (Header, bool) {
	hasPairs := slices.ContainsFunc(best.Titles, func(t Title) bool { return best.IsPeriodColumn(t) && t.Field == s.Across })
	if s.Form != names.Cases || hasPairs && !s.mayRunAcross(&best) {
		return best, false
	}
	for at := max(0, best.Last-2); at <= best.Last+1 && at+1 < best.Sheet.Len(); at++ {
		h := s.rate(Header{Schema: s.Sheet, Sheet: best.Sheet, Last: at, Titles: s.titlesOf(best.Sheet.Row(at, nil))})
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
func (s schema) scenariosAcross(h Header) (Header, bool) {
	h.Titles = slices.DeleteFunc(slices.Clone(h.Titles), func(t Title) bool { return !t.IsCorner() && !t.Plays(names.Year) })
	corner := h.Titles[0].Cell
	if below := h.Sheet.Row(h.Last+1, nil); s.Columns.Match(below.At(corner.Col).Text).Field == s.Across {
		return h, false // the items run across
	} else if !slices.ContainsFunc(below.Cells, IsNumber) && slices.ContainsFunc(below.Cells, namesChance) {
		h.Last++
	}
	h.Periods = 0
	columns := s.scenarioTitles(&h)
	chances := s.probabilityRow(&h)
	count := func(name string, f *names.Field) (n int) {
		for _, t := range columns {
			if t.Scenario.Name == name && t.Field == f {
				n++
			}
		}
		return n
	}
	scenarios := 0
	for _, t := range columns {
		name, inRow := t.Scenario.Name, chances.At(t.Cell.Col)
		if chances.Index < corner.Row && IsNumber(inRow) {
			t.Scenario.Chance = inRow
		}
		switch hasChance := count(name, s.chance()) > 0 || IsNumber(inRow) || t.Scenario.Chance.Kind != cells.Blank; {
		case count(name, s.Across) > 1:
			return h, false
		case !hasChance || count(name, s.Across) == 0:
			t = Title{Cell: t.Cell}
		case t.Field == s.Across:
			scenarios++
		}
		h.Titles = append(h.Titles, t)
	}
	slices.SortFunc(h.Titles, func(a, b Title) int { return a.Cell.Col - b.Cell.Col })
	return h, scenarios >= 2
}

// mayRunAcross reports whether a header has items or periods, and is neither a whole long form nor plainly one of periods across.
// "Demand 1, Probability 1, Demand 2" numbers the scenarios if there is a Period column, or one row to an item.
func (s schema) mayRunAcross(h *Header) bool {
	hasPeriod := h.Find(names.Period) != nil
	switch {
	case !hasPeriod && h.Find(names.Key) == nil || len(h.Titles) > 2*MaxScenarios+sampleRows:
		return false
	case h.Periods == 0:
		return h.Missing() != nil || repeatedFields(h.Titles) > 0
	case hasPeriod:
		return IsPeriod(h.Sheet.Row(h.Sheet.Len()-1, nil).At(h.Find(names.Period).Cell.Col))
	}
	isDated := slices.ContainsFunc(h.Titles, func(t Title) bool { return t.IsPeriod && (t.Field == nil || !t.Stamp.IsPlain()) })
	return !isDated && h.Distinct(NoColumn) == min(h.Sheet.Len()-h.Last-1, patternRows)
}

func namesChance(c cells.Cell) bool { return chanceWords.In(c.Text) }

// scenarioTitles reads the headings that are not yet among the titles as those of scenarios.
// One that says only Demand or Probability takes its name from above, or else from its place.
func (s schema) scenarioTitles(h *Header) (titles []Title) {
	var above cells.Row
	if h.Last > 0 {
		above = h.Sheet.Row(h.Last-1, nil)
	}
	counts, group := map[*names.Field]int{}, cells.Cell{}
	row := h.Sheet.Row(h.Last, nil)
	for _, c := range row.Cells {
		isKey := slices.ContainsFunc(h.Titles, func(t Title) bool { return t.Cell.Col == c.Col })
		if isKey || c.Across || words.MentionsTotal(c.Text) && !strings.EqualFold(c.Text, "average") {
			continue
		}
		if above.At(c.Col).Kind != cells.Blank {
			group = above.At(c.Col)
		}
		t := Title{Cell: c, Scenario: scenarioIn(c)}
		if t.Scenario.Name == "" || repeatsIn(row, c) {
			t.Scenario = scenarioIn(group)
			t.Scenario.Name += scenarioIn(c).Name
		}
		if above.At(c.Col).IsPercent() {
			t.Scenario.Chance = above.At(c.Col)
		}
		if t.Field = s.Across; t.Scenario.Chance.Kind == cells.Blank && (namesChance(c) || namesChance(group)) {
			t.Field = s.chance()
		}
		if t.Scenario.Name == "" {
			counts[t.Field]++
			t.Scenario.Name = fmt.Sprint("#", counts[t.Field])
		}
		titles = append(titles, t)
	}
	return titles
}

func repeatsIn(row cells.Row, c cells.Cell) bool {
	return slices.ContainsFunc(row.Cells, func(other cells.Cell) bool { return other.Col != c.Col && other.String() == c.String() })
}

// scenarioIn returns the name of the scenario in a heading, which is what it says besides Demand or Probability.
func scenarioIn(c cells.Cell) (s Scenario) {
	if c.IsPercent() {
		return Scenario{Chance: c}
	}
	if found := percentage.FindStringSubmatch(c.Text); found != nil {
		s.Chance = c
		s.Chance.Text = found[1]
	}
	outside, inside := words.Split(c.String())
	s.Name = strings.Join(slices.DeleteFunc(slices.Concat(outside, inside), func(word string) bool { return chanceWords[word] || demandWords[word] }), " ")
	return s
}

// probabilityRow returns the first row near the top that says Probability before its numbers, or else the last row if that does.
func (s schema) probabilityRow(h *Header) cells.Row {
	for at := range h.Sheet.Len() {
		if at > h.Last+sampleRows && at < h.Sheet.Len()-1 || at == h.Last {
			continue
		}
		if row := h.Sheet.Row(at, nil); h.ProbabilityLabel(row).Kind != cells.Blank {
			return row
		}
	}
	return cells.Row{}
}

// ProbabilityLabel returns the cell of a row that says Probability, or a blank one.
func (h *Header) ProbabilityLabel(row cells.Row) cells.Cell {
	s := schema{h.Schema}
	for _, c := range row.Cells {
		if len(c.Text) > 1 && s.Columns.Match(c.Text).Field == s.chance() {
			return c
		}
	}
	return cells.Cell{}
}

package read

import (
	"fmt"
	"math"
	"slices"

	"stockdrop/workbook/internal/cells"
)

// guessedRank is that of a column that only seems to hold a field. Any known name wins over it.
const guessedRank = math.MaxInt16

// choosePeriodColumn settles which column of a long table holds its periods, where the headings alone do not.
func (t *table) choosePeriodColumn(h *header) {
	best := h.find(fieldPeriod)
	switch {
	case h.periods > 0 || t.kind == itemsSheet || h.last+1 == h.sheet.Len():
	case best == nil && h.find(fieldYear) == nil:
		t.adoptPeriodColumn(h)
	case best != nil && best.rank > 0 && (t.kind == historySheet || t.kind == byPeriodSheet || !h.preferFinerColumn(best)):
		h.preferDatedColumn(best)
	}
}

// adoptPeriodColumn takes the only column of dates or labels of periods for Period. Demand that need not have periods
// takes it only if it tells an item's rows apart, for it could be the day on which the item was set up.
func (t *table) adoptPeriodColumn(h *header) {
	var found []*title
	row := h.sheet.Row(h.last+1, nil)
	for i := range h.titles {
		column := &h.titles[i]
		c := row.At(column.cell.Col)
		stamp, ok := stampOf(c)
		mayBeCount := c.Kind == cells.Number && !c.IsDate()
		if column.field != nil || !ok || stamp.IsPlain() || !stamp.HasYear() && t.kind == scenariosSheet || mayBeCount && !hasWord(column.cell.Text, periodWords) {
			continue
		}
		if t.kind == historySheet || t.kind == byPeriodSheet || h.find(fieldItem) != nil && h.distinct(column.cell.Col) > h.distinct(noColumn) {
			found = append(found, column)
		}
	}
	if len(found) == 1 {
		found[0].heading = heading{field: t.spec.columns.named(fieldPeriod), rank: guessedRank}
	}
}

// distinct counts the different pairs of an item and a column's value near the top of a table.
func (h *header) distinct(col int) int {
	item, pairs := noColumn, map[[2]string]bool{}
	if t := h.find(fieldItem); t != nil {
		item = t.cell.Col
	}
	for at := h.last + 1; at < min(h.sheet.Len(), h.last+1+patternRows); at++ {
		row := h.sheet.Row(at, nil)
		pairs[[2]string{row.At(item).String(), row.At(col).String()}] = true
	}
	return len(pairs)
}

// preferFinerColumn lets weeks win over the months beside them, on a sheet whose rows do not add up. It reports whether it did.
func (h *header) preferFinerColumn(best *title) bool {
	finest := best
	for i := range h.titles {
		if t := &h.titles[i]; t != best && t.is(fieldPeriod) && h.distinct(t.cell.Col) > h.distinct(finest.cell.Col) {
			finest = t
		}
	}
	if finest != best {
		finest.rank = 0
	}
	return finest != best
}

// preferDatedColumn lets a column of dates win over one of months or weeks without their year, unless it tells fewer rows apart.
func (h *header) preferDatedColumn(best *title) {
	row := h.sheet.Row(h.last+1, nil)
	hasYear := func(t title) bool { stamp, ok := stampOf(row.At(t.cell.Col)); return ok && stamp.HasYear() }
	i := slices.IndexFunc(h.titles, func(t title) bool { return t.is(fieldPeriod) && t.rank != guessedRank && hasYear(t) })
	if i >= 0 && !hasYear(*best) && h.find(fieldYear) == nil && h.distinct(h.titles[i].cell.Col) >= h.distinct(best.cell.Col) {
		h.titles[i].rank = 0
	}
}

var (
	periodWords    = setOf("date month week period yyyymm yyyyww yyyymmdd")
	notPeriodWords = setOf("per a to order current updated update modified changed export print expiry")
	blockNames     = setOf("actual actuals act history budget forecast fcst plan revenue turnover salesvalue lastyear")
)

// namesDates reports whether a heading is a word or two and then Date, Month, Week or Period, as in "Promised date".
func namesDates(text string) bool {
	list, _ := words(text)
	return len(list) > 1 && len(list) <= 3 && periodWords[list[len(list)-1]] && !hasWord(text, tenseWords) && !hasWord(text, notPeriodWords)
}

// remarkOnPeriods warns where the periods of a long table were guessed at, or are missing where they are the point.
func (r *reader) remarkOnPeriods(t *table, h *header) {
	switch title := h.find(fieldPeriod); {
	case t.wide || h.last+1 == h.sheet.Len():
	case title != nil && title.rank == guessedRank:
		r.warn(t.at(title.cell), fmt.Sprintf("The column %s was read as Period.", quote(title.cell.Text)), "If another column says when the demand or delivery is, rename that one to Period.")
	case t.kind == byPeriodSheet && t.period == noColumn && len(t.columns) > 0:
		r.warn(t.at(h.titles[0].cell), "This sheet has no Period column, so its values hold for all periods.", "If a column says when they hold, rename it to Period.")
	}
}

// dropOtherBlocks leaves out the periods that the row above calls something else than the sheet's demand,
// as it does the Actual months before the Forecast ones. A name holds until the next.
func (r *reader) dropOtherBlocks(t *table, h *header) {
	if h.periods == 0 || h.last == 0 || t.kind != forecastSheet && t.kind != historySheet {
		return
	}
	var names []title
	for _, c := range h.sheet.Row(h.last-1, nil).Cells {
		if name := t.spec.titleOf(c); !name.isPeriod && (blockNames[key(c.Text)] || name.holdsValues()) {
			names = append(names, name)
		}
	}
	first := slices.IndexFunc(h.titles, h.isPeriodColumn)
	if first < 0 || !slices.ContainsFunc(names, func(name title) bool { return name.field == t.spec.across && name.cell.Col >= h.titles[first].cell.Col }) {
		return
	}
	start, told := h.titles[first].cell.Col, map[string]bool{}
	h.titles = slices.DeleteFunc(h.titles, func(column title) bool {
		after, _ := slices.BinarySearchFunc(names, column.cell.Col+1, func(name title, col int) int { return name.cell.Col - col })
		if !column.isPeriod || after == 0 || names[after-1].field != nil || names[after-1].cell.Col < start {
			return false
		}
		name := names[after-1].cell
		if t.dropped[column.cell.Col] = true; !told[name.Text] {
			told[name.Text] = true
			r.warn(t.at(name), fmt.Sprintf("The periods under %s were not read.", quote(name.Text)), fmt.Sprintf("If they belong to the %s, head them %s too.", t.spec.name, t.spec.across.Name))
		}
		return true
	})
}

package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
)

const noColumn = -1

// column is a column of values.
type column struct {
	heading // without a field where the row's Measure says what it holds
	table   *table
	title   cells.Cell
	filled  bool          // it has a value in some row
	units   int           // the column that gives each row's unit, as Lead time unit does; or noColumn
	stamp   int32         // of a period's column; else everyPeriod
	mark    *numeral.Mark // what its texts prove; the columns of a wide table share one
}

// layout says which column of a table holds what. A column that is not there is noColumn.
type layout struct {
	wide                                            bool
	item, description, period, year, other, measure int
	columns                                         []column
	periodUnit                                      period.Unit // that a heading names
}

// layOut assigns the columns of a header, and reports those that the planner may wrongly think were read.
func (r *reader) layOut(t *table, h *header) {
	h.titles = withoutSideTable(h.titles)
	r.dropRivals(t, h)
	if !slices.ContainsFunc(h.titles, h.isPeriodColumn) {
		h.periods = 0
	}
	at := func(name plan.Field) int {
		if title := h.find(name); title != nil {
			return title.cell.Col
		}
		return noColumn
	}
	t.layout = layout{
		wide: h.periods > 0, item: at(fieldItem), description: at(fieldDescription), period: at(fieldPeriod), year: at(fieldYear),
		other: at(fieldOtherPeriod), measure: at(fieldMeasure), periodUnit: h.unit,
	}
	if title := h.find(fieldPeriod); title != nil {
		t.periodUnit = cmp.Or(t.periodUnit, spanIn(title.cell.Text))
	}
	switch {
	case t.wide && t.kind != correlationSheet:
		t.period, t.year = noColumn, noColumn // a corner that says Period heads the items
	case t.period == noColumn:
		t.period, t.year = t.year, noColumn
	}
	r.addColumns(t, h)
	r.adoptColumns(t, h)
	r.reportLeftovers(t, h)
	r.reportSettingsAbove(t)
}

// reportSettingsAbove warns of a field and its value among the titles above a table, where they have no effect.
func (r *reader) reportSettingsAbove(t *table) {
	for at := 0; at < t.sheet.Find(t.top.Index); at++ {
		row := t.sheet.Row(at, nil)
		for _, c := range row.Cells {
			if h := known().settings.match(c.Text); h.field != nil && h.rank <= 1 && row.At(c.Col+1).Kind == cells.Number {
				r.warn(t.at(c), quote(c.Text)+" stands above the table, and was not read.", "If it is input for all items, move it to the Settings sheet.")
			}
		}
	}
}

// withoutSideTable cuts a header where, after a gap, another table starts with an Item column of its own.
func withoutSideTable(titles []title) []title {
	first := slices.IndexFunc(titles, func(t title) bool { return t.is(fieldItem) })
	for i := first + 1; first >= 0 && i < len(titles); i++ {
		if titles[i].is(fieldItem) && titles[i].rank == titles[first].rank && titles[i].cell.Col > titles[i-1].cell.Col+1 {
			return titles[:i]
		}
	}
	return titles
}

// dropRivals leaves one column to each field. On Items, columns of the same name stay, and each item checks that they agree.
func (r *reader) dropRivals(t *table, h *header) {
	h.titles = slices.DeleteFunc(h.titles, func(title title) bool {
		if title.field != nil && title.misfit() {
			r.warn(t.at(title.cell), fmt.Sprintf("The column %s was not read, because its unit does not suit %s.", quote(title.cell.Text), title.field.Name),
				fmt.Sprintf("If it is input, give it as %s.", title.field.Header()))
			return true
		}
		return false
	})
	preferDatedColumn(h)
	winners := map[*field]title{}
	for _, f := range t.spec.columns.fields {
		if winner := h.find(plan.Field(f.Name)); winner != nil {
			winners[f] = *winner
		}
	}
	h.titles = slices.DeleteFunc(h.titles, func(title title) bool {
		winner, contested := winners[title.field]
		switch {
		case !contested || h.isPeriodColumn(title) || title.cell.Col == winner.cell.Col:
			return false
		case !title.field.holdsValues() || t.kind != itemsSheet && h.periods > 0:
		case title.rank > winner.rank:
			r.warn(t.at(title.cell), fmt.Sprintf("The column %s was not read, because %s already gives %s.", quote(title.cell.Text), quote(winner.cell.Text), title.field.Name),
				"Keep the one that you mean, and rename the other.")
		case t.kind == itemsSheet:
			return false
		default:
			t.fail(title.cell, fmt.Sprintf("Two columns give %s.", title.field.Name), "Keep the one that you mean, and rename the other.")
		}
		return true
	})
}

// preferDatedColumn lets a column of dates win over one of months or weeks without their year.
func preferDatedColumn(h *header) {
	best := h.find(fieldPeriod)
	if best == nil || best.rank == 0 || h.find(fieldYear) != nil || h.last+1 == h.sheet.Len() {
		return
	}
	row := h.sheet.Row(h.last+1, nil)
	hasYear := func(t title) bool { stamp, ok := stampOf(row.At(t.cell.Col)); return ok && stamp.HasYear() }
	if i := slices.IndexFunc(h.titles, func(t title) bool { return t.is(fieldPeriod) && hasYear(t) }); i >= 0 && !hasYear(*best) {
		h.titles[i].rank = 0
	}
}

func (r *reader) addColumns(t *table, h *header) {
	shared := new(numeral.Mark)
	for _, title := range h.titles {
		c := column{heading: title.heading, table: t, title: title.cell, units: t.unitColumn(h, title.field), stamp: everyPeriod, mark: new(numeral.Mark)}
		switch {
		case h.isPeriodColumn(title):
			c.stamp, c.mark = t.addStamp(title.stamp, title.cell), shared
		case title.is(fieldValue) && t.measure != noColumn && !t.wide:
			c.heading = heading{}
		case title.field == nil || title.isPeriod || !title.field.holdsValues():
			continue
		case t.wide && title.field == t.spec.across:
			r.note(t.at(title.cell), fmt.Sprintf("the column %s was left out, as it belongs to no period.", quote(title.cell.Text)))
			continue
		default:
			r.remarkOnHeading(t.at(title.cell), title.cell.Text, title.heading)
		}
		t.columns = append(t.columns, c)
	}
}

// unitColumn returns the column of Items that is headed by a field's name and the word unit.
func (t *table) unitColumn(h *header, f *field) int {
	if t.kind != itemsSheet || f == nil || f.Kind != templates.Whole {
		return noColumn
	}
	for _, title := range h.titles {
		for _, suffix := range []string{"unit", "uom"} {
			if name, ok := strings.CutSuffix(key(title.cell.Text), suffix); ok && t.spec.columns.byKey[name].field == f {
				return title.cell.Col
			}
		}
	}
	return noColumn
}

// remarkOnHeading says how a name was understood, where that is not plain.
func (r *reader) remarkOnHeading(at place, text string, h heading) {
	switch u, converted := h.unit, h.is(plan.FieldHoldingCost) || h.is(plan.FieldShortageCost); {
	case u.scaled && (h.field.Kind == templates.Money || h.field.Kind == templates.Quantity):
		r.warn(at, fmt.Sprintf("%s names a multiple, but its numbers were used as they stand.", quote(text)),
			"Make sure that all quantities are in one unit, and all costs are for that unit and in one currency.")
	case u.span != period.Unknown && converted:
		r.note(at, fmt.Sprintf("%s is per %s, and was converted to a cost per period.", h.field.Name, u.span))
	case u.span != period.Unknown && h.field.Kind == templates.Whole:
		r.note(at, fmt.Sprintf("%s is in %ss, and was rounded up to whole periods.", h.field.Name, u.span))
	case u.span != period.Unknown && !h.is(plan.FieldHoldingRate) && h.field.Scope != templates.OwnSheet:
		r.warn(at, fmt.Sprintf("%s names a length of time, but its numbers were used as they stand.", quote(text)), h.field.Help)
	case h.rank > 1:
		r.note(at, fmt.Sprintf("%s was read as %s.", quote(text), h.field.Name))
	}
}

// sample returns the values near the top of each column that has no meaning yet, from left to right.
func (t *table) sample(h *header) (samples [][]cells.Cell) {
	const rows = 30
	taken := map[int]bool{t.item: true, t.period: true, t.year: true, t.other: true, t.measure: true}
	for _, c := range t.columns {
		taken[c.title.Col] = true
	}
	byColumn := map[int][]cells.Cell{}
	for at := h.last + 1; at < min(t.sheet.Len(), h.last+1+rows); at++ {
		for _, c := range t.sheet.Row(at, nil).Cells {
			if !taken[c.Col] && !c.Across {
				byColumn[c.Col] = append(byColumn[c.Col], c)
			}
		}
	}
	for _, sample := range byColumn {
		samples = append(samples, sample)
	}
	slices.SortFunc(samples, func(a, b []cells.Cell) int { return a[0].Col - b[0].Col })
	return samples
}

// mostly returns the first column of which at least half the sampled cells pass the test.
func mostly(samples [][]cells.Cell, test func(cells.Cell) bool) int {
	for _, sample := range samples {
		if passed := slices.DeleteFunc(slices.Clone(sample), func(c cells.Cell) bool { return !test(c) }); 2*len(passed) >= len(sample) {
			return sample[0].Col
		}
	}
	return noColumn
}

// adoptColumns finds by their content the columns of measures, periods and items that have no known heading.
func (r *reader) adoptColumns(t *table, h *header) {
	if t.wide && t.kind == correlationSheet && t.period == noColumn {
		t.period = mostly(t.sample(h), func(c cells.Cell) bool { _, ok := stampOf(c); return ok && c.Col < t.columns[0].title.Col })
	} else if t.wide && t.measure == noColumn {
		t.measure = mostly(t.sample(h), func(c cells.Cell) bool {
			_, isUnit := unitIn(c.Text)
			_, isItem := r.catalogue.find(c)
			f := t.spec.columns.match(c.Text).field
			return !isUnit && !isItem && f != nil && f.holdsValues()
		})
	}
	if t.item != noColumn {
		return
	}
	samples := t.sample(h)
	t.item = mostly(samples, func(c cells.Cell) bool {
		_, ok := r.catalogue.find(c)
		return ok && (c.Kind == cells.Text || t.isLeftOfValues(c))
	})
	if t.item == noColumn && t.kind == itemsSheet {
		t.item, t.description = t.description, noColumn
	}
	if t.item == noColumn && (t.kind == itemsSheet || t.wide && t.kind != correlationSheet) {
		t.item = mostly(samples, t.isLeftOfValues)
	}
	if t.item != noColumn {
		r.note(place{t.sheet, t.top.Index, t.item}, "this column was read as Item.")
	}
}

func (t *table) isLeftOfValues(c cells.Cell) bool {
	return len(t.columns) == 0 || c.Col < t.columns[0].title.Col
}

// reportLeftovers warns of the columns that were not read and look like input.
func (r *reader) reportLeftovers(t *table, h *header) {
	numeric := map[int]bool{}
	for _, sample := range t.sample(h) {
		numeric[sample[0].Col] = slices.ContainsFunc(sample, func(c cells.Cell) bool { return c.Kind == cells.Number && !c.IsDate() })
	}
	for _, title := range h.titles {
		c := title.cell
		hasNumbers := numeric[c.Col]
		delete(numeric, c.Col) // what is left has no heading
		if h.isPeriodColumn(title) || title.field != nil && !title.isPeriod || c.Col == t.item || c.Col == t.measure || c.Col == t.period || r.isReadAsOther(t, c.Text) {
			continue
		}
		if problem, fix := t.whyUnread(h, c); problem != "" {
			r.warn(t.at(c), problem, fix)
		} else if t.wide && hasNumbers && !mentionsTotal(c.Text) && c.Col >= t.columns[0].title.Col-1 {
			r.warn(t.at(c), fmt.Sprintf("The column %s was not read, because its heading is not a period.", quote(c.String())), periodAdvice+" If the column is your own, nothing needs doing.")
		}
	}
	for _, sample := range t.sample(h) {
		if col := sample[0].Col; t.wide && numeric[col] && col > t.columns[0].title.Col && col <= t.columns[len(t.columns)-1].title.Col+1 {
			r.warn(place{t.sheet, t.top.Index, col}, "A column of numbers was not read, because it has no heading.", periodAdvice+" If the column is your own, nothing needs doing.")
		}
	}
}

const periodAdvice = "Write a period as a number, a date, or a label such as Jan 2027 or 2027-W05."

// whyUnread explains a heading that is nearly a field of this sheet, or a field of another. It returns "" for any other.
func (t *table) whyUnread(h *header, c cells.Cell) (problem, fix string) {
	if c.Kind == cells.Fault {
		return "A column was not read, because its heading " + c.Text + ".", "Type the heading in."
	}
	unread := fmt.Sprintf("The column %s was not read", quote(c.Text))
	if home := homeOf(c.Text); home != "" {
		return unread + ", because it has no meaning on this sheet.", fmt.Sprintf("If it is input, move it to the %s sheet.", home)
	}
	f := t.spec.columns.nearest(c.Text)
	if f == nil {
		if f = t.spec.columns.within(c.Text); f == nil || h.find(plan.Field(f.Name)) != nil || t.wide {
			return "", ""
		}
	}
	if !f.holdsValues() && (h.find(plan.Field(f.Name)) != nil || f.Help == "") {
		return "", ""
	}
	return fmt.Sprintf("%s. Did you mean %s?", unread, f.Name), fmt.Sprintf("If so, rename it to %s. If the column is your own, nothing needs doing.", f.Name)
}

// homeOf returns the sheet on which a name is a field, or "". It passes over names that a planner may well use for something else.
func homeOf(text string) string {
	if h := known().settings.match(text); h.field != nil && (h.rank <= 1 || h.field.Kind == templates.Money && len(key(text)) > len("price")) {
		if h.field.Scope == templates.PerWorkbook {
			return sheetNames[settingsSheet]
		}
		return sheetNames[itemsSheet]
	}
	for kind, names := range [sheetKinds][]plan.Field{
		forecastSheet: {fieldMean, fieldStdDev}, scenariosSheet: {fieldProbability}, byPeriodSheet: {plan.FieldArriving},
	} {
		if h := known().specs[kind].columns.match(text); h.rank <= 2 && slices.ContainsFunc(names, h.is) {
			return sheetNames[kind]
		}
	}
	return ""
}

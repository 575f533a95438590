package read

import (
	"cmp"
	"slices"
	"strings"

	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
)

// settingsDepth is how many rows of Settings are read, and how many cells of each.
const settingsDepth = 500

// settingCell is a name on the Settings sheet, with the value that goes with it.
type settingCell struct {
	heading                // without a field for a name of the planner's own
	name, value cells.Cell // the value is blank where it could not be made out
}

// settingsBlock says where the values of a column of names stand.
type settingsBlock struct {
	value, unit int
	header      []cells.Cell // the row that says Value, if there is one
}

// settingsFinder pairs names with values, in any number of blocks beside and below one another.
type settingsFinder struct {
	rows   []cells.Row
	blocks map[int]settingsBlock // by the column of their names
	taken  map[cells.Cell]bool   // the values so far, which are no names
	found  []settingCell
	pairs  int // known names with a value beside them
	headed bool
}

func settingNamed(c cells.Cell) heading {
	if c.Kind != cells.Text || c.Across || c.Down {
		return heading{}
	}
	return known().settings.match(c.Text)
}

func isSettingName(c cells.Cell) bool { return settingNamed(c).field != nil }

// findSettings reads a sheet whose values stand to the right of their names, or else wherever a header says.
func findSettings(sheet *cells.Sheet) *settingsFinder {
	f := &settingsFinder{blocks: map[int]settingsBlock{}, taken: map[cells.Cell]bool{}}
	for at := range min(sheet.Len(), settingsDepth) {
		row := sheet.Row(at, nil)
		row.Cells = row.Cells[:min(len(row.Cells), settingsDepth)]
		f.rows = append(f.rows, row)
	}
	f.guessBlocks()
	for at, row := range f.rows {
		if f.readHeader(row); at+1 < len(f.rows) && f.readAcross(row, f.rows[at+1]) {
			continue
		}
		for _, c := range row.Cells {
			if c.Kind == cells.Text && !c.Across && !c.Down && !f.taken[c] {
				f.readName(row, c)
			}
		}
	}
	return f
}

// score says how much of the sheet was understood.
func (f *settingsFinder) score() int {
	if f.headed {
		return f.pairs + 1
	}
	return f.pairs
}

// after returns the next cell of a row that is not merged with c. It is blank if there is none.
func after(row cells.Row, c cells.Cell) cells.Cell {
	if i := slices.IndexFunc(row.Cells, func(next cells.Cell) bool { return next.Col > c.Col && !next.Across }); i >= 0 {
		return row.Cells[i]
	}
	return cells.Cell{}
}

// guessBlocks gives each column of names the nearest column that has a value for one of them, until a header says better.
func (f *settingsFinder) guessBlocks() {
	for _, row := range f.rows {
		for _, c := range row.Cells {
			if h, next := settingNamed(c), after(row, c); h.field != nil && (h.field.suits(next) || next.Kind == cells.Fault) {
				if b, ok := f.blocks[c.Col]; !ok || next.Col < b.value {
					f.blocks[c.Col] = settingsBlock{value: next.Col, unit: noColumn}
				}
			}
		}
	}
}

// suits reports whether a cell holds the kind of value that the field takes.
func (f *field) suits(c cells.Cell) bool {
	switch f.Kind {
	case templates.Text:
		return strings.Contains(c.Text, "@")
	case templates.OneOf:
		return f.choices[key(c.String())] != ""
	}
	return isNumber(c)
}

// isNumber reports whether a cell holds a number that is no date, even if as text.
func isNumber(c cells.Cell) bool {
	if c.Kind != cells.Text {
		return c.Kind == cells.Number && !c.IsDate()
	}
	_, ok := numeral.Parse(c.Text)
	return ok
}

// readHeader starts a block for each cell of a row that says Value.
func (f *settingsFinder) readHeader(row cells.Row) {
	titles := known().specs[settingsSheet].titlesOf(row)
	for len(titles) > 0 {
		end := 1 + slices.IndexFunc(titles[1:], func(t title) bool {
			return t.field != nil && key(t.cell.Text) == key(titles[0].cell.Text) && !t.cell.Across
		})
		h := header{titles: titles[:cmp.Or(end, len(titles))]} // up to where its first heading comes again
		titles = titles[len(h.titles):]
		value := h.find(fieldValue)
		if value == nil {
			continue
		}
		col := f.namesFor(&h, value.cell.Col)
		if col == noColumn || isSettingName(row.At(col)) {
			continue
		}
		b := settingsBlock{value.cell.Col, noColumn, row.Cells}
		for _, t := range h.titles {
			if f.taken[t.cell] = !isSettingName(t.cell) && !isNumber(t.cell); unitHeadings[key(t.cell.Text)] {
				b.unit = t.cell.Col
			}
		}
		f.blocks[col], f.headed = b, true
		if f.pairs == 0 { // what came before were titles
			f.found = slices.DeleteFunc(f.found, func(s settingCell) bool { return s.field == nil })
		}
	}
}

// namesFor returns the column of names that a Value heads: the one headed Setting, or else the nearest on its left.
func (f *settingsFinder) namesFor(h *header, value int) int {
	if name := h.find(fieldSetting); name != nil {
		return name.cell.Col
	}
	for col := value - 1; col >= 0; col-- {
		if _, ok := f.blocks[col]; ok {
			return col
		}
	}
	return noColumn
}

// readAcross reads a row of several names with their values beneath, and reports whether it is one.
func (f *settingsFinder) readAcross(row, below cells.Row) bool {
	names := slices.DeleteFunc(slices.Clone(row.Cells), func(c cells.Cell) bool { return !isSettingName(c) })
	if len(names) < 2 || slices.ContainsFunc(row.Cells, isNumber) ||
		!slices.ContainsFunc(names, func(c cells.Cell) bool { return settingNamed(c).field.suits(below.At(c.Col)) }) {
		return false
	}
	for _, c := range names {
		if value := below.At(c.Col); value.Kind != cells.Blank {
			f.found, f.taken[value] = append(f.found, settingCell{settingNamed(c), c, value}), true
		}
	}
	return true
}

// readName finds the value that goes with a text, if that is the name of a setting or stands among such names.
func (f *settingsFinder) readName(row cells.Row, name cells.Cell) {
	s := settingCell{heading: settingNamed(name), name: name}
	b, inBlock := f.blocks[name.Col]
	if value := row.At(b.value); inBlock && !value.Across {
		s.value = value
	}
	if s.field == nil {
		f.keepStranger(s, row)
		return
	}
	const reach = 3
	next := after(row, name)
	isFree := func(c cells.Cell) bool {
		return c.Kind != cells.Blank && c.Col <= name.Col+reach && !b.heads(c.Col)
	}
	_, isUnit := unitIn(next.Text)
	_, startsBlock := f.blocks[next.Col]
	switch beyond := after(row, next); {
	case isUnit && !isNumber(next) && !isSettingName(next) && isFree(next) && isFree(beyond) && s.field.suits(beyond):
		s.value, b = beyond, settingsBlock{unit: next.Col}
	case s.value.Kind != cells.Blank && !isSettingName(s.value):
	case !isFree(next):
		return
	case s.field.suits(next) || next.Kind == cells.Fault:
		s.value, b = next, settingsBlock{unit: noColumn}
	case startsBlock || isSettingName(next) || !inBlock && f.isUnderHeading(name): // it labels a group, or is part of a note
		return
	case next.Col == name.Col+1:
		s.value, b = next, settingsBlock{unit: noColumn}
	default:
		if s.value = (cells.Cell{}); !isProse(next.Text) {
			f.found = append(f.found, s)
		}
		return
	}
	f.pair(s, row, b)
}

// keepStranger keeps a text that names no setting, if the planner may think that it does.
func (f *settingsFinder) keepStranger(s settingCell, row cells.Row) {
	before, _, hasColon := strings.Cut(strings.ReplaceAll(s.name.Text, "=", ":"), ":")
	switch {
	case known().specs[settingsSheet].columns.match(s.name.Text).is(fieldSetting):
	case s.value.Kind != cells.Blank:
		f.found, f.taken[s.value] = append(f.found, s), !isSettingName(s.value)
	case isNumber(row.At(s.name.Col+1)) && known().settings.nearest(s.name.Text) != nil:
		f.found = append(f.found, s)
	case hasColon && isLone(row):
		if s.heading = known().settings.match(before); s.field != nil {
			f.found = append(f.found, s)
		}
	}
}

func (b settingsBlock) heads(col int) bool {
	return cells.Row{Cells: b.header}.At(col).Kind != cells.Blank
}

// isUnderHeading reports whether a cell is in a column that a header gives to something else, such as help.
func (f *settingsFinder) isUnderHeading(c cells.Cell) bool {
	for _, b := range f.blocks {
		if b.heads(c.Col) {
			return true
		}
	}
	return false
}

// pair keeps a setting, with the unit in its Unit column or just after its value, as in "Lead time | 14 | days".
func (f *settingsFinder) pair(s settingCell, row cells.Row, b settingsBlock) {
	f.taken[s.value] = true
	beside := row.At(s.value.Col + 1)
	if b.header == nil && s.field.holdsValues() && s.field.suits(beside) && beside.String() != s.value.String() && !isProse(beside.Text) {
		s.value.Kind, s.value.Text = cells.Fault, "has two values side by side, and neither is headed Value"
	}
	if b.unit != noColumn {
		beside = row.At(b.unit)
	}
	u, isUnit := unitIn(beside.Text)
	if s.field.Kind >= templates.Number && u != (unit{}) && (isUnit || b.unit != noColumn) {
		s.heading = known().settings.withUnit(s.heading, u)
	}
	if b.unit != noColumn || isUnit && !isNumber(row.At(beside.Col+1)) {
		f.taken[beside] = true // the unit periods is not the setting Periods
	}
	f.found, f.pairs = append(f.found, s), f.pairs+1
}

package read

import (
	"fmt"
	"math"
	"net/mail"
	"slices"
	"strconv"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
)

// settingsDepth is how many rows of Settings are read.
const settingsDepth = 500

// settingNames returns the column in which most names of fields stand, and how many those are.
func settingNames(sheet *cells.Sheet) (col, count int) {
	counts := map[int]int{}
	for at := range min(sheet.Len(), settingsDepth) {
		row := sheet.Row(at, nil)
		for _, c := range row.Cells[:min(len(row.Cells), settingsDepth)] {
			if c.Kind == cells.Text && !c.Across && !c.Down && known().settings.match(c.Text).field != nil {
				if counts[c.Col]++; counts[c.Col] > count || counts[c.Col] == count && c.Col < col {
					col, count = c.Col, counts[c.Col]
				}
			}
		}
	}
	return col, count
}

// settingsLayout says where the names, values and units of the Settings sheet stand.
type settingsLayout struct {
	name, value, unit int
	header            int // the position of the row that says Setting and Value, or -1
}

// findSettings takes the columns from a header row, or else finds the names and takes the values from beside them.
func findSettings(sheet *cells.Sheet) (l settingsLayout, count int) {
	l = settingsLayout{value: math.MaxInt, unit: noColumn, header: -1}
	l.name, count = settingNames(sheet)
	for at := range min(sheet.Len(), settingsDepth) {
		row := sheet.Row(at, nil)
		h := header{titles: known().specs[settingsSheet].titlesOf(row)}
		if name, value := h.find(fieldSetting), h.find(fieldValue); value != nil && (name != nil || count > 0 && value.cell.Col != l.name) {
			if l.value, l.header = value.cell.Col, at; count == 0 {
				l.name = name.cell.Col
			}
			if i := slices.IndexFunc(row.Cells, func(c cells.Cell) bool { return key(c.Text) == "unit" || key(c.Text) == "units" }); i >= 0 {
				l.unit = row.Cells[i].Col
			}
			return l, count + 1
		}
		next := slices.IndexFunc(row.Cells, func(c cells.Cell) bool { return c.Col > l.name && !c.Across })
		if next >= 0 && known().settings.match(row.At(l.name).Text).field != nil {
			l.value = min(l.value, row.Cells[next].Col)
		}
	}
	if l.value == math.MaxInt {
		return l, 0
	}
	return l, count
}

func (r *reader) readSettings(sheet *cells.Sheet, tab tab) {
	l, count := findSettings(sheet)
	turned := sheet.Transpose(settingsDepth)
	if across, more := findSettings(turned); more > count {
		sheet, l, count = turned, across, more
	}
	if count == 0 {
		r.warn(place{sheet: sheet}, fmt.Sprintf("The sheet %s was not read, because it holds no known setting with a value.", quote(tab.name)),
			"Head two columns Setting and Value, and give each setting a row. If the sheet is your own, nothing needs doing.")
		return
	}
	t := &table{kind: settingsSheet, sheet: sheet}
	values := &column{table: t, mark: &t.mark}
	r.tables[settingsSheet] = t
	sawHidden := false
	if sheet.Len() > settingsDepth {
		r.warn(t.at(sheet.Row(settingsDepth, nil).Cells[0]), "The Settings sheet was not read from here on, because it has more than 500 rows.", "Move what is not a setting to another sheet.")
	}
	for at := range min(sheet.Len(), settingsDepth) {
		row := sheet.Row(at, nil)
		r.reportSettingsAside(t, row, l)
		name, value := row.At(l.name), row.At(l.value)
		if at == l.header || name.Kind == cells.Blank || value.Kind == cells.Blank || value.Across || name.Down {
			continue
		}
		h := known().settings.match(name.Text)
		if h.field == nil || h.misfit() {
			if at > l.header {
				r.reportUnknownSetting(t.at(name), name, h)
			}
			continue
		}
		if h.field.Kind >= templates.Number {
			h.unit = unitBeside(row, l, h.unit)
			n, _ := numeral.Parse(value.Text)
			t.mark |= n.Proves
		}
		r.remarkOnHeading(t.at(name), name.Text, h)
		if sheet.RowHidden(row.Index) && !sawHidden {
			r.warnOfHidden(t.at(name))
			sawHidden = true
		}
		if f := (fact{heading: &h, column: values, cell: value, stamp: everyPeriod}); !saysNothing(f) {
			r.settings[h.field.Name] = append(r.settings[h.field.Name], f)
		}
	}
}

// unitBeside returns the unit in a setting's Unit column or just after its value, as in "Lead time | 14 | days", or else named.
func unitBeside(row cells.Row, l settingsLayout, named unit) unit {
	col := l.unit
	if col == noColumn {
		col = l.value + 1
	}
	if u, ok := unitIn(row.At(col).Text); u != (unit{}) && (ok || l.unit != noColumn) {
		return u
	}
	return named
}

func (r *reader) reportUnknownSetting(at place, name cells.Cell, h heading) {
	problem, fix := quote(name.String())+" is not a setting, and was not read.", "Use a name from the template's Settings sheet. If the row is your own, nothing needs doing."
	f := known().settings.nearest(name.Text)
	if f == nil {
		f = known().settings.within(name.Text)
	}
	switch home := homeOf(name.Text); {
	case h.field != nil:
		problem, fix = fmt.Sprintf("%s was not read, because its unit does not suit %s.", quote(name.Text), h.field.Name), "Give it as "+h.field.Header()+"."
	case home != "":
		fix = fmt.Sprintf("Give it on the %s sheet, in a row with a blank Item.", home)
	case f != nil:
		problem, fix = fmt.Sprintf("%s Did you mean %s?", problem, f.Name), fmt.Sprintf("If so, rename it to %s.", f.Name)
	}
	r.warn(at, problem, fix)
}

// reportSettingsAside warns of settings that stand outside the column of names, as in a second block to the right.
func (r *reader) reportSettingsAside(t *table, row cells.Row, l settingsLayout) {
	for _, c := range row.Cells {
		if c.Col == l.name || c.Col == l.value || c.Col+1 == l.name || c.Kind != cells.Text || c.Across {
			continue
		}
		if next := row.At(c.Col + 1); next.Kind != cells.Blank && !next.Across && known().settings.match(c.Text).field != nil {
			r.warn(t.at(c), quote(c.Text)+" was not read, because it stands apart from the other settings.", "Move it and its value to a row of their own, below the others.")
		}
	}
}

func (r *reader) readEmail() {
	for _, f := range r.settings[string(fieldEmailTo)] {
		if r.EmailCell == "" {
			r.EmailSheet, r.EmailCell = f.place().name()
		}
		for part := range strings.FieldsFuncSeq(f.cell.String(), func(r rune) bool { return r == ',' || r == ';' || r == '\n' }) {
			parts := []string{tidy(part)}
			if strings.Count(part, "@") > 1 {
				parts = strings.Fields(part)
			}
			for _, text := range slices.DeleteFunc(parts, func(p string) bool { return p == "" }) {
				if address, err := mail.ParseAddress(strings.TrimPrefix(text, "mailto:")); err != nil {
					r.warn(f.place(), quote(text)+" is not a mail address, so nothing is sent to it.", "Write addresses such as name@example.org, with commas between them.")
				} else if !slices.Contains(r.EmailTo, address.Address) {
					r.EmailTo = append(r.EmailTo, address.Address)
				}
			}
		}
	}
}

// describeSettings lists the value that each field has for an item that gives none.
func (r *reader) describeSettings() {
	for _, f := range known().settings.fields {
		s := Setting{Name: f.Name, Value: f.Default, Source: "default"}
		name := plan.Field(f.Name)
		byItem := r.tables[itemsSheet].gives(name) || r.tables[byPeriodSheet].gives(name)
		switch given := r.settings[f.Name]; {
		case len(given) > 0:
			s.Value, s.Source = shown(given[0].cell), given[0].place().String()
			if span := given[0].unit.span; span != 0 && given[0].cell.Kind == cells.Number && f.Kind == templates.Whole {
				s.Value += " " + span.String() + "s"
			} else if span != 0 && given[0].cell.Kind == cells.Number {
				s.Value += " a " + span.String()
			}
			if byItem {
				s.Source += ", or by item"
			}
		case byItem && f.Default == "":
			s.Source = "by item"
		case byItem:
			s.Source = "default, or by item"
		case name == plan.FieldPeriodsPerYear:
			s.Value, s.Source = r.describePeriodsPerYear()
		case f.Default == "":
			s.Value = "none"
		}
		r.Settings = append(r.Settings, s)
	}
}

func (r *reader) describePeriodsPerYear() (value, source string) {
	for _, kind := range demandSheets {
		if t := r.tables[kind]; t != nil && t.calendar.PerYear() > 0 {
			return strconv.FormatFloat(t.calendar.PerYear(), 'f', -1, 64), "the periods on " + t.sheet.Name
		}
	}
	return strconv.Itoa(defaultPerYear), "default"
}

// shown returns a value much as its cell shows it.
func shown(c cells.Cell) string {
	if c.IsPercent() {
		return strconv.FormatFloat(100*c.Number, 'g', 12, 64) + "%"
	}
	return tidy(c.String())
}

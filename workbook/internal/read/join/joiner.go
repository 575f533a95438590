package join

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// joiner makes one long table of several of a kind, whatever their headings, signs and forms. It takes their rows after
// each has been read by its own rules, and sets them in the columns of the first long one, to which it adds any that are missing.
type joiner struct {
	*draft
	assembly *cells.Assembly
	stampOf  map[period.Stamp]int32
	width    int
	added    []index.Placed
}

// join returns the table of those lines of some parts that are to be kept.
func join(parts []*draft, keeps func(*draft, *line) bool) *draft {
	host := parts[max(0, slices.IndexFunc(parts, func(p *draft) bool { return !p.Wide }))]
	j := &joiner{assembly: cells.Assemble(host.Sheet, host.Header.Last+1), stampOf: map[period.Stamp]int32{}, width: host.Sheet.Width()}
	j.draft = host.NewDraft(longCopy(host.Table.Table, j.assembly.Sheet()))
	for _, part := range parts {
		j.Confirmed = j.Confirmed && part.Confirmed
		j.addRows(part, keeps)
	}
	j.Fill(j.added)
	return j.draft
}

// longCopy returns a table like another, but long, on a new sheet and with no values yet.
func longCopy(of *meaning.Table, sheet *cells.Sheet) *meaning.Table {
	t := *of
	t.Sheet, t.Values, t.Beside, t.Spans = sheet, nil, nil, nil
	t.Wide, t.Periods, t.Pivot, t.Nested = false, 0, 0, false
	t.Year, t.Measure = shape.NoColumn, shape.NoColumn
	t.Top.Cells, t.Parts = slices.Clone(t.Top.Cells), slices.Clone(t.Parts)
	if of.Period == of.Key {
		t.Period = shape.NoColumn
	}
	return &t
}

// valueSource is a column of a part, or all its periods, with what it holds in some row.
type valueSource struct {
	col   int
	field *names.Field
	unit  words.Unit
}

// partMap says where the cells of one part go.
type partMap struct {
	part    *draft
	values  map[valueSource]int // the joined column of each
	labels  map[int]int         // by the joined column, the part's
	origins map[int]map[int]int // likewise for all columns, by the part's column of a line's first value
}

func (j *joiner) addRows(part *draft, keeps func(*draft, *line) bool) {
	m := j.mapLabels(part)
	var out []cells.Cell
	var placed cells.Row
	for l := range part.Lines {
		if !keeps(part, l) {
			continue
		}
		first := shape.NoColumn
		if part.Wide && l.Stamp >= 0 {
			first = part.StampCells[l.Stamp].Col
		}
		if m.origins[first] == nil {
			m.origins[first] = maps.Clone(m.labels)
		}
		origin := m.origins[first]
		out = out[:0]
		put := func(c cells.Cell, col int) {
			origin[col], c.Col, c.Across, c.Down = c.Col, col, false, false
			if c.Kind != cells.Blank {
				out = append(out, c)
			}
		}
		for col, from := range m.labels {
			c := l.Row.At(from)
			if col == j.Period && l.Stamp >= 0 {
				c = part.StampCells[l.Stamp]
			}
			put(c, col)
		}
		for i, f := range l.Facts {
			put(plainNumber(f), j.columnFor(f, i >= l.Own, m))
		}
		if part.Wide && l.Own == 0 && len(j.Columns) > 0 {
			origin[j.Columns[0].Cell.Col] = first
		}
		if len(out) == 0 {
			continue
		}
		slices.SortFunc(out, func(a, b cells.Cell) int { return a.Col - b.Col })
		at := j.assembly.Add(out, cells.Origin{Sheet: part.Sheet, Row: l.Row.Index, Columns: origin})
		added := index.Placed{Subject: l.Subject, Position: at}
		placed = j.Sheet.Row(at, placed.Cells)
		added.Stamp, added.Other = j.stampFor(part, l.Stamp, placed.At(j.Period)), j.stampFor(part, l.Other, placed.At(j.Other))
		j.added = append(j.added, added)
	}
}

// mapLabels finds the columns that say what a part's rows are for.
func (j *joiner) mapLabels(part *draft) *partMap {
	m := &partMap{part: part, labels: map[int]int{}, values: map[valueSource]int{}, origins: map[int]map[int]int{}}
	take := func(col *int, from int) {
		if from == shape.NoColumn {
			return
		}
		if *col == shape.NoColumn {
			*col = j.addHeading(part, part.Top.At(from)).Col
		}
		m.labels[*col] = from
	}
	take(&j.Key, part.Key)
	take(&j.Period, part.Period)
	if part.Wide {
		take(&j.Period, part.Columns[0].Cell.Col)
	}
	take(&j.Other, part.Other)
	take(&j.Site, part.Site)
	take(&j.Size, part.Size)
	take(&j.Description, part.Description)
	take(&j.Reference, part.Reference)
	for _, from := range part.Parts {
		key := words.Key(part.Top.At(from).Text)
		i := slices.IndexFunc(j.Parts, func(col int) bool {
			return from == part.Site && col == j.Site || from != part.Site && words.Key(j.Top.At(col).Text) == key
		})
		if i < 0 {
			i, j.Parts = len(j.Parts), append(j.Parts, shape.NoColumn)
			if from == part.Site {
				j.Parts[i] = j.Site
			}
		}
		take(&j.Parts[i], from)
	}
	for _, t := range part.Titles {
		if t.Field == nil || t.HoldsValues() || slices.Contains(slices.Collect(maps.Values(m.labels)), t.Cell.Col) {
			continue
		}
		own := j.Named(plan.Field(t.Field.Name))
		if own == nil {
			continue
		}
		if _, isTaken := m.labels[own.Cell.Col]; !isTaken {
			m.labels[own.Cell.Col] = t.Cell.Col
		}
	}
	return m
}

// addHeading adds a column for one of a part's, and returns its heading. That stands in a row of its own, which leads to the part's.
func (j *joiner) addHeading(part *draft, heading cells.Cell) cells.Cell {
	c := cells.Cell{Col: j.width, Kind: cells.Text, Text: cmp.Or(heading.String(), " ")}
	j.width++
	at := j.assembly.Add([]cells.Cell{c}, cells.Origin{Sheet: part.Sheet, Row: heading.Row, Columns: map[int]int{c.Col: heading.Col}})
	c = j.Sheet.Row(at, nil).Cells[0]
	j.Top.Cells = append(slices.DeleteFunc(j.Top.Cells, func(old cells.Cell) bool { return old == heading }), c)
	return c
}

// columnFor returns the column that takes a value: one with the same field and unit, which no other column of its part fills.
func (j *joiner) columnFor(f index.Fact, isBeside bool, m *partMap) int {
	from := valueSource{f.Column.Cell.Col, f.Field, f.Unit}
	if f.Column.When != index.EveryPeriod {
		from.col = shape.NoColumn
	}
	if col, known := m.values[from]; known {
		return col
	}
	columns := j.Columns
	if isBeside {
		columns = j.Fields
	}
	taken := slices.Collect(maps.Values(m.values))
	i := slices.IndexFunc(columns, func(c index.Column) bool {
		isConverted := f.Unit.Scale != 0 || f.Unit.Packs // but only if told
		return c.Field.Name == f.Field.Name && c.Unit == f.Unit && (c.Told == f.Told || !isConverted) && !slices.Contains(taken, c.Cell.Col)
	})
	if i >= 0 {
		m.values[from] = columns[i].Cell.Col
	} else {
		heading := j.addHeading(m.part, f.Column.Cell)
		j.AddColumn(shape.Title{Heading: *f.Heading, Cell: heading, Mark: new(numeral.Mark)}, isBeside)
		m.values[from] = heading.Col
	}
	return m.values[from]
}

// stampFor returns the index in the joined table of a part's stamp.
func (j *joiner) stampFor(part *draft, stamp int32, c cells.Cell) int32 {
	if stamp < 0 {
		return stamp
	}
	i, known := j.stampOf[part.Stamps[stamp]]
	if !known {
		i = j.AddStamp(part.Stamps[stamp], c)
		j.stampOf[part.Stamps[stamp]] = i
	}
	return i
}

// plainNumber returns a fact's cell free of its table's decimal mark and sign, as far as it is surely a number.
func plainNumber(f index.Fact) cells.Cell {
	c, sign := f.Cell, 1.0
	if t := f.Column.Table; t.Negated && f.Field == t.Schema.Across {
		sign = -1
	}
	if c.Kind != cells.Text || f.Field.Kind < templates.Number {
		c.Number *= sign
		return c
	}
	n, isNumber := numeral.Parse(c.Text)
	v, isSure := n.Value(cmp.Or(*f.Column.Mark, f.Column.Table.Mark))
	switch {
	case !isNumber || !isSure || n.Percent:
		return c
	case n.Unit == "":
		return cells.Cell{Row: c.Row, Col: c.Col, Kind: cells.Number, Number: sign * v}
	}
	return cells.Cell{Row: c.Row, Col: c.Col, Kind: cells.Text, Text: strconv.FormatFloat(sign*v, 'e', -1, 64) + " " + n.Unit}
}

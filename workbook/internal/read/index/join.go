package index

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/rows"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// line is a row of input, or one period of a wide row.
type line struct {
	ownedRow
	row   cells.Row
	stamp int32
	facts []Fact // its own values, and then the fields beside them
	own   int    // how many of them are its own
}

// lines yields the rows of a table in the long form. Each is valid until the next.
func (x *indexer) lines(yield func(*line) bool) {
	var buffer Buffer
	var l line
	last := x.lastFilled()
	for _, r := range x.rows {
		l.ownedRow, l.row = r, x.Sheet.Row(int(r.at), l.row.Cells)
		step := len(x.Columns)
		if x.Wide {
			step = 1
		}
		for i := 0; i < max(len(x.Columns), 1); i += max(step, 1) {
			buffer.Facts, l.stamp = buffer.Facts[:0], entryOr(x.rowStamp, r.at, EveryPeriod)
			x.appendRow(&buffer, x.Columns[i:i+step], l.row, r.at, true)
			if x.Wide {
				l.stamp = x.StampAt(r.at, &x.Columns[i])
			}
			l.own = len(buffer.Facts)
			x.appendRow(&buffer, x.Fields, l.row, r.at, true)
			l.facts = buffer.Facts
			if x.Wide && (l.stamp < 0 || x.dayOf(l.stamp).After(last)) {
				continue // a period to come, which another table may have
			}
			if !yield(&l) {
				return
			}
		}
	}
}

func (t *Table) dayOf(stamp int32) time.Time {
	day, _ := t.Stamps[stamp].Near()
	return day
}

// lastFilled returns a day of the last period in which a wide table has a value.
func (x *indexer) lastFilled() (last time.Time) {
	for stamp, holds := range x.present {
		if stamp >= 0 && holds >= onlyZeros && x.dayOf(stamp).After(last) {
			last = x.dayOf(stamp)
		}
	}
	return last
}

func entryOr(list []int32, at, otherwise int32) int32 {
	if list == nil {
		return otherwise
	}
	return list[at]
}

// joiner makes one long table of several of a kind, whatever their headings, signs and forms. It takes their rows after
// each has been read by its own rules, and sets them in the columns of the first long one, to which it adds any that are missing.
type joiner struct {
	*indexer
	assembly *cells.Assembly
	stampOf  map[period.Stamp]int32
	width    int
	added    []addedRow
}

// addedRow is what is known of a row of the joined table.
type addedRow struct {
	ownedRow
	stamp, other int32
	isReturn     bool
}

// join returns the table of those lines of some parts that are to be kept.
func (b *Builder) join(parts []*indexer, keeps func(*indexer, *line) bool) *indexer {
	host := parts[max(0, slices.IndexFunc(parts, func(p *indexer) bool { return !p.Wide }))]
	j := &joiner{assembly: cells.Assemble(host.Sheet, host.Header.Last+1), stampOf: map[period.Stamp]int32{}, width: host.Sheet.Width()}
	j.indexer = b.newIndexer(&Table{Table: longCopy(host.Table.Table, j.assembly.Sheet()), role: host.role})
	for _, part := range parts {
		j.Confirmed = j.Confirmed && part.Confirmed
		j.addRows(part, keeps)
	}
	var l rows.Line
	for _, r := range j.added {
		l.Row, l.Position = j.Sheet.Row(int(r.at), l.Cells), int(r.at)
		if j.Period != shape.NoColumn {
			set(j.Table, &j.rowStamp, l.Position, r.stamp)
		}
		if j.Other != shape.NoColumn {
			set(j.Table, &j.rowOther, l.Position, r.other)
		}
		verdict := meaning.Counts
		if r.isReturn {
			verdict = meaning.Return
		}
		j.note(&l, verdict, r.item, nil)
	}
	j.settleMarks()
	return j.indexer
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
	part    *indexer
	values  map[valueSource]int // the joined column of each
	labels  map[int]int         // by the joined column, the part's
	origins map[int]map[int]int // likewise for all columns, by the part's column of a line's first value
}

func (j *joiner) addRows(part *indexer, keeps func(*indexer, *line) bool) {
	m := j.mapLabels(part)
	var out []cells.Cell
	var placed cells.Row
	for l := range part.lines {
		if !keeps(part, l) {
			continue
		}
		first := shape.NoColumn
		if part.Wide && l.stamp >= 0 {
			first = part.StampCells[l.stamp].Col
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
			c := l.row.At(from)
			if col == j.Period && l.stamp >= 0 {
				c = part.StampCells[l.stamp]
			}
			put(c, col)
		}
		for i, f := range l.facts {
			put(plainNumber(f), j.columnFor(f, i >= l.own, m))
		}
		if part.Wide && l.own == 0 && len(j.Columns) > 0 {
			origin[j.Columns[0].Cell.Col] = first
		}
		if len(out) == 0 {
			continue
		}
		slices.SortFunc(out, func(a, b cells.Cell) int { return a.Col - b.Col })
		at := j.assembly.Add(out, cells.Origin{Sheet: part.Sheet, Row: l.row.Index, Columns: origin})
		added := addedRow{ownedRow: ownedRow{int32(at), l.item}, isReturn: entry(part.rowReturn, l.at)}
		placed = j.Sheet.Row(at, placed.Cells)
		added.stamp = j.stampFor(part, l.stamp, placed.At(j.Period))
		added.other = j.stampFor(part, entryOr(part.rowOther, l.at, EveryPeriod), placed.At(j.Other))
		j.added = append(j.added, added)
	}
}

// mapLabels finds the columns that say what a part's rows are for.
func (j *joiner) mapLabels(part *indexer) *partMap {
	m := &partMap{part: part, labels: map[int]int{}, values: map[valueSource]int{}, origins: map[int]map[int]int{}}
	take := func(col *int, from int) {
		if from == shape.NoColumn {
			return
		}
		if *col == shape.NoColumn {
			*col = j.addColumn(part, part.Top.At(from)).Col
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

// addColumn adds a column for one of a part's, and returns its heading. That stands in a row of its own, which leads to the part's.
func (j *joiner) addColumn(part *indexer, heading cells.Cell) cells.Cell {
	c := cells.Cell{Col: j.width, Kind: cells.Text, Text: cmp.Or(heading.String(), " ")}
	j.width++
	at := j.assembly.Add([]cells.Cell{c}, cells.Origin{Sheet: part.Sheet, Row: heading.Row, Columns: map[int]int{c.Col: heading.Col}})
	c = j.Sheet.Row(at, nil).Cells[0]
	j.Top.Cells = append(slices.DeleteFunc(j.Top.Cells, func(old cells.Cell) bool { return old == heading }), c)
	return c
}

// columnFor returns the column that takes a value: one with the same field and unit, which no other column of its part fills.
func (j *joiner) columnFor(f Fact, isBeside bool, m *partMap) int {
	from := valueSource{f.Column.Cell.Col, f.Field, f.Unit}
	if f.Column.When != EveryPeriod {
		from.col = shape.NoColumn
	}
	if col, known := m.values[from]; known {
		return col
	}
	columns := &j.Columns
	if isBeside {
		columns = &j.Fields
	}
	taken := slices.Collect(maps.Values(m.values))
	i := slices.IndexFunc(*columns, func(c Column) bool {
		isConverted := f.Unit.Scale != 0 || f.Unit.Packs // but only if told
		return c.Field.Name == f.Field.Name && c.Unit == f.Unit && (c.Told == f.Told || !isConverted) && !slices.Contains(taken, c.Cell.Col)
	})
	if i < 0 {
		title := shape.Title{Heading: *f.Heading, Cell: j.addColumn(m.part, f.Column.Cell), Mark: new(numeral.Mark)}
		i, *columns = len(*columns), append(*columns, Column{Title: title, Table: j.Table, When: EveryPeriod, spans: shape.NoColumn})
	}
	m.values[from] = (*columns)[i].Cell.Col
	return m.values[from]
}

// stampFor returns the index in the joined table of a part's stamp.
func (j *joiner) stampFor(part *indexer, stamp int32, c cells.Cell) int32 {
	if stamp < 0 {
		return stamp
	}
	i, known := j.stampOf[part.Stamps[stamp]]
	if !known {
		i = j.addStamp(part.Stamps[stamp], c)
		j.stampOf[part.Stamps[stamp]] = i
	}
	return i
}

// plainNumber returns a fact's cell free of its table's decimal mark and sign, as far as it is surely a number.
func plainNumber(f Fact) cells.Cell {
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

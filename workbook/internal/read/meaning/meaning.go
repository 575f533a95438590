// Package meaning decides what each column of a table holds, and what the codes in its rows stand for.
//
// The planner's word on the Columns sheet comes first. Else each column is scored for each meaning, by its heading and
// its values, and the reading that scores best as a whole is taken. Every decision is recorded with its reason, and one
// that was close is also a question.
package meaning

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/score"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/sieve"
	"stockdrop/workbook/internal/read/words"
)

// Evidence is what the rest of a workbook tells about one table.
type Evidence struct {
	Name   string                      // by which the Columns sheet should refer to the table
	Rules  mapping.Rules               // those that are about it
	Keys   shape.Keys                  // that have been read so far
	Codes  func(cells.Cell) bool       // reports whether another sheet has a key
	Gives  func(plan.Field) bool       // reports whether a sheet that has been read gives a field
	UnitOf func(cells.Cell) cells.Cell // returns the cell that gives an item its unit on Items, or a blank
	Shared *names.Sheet                // what else the same cells are read as; may be nil
	Today  time.Time                   // may be zero
}

// Table is a table whose columns have their meanings. A column that is not there is shape.NoColumn.
type Table struct {
	shape.Layout
	Name                               string // see Evidence
	Description, Site, Size, Reference int
	Spans                              map[int]int   // by a column of lengths of time, the column that gives each row's unit
	Usual                              names.Heading // of a value for which neither column nor row names a field
	Nested                             bool          // it is a pivot table with rows of other things than items
	Ending                             bool          // its dates name the last day of a week
	Confirmed                          bool          // the Columns sheet says what the sheet is
	IsKnownExport                      bool          // it has the headings of a known system
	HasUnitsInCells                    bool          // it is a ledger that writes every quantity with its unit, as in 3 AMP

	sieve  sieve.Sieve
	wanted map[*names.Field][]input.Question // about the columns that could be one that it lacks
	sizes  mapping.Rules                     // those that say what a unit of measure counts
}

// decider makes a Table.
type decider struct {
	*Table
	Evidence Evidence
	journal  *journal.Journal
	uses     map[int]use // by column

	destination cells.Cell // the heading of a To column whose values are not known
}

// use is what a column is read as, and why.
type use struct{ as, why string }

// Decide gives each column under a header its meaning.
func Decide(h shape.Header, e Evidence, j *journal.Journal) *Table {
	t := &Table{Layout: shape.NewLayout(h, e.Keys, j), Name: e.Name, Spans: map[int]int{}, Usual: names.Heading{Field: h.Schema.Across}}
	t.IsKnownExport, t.wanted = e.Rules.Export() != nil, map[*names.Field][]input.Question{}
	d := &decider{Table: t, Evidence: e, journal: j, uses: map[int]use{}}
	d.applyRules()
	d.clearAway()
	slots := d.choose()
	d.apply(slots)
	d.layOut()
	d.sortRows(slots)
	d.askAboutSlots(slots)
	d.reportDoubts()
	d.reportLeftovers()
	d.record()
	return t
}

// clearAway sets aside the columns that are to have no meaning, or whose values leave only one.
func (d *decider) clearAway() {
	d.dropEmptyDoubles()
	d.dropOtherBlocks()
	d.weighSupplierTerms()
	d.adoptStandIns()
	d.dropMisfits()
	d.findLabels()
	d.findStockAtSites()
	for i, t := range d.Titles {
		d.Titles[i].Rank = rankOf(t)
	}
}

// layOut gives each column that has a field its part in the table.
func (d *decider) layOut() {
	d.dropRivals()
	d.assignRoles()
	d.listValues()
	d.findGridMeasure()
	d.findRoute()
	d.findParts()
	d.listBeside()
	d.adoptCost()
	if d.Schema.Form == names.Log && !d.Wide && len(d.Values) == 1 {
		p := d.Profile(d.Values[0].Cell.Col)
		d.HasUnitsInCells = p.Filled >= score.EnoughRows && !slices.ContainsFunc(p.Cells, func(c cells.Cell) bool {
			n, _ := numeral.Parse(c.Text)
			return c.Kind != cells.Blank && n.Unit == ""
		})
	}
}

// Rule returns the row of the Columns sheet that says what one of the table's columns means.
func (t *Table) Rule(heading cells.Cell, means, unit string) journal.Rule {
	name := heading.String()
	if heading.Kind == cells.Blank || heading.Kind == cells.Fault || t.repeats(heading) {
		name = letters(t.Sheet, heading)
	}
	return journal.Rule{Sheet: t.Name, Heading: name, Means: means, Unit: unit}
}

// repeats reports whether a heading stands above another column too.
func (t *Table) repeats(c cells.Cell) bool {
	return slices.ContainsFunc(t.Top.Cells, func(other cells.Cell) bool {
		return other.Col != c.Col && !other.Across && other.String() == c.String()
	})
}

// letters returns the name of a cell's column, as in "column AB". On a turned sheet it is a row.
func letters(sheet *cells.Sheet, c cells.Cell) string {
	if sheet.Address(0, 1) != cells.Address(0, 1) {
		return "row " + strconv.Itoa(c.Col+1)
	}
	return "column " + strings.TrimRight(sheet.Address(c.Row, c.Col), "0123456789")
}

func (d *decider) warn(c cells.Cell, problem plan.Message, fix string) {
	d.journal.Warn(d.At(c), problem, fix)
}

// leave records why a column is not read, and warns of it with a fix.
func (d *decider) leave(c cells.Cell, because, fix string) {
	d.Dropped[c.Col] = strings.ToUpper(because[:1]) + because[1:] + "."
	d.warn(c, plan.Say("column-unread", "The column %s was not read, because %s.", words.Quote(c.String()), because), fix)
}

// isFree reports whether nothing has been decided about a column.
func (d *decider) isFree(col int) bool { return d.uses[col].as == "" && d.Dropped[col] == "" }

// use records what a column is read as. The first reason that is given stands.
func (d *decider) use(col int, as, why string) {
	if col != shape.NoColumn {
		d.uses[col] = use{as, cmp.Or(d.uses[col].why, why)}
	}
}

// whyNamed says how a heading came by its field.
func whyNamed(h names.Heading) string {
	switch {
	case h.Told:
		return "The Columns sheet says so."
	case h.Rank < names.Told:
		return "A known system heads it so."
	case h.Rank <= 1:
		return "The heading says so."
	case h.Rank == names.Guessed:
		return "Its heading or its values suggest so, and no heading names a better column."
	}
	return "The heading is a usual name for it."
}

// assignRoles finds the columns that say what each row is for.
func (d *decider) assignRoles() {
	if !slices.ContainsFunc(d.Titles, d.IsPeriodColumn) {
		d.Periods = 0
	}
	col := func(t *shape.Title) int {
		if t == nil {
			return shape.NoColumn
		}
		d.use(t.Cell.Col, t.Field.Name, whyNamed(t.Heading))
		return t.Cell.Col
	}
	d.Wide = d.Periods > 0
	when := d.Find(names.Period)
	if when != nil {
		d.Unit = cmp.Or(d.Unit, when.Unit.Span, words.SpanIn(when.Cell.Text))
	}
	for _, t := range d.Titles {
		d.Ending = d.Ending || (t.IsPeriod || t.Plays(names.Period)) && (endings.In(t.Cell.Text) || strings.HasPrefix(strings.ToLower(t.Cell.Text), "w/e"))
	}
	if d.Wide && d.Schema.Form != names.Matrix {
		when = nil // a corner that says Period heads the items
	}
	d.Period, d.Year = col(when), col(d.Find(names.Year))
	if d.Period == shape.NoColumn && (!d.Wide || d.Schema.Form == names.Matrix) {
		d.Period, d.Year = d.Year, shape.NoColumn
	}
	d.Key, d.Other, d.Measure, d.Case = col(d.Find(names.Key)), col(d.Find(names.Other)), col(d.Find(names.Measure)), col(d.Find(names.Case))
	d.Description, d.Site = col(d.Named(names.Description)), col(d.Named(plan.FieldSite))
	d.Size, d.Reference = col(d.Named(names.UnitOfMeasure)), col(d.Named(names.OrderNumber))
	if d.Schema.Kind == names.ByPeriod {
		col(d.Named(plan.FieldSupplier))
		col(d.Named(plan.FieldGroup))
	}
	if d.Schema.Kind == names.History && !d.Wide {
		col(d.Named(plan.FieldPromotion))
		col(d.Named(plan.FieldDaysOutOfStock))
	}
}

var endings = words.List("ending")

// listValues lists the columns that hold the input itself.
func (d *decider) listValues() {
	shared := new(numeral.Mark)
	for _, t := range d.Titles {
		t.Mark = new(numeral.Mark)
		switch {
		case d.IsPeriodColumn(t):
			t.Mark = shared
			d.use(t.Cell.Col, asPeriod, "")
		case t.Scenario.Name != "":
			t.Mark = shared
			d.use(t.Cell.Col, t.Field.Name+" of a scenario", "It is one of several columns that each have a probability.")
		case t.Plays(names.Amount) && d.Measure != shape.NoColumn && !d.Wide:
			t.Heading = names.Heading{}
			d.use(t.Cell.Col, "Value", "Each row's Measure says of what.")
		case t.IsPeriod || !t.HoldsValues():
			continue
		case d.Wide && t.Field == d.Schema.Across:
			d.Dropped[t.Cell.Col] = "It belongs to no period."
			continue
		default:
			d.useField(&t, whyNamed(t.Heading))
		}
		d.Values = append(d.Values, t)
	}
}

// asPeriod is the use of each of the periods of a wide table. They are recorded as one, once their calendar is known.
const asPeriod = "a period"

func (d *decider) useField(t *shape.Title, why string) {
	d.use(t.Cell.Col, t.Field.Name, why)
	if problem := names.UnusedUnit(t.Cell.Text, t.Heading); problem.Text != "" {
		fix := t.Field.Help
		if t.Unit.Span == period.Unknown {
			fix = journal.Paste("Make sure that all quantities are in one unit, and all costs are for that unit and in one currency. To have these converted",
				d.Rule(t.Cell, t.Field.Name, names.UnitOf(names.Heading{Field: t.Field, Unit: t.Unit, Told: true})))
		}
		d.warn(t.Cell, problem, fix)
	}
	if t.Field.Time == templates.Duration {
		d.findSpans(*t)
	}
}

// findSpans finds the column that gives the unit of a length of time: one that is headed by the field's name
// and the word unit, or else the next column, if it starts with a word such as days.
func (d *decider) findSpans(of shape.Title) {
	take := func(col int) {
		d.Spans[of.Cell.Col], d.uses[col] = col, use{"the unit of " + of.Field.Name, "It holds words such as days and weeks."}
		if col == d.Size {
			d.Size = shape.NoColumn
		}
	}
	for _, t := range d.Titles {
		for _, suffix := range []string{"unit", "uom"} {
			if name, ok := strings.CutSuffix(words.Key(t.Cell.Text), suffix); ok && names.Fields().Exactly(name).Field == of.Field {
				take(t.Cell.Col)
				return
			}
		}
	}
	next := of.Cell.Col + 1
	if t := d.titleAt(next); t != nil && !shape.UnitHeadings[words.Key(t.Cell.Text)] {
		return
	}
	if slices.ContainsFunc(d.Sample(next), func(c cells.Cell) bool { u, ok := words.UnitIn(c.Text); return ok && u.Span != period.Unknown }) {
		take(next)
	}
}

func (d *decider) titleAt(col int) *shape.Title {
	if i := slices.IndexFunc(d.Titles, func(t shape.Title) bool { return t.Cell.Col == col }); i >= 0 {
		return &d.Titles[i]
	}
	return nil
}

// headingAt returns the cell that heads a column, which may be blank.
func (d *decider) headingAt(col int) cells.Cell {
	if t := d.titleAt(col); t != nil {
		return t.Cell
	}
	return d.Top.At(col)
}

// checkNesting notices a pivot table whose labels have several levels, such as groups and their items.
// Only the Items sheet can say which level the items are.
func (d *decider) checkNesting() {
	if d.Nested = d.Schema.Kind.IsDemand() && d.IsNested(); !d.Nested {
		return
	}
	if first := d.Sheet.Row(d.Last+1, nil).At(d.Key); d.Evidence.Keys.Closed() {
		d.journal.Note(d.At(first), "of this pivot table's rows, only those that name an item were read.")
	} else {
		d.Fail(first, plan.Say("pivot-sums", "This row holds the sums of those below it, so it cannot be told which rows of this pivot table are items."),
			"List the items on the Items sheet. Or: "+shape.FlattenPivot)
	}
}

// record enters every column in the journal.
func (d *decider) record() {
	if !d.HasRows() {
		return
	}
	units := map[int]string{}
	for _, t := range slices.Concat(d.Values, d.Beside) {
		if units[t.Cell.Col] = names.UnitOf(t.Heading); d.Spans[t.Cell.Col] != 0 {
			units[t.Cell.Col] = "as each row says"
		}
	}
	for _, col := range d.columns() {
		c := d.headingAt(col)
		switch u := d.uses[col]; {
		case u.as == asPeriod:
		case u.as != "":
			d.journal.Decide(d.At(c), c.String(), u.as, units[col], u.why)
		case d.Evidence.Shared == nil || !shape.IsPeriod(c):
			d.journal.Decide(d.At(c), c.String(), journal.NotRead, "", cmp.Or(d.Dropped[col], "Its heading names no field of this sheet."))
		}
	}
}

// columns returns, in order, all that have a heading or a value near the top.
func (d *decider) columns() (all []int) {
	for _, t := range d.Titles {
		all = append(all, t.Cell.Col)
	}
	for col := range d.Dropped {
		all = append(all, col)
	}
	for _, row := range d.TopRows() {
		for _, c := range row.Cells {
			if !c.Across {
				all = append(all, c.Col)
			}
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

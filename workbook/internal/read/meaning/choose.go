package meaning

import (
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// dropEmptyDoubles leaves out the empty columns that remain of a template when an export is pasted over it:
// those that name the field of another column, or another kind of period than the first.
func (d *decider) dropEmptyDoubles() {
	first, all := slices.IndexFunc(d.Titles, d.IsPeriodColumn), slices.Clone(d.Titles)
	d.Titles = slices.DeleteFunc(d.Titles, func(t shape.Title) bool {
		isDouble := t.Field != nil && !t.IsPeriod && t.Scenario.Name == "" && slices.ContainsFunc(all, func(other shape.Title) bool {
			return other.Field == t.Field && !d.IsEmpty(other.Cell.Col)
		})
		isOdd := d.IsPeriodColumn(t) && (t.Stamp.HasYear() != all[first].Stamp.HasYear() || t.Stamp.Unit() != all[first].Stamp.Unit()) && !d.IsEmpty(all[first].Cell.Col)
		if (isDouble || isOdd) && d.IsEmpty(t.Cell.Col) && d.IsAllEmpty(t.Cell.Col) {
			d.Dropped[t.Cell.Col] = "It is empty."
			return true
		}
		return false
	})
}

// dropMisfits leaves out the columns whose unit or values contradict their name.
func (d *decider) dropMisfits() {
	for i, t := range d.Titles {
		switch {
		case t.Field == nil:
			continue
		case d.isMisfit(t):
			d.Titles[i].IsPeriod = false
		case t.Told || t.IsPeriod || !t.HoldsValues() || d.suits(t):
			continue
		case t.Rank == names.Guessed:
		case t.Field.Kind == templates.OneOf && d.holdsOwnWords(t):
			d.leave(t.Cell, "none of its values is a choice of "+t.Field.Name, journal.Paste(t.Field.Help+" If the column is your own", d.Rule(t.Cell, "ignore", "")))
		default:
			continue
		}
		d.Titles[i].Heading = names.Heading{}
	}
}

// suits reports whether a column is empty near the top, or has a value there that its field could take.
func (d *decider) suits(t shape.Title) bool {
	sample := d.Sample(t.Cell.Col)
	return len(sample) == 0 || t.Field.Kind == templates.Text || slices.ContainsFunc(sample, func(c cells.Cell) bool { return c.Kind == cells.Fault || shape.Suits(t.Field, c) })
}

// holdsOwnWords reports whether a column has more different values than a slip of the finger explains, as a Model of car has.
func (d *decider) holdsOwnWords(t shape.Title) bool {
	const fewest = 3
	texts := map[string]bool{}
	for _, c := range d.Sample(t.Cell.Col) {
		texts[c.String()] = true
	}
	return len(texts) >= fewest
}

func (d *decider) isMisfit(t shape.Title) bool {
	if t.Misfit() {
		d.leave(t.Cell, "its unit does not suit "+t.Field.Name, "If it is input, give it as "+t.Field.Header()+".")
	}
	return t.Misfit()
}

// dropRivals leaves one column to each field. In a list, columns of the same name stay, and each row checks that they agree.
func (d *decider) dropRivals() {
	winners, isList := map[*names.Field]shape.Title{}, d.Schema.Form == names.List
	for _, f := range d.Schema.Columns.Fields {
		if winner := d.Best(func(h names.Heading) bool { return h.Field == f }); winner != nil {
			winners[f] = *winner
		}
	}
	for i, t := range d.Titles {
		winner, contested := winners[t.Field]
		switch {
		case !contested || t.Scenario.Name != "" || d.IsPeriodColumn(t) || t.Cell.Col == winner.Cell.Col:
			continue
		case !t.HoldsValues():
		case t.Field.Kind == templates.Text || winner.Told && !t.Told || t.Rank == names.Guessed && winner.Rank < t.Rank || !isList && d.Periods > 0:
			d.Dropped[t.Cell.Col] = fmt.Sprintf("%s already gives %s.", words.Quote(winner.Cell.Text), t.Field.Name)
		case t.Rank > winner.Rank:
			d.loseTo(t, winner)
		case isList:
			continue
		default:
			d.Dropped[t.Cell.Col] = "Another column gives " + t.Field.Name + " too."
			d.Fail(t.Cell, plan.Say("column-twice", "Two columns give %s.", t.Field.Name), journal.Paste("Keep the one that you mean. To leave this one out", d.Rule(t.Cell, "ignore", "")))
		}
		d.Titles[i].Heading = names.Heading{}
		if description := d.Schema.Columns.Named(names.Description); t.Plays(names.Key) && description != nil && d.Named(names.Description) == nil && nameWords.In(t.Cell.Text) {
			d.Titles[i].Heading = names.Heading{Field: description, Rank: t.Rank}
		}
	}
}

var nameWords = words.SetOf("name")

func (d *decider) loseTo(loser, winner shape.Title) {
	d.leave(loser.Cell, fmt.Sprintf("%s already gives %s", words.Quote(winner.Cell.Text), loser.Field.Name),
		journal.Paste("If that is right, nothing needs doing. To use this one", d.Rule(loser.Cell, loser.Field.Name, "")))
}

// chooseKey lets the column whose codes the other sheets have win over one that only has the likelier heading.
func (d *decider) chooseKey() {
	named := d.Find(names.Key)
	if named != nil && named.Told || d.Pivot != 0 || named == nil && d.Schema.Form != names.List {
		return
	}
	var candidates []*shape.Title
	for i := range d.Titles {
		if t := &d.Titles[i]; !t.IsPeriod && !t.Told && (t.Field == nil || t.Plays(names.Key) || t.Is(names.Description)) {
			candidates = append(candidates, t)
		}
	}
	if len(candidates) < 2 {
		return
	}
	best, matches := named, d.countCodes(candidates, named == nil)
	for _, t := range candidates {
		if matches[t] > 2*matches[named] && matches[t] > matches[best] {
			best = t
		}
	}
	if best != named {
		best.Heading = names.Heading{Field: d.Schema.Columns.Playing(names.Key), Rank: names.Told}
		d.uses[best.Cell.Col] = use{why: "Its codes are those of the other sheets."}
	}
}

// countCodes counts the different codes in each column that another sheet has too. A number is no evidence
// under a heading that names no key, unless none does.
func (d *decider) countCodes(columns []*shape.Title, anyNumber bool) map[*shape.Title]int {
	type entry struct {
		column *shape.Title
		code   string
	}
	rows := 500
	if d.Schema.Form == names.List {
		rows = 20_000 // the other sheet's codes are only a sample
	}
	counts, seen := map[*shape.Title]int{}, map[entry]bool{}
	var row cells.Row
	for at := d.Last + 1; at < min(d.Sheet.Len(), d.Last+1+rows); at++ {
		row = d.Sheet.Row(at, row.Cells)
		for _, t := range columns {
			c := row.At(t.Cell.Col)
			if c.Kind != cells.Blank && (anyNumber || t.Plays(names.Key) || c.Kind == cells.Text) && d.Evidence.Codes(c) && !seen[entry{t, c.String()}] {
				counts[t], seen[entry{t, c.String()}] = counts[t]+1, true
			}
		}
	}
	return counts
}

// choosePeriod settles which column of a long table holds its periods, where the headings alone do not.
func (d *decider) choosePeriod() {
	best, form := d.Find(names.Period), d.Schema.Form
	switch {
	case d.Periods > 0 || d.Schema.Columns.Playing(names.Period) == nil || !d.HasRows():
	case best == nil && d.Find(names.Year) == nil && !d.Schema.Kind.IsOrders():
		d.adoptPeriod()
	case best != nil && best.Rank > 0 && (form == names.Log || form == names.Events || !d.preferFiner(best)):
		d.preferDated(best)
	}
}

// adoptPeriod takes the only column of dates or labels of periods for Period. Demand that need not have periods
// takes it only if it tells an item's rows apart, for it could be the day on which the item was set up.
func (d *decider) adoptPeriod() {
	var found []*shape.Title
	row, form := d.Sheet.Row(d.Last+1, nil), d.Schema.Form
	for i := range d.Titles {
		t := &d.Titles[i]
		c := row.At(t.Cell.Col)
		stamp, ok := shape.StampOf(c)
		mayBeCount := c.Kind == cells.Number && !c.IsDate()
		if t.Field != nil || t.Told || !ok || stamp.IsPlain() || !stamp.HasYear() && form == names.Cases || mayBeCount && !shape.PeriodWords.In(t.Cell.Text) {
			continue
		}
		if form == names.Log || form == names.Events || d.Find(names.Key) != nil && d.Distinct(t.Cell.Col) > d.Distinct(shape.NoColumn) {
			found = append(found, t)
		}
	}
	if len(found) == 1 {
		found[0].Heading = names.Heading{Field: d.Schema.Columns.Playing(names.Period), Rank: names.Guessed}
	}
}

// preferFiner lets weeks win over the months beside them, on a sheet whose rows do not add up. It reports whether it did.
func (d *decider) preferFiner(best *shape.Title) bool {
	finest := best
	for i := range d.Titles {
		if t := &d.Titles[i]; t != best && t.Plays(names.Period) && !d.Schema.Kind.IsOrders() && d.Distinct(t.Cell.Col) > d.Distinct(finest.Cell.Col) {
			finest = t
		}
	}
	if finest != best {
		finest.Rank, d.uses[finest.Cell.Col] = 0, use{why: "It has the shortest periods."}
	}
	return finest != best
}

// preferDated lets a column of dates win over one of months or weeks without their year, unless it tells fewer rows apart.
func (d *decider) preferDated(best *shape.Title) {
	row := d.Sheet.Row(d.Last+1, nil)
	hasYear := func(t shape.Title) bool { stamp, ok := shape.StampOf(row.At(t.Cell.Col)); return ok && stamp.HasYear() }
	i := slices.IndexFunc(d.Titles, func(t shape.Title) bool { return t.Plays(names.Period) && t.Rank != names.Guessed && hasYear(t) })
	if i >= 0 && !hasYear(*best) && d.Find(names.Year) == nil && d.Distinct(d.Titles[i].Cell.Col) >= d.Distinct(best.Cell.Col) {
		d.Titles[i].Rank, d.uses[d.Titles[i].Cell.Col] = 0, use{why: "Its periods have their year."}
	}
}

// remarkOnPeriods warns where the periods of a long table were guessed at, or are missing where they are the point.
func (d *decider) remarkOnPeriods() {
	switch t := d.Find(names.Period); {
	case d.Wide || !d.HasRows():
	case t != nil && t.Rank == names.Guessed:
		d.warn(t.Cell, plan.Say("period-column-assumed", "The column %s was read as Period.", words.Quote(t.Cell.Text)),
			journal.Paste("If another column says when the demand or delivery is, rename that one to Period. If this is right", d.Rule(t.Cell, t.Field.Name, "")))
	case d.Schema.Form == names.Events && d.Period == shape.NoColumn && len(d.Values) > 0:
		d.warn(d.Titles[0].Cell, plan.Say("period-column-missing", "This sheet has no Period column, so its values hold for all periods."), "If a column says when they hold, rename it to Period.")
	}
}

// dropOtherBlocks leaves out the periods that the row above calls something else than the sheet's demand,
// as it does the Actual months before the Forecast ones. A name holds until the next.
func (d *decider) dropOtherBlocks() {
	first := slices.IndexFunc(d.Titles, d.IsPeriodColumn)
	if first < 0 || d.Last == 0 || d.Schema.Rivals == nil {
		return
	}
	var blocks []shape.Title
	for _, c := range d.Sheet.Row(d.Last-1, nil).Cells {
		if h := d.Schema.Columns.Match(c.Text); !shape.IsPeriod(c) && (names.Blocks[words.Key(c.Text)] || h.HoldsValues()) {
			blocks = append(blocks, shape.Title{Cell: c, Heading: h})
		}
	}
	start, told := d.Titles[first].Cell.Col, map[string]bool{}
	if !slices.ContainsFunc(blocks, func(b shape.Title) bool { return b.Field == d.Schema.Across && b.Cell.Col >= start }) {
		return
	}
	d.Titles = slices.DeleteFunc(d.Titles, func(t shape.Title) bool {
		after, _ := slices.BinarySearchFunc(blocks, t.Cell.Col+1, func(b shape.Title, col int) int { return b.Cell.Col - col })
		if !t.IsPeriod || after == 0 || blocks[after-1].Field != nil || blocks[after-1].Cell.Col < start {
			return false
		}
		name := blocks[after-1].Cell
		if d.Dropped[t.Cell.Col] = "It stands under " + words.Quote(name.Text) + "."; !told[name.Text] {
			told[name.Text] = true
			d.warn(name, plan.Say("block-unread", "The periods under %s were not read.", words.Quote(name.Text)),
				fmt.Sprintf("If they belong to the %s, head them %s too.", d.Schema.Kind, d.Schema.Across.Name))
		}
		return true
	})
}

// samples returns the values near the top of each column that has no meaning yet, from left to right.
func (d *decider) samples() (samples [][]cells.Cell) {
	for _, col := range d.columns() {
		if sample := d.Sample(col); d.isFree(col) && len(sample) > 0 {
			samples = append(samples, sample)
		}
	}
	return samples
}

// adopt returns the first free column of which at least half the sampled cells pass the test, and records its use.
func (d *decider) adopt(role names.Role, why string, test func(cells.Cell) bool) int {
	for _, sample := range d.samples() {
		if col := sample[0].Col; 2*len(slices.DeleteFunc(slices.Clone(sample), test)) <= len(sample) {
			d.use(col, d.Schema.Columns.Playing(role).Name, why)
			return col
		}
	}
	return shape.NoColumn
}

// adoptColumns finds by their content the columns of measures, periods, years and items that have no known heading.
func (d *decider) adoptColumns() {
	switch isMatrix := d.Schema.Form == names.Matrix; {
	case d.Wide && isMatrix && d.Period == shape.NoColumn:
		d.Period = d.adopt(names.Period, "It holds periods.", func(c cells.Cell) bool { return shape.IsPeriod(c) && d.isLeftOfValues(c) })
	case d.Wide && !isMatrix && d.Measure == shape.NoColumn:
		d.adoptMeasure()
	}
	if d.Key != shape.NoColumn {
		return
	}
	if i := slices.IndexFunc(d.Values, d.IsPeriodColumn); i >= 0 && d.Schema.Kind.IsDemand() && d.Year == shape.NoColumn &&
		d.Values[i].Stamp.Unit() != period.Unknown && !d.Values[i].Stamp.HasYear() {
		d.Year = d.adopt(names.Year, "It holds years.", func(c cells.Cell) bool { return !d.Evidence.Keys.Has(c) && shape.YearIn(c) != 0 && d.isLeftOfValues(c) })
	}
	d.adoptKey()
}

func (d *decider) adoptMeasure() {
	d.Measure = d.adopt(names.Measure, "It holds the names of fields.", func(c cells.Cell) bool {
		_, isUnit := words.UnitIn(c.Text)
		return !isUnit && !d.Evidence.Keys.Has(c) && d.Schema.Columns.Match(c.Text).HoldsValues()
	})
	if d.Measure != shape.NoColumn || d.Key == shape.NoColumn || d.Schema.Across == nil {
		return
	}
	for _, sample := range d.samples() { // as in a planning grid
		namesDemand := slices.ContainsFunc(sample, func(c cells.Cell) bool { return d.Schema.Columns.Match(c.Text).Field == d.Schema.Across })
		if col := sample[0].Col; namesDemand && d.Distinct(col) > d.Distinct(shape.NoColumn) {
			d.Measure = col
			d.use(col, "Measure", "It tells an item's rows apart, and calls one of them demand.")
			return
		}
	}
}

func (d *decider) adoptKey() {
	const first = "No heading names the items, and this is the first column that could hold them."
	form := d.Schema.Form
	d.Key = d.adopt(names.Key, "Its codes are those of the other sheets.", func(c cells.Cell) bool {
		return d.Evidence.Keys.Has(c) && (c.Kind == cells.Text || d.isLeftOfValues(c))
	})
	if d.Key == shape.NoColumn && d.Description != shape.NoColumn {
		d.Key, d.Description = d.Description, shape.NoColumn
		d.uses[d.Key] = use{string(names.Item), "No other column names the items."}
	}
	if d.Key == shape.NoColumn && (form == names.List || d.Wide && form != names.Matrix && form != names.Cases) {
		d.Key = d.adopt(names.Key, first, func(c cells.Cell) bool {
			heading := d.Top.At(c.Col)
			mayBePeriod := d.Wide && shape.IsNumber(c) && resemblesPeriod(heading) && d.Schema.Columns.Match(heading.Text).Field == nil
			return d.isLeftOfValues(c) && !mayBePeriod && (!d.Wide || d.besideHeading(heading).Field == nil || !shape.IsNumber(c))
		})
	}
	if d.Key == shape.NoColumn && form == names.Log && !d.Evidence.Keys.Closed() && len(d.Titles) > 0 {
		d.Key = d.adopt(names.Key, first, func(c cells.Cell) bool {
			return c.Kind == cells.Text && c.Col < d.Titles[0].Cell.Col && !words.IsProse(c.Text)
		})
	}
}

func (d *decider) isLeftOfValues(c cells.Cell) bool {
	i := slices.IndexFunc(d.Values, func(t shape.Title) bool { return t.Field == nil || t.Field.Kind != templates.Text })
	return i < 0 || c.Col < d.Values[i].Cell.Col
}

// gives reports whether the table, or a sheet before it, gives a field.
func (d *decider) gives(name plan.Field) bool {
	return d.giving(name) != nil || d.Evidence.Gives(name)
}

package meaning

import (
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/sieve"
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
		case t.Is(plan.FieldUnusable):
			d.leave(t.Cell, "it holds no quantities", journal.Paste("Give the units that cannot be sold, or mark their row under Status. If the column is your own", d.Rule(t.Cell, "ignore", "")))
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

// samples returns the values near the top of each column that has no meaning yet, from left to right.
func (d *decider) samples() (samples [][]cells.Cell) {
	for _, col := range d.columns() {
		t := d.titleAt(col)
		isOpen := t == nil || !t.Told && !d.IsPeriodColumn(*t) && (t.Field == nil || t.Plays(names.Period) || t.Plays(names.Amount))
		if sample := d.Sample(col); isOpen && d.isFree(col) && len(sample) > 0 {
			samples = append(samples, sample)
		}
	}
	return samples
}

// head gives a column a role that its values prove.
func (d *decider) head(col int, role names.Role, why string) {
	if d.titleAt(col) == nil {
		d.insert(shape.Title{Cell: d.Top.At(col)})
	}
	d.titleAt(col).Heading, d.uses[col] = names.Heading{Field: d.Schema.Columns.Playing(role), Rank: 1}, use{why: why}
}

// findLabels finds the columns of a wide table whose values are plainly measures, periods or years.
func (d *decider) findLabels() {
	first := slices.IndexFunc(d.Titles, d.IsPeriodColumn)
	if first < 0 {
		return
	}
	find := func(role names.Role, why string, test func(cells.Cell) bool) {
		for _, sample := range d.samples() {
			if d.Find(role) == nil && 2*len(slices.DeleteFunc(slices.Clone(sample), test)) <= len(sample) {
				d.head(sample[0].Col, role, why)
			}
		}
	}
	stamp := d.Titles[first].Stamp
	if d.Schema.Form == names.Matrix {
		find(names.Period, "It holds periods.", func(c cells.Cell) bool { return shape.IsPeriod(c) && d.IsLeftOfValues(c) && d.Find(names.Year) == nil })
		return
	}
	find(names.Measure, "It holds the names of fields.", func(c cells.Cell) bool {
		_, isUnit := words.UnitIn(c.Text)
		return !isUnit && !d.Evidence.Keys.Has(c) && d.Schema.Columns.Match(c.Text).HoldsValues()
	})
	if d.Find(names.Key) == nil && d.Schema.Kind.IsDemand() && stamp.Unit() != period.Unknown && !stamp.HasYear() {
		find(names.Year, "It holds years.", func(c cells.Cell) bool { return !d.Evidence.Keys.Has(c) && shape.YearIn(c) != 0 && d.IsLeftOfValues(c) })
	}
}

// findGridMeasure finds the column of a planning grid that tells an item's rows apart, and calls one of them demand.
// If only their words suggest which is, it asks.
func (d *decider) findGridMeasure() {
	const why = "It tells an item's rows apart, and calls one of them demand."
	if !d.Wide || d.Schema.Form == names.Matrix || d.Measure != shape.NoColumn || d.Key == shape.NoColumn || d.Schema.Across == nil {
		return
	}
	for _, sample := range d.samples() {
		col := sample[0].Col
		isNamed := slices.ContainsFunc(sample, func(c cells.Cell) bool {
			return d.Schema.Columns.Match(c.Text).Field == d.Schema.Across || d.IsDemand(c)
		})
		if d.Distinct(col) > d.Distinct(shape.NoColumn) && (isNamed || d.guessMeasures(col)) {
			d.Measure = col
			d.use(col, "Measure", why)
			return
		}
	}
}

// guessMeasures takes the rows that speak of quantities for the demand, where others speak of money or stock, and asks.
func (d *decider) guessMeasures(col int) bool {
	p, otherFigures := d.Profile(col), words.List("money", "stock", "received", "purchase")
	isDemand := func(text string) bool {
		return (quantityWords.In(text) || soldWords.In(text)) && !otherFigures.In(text)
	}
	labels := p.Examples()
	if p.Distinct > len(labels) || !slices.ContainsFunc(labels, isDemand) || !slices.ContainsFunc(labels, otherFigures.In) {
		return false
	}
	var questions []input.Question
	heading, guess := d.headingAt(col), labels[slices.IndexFunc(labels, isDemand)]
	for _, label := range labels {
		means := journal.Ignore
		if label == guess {
			means = "demand"
		}
		q := d.AboutRows(heading, words.Tidy(label), means)
		d.sieve.Filters = append(d.sieve.Filters, sieve.Filter{Col: col, Value: q.Value, Verdict: sieve.VerdictOf(means), What: "Measure is " + words.Quote(label), Why: "They seem to hold another figure than demand."})
		questions = append(questions, q)
	}
	d.ask(heading, plan.Say("measure-assumed", "Of each item's rows, only the one marked %s was read as its demand.", words.Quote(guess)), "", questions...)
	return true
}

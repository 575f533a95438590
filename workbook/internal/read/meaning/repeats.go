package meaning

import (
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/sieve"
	"stockdrop/workbook/internal/read/words"
)

// askAboutRepeats asks which column tells apart the rows of a list that give different stock for one item, if an unread one does.
func (d *decider) askAboutRepeats() {
	const rows, mostAsked, mostColumns = 20_000, 3, 60
	stock := d.giving(plan.FieldOnHand)
	if d.Schema.Kind != names.Items || d.Key == shape.NoColumn || stock == nil {
		return
	}
	candidates := slices.DeleteFunc(slices.Clone(d.Titles[:min(len(d.Titles), mostColumns)]), func(t shape.Title) bool {
		return !d.isFree(t.Cell.Col) || t.Told || figureWords.In(t.Cell.Text) || d.Profile(t.Cell.Col).Whole < d.Profile(t.Cell.Col).Numbers
	})
	firstRow, differs := map[string]int{}, false
	var row, first cells.Row
	for at := d.Last + 1; at < min(d.Sheet.Len(), d.Last+1+rows) && len(candidates) > 0; at++ {
		row = d.Sheet.Row(at, row.Cells)
		place := row.At(d.Key).String() + "|" + row.At(d.Site).String() + "|" + d.PartOf(row)
		earlier, seen := firstRow[place]
		if !seen || row.At(d.Key).Kind == cells.Blank {
			firstRow[place] = at
			continue
		}
		first = d.Sheet.Row(earlier, first.Cells)
		differs = differs || !shape.SameValue(row.At(stock.Cell.Col), first.At(stock.Cell.Col))
		candidates = slices.DeleteFunc(candidates, func(t shape.Title) bool { return shape.SameValue(row.At(t.Cell.Col), first.At(t.Cell.Col)) })
	}
	if !differs || len(candidates) == 0 {
		return
	}
	var questions []input.Question
	for i, t := range candidates[:min(len(candidates), mostAsked)] {
		q := d.question(t.Cell, input.WhichColumn, "Does this column tell apart the rows of one item: by a shelf or lot whose stock adds up (Batch), or by a place with its own plan (Site)?",
			string(names.Batch), string(plan.FieldSite), string(names.Item))
		if i > 0 {
			q.Guess = journal.Ignore
		}
		questions = append(questions, q)
	}
	c := candidates[0].Cell
	d.ask(c, plan.Say("rows-repeat", "Some items have several rows with different stock. The column %s tells them apart, but was not read.", words.Quote(c.String())), "", questions...)
}

// askAboutUnits asks how many of an item's own units make a box or the like, where a ledger counts an item otherwise than Items
// does, or in two ways.
func (d *decider) askAboutUnits() {
	if d.Schema.Form != names.Log || d.Size == shape.NoColumn || d.Key == shape.NoColumn {
		return
	}
	units, first, asked, isListed := map[string]words.Unit{}, map[string]cells.Cell{}, map[string]bool{}, map[string]bool{}
	sizeIn := func(c cells.Cell) words.Size {
		if _, seen := units[c.Text]; !seen {
			units[c.Text] = d.UnitIn(c)
		}
		return units[c.Text].Size
	}
	var row cells.Row
	for at := d.Last + 1; at < d.Sheet.Len() && len(asked) < sieve.MostCodes; at++ {
		row = d.Sheet.Row(at, row.Cells)
		c, item := row.At(d.Size), row.At(d.Key).String()
		if _, seen := isListed[item]; !seen {
			first[item] = d.Evidence.UnitOf(row.At(d.Key))
			isListed[item] = first[item].Text != ""
		}
		if first[item].Text == "" {
			first[item] = c
		}
		if _, converts := sizeIn(c).In(sizeIn(first[item])); converts {
			continue
		}
		if sizeIn(c).IsPiece() && !isListed[item] {
			c = first[item]
		}
		if !asked[strings.ToLower(c.Text)] {
			asked[strings.ToLower(c.Text)] = true
			d.askAboutUnit(c)
		}
	}
}

func (d *decider) askAboutUnit(c cells.Cell) {
	answers := slices.DeleteFunc(words.All(c.Text), func(word string) bool { return strings.Trim(word, "0123456789") != "" })
	q := d.question(d.headingAt(d.Size), input.WhichRows, "How many of the item's own units make one of these? Type the number, or choose packs if it is the item's Pack size.", append(answers, "packs")...)
	q.Value, q.Examples = words.Tidy(c.Text), nil
	_ = d.journal.Pose(plan.Finding{}, q) // each item concerned gets its own error
}

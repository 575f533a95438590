// Package score weighs each column of a table for each meaning that the table needs, by the words of its heading and
// by its values, and chooses for the table as a whole. It says where another choice came close.
package score

import (
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// The scale of the scores. Values that fit well are worth about as much as a telling word.
const (
	toldScore   = 1000 // the Columns sheet says so
	sharedScore = 150  // other sheets have the column's codes
	listedScore = 100  // the heading is a known name
	WordScore   = 30   // the heading has a word for it
	Margin      = 25   // a lead of less is a question
	EnoughRows  = 8    // show a pattern
)

// ruledOut is the score of values that a field cannot have.
var ruledOut = math.Inf(-1)

// Candidate is a meaning that one column may have.
type Candidate struct {
	shape.Title            // as the column is headed
	Words, Values  float64 // what its heading and its values say for that meaning
	Listed, Shared bool    // the heading is a known name for it; other sheets have its codes
}

// Score returns all that speaks for the meaning.
func (c *Candidate) Score() float64 { return c.Words + c.Values }

// clue is a kind of word in a heading, and what it says for or against a meaning.
type clue struct {
	words  words.Set
	weight float64
}

var (
	itemWords     = words.List("item")
	soldWords     = words.List("sold")
	quantityWords = words.List("quantity")
	stockWords    = words.List("stock")
	documentWords = words.List("document")
	notStock      = words.List("not stock", "money", "code", "date", "sold", "demand", "received", "purchase", "bin")

	keyClues = []clue{
		{itemWords, WordScore}, {words.List("code"), 5}, {documentWords, -20}, {soldWords, -15},
		{words.List("customer", "supplier", "staff", "place", "bin", "kind", "trait", "money", "quantity", "date"), -45},
	}
	periodClues   = []clue{{words.List("date"), WordScore}, {words.List("sold"), 5}, {words.List("other date"), -60}}
	eventClues    = []clue{{words.List("date"), WordScore}, {words.List("due"), Margin}, {words.List("other date"), -60}}
	dueClues      = []clue{{words.List("due"), WordScore}, {words.List("other date", "document"), -60}}
	quantityClues = []clue{
		{quantityWords, WordScore}, {soldWords, 20}, {stockWords, -15}, {words.List("total"), -10},
		{words.List("not demand", "money", "received", "purchase", "returned", "code", "date", "kind", "opening", "staff", "name"), -45},
	}
	stockClues = []clue{{quantityWords, WordScore}, {stockWords, 20}, {words.List("opening"), -10}, {words.List("closing"), 10}, {notStock, -60}}
)

func (d *Table) cluesTo(f *names.Field) []clue {
	switch {
	case f.Role == names.Key && f.Name == string(names.Item):
		return keyClues
	case f.Role == names.Period && d.Schema.Kind.IsOrders():
		return dueClues
	case f.Role == names.Period && d.Schema.Form == names.Events:
		return eventClues
	case f.Role == names.Period:
		return periodClues
	case f.Name == string(plan.FieldOnHand):
		return stockClues
	case f.Kind == templates.Quantity:
		return quantityClues
	}
	return nil
}

// weigh adds up what the words of a heading say.
func weigh(clues []clue, t shape.Title) (sum float64) {
	list := words.All(t.Cell.Text)
	for _, clue := range clues {
		if clue.words.Among(list) {
			sum += clue.weight
		}
	}
	return sum
}

// rate scores a column for a field. It reports false if the column cannot hold it.
func (d *Table) rate(t shape.Title, f *names.Field) (Candidate, bool) {
	if t.Field == f && d.isBelied(t) {
		t.Rank = names.Guessed
	}
	c := Candidate{Title: t, Listed: t.Field == f && t.Rank != names.Guessed}
	beside := d.Beside(t.Cell)
	switch isName := t.Is(names.Description) || beside.Is(names.Description); {
	case c.Listed && t.Told:
		c.Words = toldScore
		return c, true
	case c.Listed:
		c.Words = listedScore - float64(t.Rank)/names.Guessed
	case t.Told || d.IsPeriodColumn(t) || d.Barred(t.Cell, f) || t.Scenario.Name != "":
		return c, false
	case t.Plays(names.Period) && d.Periods > 0 && f.Role == names.Key && d.Schema.Form != names.Matrix: // a corner that says Period heads the items
	case isName && f.Role == names.Key:
		c.Words = WordScore / 2
	case t.Field != nil && t.Rank != names.Guessed && !t.Plays(names.Amount), beside.Field != nil && beside.Field.Kind != templates.Period:
		return c, false
	default:
		c.Words = weigh(d.cluesTo(f), t)
	}
	p := d.Profile(t.Cell.Col)
	switch f.Role {
	case names.Key:
		c.Values = d.fitOfKeys(c, p)
	case names.Period:
		c.Values = d.fitOfPeriods(c, p)
	default:
		c.Values = d.fitOfNumbers(c, p)
	}
	if c.Listed && c.Values == ruledOut { // it holds the field if nothing else can, so that the error names a cell
		c.Values = 5 - listedScore
	}
	return c, c.Values != ruledOut
}

// fitOfKeys scores values as the codes of items.
func (d *Table) fitOfKeys(c Candidate, p *shape.Profile) float64 {
	const plainly = 20
	isLog, isLong := d.Schema.Form == names.Log && d.Periods == 0, p.Filled >= EnoughRows
	switch {
	case c.Field != nil && isLog && isLong && p.Serial && !itemWords.In(c.Cell.Text):
		return ruledOut // it numbers the rows
	case c.Listed && d.IsKnownExport:
		return plainly
	case c.Listed:
		return plainly - d.sparseness(p)
	case p.Filled == 0, p.Share(p.Dates) > 0.5 && d.Periods == 0, p.Share(p.Numbers-p.Whole) > 0.3, slices.Min(p.Values) < 0 && p.Numbers == p.Filled:
		return ruledOut
	case d.Periods > 0 && p.Share(p.Numbers) > 0.5 && (!d.IsLeftOfValues(c.Cell) || shape.ResemblesPeriod(c.Cell) && c.Field == nil):
		return ruledOut
	}
	fit := plainly * (1 - p.Share(p.Numbers)/2)
	isCode := p.Even && p.Longest >= 4 && p.Distinct > 1
	if isCode {
		fit += 5
	}
	if isLong && p.Serial {
		fit -= plainly
	}
	switch {
	case isLog && isLong && (p.Distinct == 1 || p.Distinct <= 3 && p.Longest <= 2):
		fit -= 10
	case isLog:
		fit += min(10, 2*math.Log2(float64(p.Distinct)))
	default:
		fit += 10 * p.Share(p.Distinct)
	}
	if !d.IsLeftOfValues(c.Cell) && c.Words <= 0 && (!isCode || !isLog) {
		fit -= plainly
	}
	if d.headsGroups(c.Cell.Col) {
		return fit + WordScore
	}
	if isLog || d.Schema.Form == names.List {
		fit *= float64(p.Filled) / float64(len(p.Cells))
	}
	return fit
}

// headsGroups reports whether a column of a ledger is filled just where its periods are not, as a report names each item above its rows.
func (d *Table) headsGroups(col int) bool {
	when := d.Find(names.Period)
	if when == nil || d.Schema.Form != names.Log || d.Periods > 0 || col > when.Cell.Col {
		return false
	}
	own, periods := d.Profile(col), d.Profile(when.Cell.Col)
	for i, id := range own.IDs {
		if id != 0 && periods.IDs[i] != 0 {
			return false
		}
	}
	return true
}

// sparseness is what a named column of keys loses by its blanks, where the items' names stand beside it without them.
func (d *Table) sparseness(p *shape.Profile) float64 {
	for _, t := range d.Titles {
		if t.Plays(names.Key) || t.Is(names.Description) || d.Beside(t.Cell).Is(names.Description) {
			if other := d.Profile(t.Cell.Col); other.Filled >= EnoughRows && 3*p.Filled < 2*other.Filled {
				return listedScore * (1 - float64(p.Filled)/float64(other.Filled)/2)
			}
		}
	}
	return 0
}

// fitOfPeriods scores values as the periods of a long table.
func (d *Table) fitOfPeriods(c Candidate, p *shape.Profile) float64 {
	const plainly = 25
	form := d.Schema.Form
	addsUp := form == names.Log || form == names.Events
	switch {
	case p.Periods == 0 && (p.Filled > 0 || addsUp || !c.Listed):
		return ruledOut
	case c.Listed:
		return plainly + d.fineness(c)
	case p.Share(p.Periods) < 0.8 && (c.Words < WordScore || p.Share(p.Periods) < 0.5):
		return ruledOut
	case !addsUp && !d.Schema.Kind.IsOrders() && (d.Find(names.Key) == nil || d.Distinct(c.Cell.Col) == d.Distinct(shape.NoColumn)):
		return ruledOut // such as the day on which the item was set up
	}
	stamp, _ := shape.StampOf(p.Cells[slices.IndexFunc(p.Cells, shape.IsPeriod)])
	isCount := p.Share(p.Numbers) > 0.5
	switch {
	case stamp.IsPlain() && c.Words < WordScore, !stamp.HasYear() && (form == names.Cases || d.Find(names.Year) != nil && c.Words < WordScore):
		return ruledOut
	case isCount:
		return 5
	}
	fit := plainly * float64(p.Filled) / float64(len(p.Cells))
	if d.Schema.Kind == names.History {
		fit -= min(2*plainly*p.After(d.Today), plainly)
	}
	return fit
}

// fineness is what a named column of periods gains over the others: by being the shortest where rows do not add up,
// and by having its year.
func (d *Table) fineness(c Candidate) (gain float64) {
	best, form := d.Find(names.Period), d.Schema.Form
	if best.Rank <= 0 || best.Cell.Col == c.Cell.Col {
		return 0
	}
	own, other := d.Distinct(c.Cell.Col), d.Distinct(best.Cell.Col)
	if own > other && form != names.Log && form != names.Events && !d.Schema.Kind.IsOrders() {
		gain += 2 + math.Log(float64(own))
	}
	hasYear := func(col int) bool {
		stamp, ok := shape.StampOf(d.TopRows()[0].At(col))
		return ok && stamp.HasYear()
	}
	if own >= other && hasYear(c.Cell.Col) && !hasYear(best.Cell.Col) && d.Find(names.Year) == nil {
		gain++
	}
	return gain
}

// fitOfNumbers scores values as quantities.
func (d *Table) fitOfNumbers(c Candidate, p *shape.Profile) float64 {
	const plainly, barcode = 28, 8
	switch {
	case p.Numbers == 0 && !slices.ContainsFunc(d.Sample(c.Cell.Col), func(c cells.Cell) bool { return c.Kind == cells.Fault }):
		return ruledOut
	case c.Listed:
		return plainly
	case p.Share(p.Numbers) < 0.8, p.Even && p.Longest >= barcode && p.Whole == p.Filled && p.Distinct > 1:
		return ruledOut
	}
	fit := plainly - 8*p.Share(p.Numbers-p.Whole)
	if p.Filled < EnoughRows {
		return fit
	}
	for _, sign := range []struct {
		holds bool
		cost  float64
	}{
		{p.Serial, 25},
		{p.Distinct == 1, 10},
		{p.Even && p.Longest >= 3 && p.Whole == p.Filled && p.Distinct > 1, 15}, // as codes are
		{d.isProduct(c.Cell.Col), 15},
		{3*p.Filled < len(p.Cells), 10},
	} {
		if sign.holds {
			fit -= sign.cost
		}
	}
	return fit
}

// isProduct reports whether a column is two others multiplied, as an amount is a quantity times a price.
func (d *Table) isProduct(col int) bool {
	const mostColumns = 30
	var factors []*shape.Profile
	own := d.Profile(col)
	for _, t := range d.Titles[:min(len(d.Titles), mostColumns)] {
		if p := d.Profile(t.Cell.Col); p != own && p.Share(p.Numbers) > 0.8 && !slices.Equal(p.Values, own.Values) {
			factors = append(factors, p)
		}
	}
	for i, a := range factors {
		for _, b := range factors[:i] {
			hits := 0
			for row, v := range own.Values {
				if v != 0 && math.Abs(math.Abs(a.Values[row]*b.Values[row]/v)-1) < 0.01 {
					hits++
				}
			}
			if own.Share(hits) > 0.8 {
				return true
			}
		}
	}
	return false
}

// creditSharedCodes raises the columns that have the most codes in common with the other sheets.
// Small numbers agree by chance, so they count only under a heading that speaks of items, under the ID of a list, or where nothing else does.
func (d *Table) creditSharedCodes(candidates []Candidate) {
	rows, counts := 500, make([]int, len(candidates))
	if d.Schema.Form == names.List {
		rows = 20_000 // the other sheet's codes are only a sample
	}
	isNamed := slices.ContainsFunc(candidates, func(c Candidate) bool { return c.Listed })
	if d.Codes == nil || len(candidates) == 0 || isNamed && len(candidates) == 1 {
		return
	}
	type entry struct {
		candidate int
		code      string
	}
	seen, chances, read := map[entry]bool{}, make([]int, len(candidates)), 0
	isID := make([]bool, len(candidates))
	for i, c := range candidates {
		isID[i] = d.Schema.Form == names.List && words.Key(c.Cell.Text) == "id"
	}
	var row cells.Row
	for at := d.Last + 1; at < min(d.Sheet.Len(), d.Last+1+rows); at++ {
		row, read = d.Sheet.Row(at, row.Cells), read+1
		for i, candidate := range candidates {
			c := row.At(candidate.Cell.Col)
			if c.Kind == cells.Number && !isNamed && d.Codes(c) {
				chances[i]++
			}
			tells := c.Kind == cells.Text || isID[i] || candidate.Words >= WordScore || !isNamed && d.IsLeftOfValues(c) && (d.Periods > 0 || d.Schema.Form != names.Log && d.HoldsValues() && d.Schema.Form != names.List) || c.Number >= 1000 && !isNamed
			if c.Kind != cells.Blank && tells && !seen[entry{i, c.String()}] && d.Codes(c) {
				counts[i], seen[entry{i, c.String()}] = counts[i]+1, true
			}
		}
	}
	for i, count := range counts {
		if count > 0 && 2*count >= slices.Max(counts) {
			candidates[i].Values, candidates[i].Shared = candidates[i].Values+sharedScore+10*float64(count)/float64(slices.Max(counts)), true
		} else if chances[i] > 0 {
			candidates[i].Values += Margin * float64(chances[i]) / float64(read)
		}
	}
}

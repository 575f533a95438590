package meaning

import (
	"fmt"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/sieve"
	"stockdrop/workbook/internal/read/words"
)

var (
	partWords = words.List("place", "customer")
	binWords  = words.List("bin")
	codeWords = words.List("label")

	// vague are names of fields that mean something else beside demand, such as the least of a row.
	vague = words.List("vague")
)

// ofLines are the fields whose names speak of a row's own sale in a long table, and not of its item.
var ofLines = []plan.Field{names.Status, plan.FieldOrderDays, plan.FieldExpiryDate, plan.FieldWeight, plan.FieldVolume, plan.FieldUnusable, plan.FieldStocked, "Purchase unit"}

// IsPart reports whether a word is one for a site, a customer or the like.
func IsPart(word string) bool { return partWords[word] }

// lastWord returns the word that says what a heading is about: customer for Customer no. It also returns all its words as one.
func lastWord(heading string) (last, all string) {
	list, _ := words.Split(heading)
	if len(list) > 1 && codeWords[list[len(list)-1]] {
		list = list[:len(list)-1]
	}
	if len(list) == 0 {
		return "", ""
	}
	return list[len(list)-1], strings.Join(list, "")
}

const asStockPart, whyStockPart = "part of the stock", "An item's stock adds up over rows that differ in this column."

// findParts finds the columns by which several rows of one item and period are parts of one demand, or of one stock.
func (d *decider) findParts() {
	for _, t := range d.Titles {
		last, all := lastWord(t.Cell.Text)
		if col := t.Cell.Col; t.Is(plan.FieldExpiryDate) {
			d.Parts = append(d.Parts, col)
		} else if t.Is(names.Batch) || d.Schema.Kind == names.Items && d.isFree(col) && !t.Told && (binWords.Has(last) || binWords[all] || conditionWords.In(t.Cell.Text)) {
			d.Parts = append(d.Parts, col)
			d.use(col, asStockPart, whyStockPart)
		}
		if d.Schema.Beside == nil || d.isSparseInLedger(t) {
			continue
		}
		if col := t.Cell.Col; col == d.Site || d.isFree(col) && !t.IsPeriod && (partWords.Has(last) || partWords[all]) || t.Told && t.Field == nil && partWords[last] {
			if d.Parts = append(d.Parts, col); d.isFree(col) {
				d.use(col, "part of the demand", "An item's rows add up where they differ in this column.")
			}
		}
	}
}

// isSparseInLedger reports whether most rows of a ledger leave a column blank. They are then no subtotals of the few that fill it.
func (d *decider) isSparseInLedger(t shape.Title) bool {
	if d.Schema.Form != names.Log || d.Wide {
		return false
	}
	p := d.Profile(t.Cell.Col)
	return 2*p.Filled < len(p.Cells)
}

// besideHeading returns the field of Items that a heading names on a sheet of demand, if any.
func (d *decider) besideHeading(c cells.Cell) names.Heading {
	if d.Schema.Beside == nil || d.Evidence.Shared != nil {
		return names.Heading{}
	}
	h := d.Schema.Beside.Match(c.Text)
	if !h.Told && (vague[words.Key(c.Text)] || slices.ContainsFunc(ofLines, h.Is) && !d.Wide) {
		return names.Heading{}
	}
	return h
}

// listBeside lists the fields of Items that stand beside the demand. One without a heading may have it in a row above.
func (d *decider) listBeside() {
	const reach = 2
	var found []shape.Title
	for _, col := range d.columns() {
		c := d.headingAt(col)
		for at := d.Last; c.Kind == cells.Blank && at >= max(0, d.Last-reach); at-- {
			c = d.Sheet.Row(at, nil).At(col)
		}
		t := shape.Title{Cell: c, Heading: d.besideHeading(c)}
		if d.isFree(col) && t.Field != nil && !d.mayMarkRows(t) && !c.Across && !d.isMisfit(t) && d.isOfItem(t) {
			found = append(found, t)
		}
	}
	slices.SortStableFunc(found, func(a, b shape.Title) int { return rankOf(a) - rankOf(b) })
	for _, t := range found {
		if d.titleAt(t.Cell.Col) == nil {
			d.insert(shape.Title{Cell: t.Cell})
		}
		d.addBeside(t)
	}
}

// isOfItem reports whether a field beside the demand can be the item's. In a long forecast it cannot if it changes by period.
func (d *decider) isOfItem(t shape.Title) bool {
	if !t.Told && !d.suits(t) || t.Is(names.Description) && words.Key(t.Cell.Text) == "name" && d.Distinct(t.Cell.Col) > d.Distinct(shape.NoColumn) {
		return false // such as the name of a customer
	}
	if d.Wide || d.Schema.Form == names.Log || t.Field.Kind < templates.Number || d.Period == shape.NoColumn || d.Parts != nil ||
		d.Distinct(t.Cell.Col) == d.Distinct(shape.NoColumn) {
		return true
	}
	home := names.Items
	if t.Field.Scope == templates.PerPeriod {
		home = names.ByPeriod
	}
	d.leave(t.Cell, "it differs among the rows of one item", fmt.Sprintf("If it is input, move it to the %s sheet.", home))
	return false
}

func (d *decider) addBeside(t shape.Title) {
	switch i := slices.IndexFunc(d.Beside, func(other shape.Title) bool { return other.Field == t.Field }); {
	case t.Is(names.Description):
		if d.Named(names.Description) == nil && d.titleAt(t.Cell.Col) != nil {
			d.titleAt(t.Cell.Col).Heading, d.Description = t.Heading, t.Cell.Col
			d.use(t.Cell.Col, t.Field.Name, whyNamed(t.Heading))
		}
	case i >= 0 && (d.Beside[i].Told && !d.Beside[i].Adds && !t.Told || t.Field.Kind == templates.Text):
		d.Dropped[t.Cell.Col] = fmt.Sprintf("%s already gives %s.", words.Quote(d.Beside[i].Cell.Text), t.Field.Name)
	case i >= 0 && !t.Told && !d.Beside[i].Adds:
		d.loseTo(t, d.Beside[i])
	default:
		why := whyNamed(t.Heading)
		if d.Schema.Form == names.Log && d.Periods == 0 && t.Field.Kind == templates.Money {
			why += " Each item takes the median of its rows."
		} else if d.Schema.Form == names.Log && d.Periods == 0 {
			why += " Each item takes that of its latest row."
		}
		if d.Evidence.Gives(plan.Field(t.Field.Name)) {
			why += " A value on Items comes first."
		}
		t.Mark = new(numeral.Mark)
		d.useField(&t, why)
		d.Beside = append(d.Beside, t)
	}
}

// mayMarkRows reports whether a column is left for sortRows to judge: words for movements may stand under a heading such as Category.
func (d *decider) mayMarkRows(t shape.Title) bool {
	g := mapping.GlossaryOf(d.Schema.Kind)
	if t.Told || t.Field.Kind != templates.Text || !kindWords.In(t.Cell.Text) || g == nil || d.Key == shape.NoColumn || d.Profile(d.Key).Decides(d.Profile(t.Cell.Col)) {
		return false
	}
	return slices.ContainsFunc(d.Profile(t.Cell.Col).Examples(), func(code string) bool { means, _ := g.Means(code); return sieve.VerdictOf(means) > sieve.Counts })
}

// IsBareQuantity reports whether a heading says Quantity and no more.
func IsBareQuantity(text string) bool { return quantityWords[words.Key(text)] }

var costWords = words.List("cost")

// adoptCost takes the only column that is headed just Cost, in a list of items, for the Unit cost.
func (d *decider) adoptCost() {
	if d.Schema.Kind != names.Items || d.gives(plan.FieldUnitCost) {
		return
	}
	found := slices.DeleteFunc(slices.Clone(d.Titles), func(t shape.Title) bool {
		outside, _ := words.Split(t.Cell.Text)
		return !d.isFree(t.Cell.Col) || t.Told || len(outside) != 1 || !costWords[outside[0]] || d.isShared(t.Cell) || d.Profile(t.Cell.Col).Numbers == 0
	})
	if len(found) != 1 {
		return
	}
	t := found[0]
	t.Heading, t.Mark = names.Heading{Field: names.Setting(plan.FieldUnitCost), Rank: names.Guessed}, new(numeral.Mark)
	d.useField(&t, "It is the only column of its kind without a meaning, and nothing else gives this field.")
	d.ask(t.Cell, plan.Say("column-assumed", "The column %s was read as %s, but that is a guess.", words.Quote(t.Cell.Text), plan.FieldUnitCost), "",
		d.question(t.Cell, input.WhichInput, "What does this column hold? It was taken for the cost of one unit.", t.Field.Name))
	at, _ := slices.BinarySearchFunc(d.Values, t.Cell.Col, func(t shape.Title, col int) int { return t.Cell.Col - col })
	d.Values = slices.Insert(d.Values, at, t)
}

// isShared reports whether a heading has a meaning in the other table that the same cells make.
func (d *decider) isShared(c cells.Cell) bool {
	other := d.Evidence.Shared
	return other != nil && (other.Columns.Match(c.Text).Field != nil || other.MayBeWide() && shape.IsPeriod(c))
}

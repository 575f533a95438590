package index

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// joinEntries makes one table of lists, or of sheets of orders. Where several have rows for the same thing,
// those of the first count, with a warning if the others differ.
func (b *Builder) joinEntries(parts []*indexer) *indexer {
	for _, p := range parts {
		if p.Broken != nil {
			return p
		}
	}
	type subject struct {
		series
		order string
	}
	type entry struct {
		part   *indexer
		values []string
	}
	bySite := !slices.ContainsFunc(parts, func(p *indexer) bool { return !p.HasSites() })
	subjectOf := func(p *indexer, l *line) subject {
		s := subject{series: series{item: l.item}, order: codes.Loose(l.row.At(p.Reference))}
		if bySite {
			s.site = codes.Loose(l.row.At(p.Site))
		}
		if s.order == "" && p.Schema.Form == names.Lines {
			s.order = p.valuesOf(l) // a line without a number is known only by all that it says
		}
		return s
	}
	first := map[subject]*entry{}
	for _, p := range parts {
		for l := range p.lines {
			s := subjectOf(p, l)
			first[s] = cmp.Or(first[s], &entry{part: p})
			if first[s].part == p {
				first[s].values = append(first[s].values, p.valuesOf(l))
			}
		}
	}
	warned := map[*indexer]bool{}
	inOrder := slices.Clone(parts)
	slices.Reverse(inOrder)
	return b.join(inOrder, func(p *indexer, l *line) bool {
		e := first[subjectOf(p, l)]
		if e.part == p || l.item == noItem {
			return true
		}
		at, other := p.At(l.row.At(max(p.Key, 0))), words.Quote(e.part.Sheet.Name)
		b.Journal.LeaveOut(at, 1, "Rows that "+other+" has too", "The later file's rows take their place.")
		if !warned[p] && !slices.Contains(e.values, p.valuesOf(l)) {
			warned[p] = true
			b.Journal.Warn(at, plan.Say("rows-replaced", "The sheet %s has this too, with other figures. Wherever both have it, only those of that sheet were used.", other),
				"If they are parts that add up, tell them apart in a column headed Site. If this sheet is out of date, leave it out.")
		}
		return false
	})
}

// valuesOf returns what a line says, as a text that is equal for equal lines.
func (x *indexer) valuesOf(l *line) string {
	var values []string
	for _, f := range l.facts {
		values = append(values, f.Field.Name+"="+plainNumber(f).String())
	}
	slices.Sort(values)
	if l.stamp >= 0 {
		values = append(values, x.dayOf(l.stamp).String())
	}
	return strings.Join(values, "|")
}

// overlay registers the lists of a kind.
func (b *Builder) overlay(parts []*indexer) {
	lists := b.stackAlike(parts)
	b.register(lists)
	for i, under := range lists {
		for _, over := range lists[:i] {
			if under.role != Second {
				b.checkOverlay(under.Table, over.Table)
			}
		}
	}
}

// stackAlike joins the lists that give the same fields, such as the stock of two sites. The others stay apart, to be overlaid.
func (b *Builder) stackAlike(parts []*indexer) (lists []*indexer) {
	var groups [][]*indexer
	for _, p := range parts {
		i := slices.IndexFunc(groups, func(g []*indexer) bool { return p.role != Second && g[0].role != Second && g[0].givesSame(p) })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], p)
	}
	for _, g := range groups {
		list := g[0]
		if len(g) > 1 {
			list = b.joinEntries(g)
			list.sortRows()
		}
		lists = append(lists, list)
	}
	return lists
}

// givesSame reports whether two lists have the same fields, or both give the stock of sites that the other does not have.
func (x *indexer) givesSame(other *indexer) bool {
	fields := func(t *Table) (all []string) {
		for _, c := range t.Columns {
			if c.Field != nil {
				all = append(all, c.Field.Name)
			}
		}
		return slices.Sorted(slices.Values(all))
	}
	if x.HasSites() != other.HasSites() || x.Key == shape.NoColumn || other.Key == shape.NoColumn {
		return false
	}
	areApart := x.HasSites() && x.Gives(plan.FieldOnHand) && other.Gives(plan.FieldOnHand)
	for site := range x.sites {
		areApart = areApart && !other.HasSite(site)
	}
	return areApart || slices.Equal(fields(x.Table), fields(other.Table))
}

// checkOverlay warns, once for each field, where a list of another file is overruled with another value.
func (b *Builder) checkOverlay(under, over *Table) {
	for i := range under.Columns {
		c := &under.Columns[i]
		if c.Field == nil || c.Field.Kind < templates.Number || over.ColumnOf(plan.Field(c.Field.Name)) == nil {
			continue
		}
		other := over.ColumnOf(plan.Field(c.Field.Name))
		for id := range under.own {
			own, ownSum := c.sumFor(id)
			theirs, theirSum := other.sumFor(id)
			if own.Kind != cells.Blank && theirs.Kind != cells.Blank && !shape.Near(ownSum, theirSum) {
				b.askWhichList(c, other, own, theirs)
				break
			}
		}
	}
}

// askWhichList asks which of two columns gives a field, with a cell of each for one key.
func (b *Builder) askWhichList(under, over *Column, own, theirs cells.Cell) {
	name := under.Field.Name
	problem := under.Table.At(own).Problem(plan.Warning,
		plan.Say("lists-differ", "%s is another in %s. Wherever both sheets give it, that one was used.", plan.Field(name), over.Table.At(theirs)), "")
	if under.Told && over.Told {
		problem.Fix = "To use this one, leave the column out of the other file."
		b.Journal.Report(problem)
		return
	}
	question := func(c, other *Column, example cells.Cell) input.Question {
		return input.Question{
			Subject: input.Subject{Sheet: c.Table.Sheet.Name, Heading: c.Cell.String()}, Examples: []string{example.String()},
			Text:    fmt.Sprintf("This column and one on %s give different figures for %s. If this one is out of date, ignore it.", words.Quote(other.Table.Sheet.Name), name),
			Answers: []string{name, journal.Ignore}, Guess: name, Weight: input.WhichColumn,
		}
	}
	b.Journal.Ask(problem, question(under, over, own), question(over, under, theirs))
}

// sumFor returns the first cell that a column has for a key, and the sum of all.
func (c *Column) sumFor(id int) (first cells.Cell, sum float64) {
	for _, at := range c.Table.RowsOf(id) {
		v := c.Table.CellAt(at, c.Cell.Col)
		if first.Kind == cells.Blank {
			first = v
		}
		sum += shape.NumberIn(v, c.Mark)
	}
	return first, sum
}

// isOnlyInCatalogue reports whether an item stands only in a list of all products, beside another file that lists the stock.
func (b *Builder) isOnlyInCatalogue(key codes.Key) bool {
	if len(b.Overlays[names.Items]) == 0 || b.hasRows(key) || b.hasDemandForAll() {
		return false
	}
	stocks := slices.DeleteFunc(append(slices.Clone(b.Overlays[names.Items]), b.Tables[names.Items]), func(t *Table) bool { return t.role == Second || !t.Gives(plan.FieldOnHand) })
	return len(stocks) > 0 && !slices.ContainsFunc(stocks, func(t *Table) bool { return len(t.RowsOf(key.ID)) > 0 })
}

package join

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
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// joinEntries makes one table of lists, or of sheets of orders. Where several have rows for the same thing,
// those of the first count, with a warning if the others differ.
func joinEntries(parts []*draft, j *journal.Journal) *draft {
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
		part   *draft
		values []string
	}
	bySite := !slices.ContainsFunc(parts, func(p *draft) bool { return !p.HasSites() })
	subjectOf := func(p *draft, l *line) subject {
		s := subject{series: series{item: l.Item}, order: codes.Loose(l.Row.At(p.Reference))}
		if bySite {
			s.site = codes.Loose(l.Row.At(p.Site))
		}
		if s.order == "" && p.Schema.Form == names.Lines {
			s.order = valuesOf(p, l) // a line without a number is known only by all that it says
		}
		return s
	}
	first := map[subject]*entry{}
	for _, p := range parts {
		for l := range p.Lines {
			s := subjectOf(p, l)
			first[s] = cmp.Or(first[s], &entry{part: p})
			if first[s].part == p {
				first[s].values = append(first[s].values, valuesOf(p, l))
			}
		}
	}
	warned := map[*draft]bool{}
	inOrder := slices.Clone(parts)
	slices.Reverse(inOrder)
	return join(inOrder, func(p *draft, l *line) bool {
		e := first[subjectOf(p, l)]
		if e.part == p || !l.IsListed() {
			return true
		}
		at, other := p.At(l.Row.At(max(p.Key, 0))), words.Quote(e.part.Sheet.Name)
		j.LeaveOut(at, 1, "Rows that "+other+" has too", "The later file's rows take their place.")
		if !warned[p] && !slices.Contains(e.values, valuesOf(p, l)) {
			warned[p] = true
			j.Warn(at, plan.Say("rows-replaced", "The sheet %s has this too, with other figures. Wherever both have it, only those of that sheet were used.", other),
				"If they are parts that add up, tell them apart in a column headed Site. If this sheet is out of date, leave it out.")
		}
		return false
	})
}

// valuesOf returns what a line says, as a text that is equal for equal lines.
func valuesOf(d *draft, l *line) string {
	var values []string
	for _, f := range l.Facts {
		values = append(values, f.Field.Name+"="+plainNumber(f).String())
	}
	slices.Sort(values)
	if l.Stamp >= 0 {
		values = append(values, d.DayOf(l.Stamp).String())
	}
	return strings.Join(values, "|")
}

// stackAlike joins the lists that give the same fields, such as the stock of two sites. The others stay apart, to be overlaid.
func stackAlike(parts []*draft, j *journal.Journal) (lists []*draft) {
	var groups [][]*draft
	for _, p := range parts {
		i := slices.IndexFunc(groups, func(g []*draft) bool {
			return p.Role() != index.Second && g[0].Role() != index.Second && giveSame(g[0], p)
		})
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], p)
	}
	for _, g := range groups {
		list := g[0]
		if len(g) > 1 {
			list = joinEntries(g, j)
		}
		lists = append(lists, list)
	}
	return lists
}

// giveSame reports whether two lists have the same fields, or both give the stock of sites that the other does not have.
func giveSame(a, b *draft) bool {
	fields := func(d *draft) (all []string) {
		for _, c := range d.Columns {
			if c.Field != nil {
				all = append(all, c.Field.Name)
			}
		}
		return slices.Sorted(slices.Values(all))
	}
	if a.HasSites() != b.HasSites() || a.Key == shape.NoColumn || b.Key == shape.NoColumn {
		return false
	}
	areApart := a.HasSites() && a.Gives(plan.FieldOnHand) && b.Gives(plan.FieldOnHand) && !a.SharesSite(b)
	return areApart || slices.Equal(fields(a), fields(b))
}

// checkOverlay warns, once for each field, where a list of another file is overruled with another value.
func checkOverlay(under, over *draft, keys int, j *journal.Journal) {
	for i := range under.Columns {
		c := &under.Columns[i]
		if c.Field == nil || c.Field.Kind < templates.Number || over.ColumnOf(plan.Field(c.Field.Name)) == nil {
			continue
		}
		other := over.ColumnOf(plan.Field(c.Field.Name))
		for id := range keys {
			own, ownSum := sumOf(c, id)
			theirs, theirSum := sumOf(other, id)
			if own.Kind != cells.Blank && theirs.Kind != cells.Blank && !shape.Near(ownSum, theirSum) {
				askWhichList(c, other, own, theirs, j)
				break
			}
		}
	}
}

// askWhichList asks which of two columns gives a field, with a cell of each for one key.
func askWhichList(under, over *index.Column, own, theirs cells.Cell, j *journal.Journal) {
	name := under.Field.Name
	problem := under.Table.At(own).Problem(plan.Warning,
		plan.Say("lists-differ", "%s is another in %s. Wherever both sheets give it, that one was used.", plan.Field(name), over.Table.At(theirs)), "")
	if under.Told && over.Told {
		problem.Fix = "To use this one, leave the column out of the other file."
		j.Report(problem)
		return
	}
	question := func(c, other *index.Column, example cells.Cell) input.Question {
		return input.Question{
			Subject: input.Subject{Sheet: c.Table.Sheet.Name, Heading: c.Cell.String()}, Examples: []string{example.String()},
			Text:    fmt.Sprintf("This column and one on %s give different figures for %s. If this one is out of date, ignore it.", words.Quote(other.Table.Sheet.Name), name),
			Answers: []string{name, journal.Ignore}, Guess: name, Weight: input.WhichColumn,
		}
	}
	j.Ask(problem, question(under, over, own), question(over, under, theirs))
}

// sumOf returns the first cell that a column has for a key, and the sum of all.
func sumOf(c *index.Column, id int) (first cells.Cell, sum float64) {
	for _, at := range c.Table.RowsOf(id) {
		v := c.Table.CellAt(at, c.Cell.Col)
		if first.Kind == cells.Blank {
			first = v
		}
		sum += shape.NumberIn(v, c.Mark)
	}
	return first, sum
}

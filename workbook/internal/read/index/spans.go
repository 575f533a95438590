package index

import (
	"fmt"
	"iter"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// bareColumn is a column, or a setting, whose numbers count periods or are per period, because nothing names their unit.
type bareColumn struct {
	*Column
	values []float64 // those above 0, in order
}

// bareColumns returns all that depend on the length of a period.
func (b *Builder) bareColumns() (all []bareColumn) {
	add := func(c *Column, values iter.Seq[cells.Cell]) {
		if c.Field == nil || c.Field.Time != templates.Duration && c.Field.Time != templates.Rate && !c.Is(plan.FieldDiscountFactor) || c.Unit.Span != period.Unknown {
			return
		}
		bare := bareColumn{Column: c}
		for v := range values {
			if n, _ := numeral.Parse(v.Text); n.Unit == "" && (v.Format == nil || v.Format.Unit == "") && shape.NumberIn(v, c.Mark) > 0 {
				bare.values = append(bare.values, shape.NumberIn(v, c.Mark))
			}
		}
		if slices.Sort(bare.values); bare.values != nil {
			all = append(all, bare)
		}
	}
	for _, facts := range b.Settings {
		if len(facts) > 0 && facts[0].Field == facts[0].Column.Field {
			add(facts[0].Column, slices.Values([]cells.Cell{facts[0].Cell}))
		}
	}
	for _, t := range b.lists() {
		for _, columns := range [][]Column{t.Columns, t.Fields} {
			for i := range columns {
				if c := &columns[i]; c.spans == shape.NoColumn {
					add(c, c.cellsOf)
				}
			}
		}
	}
	return all
}

// checkLength warns that the length of a period was guessed, if some input depends on it.
func (b *Builder) checkLength() {
	switch d := b.lengthDoubt; {
	case d.Problem == "":
	case len(b.bareColumns()) > 0 || b.Tables[names.ByPeriod] != nil:
		b.Journal.Warn(b.lengthAt, plan.Say("period-length-doubt", "%s", d.Problem), d.Fix)
	default:
		b.Journal.Note(b.lengthAt, fmt.Sprintf("the rows were added up by %s. Periods per year on the Settings sheet changes that.", PeriodName(b.Tables[names.History].Calendar.PerYear())))
	}
}

// checkDurations asks about a bare lead time, or the like, beside dated weeks or months. ERP systems count it in days.
func (b *Builder) checkDurations() {
	i := slices.IndexFunc(b.Demand(), func(t *Table) bool { return t.HasPeriods && t.Calendar.IsDated() })
	if i < 0 || b.Demand()[i].Calendar.PerYear() > period.Week.PerYear() {
		return
	}
	for _, c := range b.bareColumns() {
		if c.Field.Time == templates.Duration && c.Field.Kind == templates.Number && !c.Unit.Periods {
			b.checkDuration(c, b.Demand()[i].Calendar.PerYear())
		}
	}
}

func (b *Builder) checkDuration(c bareColumn, perYear float64) {
	at, periods, name := c.Table.At(c.Cell), PeriodName(perYear)+"s", c.Field.Name
	usual, longest := c.values[len(c.values)/2], c.values[len(c.values)-1]
	fix := fmt.Sprintf("Type its unit, as in %s days or %[1]s %s.", words.Plain(usual), periods)
	if c.Table.Schema.Kind != names.Settings {
		fix = journal.Paste(fmt.Sprintf("Put the unit in the heading, as in %s (days) or %[1]s (%s). Or, for days", name, periods), c.Table.Rule(c.Cell, name, "days"))
	}
	if longest <= perYear || usual <= perYear/2 || c.Is(plan.FieldShelfLife) && longest <= 5*perYear {
		b.Journal.Decide(at, c.Cell.Text, name, periods, "No unit is given, so it counts periods of the demand.")
		b.Journal.Warn(at, plan.Say("span-in-periods", "%s has no unit, and was read in %s, like the demand. It could be in days.", name, periods), fix)
		return
	}
	c.Unit.Span = period.Day
	why := fmt.Sprintf("%s %s would be over a year.", words.Plain(longest), periods)
	b.Journal.Decide(at, c.Cell.Text, name, "days", "No unit is given, and "+why)
	b.Journal.Warn(at, plan.Say("span-in-days", "%s has no unit. It was read in days, as %s", name, why), fix)
}

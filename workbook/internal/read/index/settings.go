package index

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// Fields holds facts by the ID of their field. Several for one field must agree.
type Fields [][]Fact

// NewFields returns Fields without any fact.
func NewFields() Fields { return make(Fields, len(names.Fields().Fields)) }

// Of returns the facts of one of the fields that a Settings sheet may hold.
func (fs Fields) Of(name plan.Field) []Fact {
	if f := names.Setting(name); f != nil {
		return fs[f.ID]
	}
	return nil
}

// Overrule puts in facts that are more specific than those so far. Each also displaces the field in whose place it may stand.
// The Fields then refer to the list.
func (fs Fields) Overrule(facts []Fact) {
	for i := range facts {
		if facts[i] = facts[i].asRate(); facts[i].Field.ID >= 0 {
			fs[facts[i].Field.ID] = nil
			if other := names.Setting(plan.Field(facts[i].Field.Instead)); other != nil {
				fs[other.ID] = nil
			}
		}
	}
	for i, f := range facts {
		if id := f.Field.ID; id >= 0 && fs[id] == nil {
			fs[id] = facts[i : i+1 : i+1]
		} else if id >= 0 {
			fs[id] = append(fs[id], f)
		}
	}
}

// asRate returns an annual Holding cost of 25% as the Holding rate that it is. Without a length of time, the share could be
// of a year or of a period. Any other fact stays as it is.
func (f Fact) asRate() Fact {
	if f.Unit.Span != period.Unknown && f.Is(plan.FieldHoldingCost) && (f.Cell.IsPercent() || strings.HasSuffix(words.Tidy(f.Cell.Text), "%")) {
		f.Heading = &names.Heading{Field: names.Setting(plan.FieldHoldingRate), Unit: f.Unit}
	}
	return f
}

// AddSettings reads a sheet of settings, which overrules any before it. It reports false if the sheet holds none.
func (b *Builder) AddSettings(sheet *cells.Sheet) bool {
	pairs := shape.FindPairs(sheet)
	if !pairs.Headed && !slices.ContainsFunc(pairs.Found, func(p shape.Pair) bool { return p.Field != nil }) {
		b.Journal.Warn(journal.Place{Sheet: sheet}, plan.Say("settings-unknown", "The sheet %s was not read, because it holds no known setting with a value.", words.Quote(sheet.Name)),
			"Head two columns Setting and Value, and give each setting a row. If the sheet is your own, nothing needs doing.")
		return false
	}
	t := &Table{Table: &meaning.Table{Layout: shape.Layout{Header: shape.Header{Schema: names.Of(names.Settings), Sheet: pairs.Sheet}}}}
	if t.Sheet.Len() > shape.SettingsDepth {
		b.Journal.Warn(t.At(t.Sheet.Row(shape.SettingsDepth, nil).Cells[0]), plan.Say("settings-too-long", "The Settings sheet was not read from here on, because it has more than 500 rows."),
			"Move what is not a setting to another sheet.")
	}
	var facts []Fact
	hasHidden := false
	for _, p := range pairs.Found {
		switch at := t.At(p.Name); {
		case p.Field == nil || p.Misfit():
			b.reportUnknownSetting(at, p)
		case p.Value.Kind == cells.Blank:
			b.Journal.Warn(at, plan.Say("setting-unpaired", "%s was not read.", words.Quote(p.Name.Text)), "If it is input, put the name in one cell and the value in the next.")
		default:
			c := &Column{Title: shape.Title{Heading: p.Heading, Cell: p.Name, Mark: &t.Mark}, Table: t, When: EveryPeriod, spans: shape.NoColumn}
			c.Observe(p.Value)
			if problem := names.UnusedUnit(p.Name.Text, p.Heading); problem.Text != "" {
				b.Journal.Warn(at, problem, p.Field.Help)
			}
			hasHidden = hasHidden || warnIfHidden(b.Journal, t.Sheet, p.Value)
			if p.Rank > 1 {
				b.Journal.Decide(at, p.Name.Text, p.Field.Name, names.UnitOf(p.Heading), "It is a usual name for that setting.")
			}
			if f := (Fact{Heading: &c.Heading, Column: c, Cell: p.Value, When: EveryPeriod}); !f.saysNothing() {
				facts = append(facts, f)
			}
		}
	}
	b.Settings.Overrule(facts)
	return true
}

func (b *Builder) reportUnknownSetting(at journal.Place, p shape.Pair) {
	name := p.Name.Text
	problem, fix := plan.Say("setting-unknown", "%s is not a setting, and was not read.", words.Quote(name)), "Use a name from the template's Settings sheet. If the row is your own, nothing needs doing."
	f := cmp.Or(names.Fields().Nearest(name), names.Fields().Within(name))
	switch home, hasHome := names.HomeOf(name); {
	case p.Field != nil:
		problem, fix = plan.Say("setting-unit-unsuited", "%s was not read, because its unit does not suit %s.", words.Quote(name), p.Field.Name), "Give it as "+p.Field.Header()+"."
	case hasHome && home == names.Suppliers:
		fix = "Give it for each supplier on a sheet named Suppliers."
	case hasHome:
		fix = fmt.Sprintf("Give it on the %s sheet, in a row with a blank Item.", home)
	case f != nil:
		problem, fix = plan.Say("setting-misspelt", "%s Did you mean %s?", problem, f.Name), fmt.Sprintf("If so, rename it to %s.", f.Name)
	}
	b.Journal.Decide(at, name, journal.NotRead, "", "It names no setting.")
	b.Journal.Warn(at, problem, fix)
}

var todayWords = words.List("today")

// ReadPlanDate reads the Plan date from the settings. It returns the error that all items fail with if that is no day.
func (b *Builder) ReadPlanDate() *plan.Finding {
	const fix = "Type a date such as 2027-01-31, or the word today."
	for _, f := range b.Settings.Of(names.PlanDate) {
		day, ok := b.Today, todayWords[words.Key(f.Cell.Text)]
		if stamp, isPeriod := shape.StampOf(f.Cell); isPeriod {
			stamps := []period.Stamp{stamp}
			_, doubts := period.Settle(stamps, period.Hints{Given: b.Texts.Order})
			day, ok = stamps[0].Date()
			ok = ok && doubts == nil
		}
		var p plan.Finding
		switch {
		case f.Cell.Kind == cells.Fault:
			p = f.Place().Problem(plan.Error, plan.Say("plan-date-unreadable", "Plan date %s.", f.Cell.Text), fix)
		case !ok:
			p = f.Place().Problem(plan.Error, plan.Say("plan-date-unclear", "Plan date is %s, which is not one certain day.", words.Quote(f.Cell.String())), fix)
		case !b.PlanDate.IsZero() && !b.PlanDate.Equal(day):
			p = f.Place().Problem(plan.Error, plan.Say("plan-date-twice", "Plan date is given twice, as two different days."), "Keep the one that you mean.")
		default:
			b.PlanDate = day
			continue
		}
		return &p
	}
	return nil
}

// Package mapping holds what is known of a sheet before its values are looked at: the rows of a Columns sheet, the
// answers in an earlier result, and the exports of known systems.
package mapping

import (
	"slices"
	"strconv"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// maxRules is how many rows of a Columns sheet are read.
const maxRules = 2_000

// Rule is a row of the Columns sheet.
type Rule struct {
	journal.Rule
	at   journal.Place
	Used bool // it has fitted something

	isAnswer bool    // it comes from an earlier result
	export   *Export // if the rule comes from a known system, and not from the planner
}

// Rules are in order of precedence.
type Rules []*Rule

// ReadRules reads a Columns sheet. Without a header, its cells are in the order of journal.Rule. One cell may also hold
// whole rules as findings give them, a line each.
func ReadRules(sheet *cells.Sheet) (rules Rules) {
	schema, cols := names.Of(names.Columns), []int{0, 1, 2, 3, 4}
	for at := range min(sheet.Len(), maxRules) {
		row := sheet.Row(at, nil)
		add := func(parts []string) {
			parts = append(parts, make([]string, len(cols))...)
			for i := range parts {
				parts[i] = words.Tidy(parts[i])
			}
			if r := (journal.Rule{Sheet: parts[0], Heading: parts[1], Value: parts[2], Means: parts[3], Unit: parts[4]}); r.Means != "" || r.Unit != "" {
				rules = append(rules, &Rule{Rule: r, at: journal.At(sheet, row.Cells[0])})
			}
		}
		found := slices.Repeat([]int{shape.NoColumn}, len(cols))
		for _, c := range slices.Backward(row.Cells) {
			if i := slices.Index(schema.Columns.Fields, schema.Columns.Match(c.Text).Field); i >= 0 {
				found[i] = c.Col
			}
		}
		switch first := row.Cells[0].Text; {
		case strings.Contains(first, "|") && shape.IsLone(row):
			for line := range strings.Lines(first) {
				add(strings.Split(strings.Trim(line, "\"\r\n"), "|"))
			}
		case found[1] != shape.NoColumn && found[3] != shape.NoColumn:
			cols = found
		case shape.IsLone(row): // a title
		default:
			var parts []string
			for _, col := range cols {
				parts = append(parts, row.At(col).String())
			}
			add(parts)
		}
	}
	return rules
}

var ignoring = words.List("ignore")

// Ignores reports whether a word under Means leaves out what it is about.
func Ignores(means string) bool { return ignoring[words.Key(means)] }

// Fits reports whether a text is what the planner wrote, in which a * at the end stands for anything.
func Fits(pattern, text string) bool {
	if start, open := strings.CutSuffix(pattern, "*"); open {
		return len(text) >= len(start) && strings.EqualFold(text[:len(start)], start)
	}
	return strings.EqualFold(pattern, text)
}

// For returns the rules about a sheet that is read as a kind.
func (rs Rules) For(sheet string, kind names.Kind) Rules {
	return slices.DeleteFunc(slices.Clone(rs), func(r *Rule) bool {
		return r.Sheet != "" && !Fits(r.Sheet, words.Tidy(sheet)) && words.Key(r.Sheet) != words.Key(kind.String())
	})
}

// TellsOfDemandIn reports whether a rule about Items says that a heading near the top of a sheet is the demand.
func (rs Rules) TellsOfDemandIn(top *cells.Sheet) bool {
	const depth = 12
	for _, r := range rs {
		if words.Key(r.Sheet) != words.Key(names.Items.String()) || !names.Of(names.Forecast).Columns.Match(r.Means).Is(names.Mean) {
			continue
		}
		for at := range min(top.Len(), depth) {
			if slices.ContainsFunc(top.Row(at, nil).Cells, func(c cells.Cell) bool { return names.ToldKey(c.Text) == names.ToldKey(r.Heading) }) {
				return true
			}
		}
	}
	return false
}

// RoleOf returns what the planner says that a whole sheet is: a kind, or names.Kinds if it is to be ignored.
func (rs Rules) RoleOf(sheet string) (kind names.Kind, told bool) {
	for _, r := range rs {
		if r.Heading != "" || !Fits(r.Sheet, words.Tidy(sheet)) {
			continue
		}
		if tab := names.Tabs().Match(r.Means).Field; tab != nil {
			r.Used = true
			return names.KindOf(tab), true
		} else if Ignores(r.Means) {
			r.Used = true
			return names.Kinds, true
		}
	}
	return 0, false
}

// Counts returns the rule's Unit, in which a bare number is a multiple.
func (r *Rule) Counts() (words.Unit, bool) {
	divisor, isPer := strings.CutPrefix(strings.ToLower(r.Unit), "per ")
	if n, err := strconv.ParseFloat(divisor, 64); err == nil && n >= 1e-9 && n <= 1e9 {
		if isPer {
			n = 1 / n
		}
		return words.Unit{Scale: n}, true
	}
	u, _ := words.UnitIn(r.Unit)
	u.Unknown = false
	_, plain := words.UnitIn(r.Unit)
	return u, r.Unit == "" || plain || u != words.Unit{}
}

// AddTo starts the Means of a column that adds to another.
const AddTo = "add to "

// In returns what the rule makes of a column in a vocabulary. It reports false if the rule has no meaning there.
func (r *Rule) In(v *names.Vocabulary, text string) (names.Heading, bool) {
	if Ignores(r.Means) {
		return names.Heading{Told: true}, true
	}
	means, adds := strings.CutPrefix(strings.ToLower(r.Means), AddTo)
	h, meant := v.Match(text), v.Match(means)
	if r.Means != "" && (meant.Field != h.Field || meant.Unit != words.Unit{}) {
		if h = meant; h.Unit == (words.Unit{}) && h.TakesSpan() {
			h.Unit.Span = words.SpanIn(text)
		}
	}
	u, known := r.Counts()
	if r.Unit == "" {
		u = h.Unit
	}
	return names.Heading{Field: h.Field, Rank: names.Told, Told: true, Adds: adds}.WithUnit(u), h.Field != nil && known
}

// Schema returns what a kind of sheet may hold, with the headings that the rules add.
func (rs Rules) Schema(kind names.Kind) *names.Sheet {
	s := *names.Of(kind)
	own, beside := map[string]names.Heading{}, map[string]names.Heading{}
	if export := rs.Export(); export != nil {
		export.head(&s, own, beside)
	}
	for _, r := range slices.Backward(rs) {
		if r.Heading == "" || r.Value != "" {
			continue
		}
		key := names.ToldKey(r.Heading)
		if h, ok := r.In(s.Columns, r.Heading); ok {
			own[key], beside[key] = h, names.Heading{Told: true}
		} else if s.Beside == nil {
			continue
		} else if h, ok := r.In(s.Beside, r.Heading); ok {
			own[key], beside[key] = names.Heading{Told: true}, h
		}
	}
	if s.Columns = s.Columns.Tell(own); s.Beside != nil {
		s.Beside = s.Beside.Tell(beside)
	}
	return &s
}

// ReportUnused warns of the rules that changed nothing. An answer about a column may have been for a kind that its sheet is not.
func (rs Rules) ReportUnused(j *journal.Journal) {
	hasSheetAnswer := slices.ContainsFunc(rs, func(r *Rule) bool { return r.isAnswer && r.Heading == "" })
	for _, r := range rs {
		if !r.Used && (!r.isAnswer || r.Heading == "" || !hasSheetAnswer) {
			j.Warn(r.at, plan.Say("rule-unused", "This row was not used: %s fits no sheet or column, or its Means or Unit is not known there.", words.Quote(r.String())),
				"Spell Sheet and Heading as the Reading sheet shows them. Under Means, give a field's name or ignore; for a Value, demand, return or ignore.")
		}
	}
}

// Package journal keeps what the passes of a reading have to tell the planner: findings, and the decisions behind them.
package journal

import (
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/words"
)

// The limits on what is kept about one workbook.
const (
	maxProblems = 2_000
	maxNotes    = 50
	maxLeftOut  = 500
)

// Place is a cell of a sheet. The zero Place is none.
type Place struct {
	Sheet    *cells.Sheet
	Row, Col int
}

// At returns the place of a cell.
func At(sheet *cells.Sheet, c cells.Cell) Place { return Place{sheet, c.Row, c.Col} }

// Name returns the sheet and the cell as the planner sees them.
func (p Place) Name() (sheet, cell string) {
	if p.Sheet == nil {
		return "", ""
	}
	return p.Sheet.Locate(p.Row, p.Col)
}

func (p Place) String() string {
	sheet, cell := p.Name()
	return sheet + " " + cell
}

// Problem returns a finding at the place.
func (p Place) Problem(severity plan.Severity, problem plan.Message, fix string) plan.Finding {
	f := problem.Warning(fix)
	f.Severity = severity
	f.Sheet, f.Cell = p.Name()
	return f
}

// Journal is the record of one reading. The zero value is ready for use.
type Journal struct {
	Notes   []string // what was decided and needs no fix
	Account input.Account

	problems []plan.Finding
	dropped  int               // problems beyond the limit
	columns  map[[2]string]int // by sheet and cell, the index in Account.Columns
	leftOut  map[[3]string]int // by sheet, rows and reason, the index in Account.LeftOut
}

// Problems returns the findings so far.
func (j *Journal) Problems() []plan.Finding {
	if j.dropped == 0 {
		return j.problems
	}
	more := plan.Say("more-problems", "There are %d more problems of the kinds above.", j.dropped)
	return append(j.problems[:maxProblems:maxProblems], more.Warning("Mend those that are listed, and solve the workbook again."))
}

// Report keeps a finding.
func (j *Journal) Report(p plan.Finding) {
	if len(j.problems) == maxProblems {
		j.dropped++
		return
	}
	j.problems = append(j.problems, p)
}

// Warn keeps a warning.
func (j *Journal) Warn(at Place, problem plan.Message, fix string) {
	j.Report(at.Problem(plan.Warning, problem, fix))
}

// Note keeps a remark.
func (j *Journal) Note(at Place, text string) {
	if len(j.Notes) < maxNotes {
		j.Notes = append(j.Notes, at.String()+": "+text)
	}
}

// NotRead is what a column is read as when it is not.
const NotRead = "not read"

// Decide records what a column was read as. Where a sheet serves twice, a use of the column wins over none.
func (j *Journal) Decide(at Place, heading, readAs, unit, why string) {
	c := input.Column{Heading: words.Tidy(heading), ReadAs: readAs, Unit: unit, Why: why}
	c.Sheet, c.Cell = at.Name()
	if j.columns == nil {
		j.columns = map[[2]string]int{}
	}
	switch i, seen := j.columns[[2]string{c.Sheet, c.Cell}]; {
	case !seen:
		j.columns[[2]string{c.Sheet, c.Cell}], j.Account.Columns = len(j.Account.Columns), append(j.Account.Columns, c)
	case readAs != NotRead:
		j.Account.Columns[i] = c
	}
}

// LeaveOut counts rows that were not used, with the others of their sheet that were left out for the same reason.
// It reports whether they are the first.
func (j *Journal) LeaveOut(at Place, rows int, what, why string) (first bool) {
	key := [3]string{at.Sheet.Name, what, why}
	if j.leftOut == nil {
		j.leftOut = map[[3]string]int{}
	}
	if i, seen := j.leftOut[key]; seen {
		j.Account.LeftOut[i].Rows += rows
	} else if len(j.leftOut) < maxLeftOut {
		_, cell := at.Name()
		j.leftOut[key] = len(j.Account.LeftOut)
		j.Account.LeftOut = append(j.Account.LeftOut, input.LeftOut{Sheet: at.Sheet.Name, Cell: cell, What: what, Rows: rows, Why: why})
		return true
	}
	return false
}

// Rule is a row of the Columns sheet.
type Rule struct{ Sheet, Heading, Value, Means, Unit string }

// String returns the row in the form that may be pasted into one cell.
func (r Rule) String() string {
	parts := []string{r.Sheet, r.Heading, r.Value, r.Means, r.Unit}
	for i, part := range parts {
		parts[i] = words.Tidy(strings.ReplaceAll(part, "|", " "))
	}
	return words.Tidy(strings.TrimSuffix(strings.Join(parts, " | "), " | "))
}

// Paste ends a fix with the rows that would settle a doubt, each on a line of its own.
func Paste(condition string, rules ...Rule) string {
	fix := condition + ", paste this row into a sheet named Columns:"
	if len(rules) > 1 {
		fix = condition + ", paste these rows into a sheet named Columns:"
	}
	for _, r := range rules {
		fix += "\n" + r.String()
	}
	return fix
}

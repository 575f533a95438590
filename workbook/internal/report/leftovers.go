package report

import (
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/blank"
	"stockdrop/workbook/internal/report/answer"
)

// leftovers watches for a template's worked example among the planner's own items, where its made-up
// order would pass for a real one. A template that is solved as it is gets no warning.
type leftovers struct {
	own     bool           // an item of the planner's has been seen
	example bool           // and one of the template's
	waiting []plan.Finding // about the examples seen before that
}

// check returns the warnings that are due once an item has been seen.
func (l *leftovers) check(it *answer.Prepared) []plan.Finding {
	warning := plan.Finding{Severity: plan.Warning, Sheet: "Items", Item: it.Item}
	switch named, described := blank.FromExample(it.Item, it.Description); {
	case named:
		warning.Code = "example-left"
		warning.Problem = "The template's made-up example is still among your items, and counts in the totals."
		warning.Fix = "Do not order it. Delete its yellow rows on Items, and on Demand history or Forecast."
		l.waiting, l.example = append(l.waiting, warning), true
	case described:
		warning.Code = "example-described"
		warning.Problem = "This item has the Description of the template's made-up example, so it may have some of its figures too."
		warning.Fix = "Check every cell of its row, and replace the Description."
		l.waiting, l.own = append(l.waiting, warning), true
	default:
		l.own = true
	}
	if !l.own {
		return nil
	}
	due := l.waiting
	l.waiting = nil
	return due
}

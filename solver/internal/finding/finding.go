// Package finding builds the errors and warnings that solvers give to planners, and rounds the figures that planners read.
package finding

import (
	"strconv"

	"stockdrop/solver/plan"
)

// Error returns a finding that stops its item. Period counts from 1; 0 means no single period.
func Error(field plan.Field, period int, problem, fix string) plan.Finding {
	return plan.Finding{Severity: plan.Error, Field: field, Period: period, Problem: problem, Fix: fix}
}

// Warning returns a finding that lets its item be solved.
func Warning(field plan.Field, period int, problem, fix string) plan.Finding {
	return plan.Finding{Severity: plan.Warning, Field: field, Period: period, Problem: problem, Fix: fix}
}

// Number writes v as a planner would: to six significant digits, and with no exponent at everyday sizes.
func Number(v float64) string {
	if long := strconv.FormatFloat(Significant(v, 6), 'f', -1, 64); len(long) <= 16 {
		return long
	}
	return strconv.FormatFloat(v, 'g', 6, 64)
}

// Significant rounds v to a number of significant digits, so that a figure which a solver chose reads plainly.
func Significant(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64) // parses whatever was formatted
	return rounded
}

package journal

import (
	"slices"

	"stockdrop/solver/plan"
)

// maxItemProblems is how many of each severity are kept about one item.
const maxItemProblems = 12

// Findings are the problems of one item.
type Findings struct {
	Item string
	List []plan.Finding
}

// Add keeps a problem. An error counts once for its cell, and a warning once for its sheet.
func (f *Findings) Add(p plan.Finding) {
	p.Item = f.Item
	count := 0
	for _, other := range f.List {
		if other.Problem == p.Problem && other.Sheet == p.Sheet && (other.Cell == p.Cell || p.Severity == plan.Warning) {
			return
		}
		if other.Severity == p.Severity {
			count++
		}
	}
	if count < maxItemProblems {
		f.List = append(f.List, p)
	}
}

// Fail keeps an error.
func (f *Findings) Fail(at Place, problem plan.Message, fix string) {
	f.Add(at.Problem(plan.Error, problem, fix))
}

// Warn keeps a warning.
func (f *Findings) Warn(at Place, problem plan.Message, fix string) {
	f.Add(at.Problem(plan.Warning, problem, fix))
}

// Failed reports whether there is an error.
func (f *Findings) Failed() bool { return HasError(f.List) }

// HasError reports whether one of the problems is an error.
func HasError(problems []plan.Finding) bool {
	return slices.ContainsFunc(problems, func(p plan.Finding) bool { return p.Severity == plan.Error })
}

package report

import (
	"slices"
	"strings"

	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/overview"
)

// Digest returns the body of a mail: the headline, the open questions, the orders by supplier, the dearest matters and the first problems.
// It comes after Write, which tells the report of the budget and the suppliers' terms.
func (r *Report) Digest() string {
	const mostProblems = 10
	lines := slices.Concat([]string{r.Headline() + ".", ""}, r.questionLines(), []string{r.outlook()})
	if r.tally.solved > 0 {
		concerns, _ := r.concerns()
		more := []string{concerns, overview.Budget(r.totals.Budget), overview.Minimums(r.totals.Suppliers), overview.Loads(r.totals.Suppliers), r.changes.Outline()}
		lines = slices.Concat(lines, slices.DeleteFunc(more, func(s string) bool { return s == "" }), r.orders.Digest(r.totals), r.attention.Digest())
	}
	problems := r.Problems()
	if len(problems) > 0 {
		lines = append(lines, "", "Problems:")
	}
	for _, p := range problems[:min(len(problems), mostProblems)] {
		lines = append(lines, "- "+p)
	}
	if len(problems) > mostProblems {
		lines = append(lines, prose.Say("- and %d more on the Problems sheet", len(problems)-mostProblems))
	}
	var body strings.Builder
	for _, line := range lines {
		body.WriteString(prose.OneLine(line) + "\n")
	}
	return body.String()
}

package read

import (
	"slices"
	"strings"
	"testing"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells/cellstest"
	"stockdrop/workbook/internal/opc"
)

// FuzzWorkbook changes the drawing of a workbook, and so its layout and values. Package cells fuzzes the XML beneath.
func FuzzWorkbook(f *testing.F) {
	for _, e := range slices.Concat(layouts, demands, schedules) {
		if len(e.drawing) < 1000 {
			f.Add(e.drawing)
		}
	}
	f.Add(mixture(1))
	f.Fuzz(func(t *testing.T, drawing string) {
		pkg, err := opc.Open(cellstest.Workbook(drawing).Zip(t))
		if err != nil {
			return
		}
		book, err := Read(t.Context(), pkg)
		if err != nil {
			return
		}
		if book.Len() == 0 && !slices.ContainsFunc(book.Problems, func(p Problem) bool { return p.Severity == plan.Error }) {
			t.Error("there are no items, and no error says why")
		}
		for i := range book.Len() {
			e := book.Entry(i)
			e.Locate(plan.Finding{Field: plan.FieldDemand, Period: 1})
			if it := e.Item; !e.Failed() && (len(it.Scenarios)+len(it.Forecast)+len(it.History) == 0 || it.Horizon() > 2*maxPeriods) {
				t.Errorf("%s passed without a usable demand", describe(it))
			}
		}
		items, problems := outcome(book)
		again, _ := Read(t.Context(), pkg)
		if itemsAgain, problemsAgain := outcome(again); !slices.Equal(items, itemsAgain) || !slices.Equal(problems, problemsAgain) {
			t.Errorf("a second reading differs:\n%s\n%s", strings.Join(problems, "\n"), strings.Join(problemsAgain, "\n"))
		}
	})
}

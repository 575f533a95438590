package read

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells/cellstest"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/opc/opctest"
)

// packageOf returns the workbook that a drawing shows. See cellstest.Workbook.
func packageOf(tb testing.TB, drawing string) *opc.Package {
	tb.Helper()
	pkg, err := opc.Open(cellstest.Workbook(drawing).Zip(tb))
	opctest.Must(tb, err)
	return pkg
}

func readWith(tb testing.TB, drawing string, options Options) *Book {
	tb.Helper()
	book, err := Read(tb.Context(), packageOf(tb, drawing), options)
	opctest.Must(tb, err)
	return book
}

func readDrawing(tb testing.TB, drawing string) *Book {
	tb.Helper()
	return readWith(tb, drawing, Options{})
}

var terse = strings.NewReplacer(`{"mean":`, "", `,"std_dev":`, "±", `{"demand":`, "", `,"probability":`, "@", `"name":`, "", `"`, "", "{", "", "}", "", ",", " ")

var longDue = regexp.MustCompile(`(due:-?\d+\.\d\d)\d+`)

// describe writes an item as its JSON without the punctuation: A forecast:[12±3 18±4] on_hand:5.
func describe(it plan.Item) string {
	it.Sensitivity, it.Calendar = false, plan.Calendar{}
	if len(it.Forecast)+len(it.Scenarios) > 1 {
		it.Periods = it.Horizon()
	}
	text, _ := json.Marshal(it) // an Item always encodes
	return longDue.ReplaceAllString(terse.Replace(string(text)), "$1")
}

// outcome returns a line for each item of a book, and one for each problem.
func outcome(book *Book) (items, problems []string) {
	all := slices.Clone(book.Problems)
	for i := range book.Len() {
		e := book.Entry(i)
		line := describe(e.Item)
		if labels := e.Labels(e.Item.Horizon()); e.Failed() {
			line = e.Item.Name + " failed"
		} else if labels != nil {
			line += " from " + labels[0]
		}
		items, all = append(items, line), append(all, e.Problems...)
	}
	for _, p := range all {
		if strings.HasSuffix(p.Problem, " cost is missing.") || p.Code == "lead-time-missing" {
			continue // the examples leave costs and lead times out to stay short
		}
		if line := fmt.Sprintf("%s %s!%s: %s %s", p.Severity, p.Sheet, p.Cell, p.Problem, p.Fix); !slices.Contains(problems, line) {
			problems = append(problems, line)
		}
	}
	return items, problems
}

// example is a workbook with all that must come of it.
type example struct {
	name, drawing string
	items         string // as outcome gives them, with "; " between
	problems      string // each as "severity Sheet!Cell: some of its words", with "; " between
}

func check(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		e.expect(t, readDrawing(t, e.drawing))
	}
}

func (e example) expect(t *testing.T, book *Book) {
	t.Helper()
	items, problems := outcome(book)
	if got := strings.Join(items, "; "); got != e.items {
		t.Errorf("%s:\n got %s\nwant %s", e.name, got, e.items)
	}
	wanted := slices.DeleteFunc(strings.Split(e.problems, "; "), func(s string) bool { return s == "" })
	if !slices.EqualFunc(problems, wanted, func(got, want string) bool {
		place, words, _ := strings.Cut(want, ": ")
		return strings.HasPrefix(got, place+":") && strings.Contains(got, words)
	}) {
		t.Errorf("%s: got problems\n  %s\nwant %s", e.name, strings.Join(problems, "\n  "), e.problems)
	}
}

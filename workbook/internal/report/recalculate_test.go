package report

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"stockdrop/solver"
	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/opc/opctest"
	"stockdrop/workbook/internal/sheet"
)

// TestLibreOfficeRecalculatesItemView picks each item in turn, and has LibreOffice work out every formula afresh.
// It must find what we save when that item is the one shown.
func TestLibreOfficeRecalculatesItemView(t *testing.T) {
	// A look-up that took these names for patterns, formulas or numbers, or ignored case, would find the wrong rows.
	mixed := []Item{
		planned(t, "bolt", plan.Robust, 6), planned(t, "b*", plan.Review, 8), planned(t, "BOLT", plan.LotSizing, 5),
		planned(t, "=A1+1", plan.MeanVariance, 3), {}, planned(t, "00123", plan.Review, 2),
	}
	mixed[1].Labels = []string{"Jan 27", "Feb 27", "Mar 27", "Apr 27", "May 27", "Jun 27", "Jul 27", "Aug 27"}
	mixed[1].Problems = []plan.Finding{{Severity: plan.Warning, Item: "b*", Problem: "Pack size is ignored.", Fix: "Clear it."}}
	history := stocked(3, 14)
	history.History[9], history.ShortageCost = plan.Some(9000), plan.Series{2}
	mixed[4] = dated(history, solver.Solve(t.Context(), history))
	mixed[4].Item = `~? 6" 'x'`
	even := []Item{planned(t, "-5", plan.Robust, 4), planned(t, "@home", plan.Robust, 4)}

	var inputs, want [][]byte
	for _, c := range []struct {
		items   []Item
		maxRows int
		from    int
	}{{mixed, sheet.MaxRows, 0}, {mixed, 30, 4}, {even, sheet.MaxRows, 1}} {
		book := written(t, c.maxRows, c.items...)
		for i := c.from; i < len(c.items); i++ {
			inputs = append(inputs, picking(t, book, c.items[i].Item))
			want = append(want, written(t, sheet.MaxRows, slices.Concat(c.items[i:], c.items[:i])...))
		}
	}
	withFailed := written(t, sheet.MaxRows, append(mixed, failed("nut", "B4"))...)
	inputs = append(inputs, picking(t, withFailed, "nut"), picking(t, withFailed, "no such item"), picking(t, scattered(t, withFailed), "bolt"))
	says := []string{"No plan. Items B4", "Pick an item", "has been sorted"}

	for i, got := range opctest.ResaveAll(t, inputs...) {
		view := cells(t, opened(t, got), "Item view")
		for r, row := range view {
			if c := slices.IndexFunc(row, func(v string) bool { return strings.HasPrefix(v, "#") }); c >= 0 {
				t.Errorf("with %q picked, row %d column %d is %s", view[1][1], r+1, c+1, row[c])
			}
		}
		switch k := i - len(want); {
		case k < 0:
			compareViews(t, view, cells(t, opened(t, want[i]), "Item view"))
		case !strings.Contains(view[2][0], says[k]):
			t.Errorf("with %q picked the view says %q, want %q", view[1][1], view[2][0], says[k])
		case view[1][1] != "bolt":
			wantNoCurve(t, view)
		}
	}
}

// wantNoCurve checks that a view without a plan draws no other item's stock, which is never a whole number here.
func wantNoCurve(t *testing.T, view [][]string) {
	t.Helper()
	for _, cell := range slices.Concat(view...) {
		if v := parsed(cell); v != math.Trunc(v) {
			t.Fatalf("with %q picked the view holds %s", view[1][1], cell)
		}
	}
}

// compareViews compares all cells but the first column of workings, which holds row numbers.
func compareViews(t *testing.T, got, want [][]string) {
	t.Helper()
	const firstWorkings = viewColumns + 1 // counted from 0, past the margin
	at := func(rows [][]string, r, c int) string {
		if r >= len(rows) || c >= len(rows[r]) {
			return ""
		}
		return rows[r][c]
	}
	for r := range max(len(got), len(want)) {
		for c := range 200 {
			if g, w := at(got, r, c), at(want, r, c); c != firstWorkings && !agree(g, w) {
				t.Errorf("with %q picked, row %d column %d is %q, want %q", want[1][1], r+1, c+1, g, w)
			}
		}
	}
}

var (
	savedValue = regexp.MustCompile(`</f><v>[^<]*</v>`)
	picker     = regexp.MustCompile(`r="B2" t="s"><v>\d+</v>`)
	firstCell  = regexp.MustCompile(`(r="A\d+") t="s"><v>\d+</v>`)
)

// picking returns a result with an item picked and every saved value of a formula removed.
func picking(t *testing.T, book []byte, item string) []byte {
	return edited(t, book, "Item view", func(part string) string {
		return picker.ReplaceAllLiteralString(savedValue.ReplaceAllString(part, "</f>"), `r="B2" t="inlineStr"><is><t>`+item+`</t></is>`)
	})
}

// scattered gives the last row of Policy to the first item, as sorting might.
func scattered(t *testing.T, book []byte) []byte {
	return edited(t, book, "Policy", func(part string) string {
		i := strings.LastIndex(part, "<row")
		return part[:i] + firstCell.ReplaceAllString(part[i:], `$1 t="inlineStr"><is><t>bolt</t></is>`)
	})
}

func edited(t *testing.T, book []byte, name string, edit func(part string) string) []byte {
	t.Helper()
	pkg, err := opc.Open(book)
	opctest.Must(t, err)
	parts := opctest.Unzip(t, book)
	part := strings.TrimPrefix(pkg.Sheets[slices.IndexFunc(pkg.Sheets, func(s opc.Sheet) bool { return s.Name == name })].Part, "/")
	before := parts[part]
	if parts[part] = edit(before); parts[part] == before {
		t.Fatalf("the edit left %s as it was", part)
	}
	return parts.Zip(t)
}

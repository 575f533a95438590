package workbook

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/madeup"
	"stockdrop/workbook/internal/read"
)

// threeItems returns a workbook in which the reader refuses one item and the solver another.
func threeItems(t *testing.T, emailTo string) []byte {
	t.Helper()
	f := excelize.NewFile()
	for name, rows := range map[string][][]any{
		"Settings": {{"Setting", "Value"}, {"Shortage cost", 9}, {"Email to", emailTo}},
		"Items":    {{"Item", "Holding cost", "Lead time"}, {"bolt", 1}, {"nut", "cheap"}, {"washer", 1, 5}},
		"Forecast": {{"Item", "Jan 27", "Feb 27"}, {"bolt", 10, 12}, {"nut", 3, 4}, {"washer", 5, 6}},
		"Summary":  {{"my own notes"}},
	} {
		if _, err := f.NewSheet(name); err != nil {
			t.Fatal(err)
		}
		for i, row := range rows {
			if err := f.SetSheetRow(name, fmt.Sprint("A", i+1), &row); err != nil {
				t.Fatal(err)
			}
		}
	}
	data, err := f.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func answered(t *testing.T, input []byte, options Options) (Outcome, []byte) {
	t.Helper()
	var out bytes.Buffer
	outcome, err := Solve(t.Context(), input, &out, options)
	if err != nil {
		t.Fatal(err)
	}
	return outcome, out.Bytes()
}

func reopened(t *testing.T, result []byte) *excelize.File {
	t.Helper()
	f, err := excelize.OpenReader(bytes.NewReader(result))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestBadItemsDoNotStopTheRest(t *testing.T) {
	var seen []string
	outcome, result := answered(t, threeItems(t, ""), Options{
		Each:     func(r plan.Result) { seen = append(seen, fmt.Sprint(r.Item, " ", r.Status == plan.Failed)) },
		Progress: func(done, total int) { seen = append(seen, fmt.Sprint(done, "/", total)) },
	})
	if want := []string{"bolt false", "1/3", "nut true", "2/3", "washer true", "3/3"}; !slices.Equal(seen, want) || outcome.Solved != 1 {
		t.Errorf("solved %d and saw %q, want 1 and %q", outcome.Solved, seen, want)
	}
	f := reopened(t, result)
	if first := f.GetSheetList()[0]; first != "Summary (result)" {
		t.Errorf("the first sheet is %q", first)
	}
	if _, target, _ := f.GetCellHyperLink("Problems", "C4"); target != "'Items'!B3" {
		t.Errorf("the first problem links to %q", target)
	}
	if !strings.Contains(outcome.Digest, "Items B3, item nut") || !strings.Contains(outcome.Digest, "item washer") {
		t.Errorf("the digest lacks an error:\n%s", outcome.Digest)
	}
}

func TestARefusedAddressBecomesAWarning(t *testing.T) {
	input := threeItems(t, "buyer@example.org; other@example.net")
	warned := func(o Outcome, address string) bool {
		return slices.ContainsFunc(o.Problems, func(p string) bool {
			return strings.HasPrefix(p, "warning: Settings B3") && strings.Contains(p, address)
		})
	}
	outcome, _ := answered(t, input, Options{MayMail: func(a string) bool { return strings.HasSuffix(a, ".org") }})
	if !slices.Equal(outcome.EmailTo, []string{"buyer@example.org"}) || warned(outcome, "buyer@") || !warned(outcome, "other@") {
		t.Errorf("got %q and %q", outcome.EmailTo, outcome.Problems)
	}
	if outcome, _ = answered(t, input, Options{}); outcome.EmailTo != nil || !warned(outcome, "buyer@") {
		t.Errorf("without mail, got %q and %q", outcome.EmailTo, outcome.Problems)
	}
}

func TestWhatIsNoWorkbookGetsAProblemsSheet(t *testing.T) {
	outcome, result := answered(t, []byte("Buyer,Desk\nnorth,3\n"), Options{})
	if outcome.Items != 0 || len(outcome.Problems) != 1 || reopened(t, result).GetSheetList()[0] != "Problems" {
		t.Errorf("got %+v", outcome)
	}
	var out bytes.Buffer
	if err := Refuse(&out, "It took too long.", "Split it.", Options{}); err != nil {
		t.Fatal(err)
	}
	rows, _ := reopened(t, out.Bytes()).GetRows("Problems")
	if got, want := rows[len(rows)-1], []string{"error", "", "", "", "It took too long.", "Split it."}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheResultDoesNotDependOnTheCores(t *testing.T) {
	input := madeUp(t, madeup.Catalogue{Model: plan.Robust, Items: 600, Periods: 2})
	options := Options{Now: time.Date(2027, 1, 4, 9, 0, 0, 0, time.UTC)}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	_, one := answered(t, input, options)
	runtime.GOMAXPROCS(4)
	if _, four := answered(t, input, options); !bytes.Equal(one, four) {
		t.Error("one core and four give different bytes")
	}
}

func TestAResultSolvedAgainHasTheSameSheets(t *testing.T) {
	_, first := answered(t, threeItems(t, ""), Options{})
	_, second := answered(t, first, Options{})
	if a, b := reopened(t, first).GetSheetList(), reopened(t, second).GetSheetList(); !slices.Equal(a, b) {
		t.Errorf("got %q and then %q", a, b)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestSolveReportsAFailedWriteAndACancellation(t *testing.T) {
	input := threeItems(t, "")
	if _, err := Solve(t.Context(), input, fullDisk{}, Options{}); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("on a full disk, got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var out bytes.Buffer
	if _, err := Solve(ctx, input, &out, Options{Progress: func(int, int) { cancel() }}); !errors.Is(err, context.Canceled) || out.Len() > 0 {
		t.Errorf("when cancelled, got %v and %d bytes", err, out.Len())
	}
}

func TestAboutListsOnlyTheSettingsThatBearOnThePlans(t *testing.T) {
	for model, want := range map[string]map[string]string{
		"review": {
			"Model": "review", "Periods": "12", "Review cost": "each item's own, else 0", "Holding rate": "25% a year", "Unmet demand": "backorder",
			"Lead time": "each item's own, else 0", "Uncertainty": "", "Uncertainty size": "", "Risk aversion": "", "Holding cost": "", "Email to": "",
		},
		"lot-sizing":    {"Uncertainty": "ellipsoid", "Uncertainty size": "2", "Review cost": "", "Unit step": "", "Backtest periods": ""},
		"mean-variance": {"Periods": "3", "Unmet demand": "lost", "Lead time": "", "Order cost": "", "Work limit": ""},
		"":              {"Unmet demand": "backorder; lost for mean-variance"},
	} {
		input, err := Template(model)
		if err != nil {
			t.Fatal(err)
		}
		_, result := answered(t, input, Options{})
		rows, _ := reopened(t, result).GetRows("About")
		got := map[string]string{}
		for _, row := range rows {
			if len(row) == 3 && row[2] != "" {
				got[row[0]] = row[1]
			}
		}
		for name, value := range want {
			if got[name] != value {
				t.Errorf("%s: %s is %q, want %q", model, name, got[name], value)
			}
		}
	}
}

func TestAFaultInOneItemStopsNoOther(t *testing.T) {
	faulty := newRun(Options{})
	faulty.entry = func(book *read.Book, i int) *read.Entry {
		if book.Name(i) == "P000002" {
			panic("unforeseen")
		}
		return book.Entry(i)
	}
	outcome, err := faulty.do(t.Context(), []File{{Content: madeUp(t, madeup.Catalogue{Model: plan.Robust, Items: 3, Periods: 2})}}, io.Discard)
	if err != nil || outcome.Solved != 2 || strings.Count(strings.Join(outcome.Problems, "\n"), "error:") != 1 ||
		!strings.Contains(outcome.Problems[0], "P000002") || !strings.Contains(outcome.Problems[0], "unforeseen") {
		t.Errorf("got %+v, %v", outcome, err)
	}
}

func TestAboutSaysHowATextExportWasRead(t *testing.T) {
	export := "Item;On hand;Holding cost;Shortage cost;Month 1;Month 2;Month 3\nbolt;20;0,2;4;98;104;95\n"
	_, result := answered(t, []byte(export), Options{Name: "stock.csv"})
	rows, _ := reopened(t, result).GetRows("About")
	if !slices.ContainsFunc(rows, func(row []string) bool {
		return len(row) > 1 && row[0] == "Remark" && strings.Contains(row[1], "semicolon")
	}) {
		t.Errorf("no remark names the separator in %q", rows[:min(12, len(rows))])
	}
}

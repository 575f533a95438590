package workbook

import (
	"bytes"
	"reflect"
	"slices"
	"strings"
	"testing"

	"stockdrop/workbook/internal/cells/cellstest"
	"stockdrop/workbook/internal/opc/opctest"
)

func settingsWith(t *testing.T, rows string) []byte {
	t.Helper()
	return cellstest.Workbook("== Settings\nSetting | Value\nPlan date | @2026-05-01\nHolding cost | 1\nShortage cost | 9\nPeriods per year | 12\nLead time | 30 days\nSensitivity | no\n" + rows).Zip(t)
}

func TestTheResultOfSeveralFilesIsPlannedAsTheyWere(t *testing.T) {
	files := []File{
		{"export1.csv", []byte("Item;On hand\n\xe1\xeb\xf6\xe1;1.200\nB;3\n")},
		{"export2.csv", []byte("Item,Date,Quantity\nαλφα,2026-02-02,900\nB,2026-02-12,20\nB,2026-03-09,25\nαλφα,2026-03-27,800\n")},
		{"export3.xlsx", cellstest.Workbook("== Sheet1\nItem | Date | Quantity\nαλφα | @2026-03-27 | 800\nB | @2026-04-07 | 22\nαλφα | @2026-04-29 | 950").Zip(t)},
		{"export4.csv", []byte("PO number,Item,Due date,Open qty\nPO-1,B,2026-05-20,6\n")},
		{"terms.xlsx", cellstest.Workbook("== Settings\nSetting | Value\nDecimal mark | comma").Zip(t)},
	}
	options := Options{Standing: settingsWith(t, "Encoding | Greek\nDecimal mark | point")}
	var result bytes.Buffer
	first, err := SolveTogether(t.Context(), files, &result, options)
	opctest.Must(t, err)
	if first.Solved != 2 || len(first.Orders) != 1 || slices.ContainsFunc(first.Problems, func(p string) bool { return !strings.Contains(p, "only 3 periods") }) {
		t.Fatalf("solved %d, with %q", first.Solved, first.Problems)
	}
	if stock, _ := reopened(t, result.Bytes()).GetCellValue("export1", "B2"); stock != "1200" {
		t.Errorf("the stock is %s", stock)
	}
	again, _ := answered(t, result.Bytes(), options)
	if !reflect.DeepEqual(again.Orders, first.Orders) || !slices.Equal(again.Problems, first.Problems) {
		t.Errorf("got %+v and %q, want %+v", again.Orders, again.Problems, first.Orders)
	}
}

func TestFilePatterns(t *testing.T) {
	patterns, err := FilePatterns(t.Context(), settingsWith(t, "Files | stock*.csv; open orders*.xlsx, sales*;"))
	if want := []string{"stock*.csv", "open orders*.xlsx", "sales*"}; err != nil || !slices.Equal(patterns, want) {
		t.Errorf("got %q, %v", patterns, err)
	}
	patterns, err = FilePatterns(t.Context(), settingsWith(t, "Files | each file alone"))
	if err != nil || patterns != nil {
		t.Errorf("got %q, %v", patterns, err)
	}
	if _, err := FilePatterns(t.Context(), []byte("%PDF-1.4")); err == nil || !strings.Contains(err.Error(), "PDF") {
		t.Errorf("got %v", err)
	}
}

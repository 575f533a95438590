package workbook

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"slices"
	"testing"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/opc/opctest"
	"stockdrop/workbook/internal/read"
)

// forEachFormat runs a test on the files of each testdata/format-N, which stand for those that planners have kept.
// Never regenerate them. They are a template with made-up rows on every sheet that was new in that format, its result,
// and the items and terms that both hold.
func forEachFormat(t *testing.T, test func(t *testing.T, kept func(name string) []byte)) {
	t.Helper()
	for format := 1; format <= opc.Format; format++ {
		folder := fmt.Sprint("format-", format)
		t.Run(folder, func(t *testing.T) {
			test(t, func(name string) []byte {
				file, err := os.ReadFile("testdata/" + folder + "/" + name)
				opctest.Must(t, err)
				return file
			})
		})
	}
}

func TestEveryFormatIsStillReadWhole(t *testing.T) {
	forEachFormat(t, func(t *testing.T, kept func(string) []byte) {
		var items []plan.Item
		var terms plan.Terms
		opctest.Must(t, json.Unmarshal(kept("items.json"), &items))
		opctest.Must(t, json.Unmarshal(kept("terms.json"), &terms))
		for _, name := range []string{"filled.xlsx", "result.xlsx"} {
			got := itemsIn(t, kept(name))
			if !bytes.Contains(kept("items.json"), []byte(`"calendar"`)) {
				dropCalendars(t, got)
			}
			if !reflect.DeepEqual(got, items) {
				t.Errorf("%s holds\n%+v\nwant\n%+v", name, got, items)
			}
			if got := bookIn(t, kept(name)).Terms; !reflect.DeepEqual(got, terms) {
				t.Errorf("%s holds the terms %+v, want %+v", name, got, terms)
			}
		}
	})
}

// dropCalendars leaves items as formats 1 and 2 kept them, in which only Elapsed told of the Plan date.
func dropCalendars(t *testing.T, items []plan.Item) {
	t.Helper()
	for i, it := range items {
		if c := it.Calendar; c.PlanDate != 0 && c.At(c.PlanDate) != it.Elapsed {
			t.Errorf("%s has the calendar %+v, but %v of its first period is over", it.Name, c, it.Elapsed)
		}
		items[i].Calendar = plan.Calendar{}
	}
}

func TestAResultOfEveryFormatIsStillReplaced(t *testing.T) {
	forEachFormat(t, func(t *testing.T, kept func(string) []byte) {
		solve := func(name string) (results []plan.Result, sheets []string) {
			results, file := solveCleanlyOn(t, kept(name), time.Date(2027, time.January, 10, 9, 0, 0, 0, time.UTC)) // histories end in 2026
			p, err := opc.Open(file)
			opctest.Must(t, err)
			for _, sheet := range p.Sheets {
				if sheet.Name != "Changes" { // only a second solve can have it
					sheets = append(sheets, sheet.Name)
				}
			}
			return results, sheets
		}
		want, wantSheets := solve("filled.xlsx")
		got, gotSheets := solve("result.xlsx")
		if !slices.Equal(gotSheets, wantSheets) {
			t.Errorf("sheets are %q, want %q", gotSheets, wantSheets)
		}
		if !reflect.DeepEqual(got, want) {
			t.Error("the result is solved otherwise than the template that it came from")
		}
	})
}

func bookIn(t *testing.T, input []byte) *read.Book {
	t.Helper()
	p, err := opc.Open(input)
	opctest.Must(t, err)
	book, err := read.Read(t.Context(), p, read.Options{})
	opctest.Must(t, err)
	return book
}

func itemsIn(t *testing.T, input []byte) []plan.Item {
	t.Helper()
	book := bookIn(t, input)
	items := make([]plan.Item, book.Len())
	for i := range items {
		items[i] = book.Entry(i).Item
	}
	return items
}

package read

import (
	"fmt"
	"strings"
	"testing"

	"stockdrop/workbook/internal/input"
)

// asked returns each question's subject and best guess.
func asked(book *Book) string {
	var all []string
	for _, q := range book.Account.Questions {
		if q.Weight != input.IfOtherSheet {
			all = append(all, strings.TrimSpace(q.Heading+" "+q.Value)+"="+q.Guess)
		}
	}
	return strings.Join(all, ", ")
}

// rowsOf returns twelve rows of a ledger, half of them for each of March and April. In the pattern, NO is the number of the row, DAY its day and CASE the next of the cases.
func rowsOf(pattern string, cases ...string) (rows string) {
	for i := range 12 {
		day := [...]string{"2026-03-01", "2026-03-20", "2026-04-10", "2026-04-30"}[i/3]
		rows += "\n" + strings.NewReplacer("NO", fmt.Sprint(i+1), "DAY", day, "CASE", cases[i%len(cases)]).Replace(pattern)
	}
	return rows
}

func TestAsksOnlyWhatIsInDoubt(t *testing.T) {
	const sales = "# sales.csv\nItem,Date,Qty\nA,2026-03-01,4\nA,2026-04-30,6\n"
	for _, c := range []struct{ name, files, want, asked string }{
		{"letters for the direction", "# x.csv\nfecha,articulo,tipo_mov,cantidad" + rowsOf("DAY,A,CASE", "S,1", "E,9"), "A: 3 3", "tipo_mov S=demand, tipo_mov E=ignore"},
		{"staff", "# x.csv\nDate,Item,Entered by,Qty" + rowsOf("DAY,A,CASE", "desk,1", "till,20"), "A: 63 63", ""},
		{"a flag", "# x.csv\nDate,Item,Internal,Qty" + rowsOf("DAY,A,CASE", ",1", "x,1"), "A: 6 6", "Internal (blank)=demand, Internal x=demand"},
		{"places that say nothing", "# x.csv\nDate,Item,From,To,Qty" + rowsOf("DAY,A,CASE", "Hall,Acme,1", "Yard,Hall,1"), "A: 6 6", "To Acme=demand, To Hall=demand"},
		{"a sale that came back", "# x.csv\nDate,Item,Status,Qty" + rowsOf("DAY,A,CASE", "Delivered,2", "Returned,1"), "A: 6 6", ""},
		{"the row's number", "# x.csv\nCode,Date,Product name,Qty" + rowsOf("NO,DAY,CASE,1", "A", "B"), "A: 3 3; B: 3 3", ""},
		{"an empty Usage", "# x.csv\nDate,Usage,Item,Billed units" + rowsOf("DAY,CASE,A,2", "", "", "", "", "", "own"), "A: 12 12", ""},
		{"the day of expiry", "# x.csv\nItem,Expiry date,Dispatch day,Qty" + rowsOf("A,2025-01-NO,DAY,1", ""), "A: 6 6", ""},
		{"units in the cells", "# x.csv\nItem,Date,Qty" + rowsOf("A,DAY,CASE", "1 kg", "500 g"), "A: 4.5 4.5", ""},
		{"boxes and pieces", "# x.csv\nItem,Date,Qty,UoM" + rowsOf("A,DAY,CASE", "1,Box of 6", "1,pcs"), "A failed", "UoM Box of 6=6"},
		{"receipts under an unknown quantity", sales + "# x.csv\nMaterial,Plant,Posting date,Movement type,Zork" + rowsOf("A,P,DAY,101,NO", ""), "A: 4 6", "Zork=Quantity"},
		{"prices between the sales", "# x.csv\nItem,Line,Mar 2026,Apr 2026\nA,Price paid,9,9\nA,Pieces sold here,4,6", "A: 4 6", "Line Price paid=ignore, Line Pieces sold here=demand"},
		{"orders that wait", "# x.csv\nItem,Delivery date,Qty,Qty to deliver" + rowsOf("A,DAY,1,1", ""), "A: 6 6", "=Demand history"},
		{"purchases", "# x.csv\nDate,Item,Vendor,Qty" + rowsOf("DAY,A,Acme,1", ""), "A: 6 6", "=Demand history"},
		{"purchases beside sales", sales + "# purchases.csv\nDate,Item,Qty" + rowsOf("DAY,A,1", ""), "A: 4 6", "=ignore"},
		{"a safety stock", sales + "# stock.csv\nItem,On hand,Safety stock\nA,1,5", "A has 1: 4 6", "Safety stock=ignore"},
		{"one that is not set", sales + "# stock.csv\nItem,On hand,Safety stock\nA,1,0", "A has 1: 4 6", ""},
		{"more days", sales + "# stock.csv\nItem,On hand,GR processing time\nA,1,2", "A has 1: 4 6", "GR processing time=add to Lead time (days)"},
		{"stock in several places", sales + "# stock.csv\nItem,Zork,On hand\nA,up,1\nA,down,2", "A failed", "Zork=Batch"},
	} {
		book := readFiles(t, c.files, inMay)
		if got := brief(book); !strings.HasPrefix(got, c.want) || asked(book) != c.asked {
			t.Errorf("%s: got %s, asking %q; want %s, asking %q", c.name, got, asked(book), c.want, c.asked)
		}
	}
}

func TestAddsAColumnToAnother(t *testing.T) {
	check(t, []example{{
		"days and orders", ruled("== Items\nItem | Lead time (months) | Unloading | On order | Afloat\nA | 2 | 365 | 1 | 2"+twoMonths, " | Unloading | | add to Lead time (days)\n | Afloat | | add to On order"),
		"A periods_per_year:12 history:[5 6] on_order:3 lead_time:14 from Mar 2027", "",
	}})
}

func TestSaysThatNothingGivesALeadTime(t *testing.T) {
	const day = "== Settings\nPlan date | @2027-03-01\n"
	for drawing, want := range map[string]bool{day + twoMonths: true, twoMonths: false, day + "Lead time | 0" + twoMonths: false, day + "Model | lot-sizing" + twoMonths: false} {
		if got := strings.Contains(brief(readDrawing(t, drawing)), "lead-time-missing"); got != want {
			t.Errorf("%s\nwarns: %v", drawing, got)
		}
	}
}

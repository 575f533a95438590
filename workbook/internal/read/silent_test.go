package read

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"stockdrop/workbook/internal/input"
)

const twoSales = "# sales.csv\nItem,Date,Qty\nA,2026-03-01,4\nA,2026-04-30,6\n"

// documents returns rowsOf with the number of each row in its case too.
func documents(pattern string, cases ...string) string {
	rows := strings.Split(rowsOf(pattern, cases...), "\n")
	for i := range rows {
		rows[i] = strings.ReplaceAll(rows[i], "NO", fmt.Sprint(i))
	}
	return strings.Join(rows, "\n")
}

func TestIsRightOrAsks(t *testing.T) {
	manyMovements := "# x.csv\nItem,Date,Movement type,Qty" + rowsOf("A,DAY,261,1", "")
	for code := 301; code < 341; code++ {
		manyMovements += fmt.Sprintf("\nA,2026-03-05,%d,1", code)
	}
	for _, c := range []struct{ name, files, want, asked string }{
		{"a code of movement", "# x.csv\nFecha,Producto,Cod operación,Cantidad" + rowsOf("DAY,A,CASE", "7,1", "8,1"), "A: 6 6", "Cod operación 7=demand, Cod operación 8=demand"},
		{"a reason", "# x.csv\nDate,Item,Reason code,Qty" + rowsOf("DAY,A,CASE", "K,1", "L,1"), "A: 6 6", "Reason code K=demand, Reason code L=demand"},
		{"forty movements", manyMovements, "A: 6 6", ""},
		{"kinds among the remarks", "# x.csv\nDate,Item,Qty,Remarks" + rowsOf("DAY,A,CASE", "1,Stock out", "9,Stock in"), "A: 3 3", "Remarks Stock in=ignore"},
		{"kinds as the description", "# x.csv\nDate,Item,Description,Qty" + documents("DAY,A,CASE", "Sold to shop NO,1", "Purchase from mill NO,9"), "A: 3 3", "Description Purchase*=ignore"},
		{"kinds of document", "# x.csv\nDate,Item,Doc,Qty" + documents("DAY,A,CASE", "SO-NO,1", "PO-NO,9"), "A: 3 3", "Doc SO-*=demand, Doc PO-*=ignore"},
		{"harmless remarks", "# x.csv\nDate,Item,Qty,Remarks" + rowsOf("DAY,A,CASE", "1,urgent", "1,"), "A: 6 6", ""},
		{"ways to pay", "# x.csv\nDate,Item,Payment method,Qty" + rowsOf("DAY,A,CASE,1", "Credit card", "Bank transfer", "Cash"), "A: 6 6", ""},
		{"sales on credit", "# x.csv\nDate,Item,Type,Qty" + rowsOf("DAY,A,CASE", "Cash,2", "Credit,2", "Credit note,1"), "A: 6 6", ""},
		{"one sale three times", "# x.csv\nDate,Item,Document type,Qty" + rowsOf("DAY,A,CASE,1", "Sales order", "Delivery note", "Invoice"), "A: 2 2", "Document type Sales order=ignore, Document type Invoice=ignore"},
		{"ways to serve", "# x.csv\nDate,Item,Order type,Qty" + rowsOf("DAY,A,CASE,1", "Dine-in", "Takeaway", "Delivery"), "A: 6 6", ""},
		{"returns beside sales", twoSales + "# returns.csv\nDate,Item,Customer,Qty" + rowsOf("DAY,A,Acme,1", ""), "A: 4 6", "=ignore"},
		{"purchases with a selling price", twoSales + "# purchases.csv\nDate,Item,Qty,Sale price" + rowsOf("DAY,A,1,5", ""), "A: 4 6", "=ignore"},
		{"sales in money", "# x.csv\nDate,Item,Pieces handed over,Sales" + rowsOf("DAY,A,CASE", "1,500", "2,1000"), "A: 9 9", "Pieces handed over=Quantity, Sales=ignore"},
		{"the number of a line", "# x.csv\nItem,Date,SKU,Qty" + rowsOf("NO,DAY,CASE,1", "A", "B"), "A: 3 3; B: 3 3", ""},
		{"the reference of a sale", "# x.csv\nReferencia,Fecha,Producto,Cantidad" + rowsOf("F-NO,DAY,CASE,1", "A", "B"), "A: 3 3; B: 3 3", ""},
		{"a reference for each size", "# x.csv\nReferencia,Fecha,Producto,Cantidad" + rowsOf("CASE,DAY,Shirt,1", "S-1", "S-2"), "S-1: 3 3; S-2: 3 3", ""},
		{"numbered transactions", "# x.csv\nTransaction ID,Date,Item,Qty" + rowsOf("TNO,DAY,A,1", ""), "A: 6 6", ""},
		{"places beside the kind", "# x.csv\nDate,Item,Type,From,To,Qty" + rowsOf("DAY,A,CASE", "Sale,Hall,Acme,1", "Receipt,Yard,Hall,9"), "A: 3 3", ""},
		{"one return of each item", twoSales + "# retur.csv\nItem,Tanggal retur,Jumlah retur\nA,2026-04-02,1\nB,2026-04-03,1", "A: 4 6", "=ignore"},
		{"items by their ID", "# sales.csv\nProduct ID,Date,Qty" + rowsOf("CASE,DAY,1", "1", "2") + "\n# x.csv\nID,Name,On hand\n1,Bolt,5\n2,Nut,7", "1 has 5: 3 3; 2 has 7: 3 3", ""},
		{"stock with the day of its count", twoSales + "# inventory.csv\nItem,Qty,Date\nA,5,2026-04-01\nB,1,2026-04-02\nC,1,2026-04-02\nD,1,2026-04-03\nE,1,2026-04-04", "A has 5: 4 6", ""},
		{"pieces of what is kept in rolls", "# sales.csv\nItem,Date,Qty,Unit" + rowsOf("A,DAY,1,CASE", "Rolls", "pcs") + "\n# x.csv\nItem,Unit,On hand\nA,roll,5", "A failed", "Unit pcs=packs"},
		{"boxes of what is kept in pieces", "# sales.csv\nItem,Date,Qty,Unit" + rowsOf("A,DAY,1,CASE", "box", "BOX") + "\n# x.csv\nItem,Unit,On hand\nA,pcs,5", "A failed", "Unit box=packs"},
		{"stock in each warehouse", twoSales + "# x.csv\nItem,Qty warehouse 1,Qty warehouse 2,Shop stock\nA,1,,4", "A has 5: 4 6", ""},
		{"stock in each town", twoSales + "# x.csv\nItem,Stock (Leeds),Stock (York)\nA,1,4", "A has 5: 4 6", "Stock (Leeds)=On hand, Stock (York)=On hand"},
		{"stock with its total", twoSales + "# x.csv\nItem,Stock Leeds,Stock York,Total\nA,1,4,5", "A has 5: 4 6", ""},
		{"a second stock", twoSales + "# x.csv\nItem,Stock,Backroom stock\nA,1,4", "A has 1: 4 6", "Backroom stock=ignore"},
		{"opening and closing stock", twoSales + "# x.csv\nItem,Opening stock,Closing qty\nA,9,4", "A has 4: 4 6", ""},
		{"opening stock and a balance", twoSales + "# x.csv\nItem,Opening stock,Balance left\nA,9,4", "A has 9: 4 6", "Balance left=ignore"},
	} {
		book := readFiles(t, c.files, strings.Replace(inMay, "On hand | 0\n", "", 1))
		if got := brief(book); !strings.HasPrefix(got, c.want) || asked(book) != c.asked {
			t.Errorf("%s: got %s, asking %q; want %s, asking %q", c.name, got, asked(book), c.want, c.asked)
		}
	}
}

func TestFollowsAnswersAboutSitesAndDocuments(t *testing.T) {
	const columns = "== Columns\nSheet | Heading | Value | Means\n"
	checkJobs(t, []job{
		{"sites", twoSales + "# x.csv\nItem,Stock Leeds,Stock York,Stock Hull\nA,1,4,8", columns + "Items | Stock Leeds | | On hand\nItems | Stock York | | On hand\nItems | Stock Hull | | ignore", "A has 5: 4 6"},
		{"units", "# sales.csv\nItem,Date,Qty,Unit" + rowsOf("A,DAY,1,CASE", "Rolls", "pcs") + "\n# x.csv\nItem,Unit,On hand\nA,roll,5", columns + " | Unit | pcs | 1", "A has 5: 6 6"},
		{"a dated list", twoSales + "# inventory.csv\nItem,Qty,Date,On hand\nA,5,2026-03-01,5", columns + "inventory | | | Items", "A has 5: 4 6"},
		{"documents", "# x.csv\nDate,Item,Doc,Qty" + documents("DAY,A,CASE", "SO-NO,1", "PO-NO,9"), columns + " | Doc | SO-* | demand\n | Doc | PO-* | demand", "A: 30 30"},
	})
}

func TestAnotherKindOfSheetTakesNoSecondRound(t *testing.T) {
	files := twoSales + "# x.csv\nDate,Item,Vendor,Qty,State\n2026-04-20,A,Mill,5,Zork\n2026-04-21,A,Mill,7,Blip\n2026-04-22,A,Mill,1,Zork"
	answers := map[string]string{"": "Open orders", "Zork": "open", "Blip": "ignore"}
	rules := "== Columns\nSheet | Heading | Value | Means"
	for _, q := range readFiles(t, files, inMay).Account.Questions {
		means := answers[q.Value]
		if q.Heading == "Date" {
			means = "Due date"
		}
		if slices.Contains(q.Answers, means) && (q.Weight == input.WhichSheet || strings.HasPrefix(q.Text, "Only if you answer Open orders")) {
			rules += "\n" + strings.Join([]string{q.Sheet, q.Heading, q.Value, means}, " | ")
		}
	}
	book := readFiles(t, files, inMay+rules)
	if got := brief(book); !strings.HasPrefix(got, "A +5 +1: 4 6") || len(book.Account.Questions) > 0 {
		t.Errorf("got %s, asking %q, after\n%s", got, asked(book), rules)
	}
}

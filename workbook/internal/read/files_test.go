package read

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"stockdrop/workbook/internal/bind"
	"stockdrop/workbook/internal/cells/cellstest"
	"stockdrop/workbook/internal/delimited"
	"stockdrop/workbook/internal/opc/opctest"
)

// readFiles reads the files that a drawing shows, beside a standing workbook. A line "# name" starts each file.
func readFiles(t *testing.T, drawing, standing string) *Book {
	t.Helper()
	var files []bind.File
	for _, section := range strings.Split("\n"+strings.ReplaceAll(drawing, "\t", ""), "\n# ")[1:] {
		name, text, _ := strings.Cut(section, "\n")
		content := []byte(text + "\n")
		if strings.HasSuffix(name, ".xlsx") {
			content = cellstest.Workbook(text).Zip(t)
		}
		files = append(files, bind.File{Name: name, Content: content})
	}
	job, err := bind.Gather(files...)
	opctest.Must(t, err)
	pkg, err := job.Bind(t.Context(), delimited.Hints{})
	opctest.Must(t, err)
	book, err := Read(t.Context(), pkg, Options{Standing: packageOf(t, standing)})
	opctest.Must(t, err)
	return book
}

const inMay = "== Settings\nSetting | Value\nPlan date | @2026-05-01\nPeriods per year | 12\nOn hand | 0\nLead time | 0 days\n"

// brief returns the site, the stock, the deliveries and the history of each item, and then each problem's place and code.
func brief(book *Book) string {
	var lines []string
	problems := slices.Clone(book.Problems)
	for i := range book.Len() {
		e := book.Entry(i)
		line := strings.TrimSuffix(e.Item.Name+"@"+e.Item.Site, "@")
		if e.Item.OnHand != 0 {
			line += fmt.Sprint(" has ", e.Item.OnHand)
		}
		for _, cost := range e.Item.UnitCost {
			line += fmt.Sprint(" at ", cost)
		}
		for _, d := range e.Item.Deliveries {
			line += fmt.Sprint(" +", d.Quantity)
		}
		line += ":"
		for _, v := range e.Item.History {
			line += " " + map[bool]string{true: fmt.Sprint(v.Value), false: "?"}[v.Set]
		}
		if e.Failed() {
			line = e.Item.Name + " failed"
		}
		lines, problems = append(lines, line), append(problems, e.Problems...)
	}
	for _, p := range problems {
		line := fmt.Sprintf("%s!%s %s", p.Sheet, p.Cell, p.Code)
		if !strings.HasSuffix(p.Problem, " cost is missing.") && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "; ")
}

type job struct{ name, files, standing, want string }

func checkJobs(t *testing.T, jobs []job) {
	t.Helper()
	for _, j := range jobs {
		if got := brief(readFiles(t, j.files, inMay+j.standing)); got != j.want {
			t.Errorf("%s:\n got %s\nwant %s", j.name, got, j.want)
		}
	}
}

const (
	toFebruary = "# one.csv\nItem,Date,Quantity\nA,2026-01-03,1\nA,2026-01-20,2\nA,2026-02-04,4\nA,2026-02-25,8\n"
	toApril    = "# sales.csv\nItem,Date,Quantity\nA,2026-02-03,1\nA,2026-03-20,2\nA,2026-04-28,3\nB,2026-02-11,4\n"
)

func TestLedgersAddUp(t *testing.T) {
	checkJobs(t, []job{
		{"one after the other", toFebruary + "# two.csv\nItem,Date,Quantity\nA,2026-03-02,16\nB,2026-04-27,32", "", "A: 3 12 16 0; B: 0 0 0 32"},
		{"an overlap", toFebruary + "# two.csv\nItem,Date,Quantity\nA,2026-02-04,4\nA,2026-02-25,8\nA,2026-04-27,32", "", "A: 3 12 0 32"},
		{
			"the first was taken at noon, and the second starts at noon",
			toFebruary + "A,2026-01-20,2\n# two.csv\nItem,Date,Quantity\nA,2026-01-20,2\nA,2026-02-04,4\nA,2026-02-25,8\nA,2026-02-25,8\nA,2026-04-27,32",
			"", "A: 5 20 0 32",
		},
		{
			"a return on the day that was cut", toFebruary + "A,2026-02-25,3\n# two.csv\nItem,Date,Quantity\nA,2026-02-04,4\nA,2026-02-25,8\nA,2026-02-25,3\nA,2026-02-25,-5\nA,2026-04-27,32",
			"", "A: 3 10 0 32",
		},
		{"cut at noon", toFebruary + "A,2026-02-25,3\n# two.csv\nItem,Date,Quantity\nA,2026-02-25,5\nA,2026-04-27,32", "", "A: 3 20 0 32"},
		{
			"a month that was still running", "# a.csv\nItem,Jan 2026,Feb 2026\nA,3,1\n# b.csv\nItem,Feb 2026,Mar 2026,Apr 2026\nA,4,5,6",
			"", "A: 3 4 5 6; a!A1 ledgers-differ",
		},
		{"one file twice", toApril + toApril, "", "A: 1 2 3; B: 4 0 0; sales!A1 ledger-twice"},
		{"two shops", toApril + "# till.csv\nItem,Date,Quantity\nA,2026-02-03,1\nA,2026-03-11,20\nA,2026-04-29,30", "", "A: 2 22 33; B: 4 0 0; sales!A1 ledgers-added"},
		{
			"two shops, as told", toApril + "# till.csv\nItem,Date,Quantity\nA,2026-02-03,1\nA,2026-03-11,20\nA,2026-04-29,30",
			"== Columns\nsales | | | Demand history\ntill | | | Demand history", "A: 2 22 33; B: 4 0 0",
		},
		{
			"two sites that sell alike",
			"# north.csv\nItem,Site,Date,Quantity\nA,N,2026-03-09,1\nA,N,2026-04-28,2\n# south.csv\nItem,Site,Date,Quantity\nA,S,2026-03-09,1\nA,S,2026-04-28,2", "", "A: 2 4",
		},
		{
			"other headings, signs, marks and dates",
			toFebruary + "# two.csv\nType;Posting date;Qty;SKU\nIssue;02.03.2026;-1.000,5;A\nReceipt;03.03.2026;50;A\nIssue;28.04.2026;-2.000;A\nReturn;29.04.2026;5;A\nIssue;30.04.2026;-1;A",
			"== Columns\n| Type | Receipt | ignore\n| Type | Return | return", "A: 3 12 1000.5 1996",
		},
		{
			"a month missing", "# a.csv\nItem,Date,Quantity\nA,2026-02-01,1\nA,2026-02-05,1\n# b.csv\nItem,Date,Quantity\nA,2026-04-26,1\nA,2026-04-30,1",
			"", "A: 2 0 2; b!A1 ledgers-gap",
		},
		{
			"months across", "# 2025.xlsx\n== Sheet1\nItem | Nov 2025 | Dec 2025 | Jan 2026 | Feb 2026\nA | 1 | | 3 | 4\n# 2026.xlsx\n== Sheet1\nItem | Jan 2026 | Feb 2026 | Mar 2026 | Apr 2026\nA | 3 | 4 | 5 | 6",
			"", "A: 1 ? 3 4 5 6",
		},
		{"a summary and its ledger", "# months.csv\nItem,Dec 2025,Jan 2026,Feb 2026\nA,9,3,12\n" + toFebruary + "A,2026-03-30,5\nA,2026-04-29,6", "", "A: 9 3 12 5 6"},
		{"a bad cell is named on its own sheet", toFebruary + "# two.csv\nQuantity,Item,Date\n1,A,2026-03-02\n2,A,2026-04-01\n3,A,2026-04-02\n4,A,2026-04-03\nlots,B,2026-04-27", "", "A: 3 12 1 9; B failed; two!A6 not-a-number"},
		{"the other file tells day from month", "# a.csv\nItem,Date,Quantity\nA,02/25/2026,1\nA,03/28/2026,2\n# b.csv\nItem,Date,Quantity\nA,04/02/2026,3\nA,04/11/2026,4", "", "A: 1 2 7"},
	})
}

// However a ledger is cut into files that may overlap, each sale counts once.
func TestALedgerInOverlappingPiecesIsTheWholeLedger(t *testing.T) {
	for seed := range uint64(15) {
		random := rand.New(rand.NewPCG(seed, 0))
		var days []string
		for day := time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC); day.Month() < time.May; day = day.AddDate(0, 0, 1) {
			rows := ""
			for range 1 + random.IntN(6) {
				rows += fmt.Sprintf("P%d,%s,%d\n", random.IntN(3), day.Format(time.DateOnly), 1+random.IntN(2))
			}
			days = append(days, rows)
		}
		const header = "Item,Date,Quantity\n"
		pieces := ""
		for end := 0; end < len(days); {
			start := max(0, end-random.IntN(3)*random.IntN(20))
			end = min(len(days), end+20+random.IntN(50))
			pieces += fmt.Sprintf("# part%d.csv\n%s%s", end, header, strings.Join(days[start:end], ""))
		}
		sorted := func(files string) []string {
			return slices.Sorted(strings.SplitSeq(brief(readFiles(t, files, inMay)), "; "))
		}
		if got, want := sorted(pieces), sorted("# all.csv\n"+header+strings.Join(days, "")); !slices.Equal(got, want) {
			t.Errorf("seed %d: got %s, want %s", seed, got, want)
		}
	}
}

func TestListsOverlayEachOther(t *testing.T) {
	checkJobs(t, []job{
		{
			"products and stock", "# a.csv\nItem,On hand\nA,5\n# products.csv\nItem,Unit cost\nA,2\nB,3\nC,4\n" + toApril,
			"", "A has 5 at 2: 1 2 3; B at 3: 4 0 0",
		},
		{
			"two days' stock", "# stock-1.csv\nItem,On hand\nA,5\nB,6\n# stock-2.csv\nItem,On hand\nA,4\n" + toApril,
			"", "A has 4: 1 2 3; B has 6: 4 0 0; stock-1!A2 rows-replaced",
		},
		{
			"two lists that differ", "# stock-1.csv\nItem,On hand,Unit cost\nA,5,1\nB,6,1\n# stock-2.csv\nItem,On hand\nA,4\n" + toApril,
			"", "A has 4 at 1: 1 2 3; B has 6 at 1: 4 0 0; stock-1!B2 lists-differ",
		},
		{
			"a list for each site",
			"# n.csv\nItem,Site,On hand\nA,N,5\n# s.csv\nSite,Item,Unit cost,On hand\nS,A,2,7\n# sales.csv\nItem,Site,Date,Quantity\nA,N,2026-03-09,1\nA,S,2026-04-28,2",
			"", "A@N has 5: 1 0; A@S has 7 at 2: 0 2",
		},
		{
			"a forecast for another site than the history's",
			"# stock.csv\nItem,Site,On hand\nA,N,5\nA,S,7\n# forecast.csv\nItem,Site,Mean\nA,N,3\n# sales.csv\nItem,Site,Date,Quantity\nA,S,2026-03-09,1\nA,S,2026-04-28,2",
			"", "A@N has 5:; A@S has 7: 1 2",
		},
		{
			"two workbooks with the same sheets",
			"# a.xlsx\n== Items\nItem | On hand\nA | 5\n== Demand history\nItem | Mar 2026 | Apr 2026\nA | 1 | 2\n== Settings\nUnit cost | 1\n" +
				"# b.xlsx\n== Items\nItem | On hand\nB | 6\n== Demand history\nItem | Mar 2026 | Apr 2026\nB | 3 | 4\n== Settings\nUnit cost | 2",
			"", "B has 6 at 2: 3 4; A has 5 at 2: 1 2",
		},
		{"a file that shows nothing", "# notes.csv\nWho,What\nMe,This\n" + toApril, "", "A: 1 2 3; B: 4 0 0; notes! file-unused"},
		{"a list's own usage gives way", "# stock.csv\nItem,On hand,Monthly usage\nA,5,100\nB,1,100\n" + toApril, "", "A has 5: 1 2 3; B has 1: 4 0 0"},
		{
			"an order in two files", toApril + "# po-1.csv\nPO number,Item,Due date,Open qty\nP1,A,2026-05-20,60\nP2,A,2026-05-20,60\n# po-2.csv\nPO number,Item,Due date,Open qty\nP2,A,2026-05-20,60\nP3,B,2026-06-01,7",
			"", "A +60 +60: 1 2 3; B +7: 4 0 0",
		},
		{
			"a standing sheet of another name", toApril, "== Stammdaten 7\nItem | Unit cost\nA | 2\n== Columns\nStammdaten 7 | | | Items",
			"A at 2: 1 2 3; B: 4 0 0",
		},
	})
}

func TestTextsAreReadByAllTheirEvidence(t *testing.T) {
	const ledger = "# sales.csv\nItem,Date,Quantity\n"
	const months = "A,2026-02-03,1\nA,2026-03-20,2\nA,2026-04-28,3\n"
	checkJobs(t, []job{
		{
			"a row that is left out proves the order", "# sales.csv\nItem,Date,Type,Quantity\nA,02-02-2026,Sale,1\nA,03-02-2026,Sale,2\nA,04-02-2026,Sale,4\nA,25-02-2026,Receipt,9",
			"== Columns\n| Type | Receipt | ignore", "A: 7 ? ?; sales!B2 history-ends-early",
		},
		{"another column does", "# sales.csv\nItem,Date,Quantity,Printed\nA,03/04/2026,1,05/30/2026\nA,04/09/2026,2,05/30/2026", "", "A: 1 2"},
		{"the setting does", ledger + "A,03/04/2026,1\nA,04/09/2026,2", "Date order | month first", "A: 1 2"},
		{"even among dots", ledger + "A,03.04.2026,1\nA,04.09.2026,2", "Date order | MDY", "A: 1 2"},
		{"but not against proof", ledger + "A,03/04/2026,1\nA,29/04/2026,2", "Date order | month first", "A: 3"},
		{"the year first", ledger + "A,26/03/04,1\nA,26/04/29,2", "Date order | year first", "A: 1 2"},
		{"unasked", ledger + "A,26/03/02,1\nA,26/03/11,1\nA,26/03/25,1\nA,26/04/07,2\nA,26/04/29,2", "", "A: 3 4; sales!B2 periods-doubt"},
		{"no such choice", ledger + months, "Encoding | Martian", "A: 1 2 3; Settings (standing)!B6 setting-not-used"},
		{"1900", ledger + months + "A,1900-01-01,4", "", "A: 1 2 3; sales!B5 date-stray"},
		{"a slip", ledger + months + "A,2062-03-01,4\nA,2016-03-01,4", "", "A: 1 2 3; sales!B6 date-stray"},
		{"the end of time", ledger + months + "A,9999-12-31,4", "", "A: 1 2 3; sales!B5 date-stray"},
		{"a month", ledger + "A,Feb 2026,1\nA,Mar 2026,2\nA,Apr 2026,3\nA,Apr 2006,3", "", "A: 1 2 3; sales!B5 date-stray"},
		{"thousands", "# a.xlsx\n== Demand history\nItem | Feb 2026 | Mar 2026 | Apr 2026\nA | 900 | '1.062 | 870", "", "A: 900 1062 870"},
		{"as told", "# a.xlsx\n== Demand history\nItem | Feb 2026 | Mar 2026 | Apr 2026\nA | 900 | '1.062 | 870", "Decimal mark | .", "A: 900 1.062 870"},
		{"rounded codes", ledger + months + "4.00638E+12,2026-03-02,5\n1E5,2026-03-02,5", "", "A: 1 2 3; 4.00638E+12 failed; 1E5: 0 5 0; sales!A5 code-rounded"},
		{
			"beside the whole ones", "# stock.csv\nItem,On hand\nA,1\n4006381333931,1\n# sales.csv\nItem;Date;Quantity\n" + strings.ReplaceAll(months, ",", ";") + "4,00638E+12;2026-03-02;5",
			"", "A has 1: 1 2 3; 4006381333931 failed; sales!A5 code-rounded",
		},
	})
}

func TestOneRoundOfAnswersEndsTheQuestionsAboutSeveralFiles(t *testing.T) {
	const files = "# stock-1.csv\nItem,On hand,Unit cost\nA,5,1\nB,6,1\n# stock-2.csv\nItem,On hand,Lead time (days)\nA,4,0\n" + toApril +
		"# till.csv\nSKU,Day,Sold\nA,2026-02-03,1\nA,2026-03-11,20\nA,2026-04-29,30"
	guesses := "== Columns\n"
	for _, q := range readFiles(t, files, inMay).Account.Questions {
		guesses += fmt.Sprintf("%s | %s | | %s\n", q.Sheet, q.Heading, q.Guess)
	}
	if open := readFiles(t, files, inMay+guesses).Account.Questions; len(open) > 0 {
		t.Errorf("still asked: %+v", open)
	}
	checkJobs(t, []job{
		{"the best guesses", files, guesses, "A has 4 at 1: 2 22 33; B has 6 at 1: 4 0 0; stock-1!B2 lists-differ"},
		{"the others", files, "== Columns\ntill | | | ignore\nstock-2 | On hand | | ignore", "A has 5 at 1: 1 2 3; B has 6 at 1: 4 0 0"},
	})
}

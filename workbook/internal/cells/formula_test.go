package cells

import (
	"fmt"
	"strings"
	"testing"

	"stockdrop/workbook/internal/cells/cellstest"
	"stockdrop/workbook/internal/opc/opctest"
)

const precedents = `
	2 | 3 | | text | '0,5 | =A2*B2 | =LET(x,1,x) | #N/A | =I2 | @2027-01-31 | '007
	== Unit costs
	bolt | 1.5
	nut | 0.25
	bolt | 4`

func withFormula(formula string) opctest.Parts {
	parts := cellstest.Workbook("== Plan\n" + formula + precedents)
	parts.Insert(opctest.WorkbookPart, "</workbook>", `<definedNames><definedName name="Rate">0.25</definedName>
		<definedName name="Costs">'Unit costs'!$A$1:$B$3</definedName><definedName name="Moving">OFFSET(A1,1,1)</definedName></definedNames>`)
	return parts
}

// workedOut holds formulas with the values that a spreadsheet gives them.
var workedOut = map[string]string{
	"A2+B2*2": "8", "-A2^2": "4", "(A2+B2)/4": "1.25", "1E+2*A2": "200", "50%*A2": "1", "F2+1": "7", "$F$2": "6", "C2": "0", "C2+1": "1",
	"K2": "007", `D2&"-"&A2`: "text-2", "SUM(A2:D2)": "5", "AVERAGE(A2:D2)": "2.5", "MAX(A2,B2,1)": "3", "MIN(A2:C2)": "2", "COUNT(A2:D2)": "2", "COUNTA(A2:D2)": "3",
	"ROUND(B2/7,2)": "0.43", "ROUNDUP(B2/A2,0)": "2", "ROUND(2.5,0)": "3", "SQRT(A2*8)": "4", "CEILING(7,A2)": "8", "MOD(-7,B2)": "2", "INT(-2.5)": "-3",
	`IF(A2>1,"yes","no")`: "yes", `IF(C2="",1,2)`: "1", "IF(A2>5,1,B2*2)+1": "7", "IF(AND(A2>1,B2>1),A2-B2,0)": "-1", "IFERROR(1/C2,9)": "9", "Rate*A2": "0.5",
	"'Unit costs'!B2*4": "1", `VLOOKUP("nut",'Unit costs'!A:B,2,FALSE)`: "0.25", `VLOOKUP("bolt",Costs,2,0)`: "1.5",
	`INDEX('Unit costs'!B1:B3,MATCH("nut",'Unit costs'!A1:A3,0))`: "0.25", `SUMIF('Unit costs'!A:A,"bolt",'Unit costs'!B:B)`: "5.5",
	`SUMIFS('Unit costs'!B1:B3,'Unit costs'!A1:A3,"bolt")`: "5.5", "SUMPRODUCT(A2:B2,A2:B2)": "13", `IFERROR(VLOOKUP("pin",Costs,2,0),7)`: "7",
	"EDATE(J2,1)-J2": "28", "DATE(2027,2,1)-J2": "1", "MONTH(J2)": "1", "2*-A2": "-4", "10-A2-B2": "5", "2^B2^A2": "64", "A2*(-B2+1)": "-4", "ROUND(-A2*1.26,1)": "-2.5",
	"_xlfn.STDEV.P(A2:B2)": "0.5", `COUNTIF('Unit costs'!B1:B3,">1")`: "2", "SUM(A2,-B2)": "-1", "MAX(0,A2-B2)*2": "0", "-(A2-B2)": "1", "+A2": "2",
	"ROUNDDOWN(2,2)": "2", "TRUNC(-1.15,2)": "-1.15", "IFERROR(H2,5)": "5", "IFNA(1,H2)": "1", "IF(TRUE,1,G2)": "1", "0.1+0.2=0.3": "TRUE",
	"CHOOSE(A2,5,6,7)": "6", "EOMONTH(J2,1)-J2": "28", "HLOOKUP(3,A2:B2,1)": "3", "MATCH(2.5,A2:B2)": "1", "NOT(OR(A2>B2,ISTEXT(A2)))": "TRUE", "MROUND(7,5)": "5",
	`_xlfn.XLOOKUP("nut",'Unit costs'!A1:A3,'Unit costs'!B1:B3)`: "0.25", `COUNTIFS('Unit costs'!A:A,"BOLT",'Unit costs'!B:B,">2")`: "1",
	`UPPER(LEFT(D2,2))&MID(D2,3,9)&RIGHT(K2)&LEN(TRIM(" a  b "))`: "TExt73", "VALUE(K2)": "7", "ROUND(NORMSINV(0.975),2)": "1.96", "MEDIAN(A2,B2,10,1)": "2.5",
}

func TestWorksOutFormulas(t *testing.T) {
	for formula, want := range workedOut {
		if got := mustRead(t, withFormula("="+formula)).Row(0, nil).At(0); got.String() != want {
			t.Errorf("=%s gives %s, want %s", formula, got, want)
		}
	}
}

func TestNeverGuessesAFormula(t *testing.T) {
	for formula, why := range map[string]string{
		"LET(x,2,x)": "function LET", "TODAY()": "function TODAY", `INDIRECT("A2")`: "function INDIRECT", "SUM(Table1[Cost])": "table",
		"[1]Prices!A1": "another file", "'[Book.xlsx]Prices'!A1": "another file", "Gone!A1": "sheet that is gone", "#REF!+1": "error",
		"G2+1": "depends on Plan!G2", "SUM(F2:H2)": "depends on Plan!G2", "IFERROR(G2,0)": "depends on Plan!G2", "A1+1": "depends on", "I2": "depends on",
		"A2:B2*2": "as one value", "SUM(A2:B2*2)": "as one value", "Moving": "name Moving", "Unknown*2": "name Unknown", "E2*2": "countries",
		"H2*0": "#N/A", "ROUND(1/C2,0)": "#DIV/0!", "D2*2": "#VALUE!", "SQRT(-1)": "#NUM!", `ABS(VLOOKUP("pin",Costs,2,0))`: "#N/A",
		`VLOOKUP("b*",Costs,2,0)`: "pattern", "MATCH(1,'Unit costs'!B1:B3)": "not sorted", `SUMIF(A2:B2,"<>2")`: "criterion", "SUM(": "", "1+": "", "ROUND(1)": "arguments",
	} {
		if got := mustRead(t, withFormula("="+formula)).Row(0, nil).At(0); got.Kind != Fault || !strings.Contains(got.Text, why) {
			t.Errorf("=%s gives %q, want a fault that says %q", formula, got, why)
		}
	}
}

func TestTrustsSavedValuesUnlessTheFileAsksToRecalculate(t *testing.T) {
	const sheet = "\n== S\n=1+1 -> 0 | =2+2 -> 5 | =LET(x,1,x) -> 1 | =LET(x,1,x) -> 0 | =[1]Prices!A1 -> 9 | =DATE(2027,1,31) -> 0~d/m/yy"
	saved := mustRead(t, cellstest.Workbook(sheet))
	if got, want := list(saved), "A1=0 B1=5 C1=1 D1=0 E1=9"; !strings.HasPrefix(got, want) || len(saved.Linked) != 1 || saved.Stale != nil {
		t.Errorf("got %s with links %v, want %s and one link", got, saved.Linked, want)
	}
	fresh := mustRead(t, cellstest.Workbook("1904 recalculate"+sheet))
	want := "A1=2 B1=4 C1=1 D1!" + cannotCalculate("it uses the function LET") + " E1=9 F1=2027-01-31"
	if got := list(fresh); got != want || len(fresh.Stale) != 1 || fresh.Stale[0].Col != 1 {
		t.Errorf("got %s with stale cells %v, want %s and B1 stale", got, fresh.Stale, want)
	}
}

func TestAnArrayFormulaWithoutValuesLeavesNoZeros(t *testing.T) {
	sheet := mustRead(t, withXML(rows(`<row><c><f t="array" ref="A1:A2">C1:C2*2</f></c></row><row><c><v>0</v></c><c><v>0</v></c></row>`)))
	if below := sheet.Row(1, nil); below.At(0).Kind != Fault || below.At(1).Kind != Number {
		t.Errorf("got %s", list(sheet))
	}
}

func TestLimitsTheWorkOnFormulas(t *testing.T) {
	var chain strings.Builder
	for row := range maxDepth + 10 {
		fmt.Fprintf(&chain, "\n=A%d", row+2)
	}
	if got := mustRead(t, cellstest.Workbook("== S"+chain.String())).Row(0, nil).At(0); got.Text != tooMuchWork {
		t.Errorf("a long chain gives %q", got)
	}
	book := open(t, cellstest.Workbook("== S"+strings.Repeat("\n1 | =SUM(A:A)", 100)))
	book.calculator.work = maxWork - 10_000 // as if other sheets had been read
	sheet, err := book.Sheet(0)
	opctest.Must(t, err)
	if first, last := sheet.Row(0, nil).At(1), sheet.Row(99, nil).At(1); first.Number != 100 || last.Text != tooMuchWork {
		t.Errorf("the first sum is %q and the last %q", first, last)
	}
}

func FuzzFormula(f *testing.F) {
	for formula := range workedOut {
		f.Add(formula)
	}
	f.Fuzz(func(t *testing.T, formula string) {
		if strings.ContainsAny(formula, "\n|~\t") || strings.HasPrefix(formula, "=") { // these would change the drawing
			return
		}
		if got := mustRead(t, withFormula("="+formula)).Row(0, nil).At(0); got.Kind == unsaved {
			t.Error("the formula was left as it was")
		}
	})
}

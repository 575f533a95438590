package cells

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"stockdrop/workbook/internal/cells/cellstest"
	"stockdrop/workbook/internal/opc/opctest"
)

// grammar makes up formulas over the cells of TestAgreesWithLibreOffice. Each <name> stands for one of its choices,
// and the first choices of number and condition end the recursion.
var grammar = map[string][]string{
	"number": {
		"<leaf>", "<number><operator><number>", "<number><operator><number>", "(<number>)", "-<number>", "(<number>+7)^<exponent>", "IF(<condition>,<number>,<number>)",
		"<round>(<number>,<digits>)", "<binary>(<number>,<number>)", "<unary>(<number>)", "<list>(<range>)", "<lookUp>",
	},
	"condition": {"<cell><equal><comparand>", "<test>(<cell>)", "<number><compare><number>", "AND(<condition>,<condition>)", "OR(<condition>,<condition>)"},
	"lookUp": {
		"VLOOKUP(<key>,A2:B6,2,FALSE)", "INDEX(B2:B6,MATCH(<key>,A2:A6,0))", "SUMIF(A2:A6,<key>,B2:B6)", "COUNTIF(A2:A6,<key>)", "AVERAGEIF(A2:A6,<key>,B2:B6)",
		`SUMIFS(B2:B6,A2:A6,<key>,B2:B6,">1")`, "SUMPRODUCT(B2:B6,B2:B6)", "EDATE(46418,<digits>)", "EOMONTH(46418,<digits>)", "MATCH(<leaf>+4,A1:B1)",
	},
	"leaf": strings.Fields("A1 B1 C1 E1 G1 2 0.5 3 10 0 25% -1"), "cell": strings.Fields("A1 C1 D1 E1"), "range": strings.Fields("A1:G1 A1:C1 B2:B6 C1:D1"),
	"operator": strings.Fields("+ - * /"), "equal": strings.Fields("= <>"), "compare": strings.Fields("= <> < > <= >="), "exponent": strings.Fields("2 0.5"),
	"digits": strings.Fields("0 1 2 -1"), "comparand": strings.Fields(`"" "Text" 0 C1`), "key": strings.Fields(`"nut" "NUT" "pin" 12 "none"`),
	"round": strings.Fields("ROUND ROUNDUP ROUNDDOWN TRUNC"), "unary": strings.Fields("ABS INT SQRT EXP LN"), "test": strings.Fields("ISBLANK ISNUMBER ISTEXT"),
	"binary": strings.Fields("MAX MIN SUM AVERAGE PRODUCT MOD IFERROR CEILING FLOOR MROUND MEDIAN"),
	"list":   strings.Fields("SUM AVERAGE MIN MAX COUNT COUNTA MEDIAN STDEV STDEVP VAR VARP PRODUCT"),
}

func makeUp(random *rand.Rand, name string, depth int) string {
	choices := grammar[name]
	choice := choices[random.IntN(len(choices))]
	if depth <= 0 && (name == "number" || name == "condition") {
		choice = choices[0]
	}
	for inner := range strings.SplitSeq(choice, "<") {
		if inner, _, _ = strings.Cut(inner, ">"); grammar[inner] != nil {
			choice = strings.Replace(choice, "<"+inner+">", makeUp(random, inner, depth-1), 1)
		}
	}
	return choice
}

func TestAgreesWithLibreOffice(t *testing.T) {
	const inputs, count = 6, 3000
	drawing := "== S\n2 | 3.25 | | text | 0 | '5 | -1.15\nbolt | 1.5\nnut | 0.25\npin\n12 | 7\nnuts | 4"
	random := rand.New(rand.NewPCG(1, 2))
	formulas := make([]string, count)
	for i := range formulas {
		formulas[i] = makeUp(random, "number", 3)
	}
	parts := cellstest.Workbook(drawing + "\n||||||||=" + strings.Join(formulas, "\n||||||||="))
	ours, theirs := mustRead(t, parts), mustRead(t, opctest.Unzip(t, opctest.Resave(t, parts.Zip(t))))
	refused := 0
	for i, formula := range formulas {
		switch got, want := ours.Row(inputs+i, nil).At(8), theirs.Row(inputs+i, nil).At(8); {
		case got.Kind == Fault && !strings.HasPrefix(got.Text, showsError):
			refused++
		case got.Kind != want.Kind || math.Abs(got.Number-want.Number) > 1e-9*(1+math.Abs(want.Number)):
			t.Errorf("=%s gives %s, and in LibreOffice %s", formula, got, want)
		}
	}
	if refused > count/20 {
		t.Errorf("%d of %d formulas were refused", refused, count)
	}
}

package delimited

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/opc/opctest"
)

// read returns the rows under the first, with texts in quotes, and the warnings.
func read(t *testing.T, content string) (rows, warnings string) {
	t.Helper()
	return readWith(t, content, Hints{})
}

func readWith(t *testing.T, content string, hints Hints) (rows, warnings string) {
	t.Helper()
	table, err := Read([]byte(content), hints)
	opctest.Must(t, err)
	var lines []string
	for row := range table.Rows {
		var line []string
		for _, c := range row.Cells {
			for len(line) < c.Col {
				line = append(line, "_")
			}
			if line = append(line, c.String()); c.Kind == cells.Text {
				line[c.Col] = "'" + c.Text + "'"
			}
		}
		lines = append(lines, strings.Join(line, " "))
	}
	for _, w := range table.Warnings {
		warnings += w.Problem
	}
	return strings.Join(lines[min(1, len(lines)):], " / "), warnings
}

func TestEveryEncodingSeparatorAndLineEndingReadsAlike(t *testing.T) {
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		for i, separator := range separators {
			text := strings.NewReplacer("¦", string(separator), "\n", []string{"\n", "\r\n", "\r", "\r\r\n"}[i]).
				Replace("Item¦Note¦Qty\nÉcrou¦\"a, b; \"\"c\"\"\"¦20.5\n螺栓¦¦-3\n")
			content, _ := e.NewEncoder().String(text)
			if rows, warnings := read(t, content); rows != `'Écrou' 'a, b; "c"' 20.5 / '螺栓' _ -3` || warnings != "" {
				t.Errorf("%v, %q: %s; %s", e, separator, rows, warnings)
			}
		}
	}
}

func TestValues(t *testing.T) {
	for name, c := range map[string]struct{ file, rows, warns string }{
		"codes":               {"Item,A,B,C,D\n00123,1E5,22-3,4006381333931,+44\n", `'00123' '1E5' '22-3' '4006381333931' '+44'`, ""},
		"codes with a point":  {"A,Part no,B\n1.10,2.50,3.10\n1.20,2.60,3.1\n", `'1.10' '2.50' '3.10' / '1.20' '2.60' 3.1`, ""},
		"months":              {"Item,When,Qty\nA,2026.10,2.50\nA,10.2026,6.00\n", `'A' '2026.10' 2.5 / 'A' '10.2026' 6`, ""},
		"formulas":            {"Item,A,B\n=1+1,@SUM(A1),=\"007\"\n", `'=1+1' '@SUM(A1)' '007'`, ""},
		"dates":               {"Item,A,B,C\nX,2026-03-04,2026-03-04T23:10:00,03/04/2026\n", `'X' 2026-03-04 2026-03-04 '03/04/2026'`, ""},
		"what XML bars":       {"Item,A\n<a&b>_x0041_,bell\x07 and many more words than one would think to write\n", "'<a&b>_x0041_' 'bell\x07 and many more words than one would think to write'", ""},
		"null":                {"Item,A,B\nX,NULL,2\n", `'X' _ 2`, ""},
		"decimal commas":      {"Item;Qty;Cost\nA;1.234;2,5\nB;12-;1.000,25\n", `'A' 1234 2.5 / 'B' -12 1000.25`, ""},
		"thousands in quotes": {"Item,Qty,Cost\nA,\"1,234\",2.5\n", `'A' 1234 2.5`, ""},
		"proved by a column":  {"Item\tQty\nA\t1.234\nB\t0.500\n", `'A' 1.234 / 'B' 0.5`, ""},
		"unproved":            {"Item;Qty\nA;1.234\nB;7\n", `'A' '1.234' / 'B' 7`, ""},
		"proved both ways":    {"Item;Qty\nA;1.234\nB;1,5\nC;1.5\n", `'A' '1.234' / 'B' 1.5 / 'C' 1.5`, ""},
		"suggested by commas": {"Item,Qty\nA,1.234\n", `'A' 1.234`, `"1.234" in cell B2 could be 1.234 or 1234`},
		"suggested by a size": {"Item;Qty;Size\nA;1.234;2.5\n", `'A' 1.234 2.5`, "cell B2"},
		"among hundreds":      {"Item;Qty\nA;960\nA;1.062\nA;870\n", `'A' 960 / 'A' 1062 / 'A' 870`, ""},
		"among hundreds too":  {"Item,Qty\nA,96\nA,\"1,062\"\nA,-870\n", `'A' 96 / 'A' 1062 / 'A' -870`, ""},
		"among units":         {"Item;Qty\nA;2\nA;1.062\nA;3\n", `'A' 2 / 'A' '1.062' / 'A' 3`, ""},
		"beside dotted dates": {"Day;Qty\n15.01.2026;2\n16.01.2026;1.062\n", `'15.01.2026' 2 / '16.01.2026' 1062`, "decimal comma"},
		"three decimals each": {"Day;Qty\n15.01.2026;2,000\n16.01.2026;1,062\n", `'15.01.2026' 2 / '16.01.2026' 1.062`, "decimal comma"},
		"three with a point":  {"Day;Qty\n15.01.2026;2.000\n16.01.2026;1.062\n", `'15.01.2026' '2.000' / '16.01.2026' '1.062'`, ""},
		"a code page":         {"Item;Qty\n\xc9crou;1\n", `'Écrou' 1`, `"Écrou" in cell A2`},
		"one stray byte":      {"Item;Qty\nÉcrou ½;1\nB\xe4r;2\n", `'Écrou ½' 1 / 'Bär' 2`, "Windows-1252"},
		"a hint":              {"sep=;\nItem;Qty, kg\nA;1,5\n", `'A' 1.5`, ""},
		"a title":             {"Stock, all sites\n\nItem;Qty\nA;1,5\nB;2,5\n", `'Item' 'Qty' / 'A' 1.5 / 'B' 2.5`, ""},
		"inch marks":          {"Item,Qty\n12\" pipe,1\n\"12\" pipe\",2\n\"Big\" bolt,3\n\"a \\\"b\\\", c\",4\n", `'12" pipe' 1 / '12" pipe' 2 / '"Big" bolt' 3 / 'a "b", c' 4`, ""},
		"spaces":              {"Item, Qty\n \"A, B\" , 1 \n", `'A, B' 1`, ""},
		"a line break":        {"Item,Note,Qty\nA,\"one\ntwo\",1\n", "'A' 'one\ntwo' 1", ""},
		"a stray quote":       {"Item,Size,Qty\nA,\"big,1\nB,12\",2\n", "'A' 'big,1\nB,12' 2", "whole rows"},
		"a comma too many":    {"Item,Qty\nA,1\nB,2,5\nC,3\n", `'A' 1 / 'B' 2 5 / 'C' 3`, "Row 3 has more values"},
		"a heading too few":   {"Item,Qty\n1,A,5\n2,B,6\n", `1 'A' 5 / 2 'B' 6`, "Row 2 and 1 more"},
		"a closing separator": {"Item,Qty\nA,1,\nB,2,\n", `'A' 1 / 'B' 2`, ""},
		"cut off":             {"Item,A,B\nX,1,2\nY,1", `'X' 1 2 / 'Y' 1`, "cut off"},
	} {
		if rows, warnings := read(t, c.file); rows != c.rows || !strings.Contains(warnings, c.warns) || c.warns == "" && warnings != "" {
			t.Errorf("%s: got %s; %s", name, rows, warnings)
		}
	}
}

func TestRefusals(t *testing.T) {
	for file, says := range map[string]string{
		"Dear all\nsee you soon\n":              "not a table",
		`{"item": "A", "qty": 1}`:               "not a table",
		"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR":   "not an Excel workbook",
		"\xff\xd8\xff\xe0\x00\x10JFIF\x00\x01,": "not an Excel workbook",
		"Item,Qty\nA,1\n\x00\x00\x00\x00":       "cut off",
		"\xff\xfeA\x00,\x00B":                   "cut off",
		"Item,Qty\nA,1\n\"B,2\nC,3\n":           "cell A3",
		"a,b" + strings.Repeat("\n", maxRows+1): "1,048,576 rows",
		strings.Repeat(",", maxColumns):         "16,384 columns",
	} {
		_, err := Read([]byte(file), Hints{})
		if f, ok := errors.AsType[plan.Finding](err); !ok || !strings.Contains(f.Problem, says) || f.Fix == "" {
			t.Errorf("%.30q: got %v, want %q", file, err, says)
		}
	}
}

func TestTheSettingsSettleWhatTheFileDoesNot(t *testing.T) {
	for _, c := range []struct {
		file  string
		hints Hints
		rows  string
	}{
		{"Item;Qty\nA;1.234\n", Hints{Mark: numeral.Comma}, `'A' 1234`},
		{"Item,Qty\nA,1.234\n", Hints{Mark: numeral.Point}, `'A' 1.234`},
		{"Item;Qty\nA;1.234\nB;2.5\n", Hints{Mark: numeral.Comma}, `'A' 1.234 / 'B' 2.5`},
		{"Item;Qty\n\xe1\xeb\xf6\xe1;1\n", Hints{Encoding: "Windows-1253"}, `'αλφα' 1`},
		{"Item;Qty\nБолт;1\n", Hints{Encoding: "Windows-1251"}, `'Болт' 1`},
	} {
		if rows, warnings := readWith(t, c.file, c.hints); rows != c.rows || warnings != "" {
			t.Errorf("%q: got %s; %s", c.file, rows, warnings)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("Item;Qty\n\"A\";1,5\n=\"1\";2026-01-01")
	f.Add("\xc1\xee\xeb\xf2;1.062\n\x83\x7b\x83\x8b;15.01.2026")
	f.Fuzz(func(t *testing.T, file string) {
		_, err := Read([]byte(file), Hints{})
		if _, explained := errors.AsType[plan.Finding](err); err != nil && !explained {
			t.Fatal(err)
		}
		if err != nil {
			return
		}
		if rows, _ := read(t, file); !utf8.ValidString(rows) {
			t.Fatalf("%q is not UTF-8", rows)
		}
	})
}

package intake

import (
	"bytes"
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// compound makes up a compound file: a header, one table, three sectors of data, and the directory.
func compound() string {
	file := make([]byte, 6*512)
	copy(file, compoundMark)
	put := func(at int, n uint32) { binary.LittleEndian.PutUint32(file[at:], n) }
	put(30, 9)
	put(44, 1)
	put(48, 4)
	copy(file[512:], bytes.Repeat([]byte{0xff}, 512))
	put(512+4, 2)
	put(512+8, 3)
	copy(file[5*512:], "R\x00o\x00o\x00t\x00")
	return string(file)
}

func TestShapes(t *testing.T) {
	utf16 := func(text string) string {
		encoded, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		return encoded
	}
	const rows = "Item;Name;Qty\r\nA;\"Nut; M4\";1,5\r\nB;Bolt;2\r\n"
	const ledger = "Date,Item,Qty\n2026-01-05,Hex bolt,12\n2026-01-05,Nut,7\n"
	for i, c := range []struct {
		name, content string
		want          Shape
	}{
		{"a.csv", rows, Foreign},
		{"a.csv", rows + "\x1a", Foreign},
		{"a.csv", strings.ReplaceAll(rows, "\n", ""), Foreign},
		{"a.csv", "PK,Item\n1,A\n", Foreign},
		{"a.txt", utf16(rows), Foreign},
		{"a.txt", "Stock at 5 January\n\nItem\tQty\nA\t1\n", Foreign},
		{"a.txt", "Item, Qty\nA, 1\nB, 2\n", Foreign},
		{"a.csv", rows + "C;Pin;3", Unended},
		{"a.csv", rows + "\r\nEnd of report", Unended},
		{"a.csv", rows + "End of report", Unended},
		{"a.csv", rows + "Total;3,5", Unended},
		{"a.csv", rows + "2 rows selected", Unended},
		{"a.csv", ledger + "Printed on 6 January", Unended},
		{"a.csv", ledger + "Summe,19", Unended},
		{"a.csv", ledger + ",19", Unended},
		{"a.csv", ledger + "2026-01-0", Cut},
		{"a.csv", ledger + "2026-01-06,", Cut},
		{"a.csv", ledger + "2026-01-06,Washer 8 mm", Cut},
		{"a.csv", "Item,Qty\nEnd mill,1\nDrill,2\nEnd m", Cut},
		{"a.csv", rows + "C;Pi", Cut},
		{"a.csv", rows + `C;"Pin; lo`, Cut},
		{"a.csv", strings.Repeat(rows, 1000) + "C", Cut},
		{"a.txt", utf16(rows + "C;Pi"), Cut},
		{"a.txt", strings.Repeat("\x00", 100), Partial},
		{"a.csv", strings.Repeat(rows, 5000) + strings.Repeat("\x00", 4096) + rows, Partial},
		{"a.xls", compound(), Foreign},
		{"a.xls", compound()[:5], Partial},
		{"a.xls", compound()[:4*512], Partial},
		{"a.xls", compound()[:4*512] + strings.Repeat("\x00", 2*512), Partial},
		{"a.xls", "\x09\x04\x06\x00" + strings.Repeat("\x00", 20), Foreign}, // from before compound files
		{"a.ods", "PK\x03\x04", Partial},
	} {
		if got, err := shapeOf(c.name, strings.NewReader(c.content), int64(len(c.content))); got != c.want || err != nil {
			t.Errorf("case %d, %.40q: got %s and %v, want %s", i, c.content, got, err, c.want)
		}
	}
}

// An export that is cut anywhere before the last separator of a row like those above it is never taken for one with a footer.
func FuzzCutRow(f *testing.F) {
	f.Add("2026-01-05,\"Nut, M4\",A-1", uint8(14))
	f.Add("Total,1", uint8(3))
	f.Fuzz(func(t *testing.T, row string, keep uint8) {
		start := row[:min(len(row), int(keep))]
		if !utf8.ValidString(start) || !utf8.ValidString(row) {
			return
		}
		if isFooter(start, []string{row + ",1"}, ',') {
			t.Errorf("%q is taken for a footer under %q", start, row)
		}
	})
}

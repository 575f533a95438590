package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestOrderFilesReplaceThoseOfTheSameDay(t *testing.T) {
	workIn(t)
	const others = "out/stock.2020-01-01.Beta.purchase-order.xlsx"
	for supplier, line := range map[string]string{"Acme": "solve stock.csv --orders out", "Beta": "solve stock.csv --orders out -o stock.result.result.xlsx"} {
		export := "Item,Supplier,Holding cost,Shortage cost,On hand,Lead time,Monthly demand\nBOLT," + supplier + ",1,9,0,0,20\n"
		for _, name := range []string{"stock.csv", others} {
			if err := os.WriteFile(name, []byte(export), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		code, stdout, stderr := runLine(t.Context(), line)
		written, _ := filepath.Glob("out/*")
		if code != exitOK || len(written) != 3 || filepath.ToSlash(written[0]) != others || !strings.HasSuffix(written[1], "."+supplier+".purchase-order.xlsx") {
			t.Errorf("%s: exit %d, and wrote %q: %s%s", line, code, written, stdout, stderr)
		}
	}
	if code, _, stderr := runLine(t.Context(), "solve stock.csv --orders good.xlsx"); code != exitUsage || !strings.Contains(stderr, "order files cannot go") {
		t.Errorf("with a file for a folder: exit %d: %s", code, stderr)
	}
}

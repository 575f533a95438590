package bind

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/cells/cellstest"
	"stockdrop/workbook/internal/delimited"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/opc/opctest"
)

const table = "Item,Qty\nA,1\n"

func text(name, content string) File { return File{name, []byte(content)} }

// zipped returns an archive of some files, each with a header that change may alter.
func zipped(tb testing.TB, change func(*zip.FileHeader), files ...File) File {
	tb.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, f := range files {
		header := &zip.FileHeader{Name: f.Name, Method: zip.Deflate}
		part, err := archive.CreateHeader(header)
		opctest.Must(tb, err)
		_, err = part.Write(f.Content)
		opctest.Must(tb, err)
		opctest.Must(tb, archive.Flush())
		_, err = archive.Create(".end" + fmt.Sprint(out.Len())) // so that the header is final
		opctest.Must(tb, err)
		if change != nil {
			change(header)
		}
	}
	opctest.Must(tb, archive.Close())
	return File{"job.zip", out.Bytes()}
}

func bound(t *testing.T, files ...File) (*opc.Package, error) {
	t.Helper()
	job, err := Gather(files...)
	if err != nil {
		return nil, err
	}
	return job.Bind(t.Context(), delimited.Hints{})
}

// cellsOf returns all that the reader can tell of a sheet.
func cellsOf(t *testing.T, p *opc.Package, index int) (all []string) {
	t.Helper()
	book, err := cells.Open(t.Context(), p)
	opctest.Must(t, err)
	sheet, err := book.Sheet(index)
	opctest.Must(t, err)
	for row := range rowsOf(sheet) {
		for _, c := range row.Cells {
			all = append(all, fmt.Sprintln(cells.Address(c.Row, c.Col), c.Kind, c, c.Across, c.Down, c.IsDate(), c.IsPercent(), c.IsMoney(), sheet.RowHidden(c.Row)))
		}
	}
	return all
}

func TestACopiedSheetReadsLikeTheOriginal(t *testing.T) {
	workbook := File{"plan.xlsx", cellstest.Workbook(`1904
		== Items
		Stock | < | < | 2026 | <
		Item | Cost | Fill | Jan | Feb
		123~00000 | 2.5~"$"0.00 | 0.95~0% | =B3*2 | #DIV/0!
		^ | '=1+1 | @2027-01-31 | a | <
		hidden: ^ | x | y | ^ | <
		b | < | c | < | -1e-7`).Zip(t)}
	original, err := bound(t, workbook)
	opctest.Must(t, err)
	copied, err := bound(t, text("a.csv", table), workbook)
	opctest.Must(t, err)
	if got, want := cellsOf(t, copied, 1), cellsOf(t, original, 0); !slices.Equal(got, want) || original.Export != nil {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestEachSheetHasANameOfItsOwnAndKnowsItsFile(t *testing.T) {
	sheet1 := cellstest.Workbook("== Sheet1\nItem | Qty").Zip(t)
	long := strings.Repeat("é", 40) + ".csv"
	p, err := bound(t, text(`C:\in\Sales [May].csv`, table), text("history.tsv", table), text("'.csv", table), text(long, table), zipped(t, nil,
		text("../../south/stock.csv", table), File{"../north/Stock.xlsx", sheet1}, text(long, table), text("\x8e\xe1\xe2\xa0\xe2\xaa\xa8.csv", table),
		text("__MACOSX/._stock.csv", "\x00\x05"), text("~$stock.xlsx", "lock"), text("read me.txt", "Hello"), text("letter.pdf", "%PDF-1.4"),
	))
	opctest.Must(t, err)
	var got [][2]string
	for _, s := range p.Sheets {
		got = append(got, [2]string{s.Name, s.File})
	}
	want := [][2]string{
		{"Sales  May", `C:\in\Sales [May].csv`}, {"history data", "history.tsv"}, {"Export", ".csv"}, {strings.Repeat("é", 31), long},
		{"stock", "../../south/stock.csv"}, {"Stock (2)", "../north/Stock.xlsx"}, {strings.Repeat("é", 27) + " (2)", long + " (2)"}, {"Остатки", "Остатки.csv"},
	}
	if !reflect.DeepEqual(got, want) || len(p.Export.Warnings) != 2 {
		t.Errorf("got %q, with %v", got, p.Export.Warnings)
	}
}

func TestRefusals(t *testing.T) {
	good := text("stock.csv", table)
	for says, files := range map[string][]File{
		`"po.csv" cannot be used. This file is empty`:       {good, text("po.csv", "")},
		`"po.csv" cannot be used. This is a text file, but`: {zipped(t, nil, good, text("po.csv", "Hello"))},
		"inside another":     {zipped(t, nil, good, zipped(t, nil, good))},
		"no workbook or CSV": {zipped(t, nil, text("letter.pdf", "%PDF-1.4"))},
		"limit of 200 files": slices.Repeat([]File{good}, maxFiles+1),
		"cannot be unpacked": {zipped(t, func(h *zip.FileHeader) { h.CRC32++ }, good)},
		"by a password":      {zipped(t, func(h *zip.FileHeader) { h.Flags |= 1 }, good)},
	} {
		_, err := bound(t, files...)
		if f, ok := errors.AsType[plan.Finding](err); !ok || !strings.Contains(f.Problem, says) || f.Fix == "" {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestAnArchiveIsNotUnpackedBeyondTheRoomForIt(t *testing.T) {
	archive := zipped(t, nil, text("a.csv", table), text("b.csv", table)).Content
	if _, left, err := unpack(archive, 2*len(table)); left != 0 || err != nil {
		t.Errorf("%d bytes left, %v", left, err)
	}
	if _, _, err := unpack(archive, 2*len(table)-1); !errors.Is(err, errTooManyBytes) {
		t.Errorf("got %v", err)
	}
}

func TestALargeExportIsReadWholeButNotKept(t *testing.T) {
	var rows strings.Builder
	for i := range maxKept/9 + 1 {
		fmt.Fprintf(&rows, "P%d,1,1,1,1,1,1,1,1\n", i)
	}
	p, err := bound(t, text("", rows.String()))
	opctest.Must(t, err)
	book, err := cells.Open(t.Context(), p)
	opctest.Must(t, err)
	sheet, err := book.Sheet(0)
	opctest.Must(t, err)
	if last := sheet.Row(sheet.Len()-1, nil).At(0).Text; !p.Export.TooLarge || last != fmt.Sprint("P", maxKept/9) {
		t.Errorf("the last item is %s; %+v", last, p.Export)
	}
}

// FuzzBind tests that whatever is bound can be read back, and that all else is explained.
func FuzzBind(f *testing.F) {
	f.Add("a.csv", []byte("Item;Qty\n\"A\";1,5\n=\"1\";2026-01-01\n<a&b>_x0041_;\x07"), false)
	f.Add("a\xff\".xlsx", cellstest.Workbook("== A\na | <\n^ | <").Zip(f), true)
	f.Add("", zipped(f, nil, text("b.csv", table)).Content, false)
	f.Fuzz(func(t *testing.T, name string, content []byte, inArchive bool) {
		file := File{name[:min(len(name), 300)], content}
		if inArchive && !strings.HasSuffix(file.Name, "/") {
			file = zipped(t, nil, file)
		}
		job, err := Gather(file, text("b.csv", table))
		var p *opc.Package
		if err == nil {
			p, err = job.Bind(t.Context(), delimited.Hints{})
		}
		if f, explained := errors.AsType[plan.Finding](err); err != nil && (!explained || !strings.Contains(f.Problem, "cannot be used") && !strings.Contains(f.Problem, "too large")) {
			t.Fatal(err)
		}
		for i := 0; err == nil && i < len(p.Sheets); i++ {
			cellsOf(t, p, i)
		}
	})
}

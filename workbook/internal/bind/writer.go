package bind

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zip"

	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/markup"
	"stockdrop/workbook/internal/opc"
)

// sheet is one to be written.
type sheet struct {
	name, file       string
	hidden, isResult bool
	size             int // about how many values it has
	widths           []int
	rows             iter.Seq[cells.Row]
	original         *cells.Sheet // nil for a text file
}

// writer makes an .xlsx workbook in memory.
type writer struct {
	file    bytes.Buffer
	archive *zip.Writer
	level   int     // of compression
	sheets  []sheet // without their rows
	values  int

	styles  styles
	shared  []byte
	index   map[string]int // of each shared string
	letters []string       // of the columns
}

func newWriter() *writer {
	w := &writer{index: map[string]int{}, level: flate.DefaultCompression}
	w.archive = zip.NewWriter(&w.file)
	w.archive.RegisterCompressor(zip.Deflate, func(to io.Writer) (io.WriteCloser, error) { return flate.NewWriter(to, w.level) })
	return w
}

func (w *writer) write(s sheet) error {
	if w.values+s.size > maxKept {
		w.level = flate.BestSpeed // it is most often only read back
	}
	w.sheets = append(w.sheets, sheet{name: s.name, file: s.file, hidden: s.hidden, isResult: s.isResult})
	part, err := w.archive.Create(fmt.Sprintf("xl/worksheets/sheet%d.xml", len(w.sheets)))
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(part, 64<<10) // it keeps its first error for Flush
	xml := []byte(markup.Declaration + `<worksheet xmlns="` + mainSpace + `"><cols>`)
	for i, width := range s.widths {
		const narrowest, widest = 9, 40
		isHidden := s.original != nil && s.original.ColumnHidden(i)
		xml = fmt.Appendf(xml, `<col min="%[1]d" max="%[1]d" width="%d" customWidth="1"%s/>`, i+1, min(max(width+2, narrowest), widest), when(isHidden, ` hidden="1"`))
	}
	_, _ = out.Write(append(xml, "</cols><sheetData>"...))
	var merged merges
	for row := range s.rows {
		xml = w.appendRow(xml[:0], row, s.original != nil && s.original.RowHidden(row.Index), &merged)
		_, _ = out.Write(xml)
	}
	_, _ = out.WriteString("</sheetData>" + merged.String() + "</worksheet>")
	return out.Flush()
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func (w *writer) appendRow(xml []byte, row cells.Row, isHidden bool, merged *merges) []byte {
	number := strconv.Itoa(row.Index + 1)
	xml = append(append(xml, `<row r="`...), number...)
	xml = append(append(append(xml, '"'), when(isHidden, ` hidden="1"`)...), '>')
	next := -1 // the column that a cell without an address would be in; exceljs needs one on the first
	for _, c := range row.Cells {
		if merged.see(c) {
			continue
		}
		xml = append(xml, "<c"...)
		if c.Col != next {
			xml = append(append(append(append(xml, ` r="`...), w.lettersOf(c.Col)...), number...), '"')
		}
		xml, next = append(w.appendValue(xml, c), "</c>"...), c.Col+1
	}
	w.values += len(row.Cells)
	return append(xml, "</row>"...)
}

func (w *writer) lettersOf(col int) string {
	for len(w.letters) <= col {
		w.letters = append(w.letters, strings.TrimSuffix(cells.Address(0, len(w.letters)), "1"))
	}
	return w.letters[col]
}

// appendValue appends a cell from after its address to before its end tag. No text is ever a formula.
func (w *writer) appendValue(xml []byte, c cells.Cell) []byte {
	switch c.Kind {
	case cells.Number:
		xml = append(append(xml, w.styles.of(c.Format)...), "><v>"...)
		return append(strconv.AppendFloat(xml, c.Number, 'f', -1, 64), "</v>"...)
	case cells.Fault:
		return append(xml, ` t="e"><v>`+c.ErrorValue()+"</v>"...)
	}
	if strings.IndexByte("=+-@", c.Text[0]) >= 0 {
		xml = append(xml, textStyle...)
	}
	const mostShared = 100_000 // beyond that they seldom repeat, and would only fill memory
	i, known := w.index[c.Text]
	if !known && len(w.index) == mostShared {
		return append(markup.AppendText(append(xml, ` t="inlineStr"><is>`...), c.Text), "</is>"...)
	}
	if !known {
		i = len(w.index)
		w.index[c.Text], w.shared = i, append(markup.AppendText(append(w.shared, "<si>"...), c.Text), "</si>"...)
	}
	return append(strconv.AppendInt(append(xml, ` t="s"><v>`...), int64(i), 10), "</v>"...)
}

// finish writes the parts that list the sheets, and opens the whole.
func (w *writer) finish() (*opc.Package, error) {
	for _, p := range w.listings() {
		part, err := w.archive.Create(p[0])
		if err == nil {
			err = markup.Copy(part, []string{markup.Declaration, p[1]})
		}
		if err != nil {
			return nil, err
		}
	}
	if err := w.archive.Close(); err != nil {
		return nil, err
	}
	return opc.Open(w.file.Bytes())
}

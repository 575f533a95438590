package cells

import (
	"context"
	"errors"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/opc"
)

// The limits on what is read of one workbook.
const (
	maxCells = 20_000_000
	maxBytes = 160 << 20 // of packed cells and text
)

var errTooLarge = plan.Finding{
	Severity: plan.Error, Code: "too-large",
	Problem: "This workbook is too large: its input passes the limit of 20 million cells, or of 160 MB of values and text.",
	Fix:     "Delete the columns and the old periods that the plan does not need, or split the items over several workbooks.",
}

// Book reads the sheets of one workbook. It is not safe for concurrent use, though the sheets that it returns are.
type Book struct {
	ctx        context.Context
	pkg        *opc.Package
	pool       *pool
	styles     []*Format
	scanned    map[int]*scannedSheet
	calculator calculator

	cells, bytes, calls int // spent so far
	formulas            int // that await calculation
}

// Open reads what the sheets share. An error is ctx.Err() or a plan.Finding, here and in Sheet.
func Open(ctx context.Context, pkg *opc.Package) (*Book, error) {
	b := &Book{ctx: ctx, pkg: pkg, pool: &pool{}, scanned: map[int]*scannedSheet{}}
	b.calculator.book = b
	b.pool.addFormat(Format{Date: true, Code: ISODateCode}) // isoDate
	if part := pkg.Related(pkg.Workbook, "styles"); part != "" {
		styles, err := pkg.Parse(part)
		if err != nil {
			return nil, opc.Damaged(part)
		}
		b.styles = b.pool.readStyles(styles.Root)
	}
	if part := pkg.Related(pkg.Workbook, "sharedStrings"); part != "" {
		if err := b.scan(part, b.readStrings); err != nil {
			return nil, err
		}
	}
	return b, nil
}

// Sheet reads pkg.Sheets[index]. Formulas without a value that can be trusted are worked out,
// and a merged cell is copied to every cell that it spans in a row that is not blank.
func (b *Book) Sheet(index int) (*Sheet, error) {
	scanned, err := b.scanSheet(index)
	if err != nil {
		return nil, err
	}
	sheet, err := b.calculator.resolve(scanned)
	if err != nil {
		return nil, err
	}
	return b.spread(sheet, scanned.merges)
}

// scan streams a part through read, and turns a technical failure into advice.
func (b *Book) scan(part string, read func(*scanner) error) error {
	source, err := b.pkg.Open(part)
	if err != nil {
		return opc.Damaged(part)
	}
	defer source.Close()
	switch err := read(newScanner(source)); {
	case b.ctx.Err() != nil:
		return b.ctx.Err()
	case err == nil || errors.Is(err, errTooLarge):
		return err
	}
	return opc.Damaged(part)
}

// spend counts cells and bytes against the limits, and now and then looks whether the caller has given up.
func (b *Book) spend(cells, bytes int) error {
	b.cells, b.bytes, b.calls = b.cells+cells, b.bytes+bytes, b.calls+1
	if b.cells > maxCells || b.bytes > maxBytes {
		return errTooLarge
	}
	if b.calls%1024 == 0 {
		return b.ctx.Err()
	}
	return nil
}

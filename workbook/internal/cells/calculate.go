package cells

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The limits on working out formulas. They count work, not time, so every machine gives the same answer.
const (
	maxFormulas = 100_000
	maxWork     = 3_000_000 // cells referred to, plus workPerFormula for each formula
	maxDepth    = 2_000     // formulas that wait for one another
	maxScratch  = 200_000   // cells in the scratch workbook, and so in one formula's ranges
	maxResult   = 32_767    // characters, as in Excel

	workPerFormula = 20
)

const tooMuchWork = "has a formula that was saved without its value, and the workbook has too many such formulas to work them all out"

func cannotCalculate(why string) string {
	return "has a formula that was saved without its value, and it cannot be worked out here because " + why
}

// incalculable is why a formula has no value, as the text of a Fault.
type incalculable string

func (e incalculable) Error() string { return string(e) }

func because(format string, args ...any) error {
	return incalculable(cannotCalculate(fmt.Sprintf(format, args...)))
}

// formula is a formula whose saved value is missing or in doubt.
type formula struct {
	text     string
	origin   position // the cell that text was written for; another one, in a shared formula
	fills    area     // for an array formula
	format   *Format
	saved    Cell
	hasSaved bool
	state    progress
	value    Cell
}

type progress uint8

const (
	waiting progress = iota
	working
	done
)

// calculator works out formulas one at a time. It follows their references itself and gives excelize only plain
// values, in a scratch workbook: left to itself, excelize takes a precedent that it cannot work out for a blank.
type calculator struct {
	book        *Book
	work, depth int
	inputs      map[reference]*input

	scratch *excelize.File
	placed  map[reference]string // where in the scratch workbook
	rows    int                  // of it in use
	size    int                  // its cells
}

// input is the content of a range that a formula refers to.
type input struct {
	cells []Cell
	err   error
}

// resolve returns the sheet with every unsaved cell worked out, or turned into a Fault.
func (k *calculator) resolve(s *scannedSheet) (*Sheet, error) {
	if len(s.formulas) == 0 {
		return s.Sheet, nil
	}
	var stale []Cell
	sheet, err := s.rewrite(func(row Row) ([]Cell, error) {
		for i, c := range row.Cells {
			if c.Kind != unsaved {
				continue
			}
			value, err := k.valueOf(s, c)
			if err != nil {
				return nil, err
			}
			if f := s.formulas[position{c.Row, c.Col}]; stale == nil && f.hasSaved && !sameValue(f.saved, value) {
				stale = []Cell{value}
			}
			row.Cells[i] = value
		}
		return row.Cells, k.book.ctx.Err()
	})
	if err == nil {
		sheet.Stale = stale
	}
	return sheet, err
}

func sameValue(a, b Cell) bool {
	return a.String() == b.String() || a.Kind == Number && b.Kind == Number && math.Abs(a.Number-b.Number) <= 1e-9*math.Abs(a.Number)
}

// valueOf returns the value of an unsaved cell. An error stops the reading of the whole workbook.
func (k *calculator) valueOf(s *scannedSheet, c Cell) (Cell, error) {
	f := s.formulas[position{c.Row, c.Col}]
	switch {
	case f.state == done:
		return f.value, nil
	case f.state == working:
		return Cell{Row: c.Row, Col: c.Col, Kind: Fault, Text: cannotCalculate("it depends on itself")}, nil
	case k.depth >= maxDepth:
		return Cell{Row: c.Row, Col: c.Col, Kind: Fault, Text: tooMuchWork}, nil
	}
	f.state, k.depth = working, k.depth+1
	value, err := k.calculate(s, f, position{c.Row, c.Col})
	f.state, k.depth = done, k.depth-1
	if why, failed := errors.AsType[incalculable](err); failed {
		value = Cell{Kind: Fault, Text: string(why)}
	} else if err != nil {
		return Cell{}, err
	}
	if value.Kind == Number {
		value.Format = f.format
	}
	if f.hasSaved && (value.Kind == Fault || sameValue(f.saved, value)) {
		value = f.saved
	}
	value.Row, value.Col = c.Row, c.Col
	f.value = value
	return value, k.book.spend(0, len(value.Text))
}

func (k *calculator) calculate(s *scannedSheet, f *formula, at position) (Cell, error) {
	if k.work += workPerFormula + len(f.text)/8; k.work > maxWork {
		return Cell{}, incalculable(tooMuchWork)
	}
	pieces, err := k.book.parseFormula(f.text, s.index, position{at.row - f.origin.row, at.col - f.origin.col})
	if err != nil {
		return Cell{}, err
	}
	inputs, size := make([]*input, len(pieces)), 0
	for i := range pieces {
		if ref := pieces[i].ref; ref != nil {
			if inputs[i], err = k.gather(ref); err != nil {
				return Cell{}, err
			}
			size += ref.size()
		}
	}
	switch {
	case size > maxScratch:
		return Cell{}, incalculable(tooMuchWork)
	case len(pieces) == 1 && size == 1 && len(inputs[0].cells) == 1:
		return inputs[0].cells[0], nil
	case len(pieces) == 1 && size == 1:
		return Cell{Kind: Number}, nil // Excel shows 0 for a reference to a blank
	}
	if k.scratch == nil || k.size+size > maxScratch {
		k.scratch, k.placed, k.inputs, k.rows, k.size = excelize.NewFile(), map[reference]string{}, nil, 1, 0
	}
	var text strings.Builder
	for i, piece := range pieces {
		if piece.ref != nil {
			piece.text = k.place(*piece.ref, inputs[i].cells)
		}
		text.WriteString(piece.text)
	}
	return k.evaluate(text.String())
}

// gather returns the values in a range, working out the formulas among them. It cuts a range of whole rows
// or columns down to the part of the sheet that is in use.
func (k *calculator) gather(ref *reference) (*input, error) {
	s, err := k.book.scanSheet(ref.sheet)
	if err != nil {
		return nil, err
	}
	if ref.bottom == maxRows-1 && s.Len() > 0 {
		ref.bottom = max(ref.top, int(s.rows[s.Len()-1].index))
	}
	if ref.right == maxColumns-1 {
		ref.right = max(ref.left, s.width-1)
	}
	if ref.size() > maxScratch || k.work+ref.size() > maxWork {
		return nil, incalculable(tooMuchWork)
	}
	k.work += ref.size()
	if in := k.inputs[*ref]; in != nil {
		return in, in.err
	}
	in := &input{}
	var row Row
	for i := s.Find(ref.top); i < s.Len() && int(s.rows[i].index) <= ref.bottom && in.err == nil; i++ {
		row = s.Row(i, row.Cells)
		k.work += len(row.Cells) / 32 // unpacking a wide row is work too
		in.err = k.gatherRow(s, row, ref.area, in)
	}
	if large := 64; ref.size() > large {
		k.remember(*ref, in)
	}
	return in, in.err
}

// remember keeps a few large ranges, as every row of a column of look-ups refers to the same ones.
func (k *calculator) remember(ref reference, in *input) {
	const few = 4
	if k.inputs == nil || len(k.inputs) == few {
		k.inputs = map[reference]*input{}
	}
	k.inputs[ref] = in
}

func (k *calculator) gatherRow(s *scannedSheet, row Row, within area, in *input) (err error) {
	for _, c := range row.Cells {
		if c.Col < within.left || c.Col > within.right {
			continue
		}
		if c.Kind == unsaved {
			if c, err = k.valueOf(s, c); err != nil {
				return err
			}
		}
		switch {
		case c.Kind == Fault && c.Text == tooMuchWork:
			return incalculable(tooMuchWork)
		case c.Kind == Fault:
			return because("it depends on %s!%s, which has no value", s.Name, Address(c.Row, c.Col))
		case c.Kind != Blank:
			in.cells = append(in.cells, c)
		}
	}
	return nil
}

const scratchSheet = "Sheet1"

// place copies a range below those already in the scratch workbook, and returns its address there.
func (k *calculator) place(ref reference, cells []Cell) string {
	if address, ok := k.placed[ref]; ok {
		return address
	}
	for _, c := range cells {
		// The only errors are for a wrong sheet or address, and both are ours.
		switch at := Address(k.rows+c.Row-ref.top, c.Col-ref.left); {
		case c.Kind == Number:
			_ = k.scratch.SetCellFloat(scratchSheet, at, c.Number, -1, 64)
		case c.Text == "TRUE" || c.Text == "FALSE":
			_ = k.scratch.SetCellBool(scratchSheet, at, c.Text == "TRUE")
		default:
			_ = k.scratch.SetCellStr(scratchSheet, at, c.Text)
		}
	}
	address := Address(k.rows, 0)
	if ref.size() > 1 {
		address += ":" + Address(k.rows+ref.bottom-ref.top, ref.right-ref.left)
	}
	const perRow = 3 // a row of the scratch workbook weighs about as much as three cells
	height := ref.bottom - ref.top + 1
	k.placed[ref], k.rows, k.size = address, k.rows+height, k.size+ref.size()+min(perRow*height, maxScratch/100)
	return address
}

// evaluate has excelize work out a formula over the scratch workbook.
func (k *calculator) evaluate(text string) (value Cell, err error) {
	defer func() {
		if recover() != nil { // excelize panics on some ill-formed formulas
			k.scratch, value, err = nil, Cell{}, because("it is not well formed")
		}
	}()
	result := ""
	if err = k.scratch.SetCellFormula(scratchSheet, "A1", text); err == nil {
		result, err = k.scratch.CalcCellValue(scratchSheet, "A1", excelize.Options{RawCellValue: true})
	}
	n, notNumber := strconv.ParseFloat(result, 64)
	isCode := len(result) > 1 && result[0] == '0' && result[1] != '.'
	switch {
	case err != nil || len(result) > maxResult || strings.HasPrefix(result, "#") || math.IsNaN(n) || math.IsInf(n, 0):
		return Cell{}, because("it gives an error")
	case strings.TrimSpace(result) == "" && !strings.Contains(text, `"`):
		return Cell{}, because("it gives no value")
	case strings.TrimSpace(result) == "":
		return Cell{}, nil
	case notNumber != nil || isCode:
		return Cell{Kind: Text, Text: result}, nil
	}
	return Cell{Kind: Number, Number: n}, nil
}

package cells

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// The limits on working out formulas. They count work, not time, so every machine gives the same answer.
const (
	maxFormulas = 200_000
	maxWork     = 300_000_000 // steps, each about the comparing of two cells
	maxDepth    = 2_000       // formulas that wait for one another
	maxEntries  = 1_000_000   // cells in one range, and in all that are kept

	workPerCharacter = 20 // of a formula that is parsed
	workPerCell      = 4  // that is unpacked
)

const showsError = "shows the error "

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

// calculator works out the formulas of a workbook, each once.
type calculator struct {
	book        *Book
	work, depth int
	ranges      map[reference][]entry // large ones, as every row of a column of look-ups refers to the same
	kept        int                   // entries in ranges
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
	e := &evaluation{calculator: k}
	if !e.spend(workPerCharacter * len(f.text)) {
		return Cell{}, e.err
	}
	tree, err := k.book.parseFormula(f.text, s.index, position{at.row - f.origin.row, at.col - f.origin.col})
	if err != nil {
		return Cell{}, err
	}
	switch v := e.single(tree); {
	case e.err != nil:
		return Cell{}, e.err
	case v.kind == errorValue:
		return Cell{Kind: Fault, Text: showsError + v.text}, nil
	case v.kind == booleanValue:
		return Cell{Kind: Text, Text: e.textOf(v)}, nil
	case v.kind == textValue && strings.TrimSpace(v.text) == "":
		return Cell{}, nil
	case v.kind == textValue:
		return Cell{Kind: Text, Text: v.text}, nil
	default:
		return Cell{Kind: Number, Number: v.number}, nil // a reference to a blank shows 0
	}
}

// entry is a cell of a range that is not blank, by its distance from the range's first.
type entry struct {
	row, col int32
	value
}

// entries returns the cells of a range that are not blank, row by row, working out the formulas among them.
func (e *evaluation) entries(ref reference) []entry {
	if found, ok := e.ranges[ref]; ok && e.spend(len(found)) {
		return found
	}
	s, err := e.book.scanSheet(ref.sheet)
	if err != nil {
		e.err = err
		return nil
	}
	var found []entry
	var row Row
	for i := s.Find(ref.top); e.err == nil && i < s.Len() && int(s.rows[i].index) <= ref.bottom; i++ {
		row = s.Row(i, row.Cells)
		e.spend(workPerCell * (len(row.Cells) + 1))
		for _, c := range row.Cells {
			if c.Col >= ref.left && c.Col <= ref.right && e.err == nil {
				found = append(found, entry{int32(c.Row - ref.top), int32(c.Col - ref.left), e.valueIn(s, c)})
			}
		}
		if len(found) > maxEntries {
			e.err = incalculable(tooMuchWork)
		}
	}
	if large := 64; len(found) > large && e.err == nil {
		if e.kept += len(found); e.ranges == nil || e.kept > maxEntries {
			e.ranges, e.kept = map[reference][]entry{}, len(found)
		}
		e.ranges[ref] = found
	}
	return found
}

// valueIn returns the value of a precedent. One that cannot be worked out ends the evaluation.
func (e *evaluation) valueIn(s *scannedSheet, c Cell) value {
	if c.Kind == unsaved {
		if c, e.err = e.valueOf(s, c); c.Kind == Blank {
			return text("") // a formula is never blank
		}
	}
	code, isError := strings.CutPrefix(c.Text, showsError)
	switch {
	case c.Kind == Number:
		return number(c.Number)
	case c.Kind == Text && (c.Text == "TRUE" || c.Text == "FALSE"):
		return boolean(c.Text == "TRUE")
	case c.Kind == Text:
		return text(c.Text)
	case isError:
		return failure(code)
	case c.Text == tooMuchWork:
		e.err = incalculable(tooMuchWork)
		return value{}
	}
	return e.refuse("it depends on %s!%s, which has no value", s.Name, Address(c.Row, c.Col))
}

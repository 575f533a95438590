package sheet

import (
	"fmt"
	"slices"
	"strconv"

	"stockdrop/workbook/internal/graft"
	"stockdrop/workbook/internal/prose"
)

// MaxRows is the number of rows that a sheet holds.
const MaxRows = 1 << 20

// heldRows is how many rows a table looks at before it fixes its columns.
const heldRows = 4096

// sharedRows is how many rows of a sheet put their text among the shared strings, where every preview finds it.
// The rest hold their own, which takes no memory.
const sharedRows = 500

// Column is one column of a table.
type Column struct {
	Name   string
	Help   string // shown while the header is selected
	Format Format
	Width  float64 // at which Prose wraps, in characters. Every column fits its values
	Always bool    // shown even when it is blank in every row
	Hidden bool    // it is there for formulas alone
	Input  bool    // it is for the reader to type in
	Aside  bool    // the last column, which is not printed
}

// Layout is what must be known of a table before its first row.
type Layout struct {
	Name      string
	Title     string // says what the table answers
	Columns   []Column
	Lines     int    // of text between the title and the header
	Totals    bool   // a row of totals stands just above the header, where no filter or reader takes it for an item
	Precise   bool   // its figures must add up even where they nearly cancel, so it keeps more digits
	Addressed bool   // programs read it, so cells keep their addresses however long it is
	Keys      int    // the first columns, which stay in view and together say whose a row is; 1 when 0
	Grouped   bool   // rows are added one by one, but those with the same first column belong together
	Live      bool   // its rows come from NewRow, so all columns are there from the start, and it prints one page wide
	Tab       string // the colour of its tab; may be empty
}

// Table streams rows to one sheet, and to further sheets when that is full.
//
// A column that is blank throughout is left out. To know that, the table holds back its first few thousand rows.
// A longer table cannot wait: it writes all columns, and hides those that stay blank.
//
// Addresses hardly compress, and would be nearly half the size of a long table. They are optional where they follow
// from the order, but simple readers tell columns by them. So a long table with several rows an item leaves them out
// unless it is Addressed. Rows and their first cells keep theirs, which exceljs cannot do without. Such a table also
// rounds its expected figures, whose last digits are noise that does not compress either.
type Table struct {
	Layout
	book         *Book
	columns      []column
	order        []int       // the index of the column at each place of the sheet
	held         [][][]Value // blocks of rows
	rows         int
	fewest, most int // rows in a block
	settled      bool
	long         bool // it has many rows, and several to an item
	parts        []*part
	marked       mark
	offers       []offer
	formulas     []Expr // of the row that is being written
	buffer       []byte
}

// column is what has been learnt of a Column.
type column struct {
	number  int // on the sheet; 0 when left out
	letters string
	used    bool
	width   int
	finest  int                   // grade
	styles  [grades][tones][2]int // the last index says whether it looks like a formula; 0 until first needed
}

// part is one sheet of a table.
type part struct {
	*Page
	last int // row
}

// mark is a block that the table remembers, and where it was written.
type mark struct {
	rows [][]Value
	part *part
	last int // row
}

// NewTable returns an empty table. It gets its first sheet with its first row.
func NewTable(book *Book, layout Layout) *Table {
	layout.Keys = max(layout.Keys, 1)
	t := &Table{Layout: layout, book: book, columns: make([]column, len(layout.Columns))}
	book.tables = append(book.tables, t)
	return t
}

// Rows returns the number of rows added.
func (t *Table) Rows() int { return t.rows }

// Blocks returns the fewest and the most rows in a block.
func (t *Table) Blocks() (fewest, most int) { return t.fewest, t.most }

// Add appends a block of rows, each with a value for every column. A block is never split between sheets.
// The table may keep the block, and round it.
func (t *Table) Add(block [][]Value) {
	if len(block) == 0 {
		return
	}
	if t.rows == 0 {
		t.fewest = len(block)
	}
	t.fewest, t.most = min(t.fewest, len(block)), max(t.most, len(block))
	t.rows += len(block)
	for _, row := range block {
		t.measure(row)
	}
	if t.settled {
		t.write(block)
	} else if t.held = append(t.held, block); t.rows > heldRows {
		t.settle(true)
	}
}

// Mark makes a block, which is about to be added, the one whose values Find saves.
func (t *Table) Mark(block [][]Value) { t.marked.rows = block }

func (t *Table) measure(row []Value) {
	for i, v := range row {
		if c := &t.columns[i]; v.kind != blank {
			spec := &t.Columns[i]
			c.used, c.finest = true, max(c.finest, spec.Format.grade(v))
			if spec.Format != Prose || float64(c.width) < spec.Width {
				c.width = max(c.width, spec.Format.width(v))
			}
		}
	}
}

// Column returns the column of a name.
func (t *Table) Column(name string) Column { return t.Columns[t.index(name)] }

// Has reports whether any row has a value in a column.
func (t *Table) Has(column string) bool { return t.columns[t.index(column)].used }

func (t *Table) headerRow() int {
	if t.Totals {
		return t.Lines + 3
	}
	return t.Lines + 2
}

// partFor returns the sheet with room for so many more rows.
func (t *Table) partFor(rows int) *part {
	n := len(t.parts)
	if n > 0 && t.parts[n-1].last+rows <= t.book.MaxRows {
		return t.parts[n-1]
	}
	name := t.Name
	if n > 0 {
		name = fmt.Sprint(name, " ", n+1)
	}
	t.parts = append(t.parts, &part{Page: NewPage(t.book, name), last: t.headerRow()})
	t.parts[n].Tab = t.Tab
	return t.parts[n]
}

func (t *Table) write(block [][]Value) {
	p := t.partFor(len(block))
	b := t.buffer[:0]
	for _, row := range block {
		p.last++
		b = t.appendRow(b, p, row)
	}
	t.buffer = b
	if len(t.marked.rows) > 0 && &block[0] == &t.marked.rows[0] {
		t.marked.part, t.marked.last = p, p.last
	}
	p.sheet.Add(b)
}

// appendRow appends the last row of a part.
func (t *Table) appendRow(b []byte, p *part, row []Value) []byte {
	var space [8]byte
	kept := fewDigits
	if t.Precise {
		kept = moreDigits
	}
	digits := strconv.AppendInt(space[:0], int64(p.last), 10)
	b = appendRowStart(b, digits, t.height(row))
	strings := prose.Choose(p.last <= sharedRows, t.book, nil)
	skipped := 0 // blank cells, which must be written if one without an address follows
	for k, i := range t.order {
		if i != gap && t.formulas != nil && t.formulas[i].formula != "" {
			b = appendFormula(b, Cell{k + 1, p.last}, t.style(i, row[i]), t.formulas[i])
			continue
		}
		if i == gap || row[i].kind == blank && !t.Columns[i].Input {
			skipped++
			continue
		}
		column := t.columns[i].letters
		if t.long && !t.Addressed && k > skipped {
			column = ""
			for range skipped {
				b = appendCell(b, "", nil, t.style(0, Value{}), Value{}, 0, nil) // exceljs does not count one that has no style
			}
		}
		if t.long {
			row[i].number = t.Columns[i].Format.shortened(row[i].number) // in place, so that Find saves the same
		}
		b, skipped = appendCell(b, column, digits, t.style(i, row[i]), row[i], kept, strings), 0
		if row[i].link != "" {
			p.link(Cell{k + 1, p.last}, row[i])
		}
	}
	return append(b, "</row>"...)
}

// height returns the height that a row's prose needs, or 0 when one line will do.
func (t *Table) height(row []Value) float64 {
	tallest := 0.0
	for i, v := range row {
		if c := &t.Columns[i]; c.Format == Prose && v.kind == text {
			tallest = max(tallest, height(v.text, c.Width-2))
		}
	}
	if tallest <= lineHeight {
		return 0
	}
	return min(tallest+3, tallestRow)
}

// style returns the style of a value in column i.
func (t *Table) style(i int, v Value) int {
	format, variant := t.Columns[i].Format, 0
	if v.looksLikeFormula() {
		variant = 1
	}
	grade := format.grade(v)
	id := &t.columns[i].styles[grade][v.tone][variant]
	if *id == 0 {
		s := v.tone.apply(format.style(grade))
		s.Text = variant == 1
		if t.Live && format == Level && !v.rough { // whatever is typed may have decimals
			s.Format = "General"
		}
		if t.Columns[i].Input {
			s.Fill, s.Border = Cream, graft.Border{Left: "thin", Right: "thin", Top: "thin", Bottom: "thin", Colour: hairline}
		}
		*id = t.book.Style(s)
	}
	return *id
}

// index returns the position of a column in the layout. It panics on a name that is not there.
func (t *Table) index(name string) int {
	i := slices.IndexFunc(t.Columns, func(c Column) bool { return c.Name == name })
	if i < 0 {
		panic("sheet: " + t.Name + " has no column " + name)
	}
	return i
}

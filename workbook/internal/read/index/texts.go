package index

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// Texts is what the settings say about how exports are written, and which files are wanted back. The zero value says nothing.
type Texts struct {
	Files    []string // patterns of names
	Encoding string
	Mark     numeral.Mark
	Order    period.Order

	OrderFiles bool // are wanted
}

var (
	marks  = map[string]numeral.Mark{"point": numeral.Point, "comma": numeral.Comma}
	orders = map[string]period.Order{"day first": period.DayFirst, "month first": period.MonthFirst, "year first": period.YearFirst}
	// signs are choices that may be typed as themselves.
	signs = map[string]string{".": "point", ",": "comma"}
)

// ReadTextSettings fills in Texts, once all settings have been added.
func (b *Builder) ReadTextSettings() {
	b.Texts = Texts{Encoding: b.choice("Encoding"), Mark: marks[b.choice("Decimal mark")], Order: orders[b.choice("Date order")]}
	b.Texts.OrderFiles = b.choice("Order files") == "yes"
	for _, f := range b.Settings.Of("Files") {
		for pattern := range strings.FieldsFuncSeq(f.Cell.Text, func(r rune) bool { return r == ';' || r == ',' || r == '\n' }) {
			pattern = strings.TrimSpace(pattern)
			if pattern != "" && !strings.EqualFold(pattern, f.Field.Default) && !slices.Contains(b.Texts.Files, pattern) {
				b.Texts.Files = append(b.Texts.Files, pattern)
			}
		}
	}
}

// choice returns the choice that a setting names. One that names none is left to the file, with a warning.
func (b *Builder) choice(name plan.Field) string {
	given := b.Settings.Of(name)
	if len(given) == 0 {
		return ""
	}
	f := given[0]
	text := words.Tidy(f.Cell.String())
	choice := f.Field.Choice(words.Key(cmp.Or(signs[text], text)))
	if choice == "" && words.Key(text) != "auto" && words.Key(text) != words.Key(f.Field.Default) {
		var all []string
		for _, c := range f.Field.Choices {
			all = append(all, c.Name)
		}
		b.Journal.Warn(f.Place(), plan.Say("setting-not-used", "%s is %s, which is not one of its choices, so it was not used.", name, words.Quote(text)),
			"Use one of these: "+strings.Join(all, ", ")+".")
	}
	return choice
}

// settleMarks gives a decimal mark to each column whose texts prove none: that of the settings, or the one that their sizes show.
func (x *indexer) settleMarks() {
	columns := slices.Concat(x.Columns, x.Fields)
	sizes := map[*numeral.Mark]*numeral.Sizes{} // the periods of a wide table share one
	for _, c := range columns {
		x.Mark |= *c.Mark
		if *c.Mark == 0 && x.book.Texts.Mark != 0 {
			*c.Mark = x.book.Texts.Mark
		} else if *c.Mark == 0 && c.hasText {
			sizes[c.Mark] = &numeral.Sizes{}
		}
	}
	if len(sizes) == 0 || x.Mark != 0 {
		return
	}
	var row cells.Row
	for _, r := range x.rows {
		row = x.Sheet.Row(int(r.at), row.Cells)
		for _, c := range columns {
			if sizes[c.Mark] != nil {
				addSize(sizes[c.Mark], row.At(c.Cell.Col))
			}
		}
	}
	for mark, of := range sizes {
		*mark = of.Show()
	}
}

func addSize(sizes *numeral.Sizes, c cells.Cell) {
	if c.Kind == cells.Number {
		sizes.Add(c.Number)
	} else if n, ok := numeral.Parse(c.Text); ok {
		sizes.AddNumeral(n)
	}
}

// orderHints adds to some hints what a table shows of the order of day and month beyond the rows that count:
// in the other rows of the same column, which is proof, or else in its other columns.
func (x *indexer) orderHints(hints period.Hints) period.Hints {
	hints.Given = x.book.Texts.Order
	if x.Period == shape.NoColumn || !period.NeedsOrder(x.Stamps) {
		return hints
	}
	var row cells.Row
	var beside period.Order
	seen := map[string]period.Order{}
	for at := x.Header.Last + 1; at < x.Sheet.Len(); at++ {
		row = x.Sheet.Row(at, row.Cells)
		for _, c := range row.Cells {
			if c.Kind != cells.Text || c.Col != x.Period && (beside != 0 || !fullDate.MatchString(c.Text)) {
				continue
			}
			order, known := seen[c.Text]
			if !known {
				stamp, _ := period.Parse(c.Text)
				order = stamp.Proves()
				seen[c.Text] = order
			}
			if order != 0 && c.Col == x.Period {
				hints.Given = order
				return hints
			}
			beside = cmp.Or(beside, order)
		}
	}
	hints.Order = cmp.Or(beside, hints.Order)
	return hints
}

// fullDate matches a date that no code or size would look like.
var fullDate = regexp.MustCompile(`^\d\d?[-/.]\d\d?[-/.]20\d\d\b`)

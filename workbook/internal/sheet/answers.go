package sheet

import (
	"fmt"
	"strings"
)

// offer is a drop-down in a row of a table.
type offer struct {
	row, column int // the number of the row among those added, from 1, and the index of the column
	choices     []string
}

// Offer gives a cell of the row that was added last a drop-down of some words without commas. Others may be typed in.
// Such cells are tinted while they are empty.
func (t *Table) Offer(column string, choices []string) {
	t.offers = append(t.offers, offer{t.rows, t.index(column), choices})
	c := &t.columns[t.index(column)]
	for _, choice := range choices {
		c.width = max(c.width, textWidth(choice))
	}
}

func (t *Table) writeOffers(p *part) {
	const longest = 255 // of a list within a cell's validation
	at := func(o offer) Cell { return Cell{t.columns[o.column].number, t.headerRow() + o.row} }
	for _, o := range t.offers {
		choices := o.choices
		for len(strings.Join(choices, ",")) > longest {
			choices = append(choices[:len(choices)-2:len(choices)-2], choices[len(choices)-1]) // the last is the way out
		}
		p.checks = append(p.checks, fmt.Sprintf(`<dataValidation type="list" allowBlank="1" sqref="%s"><formula1>"%s"</formula1></dataValidation>`,
			at(o), escape(strings.Join(choices, ","))))
	}
	first, last := at(t.offers[0]), at(t.offers[len(t.offers)-1])
	p.shadeIn(PaleOrange, Area{first, last}, fmt.Sprintf(`%s=""`, first))
}

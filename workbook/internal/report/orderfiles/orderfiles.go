// Package orderfiles writes the orders as they leave the building: a workbook for each supplier that prints as a
// purchase order, and one CSV file of all lines. They hold no reasoning, no stock and no formula.
package orderfiles

import (
	"fmt"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/floats/scalar"

	"stockdrop/solver/plan"
)

// The endings of the files' names.
const (
	WorkbookEnding = ".purchase-order.xlsx"
	ListEnding     = ".purchase-orders.csv"
)

// MostWorkbooks is the suppliers beyond which only the list is written.
const MostWorkbooks = 1000

// Order is all that is bought from one supplier.
type Order struct {
	Supplier, Number string // either may be empty
	Lines            []Line
}

// Line is one item of an Order, in the supplier's unit and currency.
type Line struct {
	Item, Site, Description, Code string

	Units    float64 // the Quantity in the item's own units
	Quantity float64
	Unit     string
	Price    plan.Maybe
	Currency string
	Wanted   time.Time // may be zero
}

// amount returns what the line costs, to the cent.
func (l Line) amount() plan.Maybe {
	return plan.Maybe{Value: scalar.Round(l.Quantity*l.Price.Value, 2), Set: l.Price.Set}
}

// File is one order file. Its name is safe on any system, and no two differ only in case.
type File struct {
	Name    string
	Content []byte
}

// Write returns the files of some orders that are placed on a day, which may be zero. The list comes last.
func Write(orders []Order, day time.Time) ([]File, error) {
	date := "undated"
	if !day.IsZero() {
		date = day.Format(time.DateOnly)
	}
	var files []File
	taken := map[string]bool{}
	for i := 0; i < len(orders) && len(orders) <= MostWorkbooks; i++ {
		content, err := workbookOf(orders[i], day)
		if err != nil {
			return nil, fmt.Errorf("the order for %q: %w", orders[i].Supplier, err)
		}
		files = append(files, File{date + "." + freeName(orders[i].Supplier, taken) + WorkbookEnding, content})
	}
	return append(files, File{date + ListEnding, listOf(orders, day)}), nil
}

// freeName returns a supplier's name as part of a file's, with no dot in it.
func freeName(supplier string, taken map[string]bool) string {
	const longest = 60 // bytes
	words := strings.FieldsFunc(supplier, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N, unicode.M) && r != '-' })
	stem := strings.Join(words, " ")
	stem = strings.TrimSpace(strings.ToValidUTF8(stem[:min(len(stem), longest)], ""))
	switch {
	case supplier == "":
		stem = "no supplier"
	case stem == "":
		stem = "supplier"
	}
	name := stem
	for n := 2; taken[folded(name)]; n++ {
		name = fmt.Sprintf("%s (%d)", stem, n)
	}
	taken[folded(name)] = true
	return name
}

// folded returns what names have in common that some file system takes for the same.
func folded(name string) string { return norm.NFC.String(strings.ToLower(strings.ToUpper(name))) }

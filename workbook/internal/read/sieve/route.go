package sieve

import (
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/words"
)

// Route is a pair of columns that say where each row's goods come from and go to.
type Route struct {
	From, To int
	places   map[string]place // by the text of a cell
}

// place is what an end of a route is.
type place uint8

const (
	elsewhere place = iota + 1 // a shelf, a supplier or the scrap heap
	customer
	production
)

var (
	customerWords   = words.List("customer")
	productionWords = words.List("production")
)

// NewRoute returns the route between two columns.
func NewRoute(from, to int) *Route { return &Route{From: from, To: to, places: map[string]place{}} }

// UsesUp reports whether a cell names a customer or production.
func (r *Route) UsesUp(c cells.Cell) bool { return r.placeOf(c) != elsewhere }

func (r *Route) placeOf(c cells.Cell) place {
	if r.places[c.Text] == 0 {
		switch {
		case customerWords.In(c.Text):
			r.places[c.Text] = customer
		case productionWords.In(c.Text):
			r.places[c.Text] = production
		default:
			r.places[c.Text] = elsewhere
		}
	}
	return r.places[c.Text]
}

func (r *Route) judge(row cells.Row) Verdict {
	from, to := r.placeOf(row.At(r.From)), r.placeOf(row.At(r.To))
	switch {
	case from == elsewhere && to != elsewhere:
		return Counts
	case from == customer && to == elsewhere:
		return Return
	}
	return LeftOut
}

package workbook

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/read"
	"stockdrop/workbook/internal/report"
)

// PurchaseOrder is what to order now from one supplier. Items that name none share one with no Supplier.
type PurchaseOrder struct {
	Supplier string      `json:"supplier"`
	Value    plan.Maybe  `json:"value"` // of the lines that have one
	Lines    []OrderLine `json:"lines"`
}

// OrderLine is one item of a PurchaseOrder.
type OrderLine struct {
	Item      string      `json:"item"`
	Site      string      `json:"site,omitempty"`
	Quantity  float64     `json:"quantity"`
	Value     plan.Maybe  `json:"value"`
	ArrivesIn int         `json:"arrives_in"`        // the period
	Arrives   string      `json:"arrives,omitempty"` // the day, as 2027-01-31, where there is a calendar
	Why       plan.Reason `json:"why"`
}

// OrderFiles says when a run makes the files to send to suppliers.
type OrderFiles int

// The choices. Even so, none is made while anything is open that could change an order, and a warning says so.
const (
	NoOrderFiles    OrderFiles = iota
	OrderFilesIfSet            // if the setting Order files is yes
	AllOrderFiles
)

func (r run) orderFiles(book *read.Book, result *report.Report) (files []File, err error) {
	if wanted := r.options.OrderFiles; wanted == NoOrderFiles || wanted == OrderFilesIfSet && !book.OrderFiles {
		return nil, nil
	}
	made, err := result.OrderFiles(book.Account, r.options.Now)
	for _, f := range made {
		files = append(files, File(f))
	}
	return files, err
}

// purchaseOrders gathers the lines of each supplier.
type purchaseOrders map[string]PurchaseOrder

func (all purchaseOrders) add(it *report.Item) {
	if it.OrderNow <= 0 {
		return
	}
	line := OrderLine{Item: it.Item, Site: it.Site, Quantity: it.OrderNow, Value: it.OrderValue, ArrivesIn: it.ArrivesIn, Why: cmp.Or(it.Why, plan.Needed)}
	if day, ok := it.ArrivalDay(); ok {
		line.Arrives = day.Format(time.DateOnly)
	}
	order := all[it.Given.Supplier]
	order.Supplier, order.Lines = it.Given.Supplier, append(order.Lines, line)
	if line.Value.Set {
		order.Value = plan.Some(order.Value.Value + line.Value.Value)
	}
	all[order.Supplier] = order
}

func (all purchaseOrders) sorted() []PurchaseOrder {
	return slices.SortedFunc(maps.Values(all), func(a, b PurchaseOrder) int { return strings.Compare(a.Supplier, b.Supplier) })
}

// Package tables defines the result sheets that have rows for each item, and fills them as the items stream past.
package tables

import (
	"slices"

	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/sheet"
)

// The names of the sheets.
const (
	Summary     = "Summary"
	Policy      = "Policy"
	ByProfit    = "Policy by profit"
	Demand      = "Demand"
	Cost        = "Cost"
	Sensitivity = "Sensitivity"
	Backtest    = "Backtest"
	Accuracy    = "Accuracy"
	Intervals   = "Review intervals"
	WorstCase   = "Worst case"
	Notes       = "Notes"
	Inputs      = "Inputs"
)

// definitions lists the tables in the order of their tabs.
var definitions = []*definition{
	summarySheet, policySheet, profitSheet, demandSheet, costSheet, sensitivitySheet,
	backtestSheet, accuracySheet, intervalSheet, worstCaseSheet, notesSheet, inputsDefinition(),
}

// Set is all the tables of a result, in the order of their tabs.
type Set []*Table

// Open starts every table.
func Open(book *sheet.Book) Set {
	var s Set
	for _, d := range definitions {
		s = append(s, d.open(book))
	}
	return s
}

// Named returns the table of one of the names above.
func (s Set) Named(name string) *Table {
	return s[slices.IndexFunc(s, func(t *Table) bool { return t.Name == name })]
}

// Add appends an item's rows to every table. Those of the item that Item view opens on are marked.
func (s Set) Add(it *answer.Prepared, marked bool) {
	for _, t := range s {
		t.add(it, marked)
	}
}

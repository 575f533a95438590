// Package templates is the one table of a workbook's input sheets and fields. The blank templates,
// the reader's checks and the field reference in docs/fields.md all come from it.
package templates

import (
	"slices"
	"strconv"

	"stockdrop/solver/plan"
)

// Sheet is an input sheet.
type Sheet struct {
	Name    string
	Aliases []string // other names that are accepted
	Help    string
	Columns []Field      // on Items and By period, the fields that may stand there are included
	Models  []plan.Model // the models that use the sheet; nil for all
}

// Field is a setting or a column.
type Field struct {
	Name     string
	Aliases  []string // other names that are accepted, the likeliest first
	Kind     Kind
	Unit     string // shown in brackets after the name; may be empty
	Range    Range
	Choices  []Choice // for OneOf
	Default  string   // what a blank means, in words
	Help     string   // short enough for Excel's input prompt, 255 characters
	Scope    Scope
	Models   []plan.Model // the models whose plans commonly use the field; nil for all
	Also     []plan.Model // other models that honour it, though their templates leave it out
	Required []plan.Model // the models that need it, or the field named by Instead
	Instead  string       // a field that may be given in place of this one
}

// UsedBy reports whether the model reads the sheet.
func (s Sheet) UsedBy(model plan.Model) bool {
	return s.Models == nil || slices.Contains(s.Models, model)
}

// UsedBy reports whether the field belongs in the model's template.
func (f Field) UsedBy(model plan.Model) bool {
	return f.Models == nil || slices.Contains(f.Models, model)
}

// Header returns the name with its unit, as a template shows it.
func (f Field) Header() string {
	if f.Unit == "" {
		return f.Name
	}
	return f.Name + " (" + f.Unit + ")"
}

// Kind is the sort of value that a field holds.
type Kind int

// The kinds. Those from Number on are numbers.
const (
	Text     Kind = iota
	OneOf         // one of the field's Choices
	Period        // a number, a date or a label
	Number        // with no unit
	Quantity      // in the item's own units
	Money         // in the workbook's own currency
	Share         // a fraction, best shown as a percentage
	Whole         // a whole number
)

// Scope says on which sheets a field may be given.
type Scope int

// The scopes.
const (
	PerItem     Scope = iota // Settings or Items
	PerPeriod                // Settings, Items or By period
	PerWorkbook              // Settings only
	OwnSheet                 // only the sheet that lists it as a column
)

// Choice is a word that a field accepts.
type Choice struct {
	Name    string
	Aliases []string
}

// Range bounds a number. A blank end is no bound.
type Range struct {
	Min, Max         plan.Maybe
	OpenMin, OpenMax bool // the end itself is not allowed
}

// Contains reports whether v is allowed.
func (r Range) Contains(v float64) bool {
	low := r.Min.Set && (v < r.Min.Value || r.OpenMin && v == r.Min.Value)
	high := r.Max.Set && (v > r.Max.Value || r.OpenMax && v == r.Max.Value)
	return !low && !high
}

// String describes the range, as in "at least 0 and below 1". It is empty when there is no bound.
func (r Range) String() string {
	low, high := bound(r.Min, r.OpenMin, "at least ", "above "), bound(r.Max, r.OpenMax, "at most ", "below ")
	if low != "" && high != "" {
		return low + " and " + high
	}
	return low + high
}

func bound(end plan.Maybe, open bool, closedWords, openWords string) string {
	switch number := strconv.FormatFloat(end.Value, 'f', -1, 64); {
	case !end.Set:
		return ""
	case open:
		return openWords + number
	default:
		return closedWords + number
	}
}

// Models returns every model, the default first.
func Models() []plan.Model {
	return []plan.Model{plan.Robust, plan.Review, plan.LotSizing, plan.MeanVariance}
}

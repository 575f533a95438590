// Package templates is the one table of a workbook's input sheets and fields. The blank templates,
// the reader's checks and the field reference in docs/fields.md all come from it.
//
// A field fills the member of [plan.Item] whose JSON key is its name in lower case with underscores, so a new input
// is one entry here and one member there.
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
	Basic   bool         // a first template shows it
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
	Also     []plan.Model // the other models that honour it, by [plan.Model.Honours], though their templates leave it out
	Required []plan.Model // the models that need it, or the field named by Instead
	Instead  string       // a field that may be given in place of this one

	Defaults map[plan.Model]string // for the models under which a blank means something else than Default
	Time     Time                  // how its number depends on the length of a period
	Basic    bool                  // a first template shows it
	Shared   bool                  // it fills [plan.Terms], or the terms of a supplier or a group, and not an item
	Key      string                // the JSON key of the member that it fills, where that does not follow from Name
}

// DefaultFor says what a blank means under some models, or under any if none is named.
func (f Field) DefaultFor(models ...plan.Model) string {
	if len(models) == 0 {
		models = Models()
	}
	text := f.Default
	for _, model := range Models() {
		switch special, ok := f.Defaults[model]; {
		case !ok || !slices.Contains(models, model):
		case len(models) == 1:
			return special
		default:
			text += "; " + special + " for " + string(model)
		}
	}
	return text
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

// Time says how a number that is given in, or per, days or weeks is converted.
type Time int

// The ways in which a number depends on time.
const (
	Timeless Time = iota
	Duration      // a number of periods
	Rate          // an amount per period
	Yearly        // an amount per year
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

// Choice is a word that a field accepts. Where the field fills a bool, its first choice is true.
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

package blank

import (
	"cmp"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/templates"
)

const (
	startSheet     = "Start here"
	settingsSheet  = "Settings"
	itemsSheet     = "Items"
	forecastSheet  = "Forecast"
	historySheet   = "Demand history"
	scenariosSheet = "Scenarios"
)

// layout is what one template shows of all that its model can read. A field that is no column of Items is a row
// of Settings, so a new field appears there by itself.
type layout struct {
	model   plan.Model
	items   []string // the columns of Items after Item and Description
	first   []string // the rows that head Settings
	without []string // sheets, fields and choices that would only be in the way
}

func list(names string) []string { return strings.Split(names, ", ") }

func layoutOf(model plan.Model) layout {
	const (
		stock  = "On hand, On order, Lead time, "
		costs  = "Holding cost, Holding rate, Shortage cost, Fill rate target, Order cost, "
		supply = ", Minimum order, Pack size, Current reorder point, Current order up to"
		usual  = "Periods, Periods per year, Unmet demand, Sensitivity, Email to"
	)
	switch model {
	case plan.Robust:
		return layout{model, list(stock + costs + "Unit cost" + supply), list("Model, Uncertainty, Uncertainty size, Confidence, " + usual),
			list("Ellipsoid, Review cost, not allowed")}
	case plan.Review:
		return layout{model, list(stock + costs + "Review cost, Unit cost" + supply), list("Model, " + usual),
			list("Ellipsoid, Scenarios, Uncertainty, Uncertainty size, Confidence, not allowed")}
	case plan.LotSizing:
		return layout{model, list(stock + costs + "Unit cost"),
			list("Model, Uncertainty size, Confidence, " + usual), list("Scenarios, Uncertainty, backorder unpaid")}
	case plan.MeanVariance:
		return layout{model, list("On hand, Unit cost, Unit price, Salvage value, Holding cost, Holding rate, Profit to give up"),
			list("Model, " + usual), list("Demand history, Unmet demand")}
	}
	return layout{AllModels, list("Model, Periods, " + stock + costs + "Review cost, Unit cost, Unit price, Salvage value, Uncertainty, Uncertainty size, Profit to give up" + supply),
		list(usual), nil}
}

func (l layout) shows(name string, usedBy func(plan.Model) bool) bool {
	return !slices.Contains(l.without, name) && (l.model == AllModels || usedBy(l.model))
}

// sheets returns the input sheets in the order in which they are filled in: Items first and Settings last.
func (l layout) sheets() []templates.Sheet {
	sheets := slices.DeleteFunc(templates.Sheets(), func(s templates.Sheet) bool { return !l.shows(s.Name, s.UsedBy) })
	at := slices.IndexFunc(sheets, func(s templates.Sheet) bool { return s.Name == settingsSheet })
	return slices.Concat(sheets[:at], sheets[at+1:], sheets[at:at+1])
}

func (l layout) fields(all []templates.Field) []templates.Field {
	var shown []templates.Field
	for _, f := range all {
		if l.shows(f.Name, f.UsedBy) {
			f.Choices = slices.DeleteFunc(slices.Clone(f.Choices), func(c templates.Choice) bool { return slices.Contains(l.without, c.Name) })
			if l.model != AllModels {
				f.Default = Default(f.Default, l.model)
			}
			shown = append(shown, f)
		}
	}
	return shown
}

// Default narrows a default such as "backorder; lost for mean-variance" to what holds for some models.
func Default(text string, models ...plan.Model) string {
	usual, exception, _ := strings.Cut(text, "; ")
	special, model, _ := strings.Cut(exception, " for ")
	switch {
	case !slices.Contains(templates.Models(), plan.Model(model)):
		return text
	case !slices.Contains(models, plan.Model(model)):
		return usual
	case len(models) == 1:
		return special
	}
	return text
}

// columns returns the columns of a sheet other than Settings, given the table that fills it.
func (l layout) columns(sheet templates.Sheet, table Table) []templates.Field {
	all := l.fields(sheet.Columns)
	names := table.Columns
	switch {
	case sheet.Name == itemsSheet:
		names = slices.Concat(list("Item, Description"), l.items)
	case !isWide(sheet, table):
		for i := range all {
			if all[i].Scope != templates.OwnSheet {
				all[i].Required = nil // it is Items that must have it
			}
		}
		return all
	}
	columns := make([]templates.Field, len(names))
	for i, name := range names {
		var known bool
		if columns[i], known = find(all, name); !known {
			columns[i] = all[2] // after Item and Period comes the demand itself
			columns[i].Name, columns[i].Unit, columns[i].Required = name, "", nil
		}
	}
	return columns
}

func isWide(sheet templates.Sheet, table Table) bool {
	return slices.ContainsFunc(table.Columns, func(name string) bool {
		_, known := find(sheet.Columns, name)
		return !known
	})
}

// settings returns the rows of Settings.
func (l layout) settings() []templates.Field {
	rows := slices.DeleteFunc(l.fields(templates.Fields()), func(f templates.Field) bool { return slices.Contains(l.items, f.Name) })
	rank := func(f templates.Field) int {
		if at := slices.Index(l.first, f.Name); at >= 0 {
			return at
		}
		return len(l.first)
	}
	slices.SortStableFunc(rows, func(a, b templates.Field) int { return rank(a) - rank(b) })
	return rows
}

// requires reports whether a field gets a star. The template for all models follows the default one.
func (l layout) requires(f templates.Field) bool {
	return slices.Contains(f.Required, cmp.Or(l.model, templates.Models()[0]))
}

package blank

import (
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/templates"
)

const (
	startSheet      = "Start here"
	settingsSheet   = "Settings"
	itemsSheet      = "Items"
	forecastSheet   = "Forecast"
	historySheet    = "Demand history"
	scenariosSheet  = "Scenarios"
	openOrdersSheet = "Open orders"
	suppliersSheet  = "Suppliers"
	groupsSheet     = "Groups"
	columnsSheet    = "Columns"
)

// layout is what one template shows of all that its model can read. A field that is no column of Items is a row
// of Settings, so a new field appears there by itself.
//
// Programs fill templates in by name, so a sheet or column that a release had stays, if only at the back.
type layout struct {
	model   plan.Model
	demand  string   // the sheet of demand that the template leads with
	needed  []string // the columns of Items that a plan needs, after Item and Description
	useful  []string // those that follow them
	rare    []string // and those that few planners fill
	first   []string // the rows that head Settings
	without []string // sheets, fields and choices that would only be in the way
}

func list(names string) []string { return strings.Split(names, ", ") }

func layoutOf(model plan.Model) layout {
	const (
		supply   = "Supplier, On order, Minimum order, Pack size, Order cost, Current reorder point, Current order up to, Group"
		ownCosts = "Holding cost, Holding rate, Shortage cost, Fill rate target"
		service  = "Overall fill rate target, Holding rate, Fill rate counts, Lowest fill rate, Plan date, Order every, Unmet demand, After last period, Email to"
		seldom   = "Ellipsoid, Groups, Price breaks, Customer orders, Order days, Closed from, Closed until, Sell from, Sell until, " +
			"Supplier items, Unusable, Keep at least, Stocked, Purchase unit, Units per purchase unit, Weight, Volume, My quantity, "
	)
	switch model {
	case plan.Robust:
		return layout{
			model: model, demand: historySheet, needed: list("On hand, Lead time, Unit cost"), useful: list(supply), rare: list(ownCosts),
			first: list(service), without: list(seldom + "Review cost, not allowed"),
		}
	case plan.Review:
		return layout{
			model: model, demand: historySheet, needed: list("On hand, Lead time, Unit cost, Review cost"), useful: list(supply), rare: list(ownCosts),
			first: list(service + ", Model"), without: list(seldom + "Scenarios, Uncertainty, Uncertainty size, Confidence, not allowed"),
		}
	case plan.LotSizing:
		return layout{
			model: model, demand: forecastSheet, needed: list("Order cost, Holding cost, Shortage cost"),
			useful: list("On hand, On order, Lead time, Unit cost"), rare: list("Holding rate, Fill rate target"),
			first:   list("Uncertainty size, Plan date, Unmet demand, Email to, Model"),
			without: list(seldom + "Scenarios, Suppliers, Uncertainty, backorder unpaid"),
		}
	case plan.MeanVariance:
		return layout{
			model: model, demand: forecastSheet, needed: list("Unit cost, Unit price, Salvage value, Holding cost"),
			useful: list("Profit to give up, On hand"), rare: list("Holding rate"),
			first: list("Plan date, Email to, Model"), without: list(seldom + "Demand history, Open orders, Suppliers, Unmet demand"),
		}
	}
	return layout{
		model: AllModels, demand: historySheet, needed: list("On hand, Lead time, Unit cost"), useful: list("Model, " + supply),
		rare:  list(ownCosts + ", Review cost, Unit price, Salvage value, Profit to give up, Periods, Uncertainty, Uncertainty size"),
		first: list(service),
	}
}

func (l layout) shows(name string, usedBy func(plan.Model) bool) bool {
	return !slices.Contains(l.without, name) && (l.model == AllModels || usedBy(l.model))
}

// items returns the columns of Items.
func (l layout) items() []string {
	return slices.Concat(list("Item, Description"), l.needed, l.useful, l.rare)
}

// steps returns the sheets that every plan needs, in the order in which they are filled in.
func (l layout) steps() []string { return []string{itemsSheet, l.demand, settingsSheet} }

// sheets returns the input sheets, those that most planners use first.
func (l layout) sheets() []templates.Sheet {
	sheets := slices.DeleteFunc(templates.Sheets(), func(s templates.Sheet) bool { return !l.shows(s.Name, s.UsedBy) })
	front := append(l.steps(), openOrdersSheet, suppliersSheet, forecastSheet, historySheet, columnsSheet)
	slices.SortStableFunc(sheets, func(a, b templates.Sheet) int { return rank(front, a.Name) - rank(front, b.Name) })
	return sheets
}

// rank returns the place of a name in a list. Names that it lacks share the last place.
func rank(names []string, name string) int {
	if at := slices.Index(names, name); at >= 0 {
		return at
	}
	return len(names)
}

func (l layout) fields(all []templates.Field) []templates.Field {
	var shown []templates.Field
	for _, f := range all {
		if l.shows(f.Name, f.UsedBy) {
			f.Choices = slices.DeleteFunc(slices.Clone(f.Choices), func(c templates.Choice) bool { return slices.Contains(l.without, c.Name) })
			if l.model != AllModels {
				f.Default = f.DefaultFor(l.model)
			} else {
				f.Default = f.DefaultFor()
			}
			shown = append(shown, f)
		}
	}
	return shown
}

// columns returns the columns of a sheet other than Settings, given the table that fills it.
func (l layout) columns(sheet templates.Sheet, table Table) []templates.Field {
	all := l.fields(sheet.Columns)
	var names []string
	switch {
	case isWide(sheet, table):
		names = table.Columns
	case sheet.Name == itemsSheet:
		names = l.items()
	default:
		for _, f := range all {
			if offers(sheet, f) {
				names = append(names, f.Name)
			}
		}
	}
	for _, name := range table.Columns {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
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

// offers reports whether a blank sheet other than Items has a column for a field.
// It has none for what comes with an export and is seldom typed.
func offers(sheet templates.Sheet, f templates.Field) bool {
	if sheet.Name == suppliersSheet || sheet.Name == groupsSheet {
		return f.Scope == templates.OwnSheet
	}
	switch sheet.Name {
	case "Supplier items":
		return f.Basic || f.Scope == templates.OwnSheet && !slices.Contains(list("Site, Unit of measure, Currency, Exchange rate"), f.Name)
	case "Price breaks":
		return f.Basic
	}
	return !slices.Contains(list("Site, Unit of measure, Outstanding, Direct delivery, Supplier, Group"), f.Name)
}

func isWide(sheet templates.Sheet, table Table) bool {
	return slices.ContainsFunc(table.Columns, func(name string) bool {
		_, known := find(sheet.Columns, name)
		return !known
	})
}

// settings returns the rows that head Settings, with any that has a value, and then the others.
func (l layout) settings(values map[string]string) (first, more []templates.Field) {
	onItems := slices.Concat(l.items(), list("Reserved, Supplier, Group, Discontinued, Replaced by, Unusable, My quantity, Purchase unit, Units per purchase unit, Weight, Volume")) // the last hold for no catalogue as a whole
	for _, f := range l.fields(templates.Fields()) {
		switch {
		case slices.Contains(l.first, f.Name), values[f.Name] != "":
			first = append(first, f)
		case !slices.Contains(onItems, f.Name):
			more = append(more, f)
		}
	}
	slices.SortStableFunc(first, func(a, b templates.Field) int { return rank(l.first, a.Name) - rank(l.first, b.Name) })
	return first, more
}

// need says how much a plan needs a column.
type need int

const (
	rare need = iota
	useful
	needed // it gets a star
)

func (l layout) need(sheet string, f templates.Field) need {
	switch {
	case f.Scope == templates.OwnSheet && f.Required != nil, sheet == itemsSheet && slices.Contains(l.needed, f.Name):
		return needed
	case sheet == itemsSheet && slices.Contains(l.rare, f.Name):
		return rare
	}
	return useful
}

package blank

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"stockdrop/solver/plan"
	"stockdrop/templates"
)

// examplePrefix starts the name of every item of a worked example.
const examplePrefix = "Example"

// worked is the made-up item that shows a model at work. It has either sales or a forecast.
// Its months are numbered, since a template is kept for years and dates would go stale.
type worked struct {
	fields       map[string]string
	sales        []int
	mean, stdDev []int
}

var examples = map[plan.Model]worked{
	plan.Robust: {
		fields: map[string]string{
			"Item": examplePrefix + " filter", "Description": "Oil filter (made up)", "On hand": "45", "Lead time": "14 days", "Unit cost": "6.5",
			"Supplier": "Made-up Motor Parts", "Pack size": "12", "Order cost": "20", "Current reorder point": "200", "Current order up to": "500",
		},
		sales: []int{84, 71, 96, 103, 88, 119, 107, 82, 95, 112, 78, 99},
	},
	plan.Review: {
		fields: map[string]string{
			"Item": examplePrefix + " gloves", "Description": "Gloves at a far depot (made up)", "On hand": "10", "Lead time": "7 days", "Unit cost": "9",
			"Order cost": "30", "Review cost": "25",
		},
		sales: []int{34, 41, 29, 45, 52, 38, 47, 33, 40, 36, 49, 42},
	},
	plan.LotSizing: {
		fields: map[string]string{
			"Item": examplePrefix + " bracket", "Description": "Pressed bracket (made up)",
			"Holding cost": "0.5", "Shortage cost": "2", "Order cost": "725", "Unit cost": "3", "Uncertainty size": "2",
		},
		mean:   []int{200, 180, 240, 300, 260, 150, 120, 220, 320, 340, 280, 200},
		stdDev: []int{20, 25, 35, 60, 50, 30, 25, 45, 80, 85, 60, 45},
	},
	plan.MeanVariance: {
		fields: map[string]string{
			"Item": examplePrefix + " parasol", "Description": "Garden parasol (made up)",
			"Unit cost": "22", "Unit price": "32", "Salvage value": "6", "Holding cost": "1", "Profit to give up": "0.02",
		},
		mean:   []int{15, 30, 25},
		stdDev: []int{6, 12, 10},
	},
}

// FromExample reports whether an item has the name of a worked example, and whether it has the description of one.
func FromExample(name, description string) (named, described bool) {
	for _, w := range examples {
		named = named || name == w.fields["Item"]
		described = described || description == w.fields["Description"]
	}
	return named, described
}

// presets are the values that a template starts with, where they head its Settings.
var presets = map[string]string{
	"Overall fill rate target": "0.95", "Fill rate counts": "value", "Lowest fill rate": "0.8",
	"Holding rate": "0.25", "Plan date": "today", "After last period": "continues",
}

// example returns the content of a template: the worked example of its model, or of each model.
func example(model plan.Model) Content {
	l, models, demand := layoutOf(model), []plan.Model{model}, layoutOf(model).demand
	if model == AllModels {
		models, demand = templates.Models(), historySheet+" and "+forecastSheet
	}
	content := Content{
		Title: "stockdrop template: " + cmp.Or(string(model), "all models"),
		About: "The yellow rows on Items and on " + demand + " are a made-up example that solves as it is. " +
			"Try it once. Then delete all those rows, so that none of its figures stays behind, and enter your own.",
		Settings: maps.Clone(presets),
	}
	maps.DeleteFunc(content.Settings, func(name, _ string) bool { return !slices.Contains(l.first, name) })
	items := Table{Columns: l.items()}
	history, forecast := Table{Columns: list("Item, Period, Quantity")}, Table{Columns: list("Item, Period, Mean, Std dev")}
	for _, m := range models {
		w := examples[m]
		fields := maps.Clone(w.fields)
		fields["Model"] = string(m)
		if model == AllModels && m == plan.MeanVariance {
			fields["Periods"] = strconv.Itoa(len(w.mean)) // or the reader would ask whether the rest is missing
		}
		row := make([]string, len(items.Columns))
		for i, name := range items.Columns {
			row[i] = fields[name]
			delete(fields, name)
		}
		items.Rows = append(items.Rows, row)
		maps.Copy(content.Settings, fields) // what has no column
		for t, sold := range w.sales {
			history.Rows = append(history.Rows, []string{row[0], "Month " + strconv.Itoa(t+1), strconv.Itoa(sold)})
		}
		for t, mean := range w.mean {
			forecast.Rows = append(forecast.Rows, []string{row[0], strconv.Itoa(t + 1), strconv.Itoa(mean), strconv.Itoa(w.stdDev[t])})
		}
	}
	content.Tables = map[string]Table{itemsSheet: items, historySheet: history, forecastSheet: forecast}
	return content
}

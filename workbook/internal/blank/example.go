package blank

import (
	"maps"
	"slices"
	"strconv"

	"stockdrop/solver/plan"
	"stockdrop/templates"
)

// examplePrefix starts the name of every item of a worked example.
const examplePrefix = "Example"

// worked is the made-up item that shows a model at work.
type worked struct {
	fields       map[string]string
	mean, stdDev []int
}

var examples = map[plan.Model]worked{
	plan.Robust: {
		fields: map[string]string{
			"Item": examplePrefix + " filter", "Description": "Oil filter (made up)", "On hand": "45",
			"Holding cost": "0.15", "Shortage cost": "4", "Order cost": "40", "Unit cost": "6.5",
			"Current reorder point": "100", "Current order up to": "200", "Uncertainty": "box", "Uncertainty size": "0.02",
		},
		mean:   []int{80, 75, 90, 100, 110, 120, 115, 105, 95, 90, 85, 80},
		stdDev: []int{20, 20, 22, 25, 28, 30, 28, 26, 24, 22, 20, 20},
	},
	plan.Review: {
		fields: map[string]string{
			"Item": examplePrefix + " gloves", "Description": "Gloves at a far depot (made up)", "On hand": "10",
			"Holding cost": "0.4", "Shortage cost": "6", "Order cost": "30", "Review cost": "25", "Unit cost": "9",
		},
		mean:   []int{30, 30, 35, 45, 60, 60, 50, 40, 35, 30, 25, 25},
		stdDev: []int{7, 7, 8, 10, 13, 13, 11, 9, 8, 7, 6, 6},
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

// example returns the content of a template: the worked example of its model, or of each model.
func example(model plan.Model) Content {
	content := Content{
		Title: "stockdrop template: " + string(model),
		About: "The yellow rows on Items and Forecast are a made-up example that solves as it is. " +
			"Try it once. Then delete those rows on both sheets, so that none of its figures stays behind, and enter your own.",
		Settings: map[string]string{},
	}
	models := []plan.Model{model}
	if model == AllModels {
		content.Title, models = content.Title+"all models", templates.Models()
	}
	items := Table{Columns: slices.Concat(list("Item, Description"), layoutOf(model).items)}
	forecast := Table{Columns: list("Item, Period, Mean, Std dev")}
	for _, m := range models {
		w := examples[m]
		fields := maps.Clone(w.fields)
		fields["Model"] = string(m)
		if len(w.mean) < len(examples[models[0]].mean) {
			fields["Periods"] = strconv.Itoa(len(w.mean)) // or the reader would ask whether the rest is missing
		}
		row := make([]string, len(items.Columns))
		for i, name := range items.Columns {
			row[i] = fields[name]
			delete(fields, name)
		}
		items.Rows = append(items.Rows, row)
		maps.Copy(content.Settings, fields) // what has no column
		for t, mean := range w.mean {
			forecast.Rows = append(forecast.Rows, []string{row[0], strconv.Itoa(t + 1), strconv.Itoa(mean), strconv.Itoa(w.stdDev[t])})
		}
	}
	content.Tables = map[string]Table{itemsSheet: items, forecastSheet: forecast}
	return content
}

package tables

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/sheet"
)

// The columns of Inputs that Item view and the next plan read. Each list has one space between its entries.
const (
	HistoryLength = "Periods of history"
	HistoryEnd    = "History to"
	History       = "History, newest first"
	Forecast      = "Forecast, low and high"

	// AsideMark follows an entry of History that was set aside.
	AsideMark = "*"
)

// The most periods in History and in Forecast.
const (
	MostPast  = 104
	MostAhead = 26
)

// inputsDefinition has a column for every field that an item may be given.
func inputsDefinition() *definition {
	d := &definition{
		name: Inputs, title: "Each item's figures, as they were used", addressed: true, units: true,
		hints: []hint{
			{text: "If an order looks wrong, check its row here against your own records. Reading says which column each figure came from."},
			{column: History, text: "In the history, * marks a period that was set aside and ? one that is missing."},
		},
		rows: func(*item) int { return 1 },
	}
	for _, f := range templates.Fields() {
		if f.Scope != templates.PerWorkbook && f.Name != siteColumn.name {
			d.columns = append(d.columns, column{name: f.Name, format: formats[f.Kind], help: f.Help, field: true})
		}
	}
	d.columns = append(d.columns, column{
		name: "Lead time in days", format: sheet.Level, help: "The days of the calendar until an order that is placed now arrives.", value: optional((*item).LeadDays),
	}, column{
		name: "Open orders", format: sheet.Level, help: "All that is due under Open orders and Arriving, on top of On order.", value: optional(openOrders),
	}, column{
		name: "Customer orders", format: sheet.Level, help: "All that is still to go under Customer orders.", value: optional(customerOrders),
	}, column{
		name: "Extra demand", format: sheet.Level, help: "All that By period gives under Extra demand, but for days that are past.", value: optional(extraDemand),
	}, column{
		name: "Batches", help: "The parts of On hand that have an Expiry date, each with the last day on which it may be sold.",
		value: func(it *item, _ int) sheet.Value { return sheet.Text(answer.Batches(it.Given.Batches)) },
	}, column{
		name: "Demand from", help: "Scenarios, a forecast or a history: whichever the plan rests on.", value: demandSource,
	}, column{
		name: HistoryLength, format: sheet.Level, help: "How many periods the history has.",
		value: optional(func(it *item) plan.Maybe {
			return plan.Maybe{Value: float64(len(it.Given.History)), Set: len(it.Given.History) > 0}
		}),
	}, column{
		name: HistoryEnd, help: "The last period of the history.",
		value: func(it *item, _ int) sheet.Value { return sheet.Text(it.PastLabel(1)) },
	}, column{
		name: Forecast, hidden: true, help: "For Item view: the mean of each period of the demand, and its 5th and 95th percentiles.", value: packedForecast,
	}, column{
		name: History, help: prose.Say("The demand of each period as it was read, for up to %d periods.", MostPast), value: packedHistory,
	})
	return d
}

var formats = map[templates.Kind]sheet.Format{
	templates.Number: sheet.Rate, templates.Quantity: sheet.Level, templates.Money: sheet.Rate, templates.Share: sheet.Share, templates.Whole: sheet.Level,
}

// fillFigures puts an item's figures in the columns of their fields, and notes the unit of each.
func (t *Table) fillFigures(it *item, row []sheet.Value) {
	for _, f := range it.Facts.Figures {
		k, found := t.fields[f.Field]
		if !found {
			continue
		}
		switch {
		case f.Day != 0:
			row[k] = sheet.Date(f.Day.Time(), it.From1904)
		case !f.Number.Set:
			row[k] = sheet.Text(f.Text)
		default:
			row[k] = sheet.Number(f.Number.Value)
			t.unitNames[k] = prose.Choose(t.unitNames[k] == "" || t.unitNames[k] == f.Unit, f.Unit, "differs by item")
		}
	}
}

func openOrders(it *item) plan.Maybe {
	due := floats.Sum(it.Given.Arriving) + totalOf(it.Given.Deliveries)
	return plan.Maybe{Value: due, Set: due > 0}
}

func customerOrders(it *item) plan.Maybe {
	due := totalOf(it.Given.CustomerOrders)
	return plan.Maybe{Value: due, Set: due > 0}
}

func extraDemand(it *item) plan.Maybe {
	coming := slices.DeleteFunc(slices.Clone(it.Given.ExtraOrders), func(d plan.Delivery) bool { return d.Due < it.Given.Elapsed })
	units := floats.Sum(it.Given.ExtraDemand) + totalOf(coming)
	return plan.Maybe{Value: units, Set: units > 0}
}

func totalOf(orders []plan.Delivery) (units float64) {
	for _, d := range orders {
		units += d.Quantity
	}
	return units
}

func demandSource(it *item, _ int) sheet.Value {
	switch given := &it.Given; {
	case len(given.Scenarios) > 0:
		return sheet.Text("scenarios")
	case len(given.Forecast) > 0:
		return sheet.Text("forecast")
	case len(given.History) > 0:
		return sheet.Text("history")
	}
	return sheet.Value{}
}

// packedHistory returns the history as one text, which is a fraction of the size of a cell for each period.
func packedHistory(it *item, _ int) sheet.Value {
	var b []byte
	for past := 1; past <= min(len(it.Given.History), MostPast); past++ {
		if m := it.Past(past); m.Set {
			b = appendEntry(b, prose.Round(m.Value, 4))
		} else {
			b = append(b, " ?"...)
		}
		if slices.ContainsFunc(it.Demand.SetAside, func(s plan.SetAside) bool { return s.Past == past }) {
			b = append(b, AsideMark...)
		}
	}
	return sheet.Text(strings.TrimSpace(string(b)))
}

// packedForecast returns what is drawn beside a history. Its range is that of a gamma distribution,
// by the approximation of Wilson and Hilferty.
func packedForecast(it *item, _ int) sheet.Value {
	if len(it.Given.History) == 0 {
		return sheet.Value{}
	}
	const z95, skewest = 1.645, 0.68 // beyond that, the approximate 95th percentile would fall again
	var b []byte
	forecast := it.Forecast()
	for _, e := range forecast[:min(len(forecast), MostAhead)] {
		mean := e.Mean
		spread := min(e.StdDev.Value/max(3*mean, 1e-9), skewest)
		percentile := func(z float64) float64 { return prose.Round(mean*math.Pow(max(0, 1-spread*spread+z*spread), 3), 2) }
		b = appendEntry(appendEntry(appendEntry(b, prose.Round(mean, 3)), percentile(-z95)), percentile(z95))
	}
	return sheet.Text(strings.TrimSpace(string(b)))
}

func appendEntry(list []byte, v float64) []byte {
	return strconv.AppendFloat(append(list, ' '), v, 'f', -1, 64)
}

// ForecastMeans returns the means in a cell of the column Forecast, as far as they can be read.
func ForecastMeans(packed string) []float64 {
	var means []float64
	for entry := range slices.Chunk(strings.Fields(packed), 3) {
		mean, err := strconv.ParseFloat(entry[0], 64)
		if err != nil || math.IsNaN(mean) || math.IsInf(mean, 0) {
			break
		}
		means = append(means, mean)
	}
	return means
}

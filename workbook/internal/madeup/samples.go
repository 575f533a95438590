package madeup

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/blank"
)

// Sample is a filled template.
type Sample struct {
	Name    string // of its file
	Model   plan.Model
	Content blank.Content
}

// Samples returns the workbooks of the samples folder.
func Samples() []Sample {
	return []Sample{robustSample(), reviewSample(), lotSizingSample(), meanVarianceSample(), catalogueSample()}
}

// table reads lines of cells set apart by |, the first line being the header.
func table(text string) blank.Table {
	var rows [][]string
	for line := range strings.Lines(strings.TrimSpace(text)) {
		cells := strings.Split(line, "|")
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		rows = append(rows, cells)
	}
	return blank.Table{Columns: rows[0], Rows: rows[1:]}
}

// planDate returns the first day of a month, counted from January 2027.
func planDate(t int) time.Time {
	return time.Date(2027, time.January+time.Month(t), 1, 0, 0, 0, 0, time.UTC)
}

// month returns the label of such a month.
func month(t int) string { return planDate(t).Format("Jan 2006") }

func number(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// outlook is the forecast of one item: its means, and their deviation as a share of each.
type outlook struct {
	item    string
	scatter float64
	means   []float64
}

func forecast(firstMonth int, outlooks ...outlook) blank.Table {
	t := table("Item | Period | Mean | Std dev")
	for _, o := range outlooks {
		for i, mean := range o.means {
			t.Rows = append(t.Rows, []string{o.item, month(firstMonth + i), number(mean), number(round(o.scatter*mean, 1))})
		}
	}
	return t
}

// sample fills a template. Its Plan date is a fixed day, so that it gives the same plan whenever it is solved.
func sample(model plan.Model, about string, settings map[string]string, tables map[string]blank.Table) Sample {
	settings["Model"] = string(model)
	settings["Plan date"] = cmp.Or(settings["Plan date"], planDate(0).Format(time.DateOnly))
	return Sample{string(model) + ".xlsx", model, blank.Content{
		Title: "stockdrop sample: " + string(model), About: about + " Every name and figure is made up.", Settings: settings, Tables: tables,
	}}
}

func robustSample() Sample {
	return sample(plan.Robust, "A heating merchant sets min and max for three parts, and compares them with today's.",
		map[string]string{"Uncertainty": "box", "Uncertainty size": "0.02", "After last period": "continues", "Lead time": "0"},
		map[string]blank.Table{
			"Items": table(`
				Item   | Description            | On hand | Holding cost | Shortage cost | Order cost | Unit cost | Current reorder point | Current order up to
				TRV-15 | Radiator valve, 15 mm  | 90      | 0.2          | 5             | 60         | 9.8       | 200                   | 450
				PMP-25 | Circulating pump       | 12      | 1.7          | 40            | 60         | 84        | 15                    | 60
				INH-05 | Inhibitor, half litre  | 260     | 0.1          | 2             | 35         | 4.6       | 80                    | 300`),
			"Forecast": forecast(0,
				outlook{"TRV-15", 0.25, []float64{180, 160, 130, 100, 80, 70, 70, 90, 150, 210, 220, 190}},
				outlook{"PMP-25", 0.35, []float64{30, 26, 22, 16, 12, 10, 10, 12, 20, 32, 36, 34}},
				outlook{"INH-05", 0.2, []float64{70, 70, 65, 60, 60, 55, 55, 60, 75, 85, 80, 70}}),
		})
}

func reviewSample() Sample {
	return sample(plan.Review, "Each count at an island store takes a ferry trip. None sails in February, and the audit falls in October.",
		map[string]string{"After last period": "continues", "Lead time": "0"},
		map[string]blank.Table{
			"Items": table(`
				Item   | Description       | On hand | Holding cost | Shortage cost | Order cost | Review cost | Unit cost
				GAS-13 | Gas bottle, 13 kg | 15      | 0.9          | 14            | 50         | 90          | 31
				ROP-10 | Mooring rope      | 8       | 0.5          | 9             | 25         | 40          | 18`),
			"Forecast": forecast(0,
				outlook{"GAS-13", 0.25, []float64{30, 28, 30, 40, 55, 70, 85, 85, 55, 38, 30, 32}},
				outlook{"ROP-10", 0.45, []float64{6, 6, 10, 18, 24, 26, 22, 18, 12, 8, 6, 6}}),
			"By period": table(`
				Period   | Review
				Feb 2027 | no
				Oct 2027 | yes`),
		})
}

func lotSizingSample() Sample {
	return sample(plan.LotSizing, "A moulding shop books a year of setups in advance. Crate demand in the harvest months rises and falls together.",
		map[string]string{"Uncertainty size": "1.5"},
		map[string]blank.Table{
			"Items": table(`
				Item   | Description   | Holding cost | Shortage cost | Order cost | Unit cost
				CRT-40 | Fruit crate   | 0.12         | 0.6           | 650        | 3.1
				TRY-12 | Seedling tray | 0.04         | 0.25          | 420        | 0.9`),
			"Forecast": forecast(0,
				outlook{"CRT-40", 0.25, []float64{600, 600, 700, 900, 1400, 2200, 3000, 3400, 2800, 1500, 800, 600}},
				outlook{"TRY-12", 0.2, []float64{3000, 5200, 6400, 5000, 2600, 1200, 800, 900, 1400, 1200, 1000, 1600}}),
			"Correlation": table(`
				Item   | Period   | Other period | Correlation
				CRT-40 | Jul 2027 | Aug 2027     | 0.4
				CRT-40 | Aug 2027 | Sep 2027     | 0.4`),
		})
}

func meanVarianceSample() Sample {
	const june = 5
	return sample(plan.MeanVariance, "A beach shop stocks for one summer, and would give up a little profit for a steadier one.",
		map[string]string{"Plan date": planDate(june).Format(time.DateOnly)},
		map[string]blank.Table{
			"Items": table(`
				Item   | Description | Unit cost | Unit price | Salvage value | Holding cost | Profit to give up
				KIT-02 | Stunt kite  | 14        | 22         | 4             | 0.5          | 0.01
				BRD-07 | Body board  | 26        | 38         | 8             | 1            | 0.02`),
			"Forecast": forecast(june,
				outlook{"KIT-02", 0.35, []float64{24, 36, 30}},
				outlook{"BRD-07", 0.4, []float64{18, 30, 26}}),
		})
}

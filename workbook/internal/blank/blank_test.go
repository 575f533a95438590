package blank

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/markup"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/opc/opctest"
)

var everyTemplate = append(templates.Models(), AllModels)

func open(t *testing.T, model plan.Model) *excelize.File {
	t.Helper()
	file, err := Template(model)
	opctest.Must(t, err)
	f, err := excelize.OpenReader(bytes.NewReader(file))
	opctest.Must(t, err)
	t.Cleanup(func() { f.Close() })
	return f
}

func headers(t *testing.T, f *excelize.File, sheet string) []string {
	t.Helper()
	rows, err := f.GetRows(sheet)
	opctest.Must(t, err)
	return rows[headerRow-1]
}

func TestATemplateShowsOnlyWhatItsModelNeeds(t *testing.T) {
	f := open(t, plan.MeanVariance)
	if got, want := f.GetSheetList(), list("Start here, Items, Forecast, Settings, Columns, Scenarios, By period"); !slices.Equal(got, want) {
		t.Errorf("sheets %q, want %q", got, want)
	}
	got := headers(t, f, itemsSheet)
	if !slices.Contains(got, "Unit price *\n(per unit)") || !slices.Contains(got, "On hand\n(units)") || strings.Contains(strings.Join(got, ""), "Order cost") {
		t.Errorf("Items has %q", got)
	}
	if got := headers(t, f, "By period"); strings.Contains(strings.Join(got, ""), "*") {
		t.Errorf("nothing on By period is required, yet it has %q", got)
	}
}

func TestTheUsualTemplateLeadsWithStockSalesAndOneTarget(t *testing.T) {
	f := open(t, plan.Robust)
	if got, want := f.GetSheetList()[:4], list("Start here, Items, Demand history, Settings"); !slices.Equal(got, want) {
		t.Errorf("the first sheets are %q, want %q", got, want)
	}
	starred := slices.DeleteFunc(headers(t, f, itemsSheet), func(header string) bool { return !strings.Contains(header, "*") })
	if want := []string{"Item *", "On hand *\n(units)", "Lead time *", "Unit cost *\n(per unit)"}; !slices.Equal(starred, want) {
		t.Errorf("Items asks for %q, want %q", starred, want)
	}
	rows, err := f.GetRows(settingsSheet, excelize.Options{RawCellValue: true})
	opctest.Must(t, err)
	var given []string
	for _, row := range rows[firstRow-1:] {
		if row[1] != "" {
			given = append(given, row[0]+" = "+row[1])
		}
	}
	want := list("Overall fill rate target (%) = 0.95, Holding rate (% a year) = 0.25, Fill rate counts = value, Lowest fill rate (%) = 0.8, Plan date = today, After last period = continues, Model = robust")
	if !slices.Equal(given, want) {
		t.Errorf("Settings gives %q, want %q", given, want)
	}
}

// A program that fills in a template finds its sheets and columns by name.
func TestReleasedSheetsAndColumnsStay(t *testing.T) {
	const (
		stock  = "On hand, On order, Lead time, Holding cost, Holding rate, Shortage cost, Fill rate target, Order cost, Unit cost"
		minMax = stock + ", Minimum order, Pack size, Current reorder point, Current order up to"
	)
	for model, released := range map[plan.Model]struct{ sheets, columns string }{
		plan.Robust:       {"Demand history, Scenarios", minMax},
		plan.Review:       {"Demand history", minMax + ", Review cost"},
		plan.LotSizing:    {"Demand history, Correlation", stock},
		plan.MeanVariance: {"Scenarios", "On hand, Unit cost, Unit price, Salvage value, Holding cost, Holding rate, Profit to give up"},
		AllModels: {
			"Demand history, Scenarios, Correlation, Ellipsoid",
			minMax + ", Model, Periods, Review cost, Unit price, Salvage value, Uncertainty, Uncertainty size, Profit to give up",
		},
	} {
		f := open(t, model)
		for _, sheet := range list("Items, Forecast, By period, Settings, " + released.sheets) {
			if !slices.Contains(f.GetSheetList(), sheet) {
				t.Errorf("%q has lost the sheet %s", model, sheet)
			}
		}
		for _, column := range list(released.columns) {
			if !slices.Contains(layoutOf(model).items(), column) {
				t.Errorf("%q has lost the column %s", model, column)
			}
		}
	}
}

func TestLayoutsAgreeWithTheTableOfFields(t *testing.T) {
	for _, model := range everyTemplate {
		l := layoutOf(model)
		for _, name := range slices.Concat(l.needed, l.useful, l.rare, l.first) {
			if f, known := find(templates.Fields(), name); !known || model != AllModels && !f.UsedBy(model) && !slices.Contains(l.without, name) {
				t.Errorf("%s: %s is no field of the model", model, name)
			}
		}
		for _, f := range templates.Fields() {
			if slices.Contains(f.Required, model) && !slices.Contains(l.items(), f.Name) {
				t.Errorf("%s: Items lacks the required %s", model, f.Name)
			}
		}
	}
	for _, model := range templates.Models() {
		if questions[model] == "" || examples[model].fields == nil {
			t.Errorf("%s lacks its question or its example", model)
		}
	}
}

func TestEveryInputHasHelpAndItsCheck(t *testing.T) {
	f, l := open(t, AllModels), layoutOf(AllModels)
	for _, sheet := range l.sheets() {
		all, err := f.GetDataValidations(sheet.Name)
		opctest.Must(t, err)
		fields, cell := l.columns(sheet, Table{}), func(i int) string { return cellName(i, firstRow) + ":" + cellName(i, lastRow) }
		if sheet.Name == settingsSheet {
			first, more := l.settings(presets)
			fields, cell = slices.Concat(first, []templates.Field{{}}, more), func(i int) string { return cellName(1, firstRow+i) }
		}
		for i, field := range fields {
			if field.Name == "" {
				continue // the line above the other settings
			}
			at := slices.IndexFunc(all, func(v *excelize.DataValidation) bool { return v.Sqref == cell(i) })
			if at < 0 {
				t.Fatalf("%s: %s has no help", sheet.Name, field.Name)
			}
			v, checked := all[at], field.Kind == templates.OneOf || field.Kind >= templates.Number
			if !strings.HasPrefix(*v.Prompt, field.Help) || len([]rune(*v.Prompt)) > maxPrompt || checked && (v.Formula1 == "" || !v.ShowErrorMessage) {
				t.Errorf("%s: %s has %+v", sheet.Name, field.Name, v)
			}
		}
	}
}

func TestRangeChecksKeepOpenEndsOpen(t *testing.T) {
	for name, want := range map[string]string{
		"Holding cost":     "decimal greaterThanOrEqual 0 ",
		"Unit step":        "decimal greaterThan 0 ",
		"Backorder share":  "decimal between 0 1",
		"Periods":          "whole between 1 10000",
		"Fill rate target": "custom  AND(ISNUMBER(B4),B4&gt;0,B4&lt;1) ",
		"On hand":          "custom  AND(ISNUMBER(B4)) ",
	} {
		field, _ := find(templates.Fields(), name)
		var v excelize.DataValidation
		limit(&v, "B4", field)
		if got := strings.Join([]string{v.Type, v.Operator, v.Formula1, v.Formula2}, " "); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestTemplatesAreSoundStampedAndRepeatable(t *testing.T) {
	for _, model := range everyTemplate {
		file, err := Template(model)
		opctest.Must(t, err)
		for name, text := range opctest.Unzip(t, file) {
			if err := markup.Check(text); err != nil {
				t.Errorf("%s: %s: %v", model, name, err)
			}
		}
		if core := opctest.Unzip(t, file)["docProps/core.xml"]; !strings.HasPrefix(core, "<cp:coreProperties ") {
			t.Errorf("%s has properties that exceljs cannot read: %s", model, core)
		}
		p, err := opc.Open(file)
		opctest.Must(t, err)
		if !slices.Contains(p.Names, opc.Name{Name: opc.FormatName, Formula: "3", Sheet: -1}) {
			t.Errorf("%s has no stamp among %v", model, p.Names)
		}
		if again, _ := Template(model); !bytes.Equal(file, again) {
			t.Errorf("%s differs from one call to the next", model)
		}
	}
}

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
	if got, want := f.GetSheetList(), list("Start here, Items, Forecast, Scenarios, By period, Settings"); !slices.Equal(got, want) {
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

func TestLayoutsAgreeWithTheTableOfFields(t *testing.T) {
	for _, model := range everyTemplate {
		l := layoutOf(model)
		for _, name := range slices.Concat(l.items, l.first) {
			if f, known := find(templates.Fields(), name); !known || model != AllModels && !f.UsedBy(model) && !slices.Contains(l.without, name) {
				t.Errorf("%s: %s is no field of the model", model, name)
			}
		}
		for _, f := range templates.Fields() {
			if l.requires(f) && !slices.Contains(l.items, f.Name) {
				t.Errorf("%s: Items lacks the required %s", model, f.Name)
			}
		}
	}
	for _, model := range templates.Models() {
		if questions[model] == "" || examples[model].mean == nil {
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
			fields, cell = l.settings(), func(i int) string { return cellName(1, firstRow+i) }
		}
		for i, field := range fields {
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
		p, err := opc.Open(file)
		opctest.Must(t, err)
		if !slices.Contains(p.Names, opc.Name{Name: opc.FormatName, Formula: "1", Sheet: -1}) {
			t.Errorf("%s has no stamp among %v", model, p.Names)
		}
		if again, _ := Template(model); !bytes.Equal(file, again) {
			t.Errorf("%s differs from one call to the next", model)
		}
	}
}

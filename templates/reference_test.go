package templates_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"stockdrop/solver/plan"
	"stockdrop/templates"
)

var update = flag.Bool("update", false, "write docs/fields.md again")

const referencePath = "../docs/fields.md"

func TestFieldReferenceIsCurrent(t *testing.T) {
	want := reference()
	if *update {
		if err := os.WriteFile(referencePath, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(referencePath)
	if err != nil || strings.ReplaceAll(string(got), "\r\n", "\n") != want {
		t.Errorf("docs/fields.md is out of date (%v): run go test ./templates -update", err)
	}
}

const introduction = `<!-- Made from package templates by: go test ./templates -update -->
# Sheets and fields

This page lists every input. [Reading a workbook](reading.md) covers the layouts and spellings that are accepted.

The most specific value wins: By period, then Supplier items, Items, Suppliers, Groups and Settings, then the default. A blank cell means "not given",
never zero. An item's demand comes from the first of Scenarios, Forecast and Demand history that has rows for it.
An input that an item's model cannot honour gets a warning.

## Fields

A field goes on Settings, for all items, or in a column of Items. The costs marked † may also go on By period.
The fields marked ‡ go on Settings only.

`

func reference() string {
	page := introduction + table(templates.Fields()) + "\n## Sheets\n"
	names := "\n## Other names\n\nNames are matched without regard to letter case, spaces, punctuation or a unit in brackets.\n\n| Name | Also accepted |\n|---|---|\n"
	fields := templates.Fields()
	for _, sheet := range templates.Sheets() {
		own := slices.DeleteFunc(sheet.Columns, func(f templates.Field) bool { return f.Scope != templates.OwnSheet })
		page += fmt.Sprintf("\n### %s\n\n%s", sheet.Name, sheet.Help)
		if sheet.Models != nil {
			page += fmt.Sprintf(" Used by %s.", models(sheet.Models))
		}
		page += "\n\n" + table(own)
		names += fmt.Sprintf("| %s (sheet) | %s |\n", sheet.Name, strings.Join(sheet.Aliases, ", "))
		fields = append(fields, own...)
	}
	for _, f := range fields {
		if row := fmt.Sprintf("| %s | %s |\n", f.Name, strings.Join(f.Aliases, ", ")); f.Aliases != nil && !strings.Contains(names, row) {
			names += row
		}
	}
	return page + names
}

func table(fields []templates.Field) string {
	rows := "| Name | Meaning | Allowed | If blank | Models |\n|---|---|---|---|---|\n"
	for _, f := range fields {
		mark := map[templates.Scope]string{templates.PerPeriod: " †", templates.PerWorkbook: " ‡"}[f.Scope]
		rows += fmt.Sprintf("| %s%s | %s | %s | %s | %s |\n", f.Header(), mark, f.Help, allowed(f), ifBlank(f), models(slices.Concat(f.Models, f.Also)))
	}
	return rows
}

func allowed(f templates.Field) string {
	limits := f.Range
	switch f.Kind {
	case templates.Text:
		return "text"
	case templates.Period:
		return "a period"
	case templates.OneOf:
		var names []string
		for _, choice := range f.Choices {
			names = append(names, "`"+choice.Name+"`")
		}
		return strings.Join(names, ", ")
	case templates.Whole:
		return "whole, " + limits.String()
	case templates.Share:
		limits.Min.Value, limits.Max.Value = 100*limits.Min.Value, 100*limits.Max.Value
		return limits.String() + "%"
	}
	if limits.String() == "" {
		return "any number"
	}
	return limits.String()
}

func ifBlank(f templates.Field) string {
	f.Default = f.DefaultFor()
	if f.Required == nil && f.Default == "" {
		return "none"
	} else if f.Required == nil {
		return f.Default
	}
	rule := "required"
	if models(f.Required) != "all" {
		rule += " for " + models(f.Required)
	}
	if f.Instead != "" {
		rule += ", or " + f.Instead
	}
	return strings.TrimSuffix(rule+"; otherwise "+f.Default, "; otherwise ")
}

func models(list []plan.Model) string {
	var names []string
	for _, model := range templates.Models() {
		if slices.Contains(list, model) {
			names = append(names, string(model))
		}
	}
	if len(names) == 0 || len(names) == len(templates.Models()) {
		return "all"
	}
	return strings.Join(names, ", ")
}

package templates_test

import (
	"slices"
	"testing"

	"stockdrop/solver/plan"
	"stockdrop/templates"
)

func TestEveryFieldIsComplete(t *testing.T) {
	const longestPrompt = 255
	fields := templates.Fields()
	for _, sheet := range templates.Sheets() {
		fields = append(fields, sheet.Columns...)
	}
	for _, f := range fields {
		if f.Help == "" || len(f.Help) > longestPrompt {
			t.Errorf("the help of %s has %d characters", f.Name, len(f.Help))
		}
		if (f.Kind == templates.OneOf) != (len(f.Choices) > 1) {
			t.Errorf("%s has %d choices", f.Name, len(f.Choices))
		}
		if f.Instead != "" && !slices.ContainsFunc(fields, func(g templates.Field) bool { return g.Name == f.Instead && g.Instead == f.Name }) {
			t.Errorf("%s and %s do not stand in for each other", f.Name, f.Instead)
		}
		if slices.ContainsFunc(f.Also, f.UsedBy) {
			t.Errorf("%s lists a model twice", f.Name)
		}
	}
}

func TestTheModelsOfAnInputAreThoseThatHonourIt(t *testing.T) {
	fields := templates.Fields()
	for _, sheet := range templates.Sheets() {
		fields = append(append(fields, sheet.Columns...), templates.Field{Name: sheet.Name, Models: sheet.Models})
	}
	for _, f := range fields {
		for _, model := range templates.Models() {
			listed, honoured := f.UsedBy(model) || slices.Contains(f.Also, model), model.Honours(plan.Field(f.Name))
			if listed != honoured {
				t.Errorf("%s is listed for %s: %t, but honoured: %t", f.Name, model, listed, honoured)
			}
			if slices.Contains(f.Required, model) && f.Scope != templates.OwnSheet && !honoured {
				t.Errorf("%s needs %s, and does not honour it", model, f.Name)
			}
		}
	}
}

func TestRange(t *testing.T) {
	r := templates.Range{Min: plan.Some(0), Max: plan.Some(1), OpenMax: true}
	for v, want := range map[float64]bool{-0.1: false, 0: true, 0.99: true, 1: false} {
		if r.Contains(v) != want {
			t.Errorf("Contains(%v) is not %t", v, want)
		}
	}
	if got, want := r.String(), "at least 0 and below 1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDefaultFor(t *testing.T) {
	f := templates.Field{Default: "backorder", Defaults: map[plan.Model]string{plan.MeanVariance: "lost"}}
	for want, models := range map[string][]plan.Model{
		"backorder": {plan.Robust, plan.Review}, "lost": {plan.MeanVariance}, "backorder; lost for mean-variance": nil,
	} {
		if got := f.DefaultFor(models...); got != want {
			t.Errorf("for %v: got %q, want %q", models, got, want)
		}
	}
}

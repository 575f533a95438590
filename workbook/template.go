package workbook

import (
	"fmt"
	"strings"

	"stockdrop/templates"
	"stockdrop/workbook/internal/blank"
)

// Template returns a workbook for a planner to fill in, with a worked example that solves as it is.
// The model is one of [templates.Models], in any letter case, or "" for one template that serves them all.
func Template(model string) ([]byte, error) {
	if model == "" {
		return blank.Template(blank.AllModels)
	}
	var names []string
	for _, known := range templates.Models() {
		if strings.EqualFold(model, string(known)) {
			return blank.Template(known)
		}
		names = append(names, string(known))
	}
	return nil, fmt.Errorf("there is no model %q; choose from %s", model, strings.Join(names, ", "))
}

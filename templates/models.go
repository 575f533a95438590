package templates

import (
	"slices"

	"stockdrop/solver/plan"
)

// withModels sets Models and Also from [plan.Model.Honours]. An entry of the table gives Models only where some of
// the models that honour it seldom need it.
func withModels(fields []Field) []Field {
	for i := range fields {
		f := &fields[i]
		f.Models, f.Also = modelsOf(f.Name, f.Models)
	}
	return fields
}

// modelsOf splits the models that honour an input into the usual ones and the others. A nil list of usual ones stands for all.
func modelsOf(name string, usual []plan.Model) (models, also []plan.Model) {
	for _, model := range Models() {
		switch {
		case !model.Honours(plan.Field(name)):
		case usual == nil || slices.Contains(usual, model):
			models = append(models, model)
		default:
			also = append(also, model)
		}
	}
	if len(models) == len(Models()) {
		return nil, nil
	}
	return models, also
}

package solver

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"stockdrop/solver/internal/history"
	"stockdrop/solver/plan"
)

// takeAfter returns the catalogue with each item that names a Like item given that one's demand to start from.
func takeAfter(ctx context.Context, c Catalogue, names map[string]bool) (Catalogue, error) {
	known, err := locate(ctx, c, names)
	read := c.Item
	c.Item = func(i int) (plan.Item, bool) {
		it, ok := read(i)
		if !ok || it.LikeItem == "" || len(it.Forecast)+len(it.Scenarios) > 0 {
			return it, ok
		}
		var model plan.Item
		k, found := known.find(it.LikeItem, it.Site)
		if found && k != i {
			model, found = read(k)
		}
		problem := plan.Say("like-unknown", "%s is %q, which is not another of the items that could be planned%s. So it was not used.", plan.FieldLikeItem, it.LikeItem, atSite(it.Site))
		switch {
		case !found || k == i:
		case len(model.Forecast)+len(model.Scenarios) == 0 && !hasSold(&model):
			problem = plan.Say("like-unsold", "%s is %q, which has no demand of its own. So it was not used.", plan.FieldLikeItem, it.LikeItem)
		case hasSold(&it) && cmp.Or(it.PeriodsPerYear, 12) != cmp.Or(model.PeriodsPerYear, 12):
			problem = plan.Say("like-periods", "%s is %q, whose periods have another length. So it was not used.", plan.FieldLikeItem, it.LikeItem)
		default:
			borrowDemand(&it, &model)
			return it, true
		}
		p := ownPrior(&it)
		p.Findings = append(slices.Clip(p.Findings), problem.Warning("Name an item that sells, as it is written on the Items sheet."))
		return it, true
	}
	return c, err
}

func hasSold(it *plan.Item) bool {
	return it.Past.Running.Value > 0 || slices.ContainsFunc(it.History, func(y plan.Maybe) bool { return y.Value > 0 })
}

// borrowDemand lets an item learn from a model's history. A model without one lends the demand that is given for it, until the item sells.
func borrowDemand(it, model *plan.Item) {
	isGiven := len(model.Forecast)+len(model.Scenarios) > 0
	if !hasSold(it) {
		it.PeriodsPerYear = cmp.Or(model.PeriodsPerYear, it.PeriodsPerYear)
	}
	switch {
	case !isGiven:
		it.Past.Like = new(history.Essence(model))
		if len(it.History) == 0 {
			it.History, it.Unreported = []plan.Maybe{{}}, 1
		}
	case hasSold(it):
		addNote(it, fmt.Sprintf("It has sales of its own, so the demand that is given for %s was not used.", model.Name))
	default:
		it.Forecast, it.History, it.Past = history.Doubted(model, it), nil, plan.Past{}
		addNote(it, fmt.Sprintf("Its demand is that given for %s, with more doubt.", model.Name))
	}
}

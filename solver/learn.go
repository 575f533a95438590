package solver

import (
	"cmp"
	"context"
	"math"
	"slices"

	"stockdrop/solver/internal/backtest"
	"stockdrop/solver/internal/history"
	"stockdrop/solver/internal/parallel"
	"stockdrop/solver/plan"
)

// Limits on what is learnt from, which keep time and memory flat however large the catalogue.
const (
	mostSampled        = 6000      // items
	mostSampledPeriods = 1_000_000 // of their histories together
	mostLessons        = 8         // period lengths and backtest cuts; the items of any more learn from themselves alone
)

// learn returns the catalogue with what its items show together given to each of them:
// the demand of its Like item, the demand and stock of the items that it replaces, and a [plan.Prior].
func learn(ctx context.Context, c Catalogue) (Catalogue, error) {
	found, err := survey(ctx, c)
	if err == nil && len(found.models) > 0 {
		c, err = takeAfter(ctx, c, found.models)
	}
	if err == nil && len(found.replaced) > 0 {
		if c, err = handOver(ctx, c, found.replaced); err == nil {
			found, err = survey(ctx, c)
		}
	}
	if err != nil {
		return c, err
	}
	pools := map[lesson]*history.Pool{}
	for _, l := range found.lessons {
		if pools[l], err = history.Learn(ctx, l.items(found.sample)); err != nil {
			return c, err
		}
	}
	read, terms := c.Item, c.Terms
	c.Item = func(i int) (plan.Item, bool) {
		it, ok := read(i)
		if now := lessonOf(&it, 0); ok && fitted(&it) && pools[now] != nil {
			target := targetOf(&it, &terms)
			prior := pools[now].Prior(it.Group, target)
			if it.BacktestPeriods > 0 {
				prior.Earlier = new(pools[lessonOf(&it, backtest.Unseen(&it))].Prior(it.Group, target))
			}
			if it.Prior != nil {
				prior.Notes, prior.Findings = it.Prior.Notes, it.Prior.Findings
			}
			it.Prior = &prior
		}
		return it, ok
	}
	return c, nil
}

// targetOf returns the fill rate that an item is planned to: its own, its Group's or that of all items.
func targetOf(it *plan.Item, terms *plan.Terms) plan.Maybe {
	if it.FillRateTarget.Set {
		return it.FillRateTarget
	}
	return overallTarget(it.Group, terms)
}

// overallTarget returns the fill rate target of a Group, or else that of all items.
func overallTarget(group string, terms *plan.Terms) plan.Maybe {
	for _, g := range terms.Groups {
		if g.Name == group && g.FillRateTarget.Set {
			return g.FillRateTarget
		}
	}
	return terms.FillRateTarget
}

// fitted reports whether an item's demand comes from its history.
func fitted(it *plan.Item) bool {
	return len(it.History) > 0 && len(it.Forecast) == 0 && len(it.Scenarios) == 0
}

// lesson is one round of learning: from the histories with one length of period, less their last periods.
type lesson struct {
	perYear float64
	unseen  int
}

func lessonOf(it *plan.Item, unseen int) lesson { return lesson{cmp.Or(it.PeriodsPerYear, 12), unseen} }

// items returns the part of a sample that the lesson may see.
func (l lesson) items(sample []sampled) []plan.Item {
	var items []plan.Item
	for _, s := range sample {
		it := s.item
		if lessonOf(&it, l.unseen) != l || len(it.History) <= l.unseen {
			continue
		}
		if l.unseen > 0 {
			it = history.Before(&it, l.unseen)
			it.OnHand = 1 // the stock of that time is not known
		}
		items = append(items, it)
	}
	return items
}

// overview is what one pass over a catalogue shows.
type overview struct {
	sample   []sampled
	lessons  []lesson
	replaced []replacement
	models   map[string]bool // the names of the Like items
}

// sampled is as much of an item as is learnt from.
type sampled struct {
	draw float64 // from 0 to 1; the items with the lowest are kept
	item plan.Item
}

func survey(ctx context.Context, c Catalogue) (overview, error) {
	found := overview{models: map[string]bool{}}
	share, periods := 1.0, 0
	err := parallel.InOrder(ctx, c.Len, func(i int) *plan.Item {
		if it, ok := c.Item(i); ok {
			return &it
		}
		return nil
	}, func(i int, it *plan.Item) {
		if it == nil {
			return
		}
		if it.LikeItem != "" {
			found.models[it.LikeItem] = true
		}
		if it.ReplacedBy != "" {
			found.replaced = append(found.replaced, replacement{i, code{it.Name, it.Site}, it.ReplacedBy})
		}
		if !fitted(it) || it.Discontinued || !(it.PeriodsPerYear >= 0) {
			return
		}
		for _, l := range []lesson{lessonOf(it, 0), lessonOf(it, backtest.Unseen(it))} {
			if len(found.lessons) < mostLessons && !slices.Contains(found.lessons, l) {
				found.lessons = append(found.lessons, l)
			}
		}
		// Multiples of the golden ratio spread evenly over any run of rows, and over every second or third row.
		if _, draw := math.Modf(float64(i) * math.Phi); draw < share {
			found.sample, periods = append(found.sample, sampled{draw, history.Essence(it)}), periods+len(it.History)
		}
		for len(found.sample) > mostSampled || len(found.sample) > 1 && periods > mostSampledPeriods {
			share *= 0.9
			found.sample = slices.DeleteFunc(found.sample, func(s sampled) bool {
				if s.draw >= share {
					periods -= len(s.item.History)
				}
				return s.draw >= share
			})
		}
	})
	return found, err
}

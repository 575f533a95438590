// Package history turns an item's past demand into a forecast by period.
//
// A history is cleaned into a series. Smoothers of several speeds run through it, each predicting every period from
// the ones before it, and those held-out errors decide its season, their blend and the spread. That gives an outlook.
// In a catalogue, Learn makes such outlooks at many cuts in the items' past, and trains networks to correct them.
package history

import (
	"cmp"
	"math"
	"slices"

	"stockdrop/solver/plan"
)

// Fitted is a forecast and the account of it that a planner reads.
type Fitted struct {
	Forecast []plan.Estimate // one for each period of the horizon, each with a deviation
	Findings []plan.Finding  // warnings about the history
	account  plan.Assumption
}

// Assumption returns the account of the forecast, without its means and deviations.
func (f *Fitted) Assumption() plan.Assumption { return f.account }

// Fit forecasts it.Horizon() periods from it.History, in time linear in both. The error is a [plan.Finding].
//
// The solvers take periods to be independent, but an error in the level is the same error in every period of a
// lead time. So the deviations are widened until their squares add up to the variance of demand over
// it.LeadTime+1 periods: the span that an order has to cover.
func Fit(it *plan.Item) (Fitted, error) {
	s, err := clean(it)
	if err != nil {
		return Fitted{}, err
	}
	whole := *s
	s.prepare(it.KeepOneOffs, it.OnHand <= 0 && !it.Discontinued, it.Prior)
	fitted := Fitted{Forecast: slices.Repeat([]plan.Estimate{estimate(0, 0)}, max(0, it.Horizon()))}
	said := &fitted.account
	var f *forecaster
	if s.sales > 0 {
		f = newForecaster(s, it, len(fitted.Forecast))
	}
	ended := f == nil || f.ended()
	fitted.Findings, said.SetAside = s.warnings(it, ended), s.setAside()
	if it.BacktestPeriods > 0 {
		said.Rolling = rollingTest(it, &whole)
	}
	if ended {
		said.Method, said.Why = s.explainNone()
		return fitted, nil
	}
	for t := range fitted.Forecast {
		fitted.Forecast[t] = f.estimate(t)
	}
	said.Method, said.Why = f.explain(it.LikeItem, f.span)
	said.Borrowed, said.HeldOut = f.borrowed(it.Prior), f.heldOut()
	return fitted, nil
}

// prepare takes out of a history what says little of the demand to come.
func (s *series) prepare(keepOneOffs, noStock bool, prior *plan.Prior) {
	s.dropUnlisted()
	shared := sharedIndex(prior, s.now, 1)
	if !keepOneOffs {
		s.pull(shared)
	}
	if noStock {
		s.dropEmptyShelf(shared)
	}
}

// dust is the share of a figure that is taken for rounding error.
const dust = 1e-9

// span is the number of periods whose demand an order has to cover.
func span(it *plan.Item) float64 {
	lead := float64(it.LeadTime) + it.LeadFraction
	if it.SellFrom != 0 && it.Calendar.Start != 0 { // nothing is sold before it
		lead -= max(0, min(lead, it.Calendar.At(it.SellFrom)-it.Elapsed))
	}
	periods := lead + cmp.Or(it.OrderEvery, 1)
	if it.Model == plan.MeanVariance || !(periods > 1) { // that model ignores a lead time
		return 1
	}
	return periods
}

// tidy drops rounding dust, so that a constant history gives exactly that constant and no spread.
func tidy(x float64) float64 { return math.Round(x*(1/dust)) / (1 / dust) }

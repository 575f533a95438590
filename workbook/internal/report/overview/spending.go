package overview

import (
	"math"
	"sort"

	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/sheet"
)

// spending is the purchases to expect in each period. Its periods are those of the first item's plan.
type spending struct {
	years    float64   // the usual length of a period
	starts   []float64 // of the periods that have labels and of the next, in years from now
	labels   []string
	numbered bool // plans start in different periods, so no label fits all
	amounts  [mostPeriods]float64
	reaching [mostPeriods]int // the items whose plans reach each period
	items    int
}

const mostPeriods = 26

func (s *spending) add(it *answer.Prepared) {
	if it.UnitCost() == 0 {
		return
	}
	if s.items++; s.items == 1 {
		s.years = it.Length() / it.PerYear()
	}
	s.extend(it)
	for t, p := range it.Policy {
		amount := p.ExpectedOrder * it.Given.UnitCost.At(int(it.Given.Elapsed+p.Start.After+slack))
		if t == 0 {
			amount = it.OrderValue.Value
		}
		if k := s.holding(p.Start.After / it.PerYear()); k < mostPeriods {
			s.amounts[k] += amount
		}
	}
	ordering := it.Outlook.End.After // but for the last periods of a plan that ends, whose orders would come too late
	if n := len(it.Policy); n > 0 && !it.Policy[n-1].Review {
		ordering = it.Start(max(0, n-int(it.Outlook.Arrives.After/it.Length()+slack))).After
	}
	for k := range min(s.holding(ordering/it.PerYear()), mostPeriods) {
		s.reaching[k]++
	}
}

const slack = 1e-6

// extend takes further periods from a plan that has the same ones so far.
func (s *spending) extend(it *answer.Prepared) {
	startOf := func(t int) float64 { return it.Start(t).After / it.PerYear() }
	for t := range min(len(s.starts), len(it.Policy)+1) {
		if math.Abs(startOf(t)-s.starts[t]) > slack {
			return
		}
	}
	s.numbered = s.numbered || s.labels != nil && s.labels[0] != it.Period(1).String()
	for t := len(s.labels); t < min(len(it.Policy), mostPeriods); t++ {
		s.labels, s.starts = append(s.labels, it.Period(t+1).String()), append(s.starts[:t], startOf(t), startOf(t+1))
	}
}

// holding returns the index of the period that holds a time, in years from now.
func (s *spending) holding(years float64) int {
	k := sort.SearchFloat64s(s.starts, years+slack) - 1
	if k >= 0 && k == len(s.starts)-1 {
		k += int((years + slack - s.starts[k]) / s.years)
	}
	return max(k, 0)
}

// shown returns how many periods most plans reach, and whether all do. Later ones would show a fall that is none.
func (s *spending) shown() (periods int, whole bool) {
	for periods < mostPeriods && s.items > 0 && s.reaching[periods] > s.items*3/4 {
		periods++
	}
	return periods, periods == 0 || s.reaching[periods-1] == s.items
}

func (s *spending) label(k int) sheet.Value {
	if s.numbered || k >= len(s.labels) {
		return sheet.Number(float64(k + 1))
	}
	return sheet.Text(s.labels[k])
}

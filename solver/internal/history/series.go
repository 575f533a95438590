package history

import (
	"math"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

const (
	largestQuantity = 1e15 // above this a float no longer counts single units
	monthsAYear     = 12
	regularShare    = 0.75 // of periods with demand; with fewer, an item is called intermittent
	shortHistory    = 6    // periods; fewer say too little about the spread
	unlikely        = 1e-3 // zeros with less chance than this have another cause than demand
	leastLaunch     = 20   // units; one or two first sales of fewer are as likely to be a slow mover's
)

// series is a history made ready for fitting. Copies share its slices, so a step that changes one clones it first.
type series struct {
	demand []float64 // from the item's start, net of returns, never negative
	// exposure is how many ordinary periods each entry stands for: 0 for a blank, less than 1 for
	// a period that was partly out of stock or is still running, and more for a promotion.
	exposure []float64
	now      int // the index of period 1, which is in demand if it has begun
	perYear  float64
	calendar plan.Calendar
	tried    bool // it is one of many cuts of a history, in which no feast of its own is looked for

	known   int     // periods that are not blank
	sales   int     // periods with demand
	total   float64 // of all demand
	exposed float64 // of all exposure
	silent  int     // zeros since the last demand
	stale   int     // blanks since the last known period

	account
}

// account is what was done to a history, for the planner to read.
type account struct {
	gaps       int // blank periods between known ones
	returns    int // negative periods that were netted
	unlisted   int // opening zeros left out, as the item was new
	promotions int
	lift       float64    // what a promotion sells, as a multiple of an ordinary period
	changed    int        // periods with a Demand change
	partial    int        // periods that were partly out of stock or cut short
	pulled     []replaced // large sales that count as less
	writeOffs  []replaced // negative periods that no sales could net
	emptyShelf []int      // closing periods left out, as there was nothing to sell
	likeDoubt  float64    // the squared relative doubt about a level that is taken from a Like item
}

// replaced is a period in which another quantity is used than the one recorded.
type replaced struct {
	past       int
	sold, used float64
}

// clean checks an item's history, and allows for its returns and for what the planner knows of it.
func clean(it *plan.Item) (*series, error) {
	s := &series{now: len(it.History), perYear: perYear(it), calendar: it.Calendar}
	recorded := it.History
	if it.Past.Running.Set {
		recorded = append(slices.Clip(recorded), it.Past.Running)
	}
	s.demand, s.exposure = make([]float64, len(recorded)), make([]float64, len(recorded))
	for t, y := range recorded {
		if !y.Set {
			continue
		}
		if !(math.Abs(y.Value) <= largestQuantity) {
			return nil, finding.Fail(plan.FieldDemand, 0,
				plan.Say("bad-history-entry", "Period %d of the Demand history holds %g, which cannot be a quantity.", t+1, y.Value),
				"Correct it, or leave it blank.")
		}
		s.demand[t], s.exposure[t] = y.Value, 1
	}
	s.gaps = gapsIn(it.History)
	s.netReturns()
	if err := s.allowFor(it.Past.Periods); err != nil {
		return nil, err
	}
	if it.Past.Like != nil {
		s.takeAfter(it.Past.Like)
	}
	start := slices.IndexFunc(s.exposure, positive)
	if start < 0 {
		return nil, finding.Fail(plan.FieldDemand, 0,
			plan.Say("history-empty", "The Demand history holds no quantities."), "Fill in past demand, with 0 for none, or give a Forecast.")
	}
	s.startAt(start)
	return s, nil
}

// gapsIn counts the blanks that lie between known periods.
func gapsIn(history []plan.Maybe) (gaps int) {
	last := -1
	for t, y := range history {
		if y.Set && last >= 0 {
			gaps += t - last - 1
		}
		if y.Set {
			last = t
		}
	}
	return gaps
}

func perYear(it *plan.Item) float64 {
	if it.PeriodsPerYear > 0 {
		return min(it.PeriodsPerYear, largestQuantity)
	}
	return monthsAYear
}

func (s *series) startAt(t int) {
	s.demand, s.exposure, s.now = s.demand[t:], s.exposure[t:], s.now-t
	s.count()
}

// before returns the series as it stood so many periods earlier.
func (s *series) before(periods int) *series {
	now := s.now - periods
	earlier := &series{demand: s.demand[:now], exposure: s.exposure[:now], now: now, perYear: s.perYear, calendar: rewind(s.calendar, periods), tried: true}
	earlier.count()
	return earlier
}

func (s *series) count() {
	s.known, s.sales, s.total, s.exposed, s.silent, s.stale = 0, 0, 0, 0, 0, 0
	for t, y := range s.demand {
		if s.exposure[t] == 0 {
			s.stale++
			continue
		}
		s.known, s.exposed, s.silent, s.stale = s.known+1, s.exposed+s.exposure[t], s.silent+1, 0
		if y > 0 {
			s.sales, s.total, s.silent = s.sales+1, s.total+y, 0
		}
	}
}

// dropUnlisted leaves out the opening zeros of an item that has sold regularly ever since. Those of an
// intermittent item stay: its demand comes in bursts, and counting from the first one overstates it.
func (s *series) dropUnlisted() {
	first := slices.IndexFunc(s.demand, positive)
	zeros := 0
	for _, e := range s.exposure[:max(0, first)] {
		if e > 0 {
			zeros++
		}
	}
	since := s.known - zeros
	launched := s.sales > 2 || s.sales == 2 && s.total >= leastLaunch
	chance := math.Pow(1-float64(s.sales)/float64(since+1), float64(zeros))
	if launched && float64(s.sales) >= regularShare*float64(since) && chance < unlikely {
		s.unlisted = zeros
		s.startAt(first)
	}
}

// regularity is the share of the known periods that had demand.
func (s *series) regularity() float64 { return float64(s.sales) / float64(s.known) }

// size is the average demand of a period that has any.
func (s *series) size() float64 { return s.total / float64(s.sales) }

// average is the demand of an ordinary period, over the whole history.
func (s *series) average() float64 { return s.total / s.exposed }

// month is the number of periods that count as a month when history fades. Longer periods count as one each,
// or a quarterly history would be forgotten before there was enough of it.
func (s *series) month() float64 { return max(1, s.perYear/monthsAYear) }

// year is the number of periods after which a season repeats.
func (s *series) year() int { return int(math.Round(s.perYear)) }

func (s *series) daily() bool { return s.perYear >= 360 && s.perYear <= 366 }

// past numbers the period at index t as a [plan.Finding] does.
func (s *series) past(t int) int { return s.now - t }

// rate is the demand at index t for each unit of its exposure, or 0 if there is no such figure.
func (s *series) rate(t int) float64 {
	if t < 0 || t >= len(s.demand) || s.demand[t] == 0 {
		return 0
	}
	return s.demand[t] / s.exposure[t]
}

func positive(x float64) bool { return x > 0 }

// median sorts values, and returns the middle one, or 0 if there are none.
func median(values []float64) float64 {
	slices.Sort(values)
	return entry(values, len(values)/2)
}

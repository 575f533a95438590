package history

import "stockdrop/solver/plan"

// forecaster gives the forecast of each period: an outlook, with the corrections that its catalogue has learnt.
type forecaster struct {
	*reader
	ruler    ruler
	networks []network
	margin   float64
	standing bool // the plan is made again as time passes, so the spread of each period is that of the next order
}

func newForecaster(s *series, it *plan.Item, horizon int) *forecaster {
	o := newOutlook(newBlend(s, findSeason(s, it.Prior, max(1, horizon))))
	f := &forecaster{reader: newReader(o, span(it), worth(it), it.KeepOneOffs), standing: it.AfterLast == plan.Continues}
	if it.FillRateTarget.Set {
		// It is met whatever that costs, with stock for about twice such a sale. No buyer would hold more than was ever sold.
		f.lump = max(f.lump/2, min(1, s.size()))
	}
	r := termOf(it.Prior, rulerTerm)
	if len(r) == 2*len(signs{}) {
		f.ruler, f.margin = r, entry(termOf(it.Prior, marginTerm), 0)
		for rest := termOf(it.Prior, networkTerm); len(rest) >= networkSize; rest = rest[networkSize:] {
			f.networks = append(f.networks, rest[:networkSize])
		}
	}
	return f
}

// correction returns that for index t of the plan, under an order so many periods ahead.
func (f *forecaster) correction(t int, ahead float64) (sum correction) {
	if f.networks == nil {
		return sum
	}
	sum[spreadPart] = f.margin
	x := f.ruler.measure(new(f.at(t, t+1, ahead)))
	for _, n := range f.networks {
		for part, c := range n.forward(&x) {
			sum[part] += c
		}
	}
	return sum
}

// ended reports whether the item has faded so far that a year is expected to sell next to nothing of one usual sale.
func (f *forecaster) ended() bool {
	level, _ := f.correction(0, 0).factors(f.looseness)
	return f.alive < negligible && level*f.level*f.alive*monthsAYear*f.month() < nextToNothing*f.size()
}

// estimate returns the forecast for index t of the plan.
func (f *forecaster) estimate(t int) plan.Estimate {
	middle := (f.span - 1) / 2 // of the periods that an order covers
	ahead := max(0, float64(t)-middle)
	c := f.correction(t, ahead)
	if f.standing && ahead > 0 {
		ahead, c[spreadPart] = 0, f.correction(t, 0)[spreadPart]
	}
	d := f.draft(f.expected(t), ahead+middle, f.span)
	return estimate(d.corrected(c))
}

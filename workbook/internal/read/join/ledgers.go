package join

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// Two ledgers that cover the same days are either one ledger exported twice, or two that add up, as those of two shops do.
// Equal rows prove nothing, since two shops often sell one of the same item on the same day. So the ledgers are compared
// as wholes: over the time that both cover, they are one if their totals for each item and day nearly all agree.

// agreeing is the share of totals that must agree. It leaves room for lines that were corrected between two exports.
const agreeing = 0.8

// examples is how many a question shows.
const examples = 4

// series is the demand of one item at one site, which may be none.
type series struct {
	item int32
	site string
}

// ledger is the quantities of one table, by day or by the period of the coarsest table.
type ledger struct {
	*draft
	journal     *journal.Journal
	times       []int // by stamp; index.Misplaced where it has none
	first, last int
	bySite      bool
	hasLines    bool // it has a row for each sale of a day, and not only their total
	sales       map[series]map[int]*sales
}

// sales are the quantities of one series at one time.
type sales struct {
	all       []float64
	countedIn *ledger   // another that has them too; nil if none has
	repeated  []float64 // the quantities that it has, unless it has all
	isPartly  bool
}

func (s *sales) quantities() []float64 {
	if s == nil {
		return nil
	}
	return s.all
}

func (s *sales) total() (sum float64) {
	for _, v := range s.quantities() {
		sum += v
	}
	return sum
}

// inCommon returns the quantities that two have, each as often as both have it.
func inCommon(a, b *sales) (common []float64) {
	left := map[float64]int{}
	for _, v := range b.quantities() {
		left[v]++
	}
	for _, v := range a.quantities() {
		if left[v] > 0 {
			left[v]--
			common = append(common, v)
		}
	}
	return common
}

// joinLedgers adds up the tables of a history.
func joinLedgers(parts []*draft, j *journal.Journal) *draft {
	grain, calendar := grainOf(parts)
	for _, p := range parts {
		if p.Broken != nil {
			return p
		}
	}
	bySite := !slices.ContainsFunc(parts, func(p *draft) bool { return !p.HasSites() })
	ledgers, of := make([]*ledger, len(parts)), map[*draft]*ledger{}
	for i, p := range parts {
		ledgers[i] = newLedger(p, grain, bySite, j)
		of[p] = ledgers[i]
	}
	slices.SortStableFunc(ledgers, func(a, b *ledger) int { return cmp.Compare(b.last, a.last) }) // the newest first
	for i, older := range ledgers {
		var beside *ledger
		for _, newer := range ledgers[:i] {
			if older.compare(newer) {
				beside = cmp.Or(beside, newer)
			}
		}
		if beside != nil && (!older.Confirmed || !beside.Confirmed) {
			older.reportAdded(beside)
		}
	}
	reportGaps(ledgers, grain)
	joined := join(parts, func(p *draft, l *line) bool { return of[p].keeps(l) })
	if calendar != nil {
		joined.SetCalendar(*calendar)
	}
	return joined
}

// grainOf returns the calendar by which ledgers are compared: that of the table with the longest periods, or else of days.
// It also returns the calendar that the joined table must have, unless its stamps can show that. It fails a table without years.
func grainOf(parts []*draft) (grain period.Calendar, joined *period.Calendar) {
	grain = period.Daily
	var all []period.Stamp
	var coarsest *draft
	areAlike := true
	for _, p := range parts {
		if p.Broken != nil || len(p.Stamps) == 0 {
			continue
		}
		hints := p.Hints()
		hints.PerYear = 0
		own, doubts := period.NewCalendar(p.Stamps, hints)
		if !own.IsDated() {
			p.Fail(p.StampCells[0], plan.Say("ledgers-undated", "Several sheets hold the history, but the periods of this one have no dates, so it cannot be told how they fit together."),
				"Write the periods with their year, as in Jan 2027. Or put all the history on one sheet.")
			continue
		}
		_, isDate := p.Stamps[0].Date()
		const fewest = 3 // dates that show a spacing
		if doubts == nil && own.PerYear() < grain.PerYear() && own.PerYear() <= period.Week.PerYear() && (!isDate || p.Wide || len(p.Stamps) >= fewest) {
			grain, coarsest = own, p
		}
		areAlike = areAlike && !isDate && (all == nil || all[0].Unit() == p.Stamps[0].Unit())
		all = append(all, p.Stamps...)
	}
	switch {
	case coarsest == nil:
		return grain, nil
	case areAlike:
		grain, _ = period.NewCalendar(all, period.Hints{})
		return grain, nil
	}
	calendar, _ := period.NewCalendar(coarsest.Stamps, coarsest.Hints())
	return grain, &calendar
}

func newLedger(x *draft, grain period.Calendar, bySite bool, j *journal.Journal) *ledger {
	g := &ledger{draft: x, journal: j, first: math.MaxInt32, last: math.MinInt32, bySite: bySite, sales: map[series]map[int]*sales{}}
	for _, stamp := range x.Stamps {
		time, fits := grain.Ordinal(stamp)
		if !fits {
			time = index.Misplaced
		}
		g.times = append(g.times, time)
	}
	for l := range x.Lines {
		s, time := g.place(l)
		if time == index.Misplaced {
			continue
		}
		g.first, g.last = min(g.first, time), max(g.last, time)
		v, isDemand := g.demandOf(l)
		if !isDemand || !l.IsListed() {
			continue
		}
		if g.sales[s] == nil {
			g.sales[s] = map[int]*sales{}
		}
		at := cmp.Or(g.sales[s][time], &sales{})
		at.all, g.sales[s][time] = append(at.all, v), at
		g.hasLines = g.hasLines || len(at.all) > 1 && grain.PerYear() > period.Week.PerYear()
	}
	return g
}

// demandOf returns the quantity of a line with the sign of demand, and reports whether it has one.
func (g *ledger) demandOf(l *line) (float64, bool) {
	i := slices.IndexFunc(l.Facts[:l.Own], func(f index.Fact) bool { return f.Field == g.Schema.Across && shape.IsNumber(f.Cell) })
	switch {
	case i < 0:
		return 0, false
	case l.Facts[i].IsReturn():
		return -math.Abs(l.Facts[i].Number()), true
	case g.Negated:
		return -l.Facts[i].Number(), true
	}
	return l.Facts[i].Number(), true
}

func (g *ledger) place(l *line) (s series, time int) {
	s.item = l.Item
	if g.bySite {
		s.site = codes.Loose(l.Row.At(g.Site))
	}
	if l.Stamp < 0 {
		return s, index.Misplaced
	}
	return s, g.times[l.Stamp]
}

// keeps reports whether a line counts, and leaves a record if it does not.
func (g *ledger) keeps(l *line) bool {
	s, time := g.place(l)
	at := g.sales[s][time]
	if at == nil || at.countedIn == nil {
		return true
	}
	if at.isPartly {
		v, _ := g.demandOf(l)
		i := slices.Index(at.repeated, v)
		if i < 0 {
			return true
		}
		at.repeated = slices.Delete(at.repeated, i, i+1)
	}
	g.journal.LeaveOut(g.At(l.Row.Cells[0]), 1, "Rows that "+words.Quote(at.countedIn.Sheet.Name)+" has too", "The two sheets overlap, and each sale counts once.")
	return false
}

// pair is what an older and a newer ledger have of one series at one time. One of the two may be nil.
type pair struct {
	time         int
	older, newer *sales
}

// pairs returns, of each series that both ledgers have within some time, all that either has then.
func (g *ledger) pairs(newer *ledger, from, to int) (all []pair) {
	within := func(byTime map[int]*sales) (times []int) {
		for time := range byTime {
			if time >= from && time <= to {
				times = append(times, time)
			}
		}
		return times
	}
	for s, byTime := range g.sales {
		own, theirs := within(byTime), within(newer.sales[s])
		if own == nil || theirs == nil {
			continue
		}
		for _, time := range slices.Compact(slices.Sorted(slices.Values(append(own, theirs...)))) {
			all = append(all, pair{time, byTime[time], newer.sales[s][time]})
		}
	}
	return all
}

// compare marks what a ledger and a newer one both have. It reports true if they have the same items at the same time and are not one.
func (g *ledger) compare(newer *ledger) (addsUp bool) {
	from, to := max(g.first, newer.first), g.last
	if from > to {
		return false
	}
	// An export may have been taken in the course of its last day or month, and may start in the course of its first.
	endsEarly := func(p pair) bool { return p.time == to && to < newer.last }
	startsLate := func(p pair) bool { return p.time == from && from > g.first }
	byLines := g.hasLines || newer.hasLines
	pairs := g.pairs(newer, from, to)
	var equal, partial, differing int
	for _, p := range pairs {
		own, theirs, isEdge := p.older.total(), p.newer.total(), endsEarly(p) || startsLate(p)
		switch {
		case math.Abs(own-theirs) <= 1e-9*math.Abs(own):
			equal++
		case byLines && isEdge && len(inCommon(p.older, p.newer)) == min(len(p.older.quantities()), len(p.newer.quantities())):
			equal++
		case !byLines && (endsEarly(p) && own < theirs || startsLate(p) && !endsEarly(p) && own > theirs):
			partial++
		case !byLines || !isEdge:
			differing++
		}
	}
	if len(pairs) == 0 || float64(equal+partial) < agreeing*float64(len(pairs)) {
		areConsecutive := byLines && from == to && from > g.first && to < newer.last
		return len(pairs) > 0 && !areConsecutive
	}
	for _, p := range pairs {
		switch {
		case p.older == nil || p.newer == nil || p.older.countedIn != nil && !p.older.isPartly:
		case byLines && (endsEarly(p) || startsLate(p)):
			common := inCommon(p.older, p.newer)
			if len(common) > len(p.older.repeated) {
				p.older.countedIn, p.older.isPartly, p.older.repeated = newer, true, common
			}
		case startsLate(p) && !endsEarly(p) && p.older.total() > p.newer.total():
			p.newer.countedIn, p.newer.isPartly = g, false
		default:
			p.older.countedIn, p.older.isPartly = newer, false
		}
	}
	at, name := g.At(g.Top.Cells[0]), words.Quote(newer.Sheet.Name)
	const fix = "If they are different sales, as those of two shops are, give both a Site column."
	switch {
	case differing > 0 || equal < partial:
		g.journal.Warn(at, plan.Say("ledgers-differ", "This sheet overlaps %s, and some of their figures for the same time differ. Those of the later export were used.", name), fix)
	case g.first == newer.first && g.last == newer.last:
		g.journal.Warn(at, plan.Say("ledger-twice", "This sheet has the same sales as %s. They were counted once.", name), fix+" If not, leave one out.")
	}
	return false
}

// reportAdded tells of two ledgers that were added up. With other headings they may be two views of the same sales, so it asks.
func (g *ledger) reportAdded(other *ledger) {
	const fix = "If one only repeats the other, as deliveries repeat orders, leave it out."
	history := names.History.String()
	problem := g.At(g.Top.Cells[0]).Problem(plan.Warning,
		plan.Say("ledgers-added", "This sheet and %s have different figures for the same items and the same time. They were added up.", words.Quote(other.Sheet.Name)), fix)
	if slices.EqualFunc(g.Top.Cells, other.Top.Cells, func(a, b cells.Cell) bool { return a.String() == b.String() }) {
		problem.Fix = journal.Paste(fix+" If both are demand", journal.Rule{Sheet: g.Sheet.Name, Means: history}, journal.Rule{Sheet: other.Sheet.Name, Means: history})
		g.journal.Report(problem)
		return
	}
	question := func(of, beside *ledger) input.Question {
		q := input.Question{
			Subject: input.Subject{Sheet: of.Sheet.Name}, Answers: []string{history, journal.Ignore}, Guess: history, Weight: input.WhichSheet,
			Text: fmt.Sprintf("Is this demand on top of that on %s? If both show the same sales, ignore one of them.", words.Quote(beside.Sheet.Name)),
		}
		for _, c := range of.Top.Cells[:min(len(of.Top.Cells), examples)] {
			q.Examples = append(q.Examples, c.String())
		}
		return q
	}
	g.journal.Ask(problem, question(g, other), question(other, g))
}

// reportGaps warns of a stretch that no ledger covers, if it is far longer than those without sales within them.
func reportGaps(ledgers []*ledger, grain period.Calendar) {
	const holidays = 7 // days
	usual := 1
	if grain.PerYear() > period.Week.PerYear() {
		usual = holidays
	}
	for _, g := range ledgers {
		times := slices.DeleteFunc(slices.Sorted(slices.Values(g.times)), func(time int) bool { return time < g.first })
		for i := 1; i < len(times); i++ {
			usual = max(usual, 2*(times[i]-times[i-1])-1)
		}
	}
	ledgers = slices.SortedStableFunc(slices.Values(ledgers), func(a, b *ledger) int { return cmp.Compare(a.first, b.first) })
	end := ledgers[0].last
	for _, g := range ledgers[1:] {
		if g.first <= g.last && g.first-end > usual {
			g.journal.Warn(g.At(g.Top.Cells[0]), plan.Say("ledgers-gap", "No sheet has rows between %s and %s, so all items were taken to have had no demand then.", grain.Label(end), grain.Label(g.first)),
				"If an export is missing, add it.")
		}
		end = max(end, g.last)
	}
}

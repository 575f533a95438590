package index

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

// ledger is the totals of one table, by day or by the period of the coarsest table.
type ledger struct {
	*indexer
	times       []int // by stamp; Misplaced where it has none
	first, last int
	bySite      bool
	totals      map[series]map[int]float64
	repeated    map[series]map[int]*ledger // the totals that are counted in another
}

// joinLedgers adds up the tables of a history.
func (b *Builder) joinLedgers(parts []*indexer) *indexer {
	grain, calendar := b.grainOf(parts)
	for _, p := range parts {
		if p.Broken != nil {
			return p
		}
	}
	bySite := !slices.ContainsFunc(parts, func(p *indexer) bool { return !p.HasSites() })
	ledgers, of := make([]*ledger, len(parts)), map[*indexer]*ledger{}
	for i, p := range parts {
		ledgers[i] = newLedger(p, grain, bySite)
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
	joined := b.join(parts, func(p *indexer, l *line) bool { return of[p].keeps(l) })
	joined.calendar = calendar
	return joined
}

// grainOf returns the calendar by which ledgers are compared: that of the table with the longest periods, or else of days.
// It also returns the calendar that the joined table must have, unless its stamps can show that. It fails a table without years.
func (b *Builder) grainOf(parts []*indexer) (grain period.Calendar, joined *period.Calendar) {
	grain = period.Around(b.Today, period.Day.PerYear())
	var all []period.Stamp
	var coarsest *indexer
	areAlike := true
	for _, p := range parts {
		if p.Broken != nil || len(p.Stamps) == 0 {
			continue
		}
		hints := p.hints()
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
	calendar, _ := period.NewCalendar(coarsest.Stamps, coarsest.hints())
	return grain, &calendar
}

func newLedger(x *indexer, grain period.Calendar, bySite bool) *ledger {
	g := &ledger{indexer: x, first: math.MaxInt32, last: math.MinInt32, bySite: bySite, totals: map[series]map[int]float64{}, repeated: map[series]map[int]*ledger{}}
	for _, stamp := range x.Stamps {
		time, fits := grain.Ordinal(stamp)
		if !fits {
			time = Misplaced
		}
		g.times = append(g.times, time)
	}
	for l := range x.lines {
		s, time := g.place(l)
		if time == Misplaced {
			continue
		}
		g.first, g.last = min(g.first, time), max(g.last, time)
		for _, f := range l.facts[:l.own] {
			if f.Field == x.Schema.Across && s.item != noItem && shape.IsNumber(f.Cell) {
				put(g.totals, s, time, g.totals[s][time]+demandIn(f))
			}
		}
	}
	return g
}

func put[T any](all map[series]map[int]T, s series, time int, v T) {
	if all[s] == nil {
		all[s] = map[int]T{}
	}
	all[s][time] = v
}

// demandIn returns a quantity of a history with the sign of demand.
func demandIn(f Fact) float64 {
	switch {
	case f.IsReturn():
		return -math.Abs(f.Number())
	case f.Column.Table.Negated:
		return -f.Number()
	}
	return f.Number()
}

func (g *ledger) place(l *line) (s series, time int) {
	s.item = l.item
	if g.bySite {
		s.site = codes.Loose(l.row.At(g.Site))
	}
	if l.stamp < 0 {
		return s, Misplaced
	}
	return s, g.times[l.stamp]
}

// keeps reports whether a line counts, and leaves a record if it does not.
func (g *ledger) keeps(l *line) bool {
	s, time := g.place(l)
	other := g.repeated[s][time]
	if other != nil {
		g.book.Journal.LeaveOut(g.At(l.row.Cells[0]), 1, "Rows that "+words.Quote(other.Sheet.Name)+" has too", "The two sheets overlap, and each sale counts once.")
	}
	return other == nil
}

// shared yields each series that two ledgers have within some time, with each time at which either has it.
func (g *ledger) shared(other *ledger, from, to int, yield func(series, int)) {
	within := func(totals map[int]float64) (times []int) {
		for time := range totals {
			if time >= from && time <= to {
				times = append(times, time)
			}
		}
		return times
	}
	for s, totals := range g.totals {
		own, theirs := within(totals), within(other.totals[s])
		if own == nil || theirs == nil {
			continue
		}
		for _, time := range slices.Compact(slices.Sorted(slices.Values(append(own, theirs...)))) {
			yield(s, time)
		}
	}
}

// compare marks what a ledger and a newer one both have. It reports true if they have the same items at the same time and are not one.
func (g *ledger) compare(newer *ledger) (addsUp bool) {
	from, to := max(g.first, newer.first), g.last
	if from > to {
		return false
	}
	// An export may have been taken in the course of its last day or month, and may start in the course of its first.
	endsEarly, startsLate := to < newer.last, from > g.first && from < to
	var totals, equal, partial int
	g.shared(newer, from, to, func(s series, time int) {
		own, theirs := g.totals[s][time], newer.totals[s][time]
		totals++
		if math.Abs(own-theirs) <= 1e-9*math.Abs(own) {
			equal++
		} else if endsEarly && time == to && own < theirs || startsLate && time == from && own > theirs {
			partial++
		}
	})
	if totals == 0 || float64(equal+partial) < agreeing*float64(totals) {
		return totals > 0
	}
	g.shared(newer, from, to, func(s series, time int) {
		theirs, hasIt := newer.totals[s][time]
		switch {
		case startsLate && time == from && g.totals[s][time] > theirs && g.repeated[s][time] == nil:
			put(newer.repeated, s, time, g)
		case hasIt:
			put(g.repeated, s, time, newer)
		}
	})
	at, name := g.At(g.Top.Cells[0]), words.Quote(newer.Sheet.Name)
	const fix = "If they are different sales, as those of two shops are, give both a Site column."
	switch {
	case equal+partial < totals || equal < partial:
		g.book.Journal.Warn(at, plan.Say("ledgers-differ", "This sheet overlaps %s, and some of their figures for the same time differ. Those of the later export were used.", name), fix)
	case g.first == newer.first && g.last == newer.last:
		g.book.Journal.Warn(at, plan.Say("ledger-twice", "This sheet has the same sales as %s. They were counted once.", name), fix+" If not, leave one out.")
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
		g.book.Journal.Report(problem)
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
	g.book.Journal.Ask(problem, question(g, other), question(other, g))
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
			g.book.Journal.Warn(g.At(g.Top.Cells[0]), plan.Say("ledgers-gap", "No sheet has rows between %s and %s, so all items were taken to have had no demand then.", grain.Label(end), grain.Label(g.first)),
				"If an export is missing, add it.")
		}
		end = max(end, g.last)
	}
}

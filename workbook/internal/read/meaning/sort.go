package meaning

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/score"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

var (
	kindWords        = words.List("kind")
	statusWords      = words.List("status")
	movementHeadings = words.List("movement") // whose codes are worth asking about, whatever they are
	figureWords      = words.List("figure", "money", "quantity", "date")
	harmlessWords    = words.List("trait", "staff", "customer", "supplier", "place", "bin", "name", "item", "code")
	undoingWords     = words.List("undoing")
	endingFlags      = words.List("ending flag", "cancelled")
	cancelledWords   = words.List("cancelled")
	unsetFlags       = words.List("no")
	inLetters        = words.List("in letter")
	outLetters       = words.List("out letter")
)

const asKind = "the kind of row"

// fewCodes is as many as a direction has: in, out and a correction.
const fewCodes = 3

// someCodes is as many as are asked about on suspicion alone.
const someCodes = 8

// sortRows finds the columns that tell the kinds of row, and judges their codes. If the items are in doubt, so is
// whether a column varies among the rows of one.
func (d *decider) sortRows(slots []*score.Slot) {
	itemsInDoubt := slices.ContainsFunc(slots, func(s *score.Slot) bool { return s.Unsure && s.Field.Role == names.Key })
	for _, f := range d.filters {
		if d.isFree(f.col) {
			d.use(f.col, asKind, "The Columns sheet says what its values mean.")
		}
	}
	g := mapping.GlossaryOf(d.Schema.Kind)
	if g == nil || len(d.Values) == 0 && d.Missing() == nil {
		return
	}
	var candidates, others []*sorter
	for _, t := range d.Titles {
		col := t.Cell.Col
		isOpen := d.isFree(col) && !t.Told || d.uses[col].as == asKind
		if isOpen && !t.IsPeriod && (t.Is(names.Status) || d.isEndingFlag(t.Cell) || d.knownCodes(t.Cell) != nil || !d.describes(t)) {
			s := newSorter(t.Cell)
			p := d.Profile(col)
			if p.Distinct == 1 && p.Filled < len(p.Cells) && p.Longest <= len("true") {
				mark := words.Key(p.Examples()[0])
				s.isFlag = mark != "" && !unsetFlags[mark]
			}
			candidates = append(candidates, s)
		}
	}
	d.readEndingFlags(&candidates)
	for _, s := range d.survey(candidates) {
		s.varies = s.varies || itemsInDoubt && len(s.codes) > 1 && len(s.codes) <= fewCodes
		if !d.judgeCodes(s, g) {
			others = append(others, s)
			continue
		}
		d.sorters = append(d.sorters, s)
		d.use(s.heading.Col, asKind, "Its values say which rows count.")
		d.reportCodes(s)
	}
	var guessed []*sorter // a column that was taken for something else on its values alone may sort the rows after all
	for _, s := range slots {
		if c := s.Chosen; c != nil && s.Unsure && c.Words <= 0 && d.Profile(c.Cell.Col).Distinct <= fewCodes && d.Profile(c.Cell.Col).Filled >= score.EnoughRows {
			guessed = append(guessed, newSorter(c.Cell))
		}
	}
	for _, s := range d.survey(guessed) {
		s.varies, others = true, append(others, s)
	}
	d.findOrders()
	for _, s := range others {
		if len(s.codes) <= fewCodes || !slices.ContainsFunc(slots, func(slot *score.Slot) bool { return slot.MayTake(s.heading) }) {
			d.askIfItLimits(s)
		}
	}
}

// describes reports whether a heading is that of a figure or a remark, whose values are no codes however few they are.
func (d *decider) describes(t shape.Title) bool {
	last, all := lastWord(t.Cell.Text)
	return !kindWords.Has(last) && !movementHeadings[all] && (t.Field != nil || d.besideHeading(t.Cell).Field != nil || figureWords.In(t.Cell.Text))
}

// isEndingFlag reports whether a heading says that the rows which it marks do not count, as Deletion flag and Cancelled at do.
func (d *decider) isEndingFlag(heading cells.Cell) bool {
	if d.Schema.Kind.IsOrders() {
		return endingFlags.In(heading.Text) && !figureWords.In(heading.Text)
	}
	return d.Schema.Kind == names.History && !d.Wide && cancelledWords.In(heading.Text) && !quantityWords.In(heading.Text) && !kindWords.In(heading.Text)
}

// readEndingFlags takes such columns from the candidates, and has the rows that they mark left out.
func (d *decider) readEndingFlags(candidates *[]*sorter) {
	*candidates = slices.DeleteFunc(*candidates, func(s *sorter) bool {
		col := s.heading.Col
		if !d.isEndingFlag(s.heading) || !d.isFree(col) {
			return false
		}
		d.flags = append(d.flags, s.heading)
		d.use(col, asKind, "Its heading says that the rows which it marks do not count.")
		return true
	})
}

// judgeCodes gives each code its verdict, and reports whether the column sorts the rows.
func (d *decider) judgeCodes(s *sorter, g *mapping.Glossary) bool {
	last, all := lastWord(s.heading.Text)
	var known, told, others, positives, negatives int
	for _, k := range s.codes {
		d.judgeCode(s, k, g)
		if k.told || k.usual {
			told++
		}
		if k.known {
			known++
		}
		if k.verdict <= Counts {
			positives, negatives = positives+k.positives, negatives+k.negatives
		} else {
			others++
		}
	}
	isOrders, namesMovements, isKind := d.Schema.Kind.IsOrders(), movementHeadings[all] || s.heading == d.destination, kindWords.Has(last) || statusWords.In(s.heading.Text)
	switch {
	case told > 0 || s.heading == d.destination:
	case isOrders:
		return d.titleAt(s.heading.Col).Is(names.Status)
	case d.IsKnownExport:
		return false
	case namesMovements && known == len(s.codes) && others == 0:
	case !s.varies && (!namesMovements || kindWords[all]) && !statusWords.Has(last):
		if i := slices.IndexFunc(s.codes, func(k *code) bool { return k.verdict == LeftOut }); i >= 0 && isKind {
			k := s.codes[i]
			d.ask(k.first, plan.Say("codes-describe-item", "Rows marked %s were read as demand: no item has rows of two kinds, so the word was taken to describe the item.", words.Quote(k.first.Text)),
				"", d.AboutRows(s.heading, k.value(), "demand", k.examples()...))
		}
		return false
	case others > 0 && (isKind || namesMovements || 2*known > len(s.codes)):
	case d.Schema.Form != names.Log || d.Wide || len(s.codes) == 1 && known == 0 || !namesMovements && !s.partsSigns():
		return false
	}
	hasLetters := s.has(inLetters) && s.has(outLetters)
	for _, k := range s.codes {
		against := k.rows == k.positives && negatives > positives || k.rows == k.negatives && positives > negatives
		switch {
		case k.told || k.usual || isOrders:
		case against && undoingWords.In(k.first.Text):
			k.verdict = Return // it is not the order that was cancelled, but the line that undoes it
		case k.verdict == Return && !against && statusWords.In(s.heading.Text):
			k.verdict = LeftOut // the row is the sale, and no other row takes it back
		case k.known:
		case against && k.positives > 0, hasLetters && inLetters[words.Key(k.first.Text)]:
			k.verdict = LeftOut // stock came in, where demand takes it out
		default:
			k.verdict = Counts
		}
	}
	return true
}

// judgeCode takes a code's verdict from the planner, or else from a known system, or else from its words.
func (d *decider) judgeCode(s *sorter, k *code, g *mapping.Glossary) {
	if f := d.told(k.first); f != nil {
		k.verdict, k.told = f.verdict, true
		return
	}
	k.verdict, k.usual = d.knownVerdict(s.heading, k.value())
	k.known = k.usual
	if !k.known {
		means, known := g.Means(k.first.Text)
		k.verdict, k.known = VerdictOf(means), known
	}
}

// hasKnownCodes reports whether a column sorts the rows by codes of which some are understood.
func (d *decider) hasKnownCodes(heading cells.Cell) bool {
	return slices.ContainsFunc(d.sorters, func(s *sorter) bool {
		return s.heading.Col == heading.Col && slices.ContainsFunc(s.codes, func(k *code) bool { return k.known })
	})
}

// value returns a code as the Columns sheet names it.
func (k *code) value() string { return cmp.Or(words.Tidy(k.first.String()), blank) }

func (s *sorter) has(set words.Set) bool {
	return slices.ContainsFunc(s.codes, func(k *code) bool { return set[words.Key(k.first.Text)] })
}

// partsSigns reports whether some codes have only negative quantities, and others only positive ones.
func (s *sorter) partsSigns() bool {
	const fewest = 5
	signs := map[bool]bool{}
	for _, k := range s.codes {
		if k.rows >= fewest && (k.rows == k.positives || k.rows == k.negatives) {
			signs[k.positives > 0] = true
		}
	}
	return len(signs) == 2 && (len(s.codes) <= someCodes || !harmlessWords.In(s.heading.Text))
}

// askIfItLimits asks about a column that nothing explains, if it has a few values that vary among the rows of an item.
// Such a column may say which rows count. Until the planner says so, all do.
func (d *decider) askIfItLimits(s *sorter) {
	const fewest = 2
	most := someCodes
	if kindWords.In(s.heading.Text) {
		most = maxCodes
	}
	isOrders, rows := d.Schema.Kind.IsOrders(), 0
	for _, k := range s.codes {
		rows += k.rows
	}
	p := d.Profile(s.heading.Col)
	isExplained := slices.ContainsFunc(d.sorters, func(other *sorter) bool { return d.Profile(other.heading.Col).Decides(p) && !s.isFlag })
	isFigure := p.Share(p.Dates) > 0.5 || p.Whole < p.Numbers || soldWords.In(s.heading.Text) && p.Numbers > 0
	switch {
	case slices.ContainsFunc(d.filters, func(f filter) bool { return f.col == s.heading.Col }):
	case d.IsKnownExport || !isOrders && (d.Schema.Form != names.Log || d.Wide):
	case len(s.codes) < fewest || len(s.codes) > most || isExplained || isFigure || harmlessWords.In(s.heading.Text):
	case !s.varies && (!isOrders || !s.isFlag && !s.has(unsetFlags)):
	case rows < 2*len(s.codes) && p.Longest > len("false"): // such as remarks
	case !slices.ContainsFunc(s.codes, func(k *code) bool { return !k.known || k.verdict > Counts }):
	default:
		guess, hasLetters := "demand", s.has(inLetters) && s.has(outLetters)
		if isOrders {
			guess = "open"
		}
		var questions []input.Question
		for _, k := range s.codes {
			q := d.AboutRows(s.heading, k.value(), guess, k.examples()...)
			if hasLetters && inLetters[words.Key(k.first.Text)] {
				q.Guess = journal.Ignore
			}
			q.Text += " The plan counts them."
			questions = append(questions, q)
		}
		d.Dropped[s.heading.Col] = "It may say which rows count, and Questions asks."
		d.ask(s.heading, plan.Say("column-may-limit", "The column %s may say which rows count, but all rows were counted.", words.Quote(s.heading.String())), "", questions...)
	}
}

// reportCodes tells, once for the column, of the codes that were left out or guessed at without the planner's word, and asks about the guesses.
func (d *decider) reportCodes(s *sorter) {
	isOrders := d.Schema.Kind.IsOrders()
	means := [...]string{Unsorted: "open", Counts: "demand", Return: "return", LeftOut: journal.Ignore}
	var rules []journal.Rule
	var questions []input.Question
	var texts [LeftOut + 1][]string
	at := s.heading
	for _, k := range s.codes {
		if k.told || k.usual && d.IsKnownExport || k.known && (isOrders || k.verdict <= Counts) {
			continue
		}
		if len(rules) == 0 {
			at = k.first
		}
		r := d.Rule(s.heading, means[k.verdict], "")
		r.Value = k.value()
		texts[k.verdict], rules = append(texts[k.verdict], r.Value), append(rules, r)
		if !k.known {
			q := d.AboutRows(s.heading, r.Value, r.Means, k.examples()...)
			q.Text += " The plan takes the best guess."
			questions = append(questions, q)
		}
	}
	var sentences []string
	for verdict, outcome := range [...]string{
		Unsorted: "were counted as still to come, though the word is not known", Counts: "were counted as demand, though they could be receipts or the like",
		Return: "were taken off the demand, as returns", LeftOut: "were not read",
	} {
		if texts[verdict] != nil {
			sentences = append(sentences, fmt.Sprintf("Rows marked %s %s.", words.QuoteAll(texts[verdict]), outcome))
		}
	}
	problem := plan.Say("codes-sort-rows", "The column %s sorts the rows into kinds. %s", words.Quote(s.heading.String()), strings.Join(sentences, " "))
	switch {
	case questions != nil:
		d.ask(at, problem, "", questions...)
	case rules != nil:
		d.warn(at, problem, journal.Paste("If that is right, nothing needs doing. To settle it, with demand, return or ignore as the last word", rules...))
	}
}

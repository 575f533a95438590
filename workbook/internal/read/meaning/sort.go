package meaning

import (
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
	"stockdrop/workbook/internal/read/sieve"
	"stockdrop/workbook/internal/read/words"
)

var (
	kindWords        = words.List("kind")
	statusWords      = words.List("status")
	movementHeadings = words.List("movement") // whose codes are worth asking about, whatever they are
	figureWords      = words.List("figure", "money", "quantity", "date")
	traitWords       = words.List("trait", "staff", "customer", "supplier", "place", "bin", "item")
	labelWords       = words.List("name", "code")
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

// mostMovements is more than any system has kinds of movement in use.
const mostMovements = 150

// isHarmless reports whether a heading speaks of something that does not decide which rows count. A Code may, if it is that of a kind.
func isHarmless(heading string) bool {
	return traitWords.In(heading) || labelWords.In(heading) && !kindWords.In(heading) && !movementHeadings.In(heading)
}

// sortRows finds the columns that tell the kinds of row, and judges their codes. If the items are in doubt, so is
// whether a column varies among the rows of one.
func (d *decider) sortRows(slots []*score.Slot) {
	itemsInDoubt := slices.ContainsFunc(slots, func(s *score.Slot) bool { return s.Unsure && s.Field.Role == names.Key })
	for _, f := range d.sieve.Filters {
		if d.isFree(f.Col) {
			d.use(f.Col, asKind, "The Columns sheet says what its values mean.")
		}
	}
	g := mapping.GlossaryOf(d.Schema.Kind)
	if g == nil || len(d.Values) == 0 && d.Missing() == nil {
		return
	}
	var candidates, others []*sieve.Column
	for _, t := range d.Titles {
		col := t.Cell.Col
		isOpen := d.isFree(col) && !t.Told || d.uses[col].as == asKind
		if isOpen && !t.IsPeriod && (t.Is(names.Status) || d.isEndingFlag(t.Cell) || d.knownCodes(t.Cell) != nil || !d.describes(t)) {
			s := sieve.NewColumn(t.Cell)
			p := d.Profile(col)
			if p.Distinct == 1 && p.Filled < len(p.Cells) && p.Longest <= len("true") {
				s.IsFlag = sieve.IsSet(p.Examples()[0])
			}
			if d.namesMovements(t.Cell) || d.knownCodes(t.Cell) != nil {
				s.Most = mostMovements
			}
			candidates = append(candidates, s)
		}
	}
	d.readEndingFlags(&candidates)
	if slices.ContainsFunc(candidates, func(s *sieve.Column) bool { return d.namesMovements(s.Heading) && d.withMovements(s.Heading, g) != nil }) {
		candidates = slices.DeleteFunc(candidates, func(s *sieve.Column) bool { return s.Heading == d.destination }) // it would say no more
	}
	for _, s := range sieve.Survey(&d.Layout, candidates...) {
		s.Varies = s.Varies || itemsInDoubt && len(s.Codes) > 1 && len(s.Codes) <= fewCodes
		if !d.judgeCodes(s, g) {
			others = append(others, s)
			continue
		}
		d.sortBy(s)
	}
	d.searchTexts(g)
	var guessed []*sieve.Column // a column that was taken for something else on its values alone may sort the rows after all
	for _, s := range slots {
		if c := s.Chosen; c != nil && s.Unsure && c.Words <= 0 && d.Profile(c.Cell.Col).Distinct <= fewCodes && d.Profile(c.Cell.Col).Filled >= score.EnoughRows {
			guessed = append(guessed, sieve.NewColumn(c.Cell))
		}
	}
	for _, s := range sieve.Survey(&d.Layout, guessed...) {
		s.Varies, others = true, append(others, s)
	}
	d.findOrders()
	for _, s := range others {
		if len(s.Codes) <= fewCodes || !slices.ContainsFunc(slots, func(slot *score.Slot) bool { return slot.MayTake(s.Heading) }) {
			d.askIfItLimits(s)
		}
	}
}

// namesMovements reports whether a heading is that of the kinds of movement. A Transaction ID only numbers them.
func (d *decider) namesMovements(heading cells.Cell) bool {
	_, all := lastWord(heading.Text)
	p := d.Profile(heading.Col)
	return movementHeadings[all] && (p.Distinct <= fewCodes || p.Distinct < p.Filled)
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
func (d *decider) readEndingFlags(candidates *[]*sieve.Column) {
	*candidates = slices.DeleteFunc(*candidates, func(s *sieve.Column) bool {
		col := s.Heading.Col
		if !d.isEndingFlag(s.Heading) || !d.isFree(col) {
			return false
		}
		d.sieve.Flags = append(d.sieve.Flags, s.Heading)
		d.use(col, asKind, "Its heading says that the rows which it marks do not count.")
		return true
	})
}

// judgeCodes gives each code its verdict, and reports whether the column sorts the rows.
func (d *decider) judgeCodes(s *sieve.Column, g *mapping.Glossary) bool {
	last, all := lastWord(s.Heading.Text)
	var known, told, others, positives, negatives int
	for _, k := range s.Codes {
		d.judgeCode(s, k, g)
	}
	if d.Schema.Kind == names.History && !statusWords.In(s.Heading.Text) {
		s.ReadTenders()
		if s.Varies && !traitWords.In(s.Heading.Text) {
			s.CountSalesOnce()
		}
	}
	for _, k := range s.Codes {
		if k.Told || k.Usual {
			told++
		}
		if k.Known {
			known++
		}
		if k.Verdict <= sieve.Counts {
			positives, negatives = positives+k.Positives, negatives+k.Negatives
		} else {
			others++
		}
	}
	isOrders, namesMovements, isKind := d.Schema.Kind.IsOrders(), d.namesMovements(s.Heading) || s.Heading == d.destination, kindWords.Has(last) || statusWords.In(s.Heading.Text)
	partsSigns := s.PartsSigns() && (len(s.Codes) <= someCodes || !isHarmless(s.Heading.Text))
	switch {
	case told > 0 || s.Heading == d.destination:
	case isOrders:
		return d.titleAt(s.Heading.Col).Is(names.Status)
	case d.IsKnownExport:
		return false
	case namesMovements && known == len(s.Codes) && others == 0:
	case !s.Varies && (!namesMovements || kindWords[all]) && !statusWords.Has(last):
		if i := slices.IndexFunc(s.Codes, func(k *sieve.Code) bool { return k.Verdict == sieve.LeftOut }); i >= 0 && isKind {
			k := s.Codes[i]
			d.ask(k.First, plan.Say("codes-describe-item", "Rows marked %s were read as demand: no item has rows of two kinds, so the word was taken to describe the item.", words.Quote(k.First.Text)),
				"", d.AboutRows(s.Heading, k.Text, "demand", k.Examples()...))
		}
		return false
	case others > 0 && (isKind || namesMovements || 2*known > len(s.Codes)):
	case d.Schema.Form != names.Log || d.Wide || len(s.Codes) == 1 && known == 0 || !namesMovements && !partsSigns:
		return false
	}
	hasLetters := s.Has(inLetters) && s.Has(outLetters)
	for _, k := range s.Codes {
		against := k.Rows == k.Positives && negatives > positives || k.Rows == k.Negatives && positives > negatives
		switch {
		case k.Told || k.Usual || isOrders:
		case against && undoingWords.In(k.First.Text):
			k.Verdict = sieve.Return // it is not the order that was cancelled, but the line that undoes it
		case k.Verdict == sieve.Return && !against && statusWords.In(s.Heading.Text):
			k.Verdict = sieve.LeftOut // the row is the sale, and no other row takes it back
		case k.Known:
		case against && k.Positives > 0, hasLetters && inLetters[words.Key(k.First.Text)]:
			k.Verdict = sieve.LeftOut // stock came in, where demand takes it out
		default:
			k.Verdict = sieve.Counts
		}
	}
	return true
}

// judgeCode takes a code's verdict from the planner, or else from a known system, or else from its words.
func (d *decider) judgeCode(s *sieve.Column, k *sieve.Code, g *mapping.Glossary) {
	if f := d.sieve.Told(k.First); f != nil {
		k.Verdict, k.Told = f.Verdict, true
		return
	}
	k.Verdict, k.Usual = d.knownVerdict(s.Heading, k.Text)
	k.Known = k.Usual
	if !k.Known {
		means, known := g.Means(s.CodeIn(k.First))
		k.Verdict, k.Known = sieve.VerdictOf(means), known
	}
}

// hasKnownCodes reports whether a column sorts the rows by codes of which some are understood.
func (d *decider) hasKnownCodes(heading cells.Cell) bool {
	return slices.ContainsFunc(d.sieve.Columns, func(s *sieve.Column) bool {
		return s.Heading.Col == heading.Col && slices.ContainsFunc(s.Codes, func(k *sieve.Code) bool { return k.Known })
	})
}

// askIfItLimits asks about a column that nothing explains, if it has a few values that vary among the rows of an item.
// Such a column may say which rows count. Until the planner says so, all do.
func (d *decider) askIfItLimits(s *sieve.Column) {
	const fewest = 2
	most := someCodes
	if kindWords.In(s.Heading.Text) {
		most = sieve.MostCodes
	}
	isOrders, rows := d.Schema.Kind.IsOrders(), 0
	for _, k := range s.Codes {
		rows += k.Rows
	}
	p := d.Profile(s.Heading.Col)
	isExplained := slices.ContainsFunc(d.sieve.Columns, func(other *sieve.Column) bool { return d.Profile(other.Heading.Col).Decides(p) && !s.IsFlag })
	isFigure := p.Share(p.Dates) > 0.5 || p.Whole < p.Numbers || soldWords.In(s.Heading.Text) && p.Numbers > 0
	switch {
	case d.sorts(s.Heading.Col), slices.ContainsFunc(d.sieve.Filters, func(f sieve.Filter) bool { return f.Col == s.Heading.Col }):
	case d.IsKnownExport || !isOrders && (d.Schema.Form != names.Log || d.Wide):
	case len(s.Codes) < fewest || len(s.Codes) > most || isExplained || isFigure || isHarmless(s.Heading.Text):
	case !s.Varies && (!isOrders || !s.IsFlag && !s.Has(unsetFlags)):
	case rows < 2*len(s.Codes) && p.Longest > len("false"): // such as remarks
	case !slices.ContainsFunc(s.Codes, func(k *sieve.Code) bool { return !k.Known || k.Verdict > sieve.Counts }):
	default:
		guess, hasLetters := "demand", s.Has(inLetters) && s.Has(outLetters)
		if isOrders {
			guess = "open"
		}
		var questions []input.Question
		for _, k := range s.Codes {
			q := d.AboutRows(s.Heading, k.Text, guess, k.Examples()...)
			if hasLetters && inLetters[words.Key(k.First.Text)] {
				q.Guess = journal.Ignore
			}
			q.Text += " The plan counts them."
			questions = append(questions, q)
		}
		d.Dropped[s.Heading.Col] = "It may say which rows count, and Questions asks."
		d.ask(s.Heading, plan.Say("column-may-limit", "The column %s may say which rows count, but all rows were counted.", words.Quote(s.Heading.String())), "", questions...)
	}
}

// reportCodes tells, once for the column, of the codes that were left out or guessed at without the planner's word, and asks about the guesses.
func (d *decider) reportCodes(s *sieve.Column) {
	isOrders := d.Schema.Kind.IsOrders()
	means := [...]string{sieve.Unsorted: "open", sieve.Counts: "demand", sieve.Return: "return", sieve.LeftOut: journal.Ignore}
	var rules []journal.Rule
	var questions []input.Question
	var texts [sieve.LeftOut + 1][]string
	at := s.Heading
	for _, k := range s.Codes {
		if k.Told || k.Usual && d.IsKnownExport || k.Known && (isOrders || k.Verdict <= sieve.Counts) {
			continue
		}
		if len(rules) == 0 {
			at = k.First
		}
		r := d.Rule(s.Heading, means[k.Verdict], "")
		r.Value = k.Text
		texts[k.Verdict], rules = append(texts[k.Verdict], r.Value), append(rules, r)
		if !k.Known || k.Doubted {
			q := d.AboutRows(s.Heading, r.Value, r.Means, k.Examples()...)
			q.Text += " The plan takes the best guess."
			questions = append(questions, q)
		}
	}
	var sentences []string
	for verdict, outcome := range [...]string{
		sieve.Unsorted: "were counted as still to come, though the word is not known", sieve.Counts: "were counted as demand, though they could be receipts or the like",
		sieve.Return: "were taken off the demand, as returns", sieve.LeftOut: "were not read",
	} {
		if texts[verdict] != nil {
			sentences = append(sentences, fmt.Sprintf("Rows marked %s %s.", words.QuoteAll(texts[verdict]), outcome))
		}
	}
	problem := plan.Say("codes-sort-rows", "The column %s sorts the rows into kinds. %s", words.Quote(s.Heading.String()), strings.Join(sentences, " "))
	switch {
	case questions != nil:
		d.ask(at, problem, "", questions...)
	case rules != nil:
		d.warn(at, problem, journal.Paste("If that is right, nothing needs doing. To settle it, with demand, return or ignore as the last word", rules...))
	}
}

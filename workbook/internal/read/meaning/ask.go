package meaning

import (
	"fmt"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/score"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// question returns one about a column. The first answer is the best guess, and ignore is always among them.
func (t *Table) question(heading cells.Cell, weight input.Weight, text string, answers ...string) input.Question {
	r := t.Rule(heading, "", "")
	q := input.Question{Subject: input.Subject{Sheet: r.Sheet, Heading: r.Heading}, Examples: t.Profile(heading.Col).Examples(), Text: text, Guess: answers[0], Weight: weight}
	for _, answer := range answers {
		if answer != journal.Ignore && !slices.Contains(q.Answers, answer) {
			q.Answers = append(q.Answers, answer)
		}
	}
	q.Answers = append(q.Answers, journal.Ignore)
	return q
}

// AboutRows returns the question of what the rows with a value in a column are.
func (t *Table) AboutRows(heading cells.Cell, value, guess string, examples ...string) input.Question {
	q := t.question(heading, input.WhichRows, "", guess)
	q.Value, q.Examples = value, examples
	switch t.Schema.Kind {
	case names.OpenOrders:
		q.Text, q.Answers = "Will the lines with this value still come into your stock (open), or not (ignore)?", []string{"open", journal.Ignore}
	case names.CustomerOrders:
		q.Text, q.Answers = "Are the lines with this value still to leave your stock (open), or not (ignore)?", []string{"open", journal.Ignore}
	case names.Items:
		q.Text, q.Answers = "Can the stock with this value be used (count), or not (ignore)?", []string{"count", journal.Ignore}
	default:
		q.Text = "Are the rows with this value sales or usage (demand), goods that came back (return), or something else, such as receipts (ignore)?"
		q.Answers = []string{"demand", "return", journal.Ignore}
	}
	return q
}

func (d *decider) ask(c cells.Cell, problem plan.Message, advice string, questions ...input.Question) {
	d.journal.Ask(d.At(c).Problem(plan.Warning, problem, advice), questions...)
}

// askIfItHolds asks whether a column that was not read holds a field.
func (d *decider) askIfItHolds(c cells.Cell, problem plan.Message, f *names.Field) {
	text := fmt.Sprintf("What does this column hold? It could be %s, but was not read.", meaningOf(f))
	d.ask(c, problem, "", d.question(c, input.WhichInput, text, answersFor(f, c.Text)...))
}

// answersFor returns the ways to say that a column holds a field: a length of time needs its unit, unless the heading has one.
func answersFor(f *names.Field, heading string) []string {
	if f.Time == templates.Duration && words.SpanIn(heading) == 0 {
		return []string{f.Name + " (days)", f.Name + " (working days)", f.Name + " (weeks)", f.Name + " (months)"}
	}
	return []string{f.Name}
}

// meaningOf names a field within a question.
func meaningOf(f *names.Field) string {
	switch {
	case f.Name == string(names.Item):
		return "the items"
	case f.Role == names.Period && f.Name == "Period":
		return "the date or period of each row"
	case f.Name == string(names.Quantity):
		return "the number of units"
	case f.Name == string(names.Mean):
		return "the demand that you expect"
	case f.Name == string(plan.FieldOnHand):
		return "the stock on hand"
	}
	return "the " + f.Name
}

// askAboutSlots asks, for each meaning in doubt, about every column that could have it, so that one round is enough.
func (d *decider) askAboutSlots(slots []*score.Slot) {
	for _, s := range slots {
		questions := d.questionsFor(s, slots)
		switch c := s.Chosen; {
		case len(questions) == 0:
		case c != nil:
			d.ask(c.Cell, plan.Say("column-assumed", "The column %s was read as %s, but that is a guess.", words.Quote(questions[0].Heading), plan.Field(s.Field.Name)), "", questions...)
		case s.Needed:
			d.wanted[s.Field] = questions
		default:
			d.askAboutUnfilled(s, questions)
		}
	}
}

func (d *decider) askAboutUnfilled(s *score.Slot, questions []input.Question) {
	var headings []string
	for _, q := range questions {
		headings = append(headings, q.Heading)
	}
	first, all := d.Top.Cells[0], words.QuoteAll(headings)
	if i := slices.IndexFunc(s.Candidates, func(c score.Candidate) bool { return d.Rule(c.Cell, "", "").Heading == headings[0] }); i >= 0 {
		first = s.Candidates[i].Cell
	}
	switch s.Field.Role {
	case names.Key:
		d.ask(first, plan.Say("one-item-assumed", "This sheet has no Item column, so all its rows were added up as the history of one item."), "", questions...)
	case names.Period:
		d.ask(first, plan.Say("dates-unread", "Nothing gives the %s, and the dates under %s were not read.", plan.Field(s.Field.Name), all), "", questions...)
	default:
		d.ask(first, plan.Say("stock-column-unread", "Nothing gives On hand, so the stock was taken to be 0. The numbers under %s were not read.", all),
			"If there is no stock, set On hand to 0 on the Settings sheet.", questions...)
	}
}

func (d *decider) questionsFor(s *score.Slot, all []*score.Slot) (questions []input.Question) {
	if !s.Unsure {
		return nil
	}
	if c := s.Chosen; c != nil {
		text := fmt.Sprintf("What does this column hold? It was taken for %s.", meaningOf(s.Field))
		questions = append(questions, d.question(c.Cell, input.WhichColumn, text, d.answersBeside(s.Field.Name, *c, all)...))
	}
	hasLikelier := s.Chosen != nil && s.Chosen.Words >= 0 || !s.Needed
	best := s.Chosen
	if best == nil && s.Needed && len(s.Candidates) > 0 {
		best = &s.Candidates[0]
	}
	for i, c := range s.Candidates {
		isTaken := slices.ContainsFunc(all, func(other *score.Slot) bool {
			return other.Chosen != nil && other.Chosen.Cell.Col == c.Cell.Col && (other == s || !other.Unsure)
		})
		isFarBehind := best != nil && best.Words >= score.WordScore/2 && c.Words <= 0 && c.Score() < best.Score()-score.Margin
		isTaken = isTaken || d.uses[c.Cell.Col].as == asKind && d.hasKnownCodes(c.Cell)
		isBare := !s.Needed && s.Field.ID >= 0 && c.Words <= 0 && !stockWords.In(d.Sheet.Name) && 2*d.Profile(c.Cell.Col).Filled < len(d.Profile(c.Cell.Col).Cells)
		if isTaken || isBare || isFarBehind || c.Words < -score.Margin/2 && hasLikelier {
			continue
		}
		guess, text := journal.Ignore, fmt.Sprintf("What does this column hold? It could be %s. Choose ignore for anything that is not in the list.", meaningOf(s.Field))
		if s.Chosen == nil && i == 0 && (c.Words >= 0 || s.Needed) {
			guess = s.Field.Name
		}
		questions = append(questions, d.question(c.Cell, input.WhichColumn, text, d.answersBeside(guess, c, all)...))
	}
	return questions
}

// usualFigures may stand under an unknown heading in a list of items, or beside their demand.
var usualFigures = []plan.Field{
	plan.FieldOnHand, plan.FieldOnOrder, plan.FieldReserved, plan.FieldLeadTime, plan.FieldUnitCost, plan.FieldMinimumOrder, plan.FieldPackSize,
}

// answersBeside returns a guess, and then all else that a column's values allow.
func (d *decider) answersBeside(guess string, c score.Candidate, slots []*score.Slot) []string {
	answers := []string{guess}
	for _, s := range slots {
		if s.MayTake(c.Cell) {
			answers = append(answers, s.Field.Name)
		}
	}
	p := d.Profile(c.Cell.Col)
	switch hasFields := d.Schema.Kind == names.Items || d.Schema.Beside != nil; {
	case p.Share(p.Dates) > 0.5:
	case p.Share(p.Numbers) < 0.8 && hasFields:
		answers = append(answers, string(plan.FieldSite), string(names.Description), string(plan.FieldSupplier))
	case hasFields:
		for _, name := range usualFigures {
			if d.giving(name) == nil {
				answers = append(answers, answersFor(names.Setting(name), c.Cell.Text)[0])
			}
		}
		if d.Schema.Kind == names.Items {
			answers = append(answers, "Mean (per month)")
		}
	}
	return answers
}

// AskAboutDemand asks whether the unread columns of a list of items hold their demand, and returns advice that says so, or "".
// isLikely says that such a column is headed like demand.
func (t *Table) AskAboutDemand(j *journal.Journal, onlyIfLikely bool) (advice string, isLikely bool) {
	unread := slices.DeleteFunc(slices.Clone(t.Titles), func(c shape.Title) bool {
		p := t.Profile(c.Cell.Col)
		return c.Field != nil || c.Told || c.Cell.Col <= t.Key || p.Share(p.Numbers) < 0.8
	})
	likely := slices.DeleteFunc(slices.Clone(unread), func(c shape.Title) bool { return !rateWords.In(c.Cell.Text) })
	if isLikely = len(likely) > 0; isLikely {
		unread = likely
	} else {
		unread = slices.DeleteFunc(unread, func(c shape.Title) bool { return t.IsKnownExport || notRates.In(c.Cell.Text) })
	}
	const few = 3
	isStockList := len(unread) > few && t.Named(plan.FieldOnHand) != nil && t.Named(plan.FieldOnHand).Rank != names.Guessed
	if len(unread) == 0 || !isLikely && (onlyIfLikely || isStockList) {
		return "", false
	}
	var questions []input.Question
	var headings []string
	for _, c := range unread[:min(len(unread), score.MostCandidates)] {
		answers := []string{"Mean (per month)", "Mean (per day)", "Mean (per week)", "Mean (per quarter)", "Mean (per year)"}
		if span := words.SpanIn(c.Cell.Text); span != 0 && isLikely {
			answers = slices.Insert(answers, 0, "Mean (per "+span.String()+")")
		}
		q := t.question(c.Cell, input.WhichColumn, "Nothing gives the demand. Does this column hold it, and for how long a time?", answers...)
		if len(unread) > 1 { // naming one of them would work, and might be wrong
			q.Guess = ""
		}
		questions, headings = append(questions, q), append(headings, q.Heading)
	}
	return j.Pose(plan.Finding{Fix: "Or the demand may stand on this sheet: see " + words.QuoteAll(headings) + "."}, questions...).Fix, isLikely
}

var (
	rateWords = words.List("rate", "sold")
	notRates  = words.List("money", "stock", "code", "date", "not stock", "incoming", "lead", "document", "place", "bin", "kind", "unusable", "purchase", "received")
)

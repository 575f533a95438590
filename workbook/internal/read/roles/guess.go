package roles

import (
	"slices"
	"strings"
	"unicode"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// Rules returns those about a tab that is read as a kind: the planner's, and then what is known of the system that wrote it.
// A list of items that is told to hold their demand keeps its rules as a forecast.
func (r *Roles) Rules(tab Tab, kind names.Kind) mapping.Rules {
	rules := r.rules.For(tab.Name, kind)
	if kind == names.Forecast && r.rules.TellsOfDemandIn(r.Top(tab)) {
		rules = append(rules, r.rules.For(tab.Name, names.Items)...)
	}
	if export := r.exportOf(tab); export != nil && export.Kind == kind {
		return rules.With(export)
	}
	return rules
}

func (r *Roles) exportOf(tab Tab) *mapping.Export {
	export, seen := r.exports[tab.Index]
	if !seen {
		export = mapping.Recognise(r.Top(tab))
		r.exports[tab.Index] = export
	}
	return export
}

// adoptExports gives the sheets that a known system wrote their kinds, unless the planner has named or told another.
func (r *Roles) adoptExports() {
	for _, sheet := range r.searched() {
		export := r.exportOf(sheet)
		if export == nil || sheet.hidden || len(r.Tabs[export.Kind]) > 0 {
			continue
		}
		own, isInput := r.kindOf(sheet)
		if isInput {
			r.Tabs[own] = slices.DeleteFunc(r.Tabs[own], func(t Tab) bool { return t.Index == sheet.Index && t.Rank > 0 && !t.Told && t.Table == nil })
		}
		if _, isInput = r.kindOf(sheet); !isInput {
			r.Tabs[export.Kind] = []Tab{sheet}
			r.journal.Note(r.placeOf(sheet), "this sheet has the headings of "+export.Name+".")
		}
	}
}

// doubtName takes its kind from a file's only table, if that rests on a loose name and the values say otherwise:
// "Sales" may be a list with a total for each item, and "Products" a ledger.
func (r *Roles) doubtName() {
	for _, kind := range []names.Kind{names.History, names.Items} {
		tabs := r.Tabs[kind]
		if len(tabs) != 1 || tabs[0].Rank <= 1 || tabs[0].Table != nil || !r.isOnlyTable(tabs[0]) {
			continue
		}
		l, ok := r.lookAt(tabs[0], true)
		isList := l.header.Missing() != nil && l.ledger.Period == nil && l.list.Key != nil
		if ok && (kind == names.History && isList || kind == names.Items && l.isLedger() && !l.list.Named) {
			r.Tabs[kind] = nil
		}
	}
}

// likelyKinds are offered for a sheet, after the best guess.
var likelyKinds = []names.Kind{names.History, names.Items, names.OpenOrders, names.CustomerOrders, names.Forecast}

// ask keeps a finding about a sheet, and asks what the sheet is. The guess is a kind, or names.Kinds for none.
func (r *Roles) ask(sheet Tab, problem plan.Message, guess names.Kind) {
	f := problem.Warning("")
	f.Sheet = sheet.Name
	r.journal.Ask(f, r.Question(sheet, guess))
}

// Question returns that of what a sheet is.
func (r *Roles) Question(sheet Tab, guess names.Kind) input.Question {
	q := input.Question{
		Subject: input.Subject{Sheet: r.patternFor(sheet)}, Guess: journal.Ignore, Weight: input.WhichSheet,
		Text: "What does this sheet hold: past sales or movements (Demand history), a list of items or stock (Items), purchases still to come (Open orders), or something else?",
	}
	if guess != names.Kinds {
		q.Guess, q.Answers = guess.String(), []string{guess.String()}
	}
	for _, kind := range likelyKinds {
		if kind != guess {
			q.Answers = append(q.Answers, kind.String())
		}
	}
	q.Answers = append(q.Answers, journal.Ignore)
	const shown = 5
	if h := r.Header(sheet, names.Items); h.Score > 0 {
		for _, t := range h.Titles[:min(len(h.Titles), shown)] {
			q.Examples = append(q.Examples, t.Cell.String())
		}
	}
	return q
}

// OtherKinds returns what a sheet could be by its values, or is guessed to be, and is not read as.
func (r *Roles) OtherKinds(sheet Tab, guess string) []names.Kind {
	l, _ := r.lookAt(sheet, false)
	own, isInput := r.kindOf(sheet)
	if len(r.Stock) > 0 && r.Stock[0].Index == sheet.Index {
		own, isInput = names.Items, true
	}
	isDated := l.ledger.Key != nil && l.ledger.Period != nil && l.ledger.Value != nil
	fits := map[names.Kind]bool{names.History: isDated, names.OpenOrders: isDated, names.Items: l.list.Key != nil && !l.isLedger()}
	if r.exportOf(sheet) != nil {
		clear(fits)
	}
	return slices.DeleteFunc(slices.Clone(likelyKinds), func(kind names.Kind) bool {
		return isInput && kind == own || !fits[kind] && kind.String() != guess
	})
}

// patternFor returns a sheet's name, with a * for a date at its end, so that an answer holds for tomorrow's export too.
func (r *Roles) patternFor(sheet Tab) string {
	const shortestDate = 6
	stem := strings.TrimRightFunc(sheet.Name, func(c rune) bool { return unicode.IsDigit(c) || strings.ContainsRune("-_. ", c) })
	fitsAnother := slices.ContainsFunc(r.sheets, func(other Tab) bool { return other.Index != sheet.Index && strings.HasPrefix(other.Name, stem) })
	if stem == "" || len(sheet.Name)-len(stem) <= shortestDate || fitsAnother {
		return sheet.Name
	}
	return stem + "*"
}

// look is what a sheet would be as a ledger and as a list.
type look struct {
	Tab
	header       shape.Header // as a ledger
	ledger, list meaning.Sketch
}

// lookAt scores the columns of a whole sheet. It reports false if the sheet has no table.
func (r *Roles) lookAt(sheet Tab, whole bool) (look, bool) {
	l, list, source := look{Tab: sheet, header: r.Header(sheet, names.History)}, r.Header(sheet, names.Items), r.Top(sheet)
	if whole && (l.header.Sheet == source || list.Sheet == source) {
		all, err := r.source.Sheet(sheet.Index)
		if err != nil { // it is met again if the sheet is read
			return l, false
		}
		source, l.header, list = all, shape.Find(l.header.Schema, all, noKeys{}), shape.Find(list.Schema, all, noKeys{})
	}
	e := meaning.Evidence{Keys: noKeys{}, Gives: func(plan.Field) bool { return false }, Today: r.today}
	if l.header.Score > 0 && l.header.HasRows() && l.header.Periods == 0 {
		l.ledger = meaning.SketchOf(l.header, e)
	}
	if list.Score > 0 && list.HasRows() && list.Sheet == source && (l.header.Periods < 2 || l.header.Sheet != source || l.header.Last != list.Last) {
		l.list = meaning.SketchOf(list, e)
		if stock := list.Named(plan.FieldOnHand); stock != nil {
			l.list.Value, l.list.Named = list.Profile(stock.Cell.Col), true
		}
	}
	return l, l.ledger.Key != nil || l.list.Key != nil
}

// isLedger reports whether a sheet has items that come again, beside dates and numbers. One row an item is a list,
// and so is a table whose only plain figure is the stock.
func (l *look) isLedger() bool {
	s := l.ledger
	return s.Key != nil && s.Period != nil && s.Value != nil && s.Key.Distinct < s.Key.Filled && s.Period.Distinct > 1 && (s.Named || !l.list.Named)
}

// guessLedger takes the first sheet whose values are those of a ledger for the demand, if no name has shown any.
func (r *Roles) guessLedger() {
	for _, sheet := range r.searched() {
		if _, isInput := r.kindOf(sheet); isInput || sheet.hidden || r.HasDemand() || r.isAsked(sheet) {
			continue
		}
		if l, ok := r.lookAt(sheet, true); ok && l.isLedger() && (r.isOnlyTable(sheet) || !otherLedgers.In(sheet.Name)) {
			r.adoptLedger(l)
		}
	}
}

// Conclude ends the search, once every file has had its own. known returns some items of the job's demand,
// and hasSales says that some file has demand beyond doubt.
func (r *Roles) Conclude(known func() *codes.Catalogue, hasSales bool) {
	defer r.reportUnread()
	for _, sheet := range r.searched() {
		if _, isInput := r.kindOf(sheet); !isInput && !sheet.hidden && !r.isAsked(sheet) && (len(r.Stock) == 0 || r.Stock[0].Index != sheet.Index) {
			r.guessOther(sheet, known())
		}
	}
	r.askIfBooked()
	if !r.MayBePurchases() {
		return
	}
	ledger := r.Tabs[names.History][0]
	if hasSales {
		r.Tabs[names.History] = nil
		if _, isList := r.kindOf(ledger); isList {
			return
		}
		r.ask(ledger, plan.Say("sheet-like-purchases", "The sheet %s was not read: its rows look like purchases, returns or counts of stock, and another file gives the demand.", words.Quote(ledger.Name)), names.Kinds)
	} else if !r.isAsked(ledger) {
		r.ask(ledger, plan.Say("sheet-may-be-purchases", "The sheet %s was read as past demand, but its rows could be purchases, returns or counts of stock.", words.Quote(ledger.Name)), names.History)
	}
}

// askIfBooked asks about a ledger that only its content shows to be past demand, if its lines have a day and a quantity that are still due.
func (r *Roles) askIfBooked() {
	tabs := r.Tabs[names.History]
	if len(tabs) == 0 || tabs[0].Rank != 1 || tabs[0].Told || r.exportOf(tabs[0]) != nil || r.isAsked(tabs[0]) {
		return
	}
	if h := r.Header(tabs[0], names.CustomerOrders); h.Named(names.Outstanding) != nil && h.Find(names.Period) != nil {
		r.ask(tabs[0], plan.Say("sheet-may-be-booked", "The sheet %s was read as past demand, but its lines may be orders that are still to be delivered.", words.Quote(tabs[0].Name)), names.History)
	}
}

func (r *Roles) isAsked(sheet Tab) bool {
	return slices.ContainsFunc(r.journal.Account.Questions, func(q input.Question) bool { return q.Subject == input.Subject{Sheet: r.patternFor(sheet)} })
}

func (r *Roles) adoptLedger(l look) {
	kind := names.History
	if l.ledger.Future > 0.5 {
		kind = names.OpenOrders
	}
	if len(r.Tabs[kind]) > 0 {
		return
	}
	r.Tabs[kind] = []Tab{l.Tab}
	if kind != names.History || !l.ledger.Named || !r.isOnlyTable(l.Tab) || r.today.IsZero() {
		r.ask(l.Tab, plan.Say("sheet-assumed", "The sheet %s was read as the %s sheet, because it has such values.", words.Quote(l.Name), kind), kind)
	}
}

// guessOther takes a sheet for the list of items if there is none, and asks about one that has the plan's items and could add to them.
func (r *Roles) guessOther(sheet Tab, known *codes.Catalogue) {
	isOnly := r.isOnlyTable(sheet)
	l, ok := r.lookAt(sheet, false)
	if !ok {
		return
	}
	hasItems := slices.ContainsFunc(slices.Concat(l.list.Codes, l.ledger.Codes), known.Has)
	isDated := l.ledger.Period != nil && l.ledger.Value != nil
	lists := r.Tabs[names.Items]
	switch {
	case isDated && l.ledger.Future > 0.5 && (hasItems || isOnly) && !l.list.Named && len(r.Tabs[names.OpenOrders]) == 0:
		r.ask(sheet, plan.Say("sheet-may-be-orders", "The sheet %s was not read. Does it hold deliveries that are still to come?", words.Quote(sheet.Name)), names.OpenOrders)
	case l.list.Key == nil || l.isLedger():
	case isDated && hasItems && (inwardWords.In(sheet.Name) || returnWords.In(sheet.Name)):
		r.ask(sheet, plan.Say("sheet-like-purchases", "The sheet %s was not read: its rows look like purchases or returns.", words.Quote(sheet.Name)), names.Kinds)
	case len(lists) == 0 && (isOnly && (known.Len() == 0 || hasItems) || l.list.Named && !r.HasDemand() || hasItems && r.isGuessed(sheet)):
		r.Tabs[names.Items] = []Tab{sheet}
		isCatalogue := hasItems && itemWords.Has(words.Key(sheet.Name)) && l.list.Key.Distinct == l.list.Key.Filled
		if !isCatalogue && (!isOnly || !l.list.Named) {
			r.ask(sheet, plan.Say("sheet-assumed", "The sheet %s was read as the %s sheet, because it has such values.", words.Quote(sheet.Name), names.Items), names.Items)
		}
	case hasItems && (l.list.Named || len(lists) == 0 && l.list.MayHaveStock) && !deliveryNames.In(sheet.Name) && len(r.Stock) == 0 && !slices.ContainsFunc(slices.Concat(r.Tabs[names.Items:names.History+1]...), r.givesStock):
		r.ask(sheet, plan.Say("stock-sheet-unread", "The sheet %s was not read, though it may have the stock of the items, which nothing else gives.", words.Quote(sheet.Name)), names.Items)
	}
}

// isGuessed reports whether the demand was told by its values, or it or a list heads its items in an unknown way.
func (r *Roles) isGuessed(list Tab) bool {
	tabs := slices.Concat(r.Tabs[names.Scenarios : names.History+1]...)
	h := r.Header(list, names.Items)
	if len(tabs) == 0 {
		return false
	}
	demand := r.Header(tabs[0], names.History)
	isPivot := h.Find(names.Key) != nil && words.Key(h.Find(names.Key).Cell.Text) == "rowlabels"
	return !isPivot && (r.isAsked(tabs[0]) || tabs[0].Rank == 1 && (h.Find(names.Key) == nil || demand.Find(names.Key) == nil))
}

var (
	inwardWords  = words.List("purchase", "supplier", "received")
	outwardWords = words.List("sold", "customer")
	movements    = words.List("movement")
	stockWords   = words.List("stock")
	itemWords    = words.List("item")
	moneyWords   = words.List("money")
	returnWords  = words.List("returned")
	movedWords   = words.List("moved", "not yet")
)

// MayBePurchases reports whether a ledger that only its content shows to be demand speaks of suppliers, receipts or stock,
// and not of sales, customers or kinds of movement. It also does if the sheet is named for returns, transfers or the like.
func (r *Roles) MayBePurchases() bool {
	if len(r.Tabs[names.History]) == 0 {
		return false
	}
	sheet := r.Tabs[names.History][0]
	if sheet.Rank != 1 || sheet.Told {
		return false
	}
	h := r.Header(sheet, names.History)
	isInward := otherLedgers.In(sheet.Name) || inwardWords.In(sheet.Name) || stockNames.In(sheet.Name) || stockWords.In(sheet.Name)
	isOther := returnWords.In(sheet.Name) || movedWords.In(sheet.Name) && !outwardWords.In(sheet.Name) // whoever its customers are
	isOutward := outwardWords.In(sheet.Name) || r.exportOf(sheet) != nil || h.Periods > 0
	for _, t := range h.Titles {
		isInward = isInward || inwardWords.In(t.Cell.Text)
		isOutward = isOutward || outwardWords.In(t.Cell.Text) && !moneyWords.In(t.Cell.Text) && !h.IsEmpty(t.Cell.Col) || movements[words.Key(t.Cell.Text)]
	}
	return isInward && !isOutward || isOther && r.exportOf(sheet) == nil
}

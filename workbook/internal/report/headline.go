package report

import (
	"cmp"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/actions"
	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/report/overview"
	"stockdrop/workbook/internal/sheet"
)

// tally is what the headline and the digest need of all the items so far.
type tally struct {
	items, solved int
	orders        int // items to order now
	unpriced      int // of those, the ones without a unit cost
	orderValue    float64
	first         string // of those, as in "5 of bolt"
	runs          int    // of the orders, the ones that are production runs

	cost, profit      float64
	credit            float64 // for stock left at the end, less what is still owed then
	sold              int     // items with revenue
	demand, served    float64
	saving            float64
	compared          int // items with a current rule
	shortest, longest int // plans, in periods
	targets           int // items whose shortage cost is implied
	models            map[plan.Model]int
}

func (t *tally) add(it *answer.Prepared) {
	t.items++
	if !it.Solved() {
		return
	}
	t.solved++
	t.cost += it.Cost.Total
	t.credit -= it.Cost.Closing
	t.shortest, t.longest = min(cmp.Or(t.shortest, len(it.Policy)), len(it.Policy)), max(t.longest, len(it.Policy))
	t.targets += oneIf(it.Used.ShortageCost.Set)
	t.models[it.Model]++
	if it.Cost.Revenue != 0 {
		t.sold++
		t.profit -= it.Cost.Net
	}
	for _, mean := range it.Demand.Mean {
		t.demand += mean
		t.served += mean * it.FillRate
	}
	if saving := it.Saving(); saving.Set {
		t.compared++
		t.saving += saving.Value
	}
	if it.OrderNow > 0 {
		t.orders++
		t.runs += oneIf(it.Model == plan.LotSizing)
		t.unpriced += oneIf(!it.OrderValue.Set)
		t.orderValue += it.OrderValue.Value
		if t.orders == 1 {
			t.first = it.OrderInWords() + " of " + prose.OneLine(it.Name())
		}
	}
}

func oneIf(holds bool) int { return prose.Choose(holds, 1, 0) }

// Counts returns the number of items added, and how many of them have a plan.
func (r *Report) Counts() (items, solved int) { return r.tally.items, r.tally.solved }

// Headline says in one line what to order now, and for how many items that is not known. Open questions come before that.
func (r *Report) Headline() string {
	if len(r.questions) > 0 {
		return "Answer " + prose.Counted(r.Questions(), "question") + " first. " + r.orderLine()
	}
	return r.orderLine()
}

func (r *Report) orderLine() string {
	t := &r.tally
	if failed := t.items - t.solved; failed > 0 && t.solved > 0 {
		return prose.Say("%s; %d %s no plan", t.toOrder(), failed, prose.Choose(failed == 1, "has", "have"))
	}
	return t.toOrder()
}

func (t *tally) toOrder() string {
	var what string
	verb := prose.Choose(t.runs == t.orders, "Make", "Order")
	switch {
	case t.solved == 0:
		return "Nothing could be planned"
	case t.orders == 0:
		return prose.Choose(t.solved == t.items, "Nothing", "None of the items planned") +
			prose.Choose(t.models[plan.LotSizing] == t.solved, " needs making now", " needs ordering now")
	case t.items == 1:
		what = verb + " " + t.first + " now"
	case t.orders == t.items:
		what = prose.Say("%s %s items now", verb, prose.Choose(t.items == 2, "both", prose.Say("all %d", t.items)))
	default:
		what = prose.Say("%s %d of %d items now", verb, t.orders, t.items)
	}
	switch t.unpriced {
	case t.orders:
		return what
	case 0:
		return what + ", for " + prose.Money(t.orderValue)
	}
	return prose.Say("%s, for %s plus %s without a unit cost", what, prose.Money(t.orderValue), prose.Counted(t.unpriced, "item"))
}

// outlook says what following the plans will cost and save.
func (r *Report) outlook() string {
	t := &r.tally
	if t.solved == 0 {
		return prose.Choose(len(r.questions) > 0, "Answer on Questions, and mend any error on Problems that is then left.", "Mend the errors listed on Problems, then try again.")
	}
	cost := prose.Say("Over %s %s, the %s expected to cost %s in all", t.span(), prose.Choose(t.longest == 1, "period", "periods"),
		prose.Choose(t.solved == 1, "plan is", prose.Choose(t.solved < t.items, prose.Say("%d plans are", t.solved), "plans are")), prose.Money(t.cost))
	if t.demand > 0 {
		cost += " and to serve " + prose.Percent(t.served/t.demand) + " of demand from stock"
	}
	var credit, profit, saving, shared string
	if costs := overview.OrderCosts(r.totals.Suppliers); costs > 0 {
		shared = "Purchase order costs add " + prose.Money(costs) + prose.Choose(t.compared > 0, ", which the saving leaves out.", ".")
	}
	if t.credit > 0 && (t.credit > t.cost/10 || t.cost < t.orderValue) { // the cost looks too low without it
		credit = prose.Say("That cost is after a credit of %s for stock left at the end.", prose.Money(t.credit))
	}
	if t.sold > 0 {
		profit = prose.Say("The expected %s is %s%s.", prose.Choose(t.profit < 0, "loss", "profit"), prose.Money(max(t.profit, -t.profit)),
			t.among(t.sold, "a price"))
	}
	if t.compared > 0 {
		saving = prose.Say("Against your current %s, the %s is %s%s.", prose.Choose(t.compared == 1, "rule", "rules"),
			prose.Choose(t.saving < 0, "extra cost", "saving"), prose.Money(max(t.saving, -t.saving)), t.among(t.compared, "one"))
	}
	return prose.Sentences(cost+".", credit, profit, saving, shared, t.caveats())
}

// span says how many periods ahead the plans look.
func (t *tally) span() string {
	if t.shortest < t.longest {
		return prose.Say("%d to %d", t.shortest, t.longest)
	}
	return prose.Say("%d", t.longest)
}

// caveats names what a reader of the totals alone would take for more than it is.
func (t *tally) caveats() string {
	return prose.Sentences(
		prose.Choose(t.targets > 0, prose.Choose(t.compared > 0, "Costs and savings", "Costs")+
			" count each shortage at the price that a fill rate target implies, which is not money paid.", ""),
		prose.Choose(t.models[plan.LotSizing] > 0, "Lot-sizing keeps no safety stock: its fill rate holds only if each run is adjusted to the actual orders.", ""),
	)
}

// among qualifies a total that covers only n of the items.
func (t *tally) among(n int, having string) string {
	return prose.Choose(n == t.solved, "", prose.Choose(n == 1, " on the item that has ", prose.Say(" on the %d items that have ", n))+having)
}

// concerns says what a buyer should look at, and whether that is nothing. It is short, as LibreOffice wraps no link.
func (r *Report) concerns() (line string, calm bool) {
	t := &r.tally
	var parts []string
	mention := func(n int, noun, sheet string) {
		if n > 0 {
			parts = append(parts, prose.Counted(n, noun)+" on "+sheet)
		}
	}
	if r.leftovers.example && r.leftovers.own {
		parts = append(parts, "the template's example is among the items")
	}
	if t.solved > 0 {
		mention(r.attention.Len(), "item", actions.AttentionName)
	}
	mention(r.problems.count(plan.Error), "error", problemsName)
	mention(r.problems.count(plan.Warning), "warning", problemsName)
	if len(parts) == 0 {
		return "No problems were found, and no item is flagged.", true
	}
	return "To look at: " + strings.Join(parts, "; ") + ".", false
}

// summaryHeading links the headline to Orders, and the concerns to the sheet that lists them.
func (r *Report) summaryHeading() sheet.Heading {
	title := sheet.Text(r.Headline())
	if len(r.questions) > 0 {
		title = title.LinkedTo(r.book.Name(input.QuestionsSheet), "A1").In(sheet.Caution)
	} else if r.tally.orders > 0 {
		title = title.LinkedTo(r.book.Name(actions.OrdersName), "A1").In(sheet.Strong)
	}
	concerns, calm := r.concerns()
	line := sheet.Text(concerns)
	if !calm {
		listed := r.tally.solved > 0 && r.attention.Len() > 0
		line = line.LinkedTo(r.book.Name(prose.Choose(listed, actions.AttentionName, problemsName)), "A1").In(sheet.Caution)
	}
	return sheet.Heading{Title: title, Lines: []sheet.Value{sheet.Text(r.outlook()), line}, Selected: r.tally.solved > 0 && len(r.questions) == 0}
}

// orderCaveats says what a buyer who looks only at the orders would miss.
func (r *Report) orderCaveats() string {
	t := &r.tally
	failed := t.items - t.solved
	return prose.Sentences(
		prose.Choose(len(r.questions) > 0, "These orders may be wrong until you have answered on Questions.", ""),
		prose.Choose(t.unpriced > 0 && t.unpriced < t.orders, "That leaves out "+prose.Counted(t.unpriced, "item")+" without a unit cost.", ""),
		prose.Choose(failed > 0, prose.Counted(failed, "item")+" with no plan may need ordering too: see Problems.", ""),
		overview.Budget(r.totals.Budget), overview.Minimums(r.totals.Suppliers), overview.Loads(r.totals.Suppliers),
	)
}

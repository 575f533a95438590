package report

import (
	"slices"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/orderfiles"
)

// Recall tells the report what became of the quantities that a buyer gave in an earlier result. It comes before any Add.
func (r *Report) Recall(changes input.Changes) { r.orders.Changes = changes }

// placeOnOrders returns an item's findings, with those about a quantity that was typed on Orders moved to that sheet.
// Their cells are known only once it is written.
func (r *Report) placeOnOrders(it Item) []plan.Finding {
	if _, typed := r.orders.Changes.Typed[input.Key{Item: it.Item, Site: it.Site}]; !typed || it.Status == plan.Failed {
		return it.Problems
	}
	problems := slices.Clone(it.Problems)
	for i := range problems {
		if problems[i].Field == plan.FieldFixedOrder {
			problems[i].Sheet, problems[i].Cell = input.OrdersSheet, ""
		}
	}
	return problems
}

func awaitsCell(p plan.Finding) bool {
	return p.Field == plan.FieldFixedOrder && p.Sheet == input.OrdersSheet && p.Cell == ""
}

// OrderFiles returns the files to send. While anything is open that could change an order, it returns none and notes why.
// It comes after the last Add and before Write.
func (r *Report) OrderFiles(account input.Account, today time.Time) ([]orderfiles.File, error) {
	withhold := func(why, fix string) {
		r.Note(plan.Say("order-files-withheld", "No order files were written, because %s.", why).Warning(fix))
	}
	switch unused := r.orders.Unused(); {
	case r.tally.solved == 0:
	case len(account.Questions) > 0:
		withhold("a question is open that could change the orders", "Answer on Questions, and solve or drop the result again.")
	case unused > 0:
		withhold(prose.Counted(unused, "line")+" of yours on Orders could not be used", `Mend or delete what is marked "not used", and solve or drop the result again.`)
	default:
		day := prose.Choose(account.PlanDate.IsZero(), today, account.PlanDate)
		orders := r.orders.ToSend(day)
		if len(orders) > orderfiles.MostWorkbooks {
			r.Note(plan.Say("too-many-suppliers", "Of the order files only the CSV file was written, because there are more than %d suppliers.", orderfiles.MostWorkbooks).
				Warning("Plan fewer suppliers at a time to get a workbook for each."))
		}
		return orderfiles.Write(orders, day)
	}
	return nil, nil
}

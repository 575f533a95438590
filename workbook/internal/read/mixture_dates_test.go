package read

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

// days returns one way to write the days of 2027.
func (m mixer) days() func(month time.Month, day int) string {
	layout := oneOf(m, "@2006-01-02", "@2006-01-02~d-mmm-yy", "'2006-01-02", "'02.01.2006", "'01/02/2006", "'02/01/2006", "2 Jan 2006", "January 2, 2006", "20060102")
	return func(month time.Month, day int) string {
		return time.Date(2027, month, day, 0, 0, 0, 0, time.UTC).Format(layout)
	}
}

// datedWorkbook spells one item with every dated input, beside another that has none.
// Each of the fields stands on a sheet of the mixer's choice.
func (m mixer) datedWorkbook() string {
	day := m.days()
	settings := [][]string{{"Setting", "Value"}, {"Plan date", "@2027-02-08"}}
	items := [][]string{
		{oneOf(m, "Item", "SKU"), "Supplier", "Group", oneOf(m, "Batch", "Lot no", "Charge"), oneOf(m, "Expiry date", "Best before", "USE_BY"), "On hand"},
		{"A", "Acme", "Bolts", "L1", day(time.March, 20), m.number(5)},
		{"A", "Acme", "Bolts", "L2", day(time.March, 4), m.number(3)},
		{"A", "Acme", "Bolts", "L3", oneOf(m, "", "never", "'-", "'31.12.9999"), m.number(2)},
		{"B", "Birch", "Nuts", "", "", m.number(1)},
	}
	suppliers, groups := [][]string{{"Supplier", "MOV"}, {"Acme", "9"}}, [][]string{{"Group", "Overall fill rate"}, {"Bolts", "90%"}}
	for _, field := range [][]string{
		{oneOf(m, "Order days", "Ordering day", "ORDER_DAYS"), oneOf(m, "Mon, Tue, Fri", "Friday; Monday & Tuesday", "mo-tu fr", "Mon-Tue-Fri")},
		{oneOf(m, "Closed from", "Shutdown start"), day(time.April, 5)},
		{oneOf(m, "Closed until", "Closed to"), day(time.April, 18)},
		{oneOf(m, "Sell from", "Launch date"), day(time.March, 2)},
		{oneOf(m, "Sell until", "Sales end date"), day(time.September, 30)},
	} {
		table := oneOf(m, items, suppliers, groups)
		for i, row := range table {
			switch {
			case i == 0:
				table[i] = append(row, field[0])
			case row[0] == "B":
				table[i] = append(row, "")
			default:
				table[i] = append(row, field[1])
			}
		}
	}
	byPeriod := [][]string{{"Item", "Supplier", "Group", oneOf(m, "Date", "Due date", "Period"), "Arriving", "Extra demand"}}
	for _, event := range [][]string{{day(time.February, 15), m.number(40), ""}, {day(time.February, 22), "", m.number(6)}} {
		byPeriod = append(byPeriod, append(oneOf(m, []string{"A", "", ""}, []string{"", "acme", ""}, []string{"", "", "Bolts"}), event...))
	}
	booked := [][]string{
		{oneOf(m, "Item", "Product"), "Customer", oneOf(m, "Due date", "Ship date", "Delivery date"), oneOf(m, "Quantity", "Order qty"), "Status"},
		{"A", "C1", day(time.April, 16), m.number(70), oneOf(m, "Open", "Confirmed", "Not shipped", "")},
		{"A", "C2", day(time.January, 14), m.number(80), oneOf(m, "Delivered", "Cancelled", "Closed")},
	}
	sheets := []string{
		"== Settings\n" + m.draw(settings, false), "== Items\n" + m.draw(items, false), "== Suppliers\n" + m.draw(suppliers, false), "== Groups\n" + m.draw(groups, false),
		"== By period\n" + m.draw(byPeriod, false), oneOf(m, "== Customer orders\n", "== Open sales orders\n") + m.draw(booked, false),
		past + "Item | Dec 26 | Jan 27\nA | 5 | 6\nB | 5 | 6\n",
	}
	m.Shuffle(len(sheets), func(i, j int) { sheets[i], sheets[j] = sheets[j], sheets[i] })
	return oneOf(m, "", "1904") + "\n" + strings.Join(sheets, "")
}

func TestEveryMixtureOfDatesGivesOnePlan(t *testing.T) {
	const start = "%s periods_per_year:12 elapsed:0.25 %s from Feb 2027"
	want := map[string]bool{
		fmt.Sprintf(start, "A", "order_days:[1 2 5] closed_from:2027-04-05 closed_until:2027-04-18 sell_from:2027-03-02 sell_until:2027-09-30 "+
			"batches:[quantity:3 expires:2027-03-04 quantity:5 expires:2027-03-20] group:Bolts supplier:Acme history:[5 6] "+
			"customer_orders:[quantity:70 due:2.5] extra_orders:[quantity:6 due:0.75] on_hand:10 deliveries:[quantity:40 due:0.5]"): true,
		fmt.Sprintf(start, "B", "group:Nuts supplier:Birch history:[5 6] on_hand:1"): true,
	}
	for seed := range uint64(150) {
		drawing := mixer{rand.New(rand.NewPCG(seed, 11)), seed%2 == 0}.datedWorkbook()
		items, problems := outcome(readDrawing(t, drawing))
		if len(items) != len(want) || !want[items[0]] || !want[items[1]] || problems != nil {
			t.Fatalf("seed %d:\n%s\ngot\n%s\n%s", seed, drawing, strings.Join(items, "\n"), strings.Join(problems, "\n"))
		}
	}
}

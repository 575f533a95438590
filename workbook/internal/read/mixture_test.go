package read

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// The made-up plan that every mixture spells in its own way.
var (
	itemCodes = []string{"00123", `Écrou M8 ½"`, "=A1+1", "4711"}
	fields    = []struct {
		names  []string
		values []float64
	}{
		{[]string{"Holding cost", "holding COST (€)", "Carrying cost *"}, []float64{0.5, 1.25, 0.2, 3}},
		{[]string{"Order cost", "Setup cost", "ORDER_COST"}, []float64{1234.5, 20, 75.25, 0}},
		{[]string{"On hand", "Stock on hand [units]", "OnHand"}, []float64{10, 0, -55, 2}},
	}
	means      = [][]float64{{12, 18, 25.5, 9, 14}, {3, 0, 4, 6, 2}, {1, 2, 3, 4, 5}, {2026, 2027, 46400, 202701, 52}}
	deviations = [][]float64{{2, 3, 4, 1.5, 2}, {1, 0, 1, 2, 1}, {5, 4, 3, 2, 1}, {100, 100, 900, 800, 7}}
)

// mixer makes the random choices of one workbook.
type mixer struct {
	*rand.Rand
	decimalComma bool
}

func oneOf[T any](m mixer, choices ...T) T { return choices[m.IntN(len(choices))] }
func (m mixer) flip() bool                 { return m.IntN(2) == 0 }

func (m mixer) number(v float64) string {
	digits := strconv.FormatFloat(v, 'f', -1, 64)
	text := strings.Replace(fmt.Sprintf("%.2f", v), "1234", "1,234", 1)
	if v < 0 {
		text = "(" + text[1:] + ")"
	}
	if m.decimalComma {
		text = strings.NewReplacer(".", ",", ",", ".").Replace(text)
	}
	if v == 0 && m.flip() {
		return "'-"
	}
	return oneOf(m, digits, digits, digits+"~0", digits+"~#,##0.00", "' "+text, "="+digits+"*2/2", "="+digits+"+0 -> "+digits)
}

func (m mixer) code(i int, onItems bool) string {
	switch {
	case i == 0:
		return oneOf(m, "'00123", "123~00000")
	case i == 3:
		return oneOf(m, "4711", "'4711")
	case i == 1 && !onItems:
		return oneOf(m, itemCodes[i], strings.ToUpper(itemCodes[i]), itemCodes[i]+"\u00a0")
	}
	return "'" + itemCodes[i]
}

// months returns one spelling of the plan's months, from November 2026.
func (m mixer) months() (labels []string) {
	layout := oneOf(m, "@2006-01-02", "@2006-01-02~mmm-yy", "'2006-01", "Jan 06", "Jan'06", "January 2006", "'02.01.2006", "'01/02/2006", "2 Jan 2006", "'200601", "2 Jan", "Jan 2", "'01/06")
	for i := range means[0] {
		labels = append(labels, time.Date(2026, time.November+time.Month(i), 1, 0, 0, 0, 0, time.UTC).Format(layout))
	}
	return labels
}

// draw writes a table whose first row is its header, with its rows shuffled, and turned or padded at random.
func (m mixer) draw(table [][]string, total bool) string {
	m.Shuffle(len(table)-1, func(i, j int) { table[i+1], table[j+1] = table[j+1], table[i+1] })
	if total {
		table = append(table, append([]string{oneOf(m, "Total", "Grand Total")}, slices.Repeat([]string{"99"}, len(table[0])-1)...))
	}
	return m.place(table, m.IntN(3) == 0)
}

// place writes a table, turned or not, and padded at random.
func (m mixer) place(table [][]string, turn bool) string {
	if turn {
		turned := make([][]string, len(table[0]))
		for _, row := range table {
			for col, text := range row {
				turned[col] = append(turned[col], text)
			}
		}
		table = turned
	}
	drawing, indent := oneOf(m, "", "Winter plan\n", "Winter plan 2027\nExported | @2026-10-05\n\n"), oneOf(m, "", "| ", "| | ")
	for i, row := range table {
		drawing += indent + strings.Join(row, " | ") + "\n"
		if i > 0 && m.IntN(6) == 0 {
			drawing += "\n"
		}
	}
	return drawing
}

func (m mixer) items() string {
	table := [][]string{{oneOf(m, "Item", " SKU", "Part number"), "Buyer"}}
	for i := range itemCodes {
		table = append(table, []string{m.code(i, true), "desk 4"})
	}
	for _, f := range m.Perm(len(fields)) {
		table[0] = append(table[0], oneOf(m, fields[f].names...))
		for i, v := range fields[f].values {
			table[i+1] = append(table[i+1], m.number(v))
		}
	}
	return m.draw(table, m.flip())
}

func (m mixer) longForecast() string {
	table := [][]string{{oneOf(m, "Item", "Product"), oneOf(m, "Period", "Month", "Date"), oneOf(m, "Mean", "Forecast (units)"), oneOf(m, "Std dev", "Standard deviation")}}
	for t, month := range m.months() {
		for i := range itemCodes {
			table = append(table, []string{m.code(i, false), month, m.number(means[i][t]), m.number(deviations[i][t])})
		}
	}
	return m.draw(table, m.flip())
}

func (m mixer) wideForecast() string {
	months, order := m.months(), m.Perm(len(means[0]))
	table := [][]string{{oneOf(m, "Item", "SKU", "Row Labels"), oneOf(m, "Measure", "Kind")}}
	for _, t := range order {
		table[0] = append(table[0], months[t])
	}
	for i := range itemCodes {
		for measure, values := range [][]float64{means[i], deviations[i]} {
			row := []string{m.code(i, false), []string{"Mean", "Std dev"}[measure]}
			for _, t := range order {
				row = append(row, m.number(values[t]))
			}
			table = append(table, row)
		}
	}
	return m.draw(table, m.flip())
}

// stackedForecast has a block of means and one of deviations, in either order.
func (m mixer) stackedForecast() string {
	header, repeated := append([]string{oneOf(m, "Item", "SKU")}, m.months()...), m.flip()
	var table [][]string
	for n, measure := range m.Perm(2) {
		caption := make([]string, len(header))
		caption[0] = [][]string{{"Mean", "Forecast"}, {"Std dev", "Standard deviations"}}[measure][m.IntN(2)]
		if table = append(table, caption); n == 0 || repeated {
			table = append(table, header)
		}
		for _, i := range m.Perm(len(itemCodes)) {
			row := []string{m.code(i, false)}
			for _, v := range [][]float64{means[i], deviations[i]}[measure] {
				row = append(row, m.number(v))
			}
			table = append(table, row)
		}
	}
	return m.place(table, false)
}

// pivotForecast is a compact pivot table, with the items or the months outside.
func (m mixer) pivotForecast() string {
	table, months := [][]string{{"Row Labels", "Sum of Mean", "Sum of Std dev"}}, m.months()
	byItem, subtotals := m.flip(), m.flip()
	outer, inner := len(months), len(itemCodes)
	if byItem {
		outer, inner = inner, outer
	}
	for o := range outer {
		head, sum := len(table), 0.0
		table = append(table, []string{"", "", ""})
		for n := range inner {
			i, t := n, o
			if byItem {
				i, t = o, n
			}
			labels := []string{months[t], m.code(i, false)}
			if byItem {
				slices.Reverse(labels)
			}
			table[head][0], sum = labels[0], sum+means[i][t]
			table = append(table, []string{labels[1], m.number(means[i][t]), m.number(deviations[i][t])})
		}
		if subtotals {
			table[head][1] = fmt.Sprint(sum)
		}
	}
	return m.place(append(table, []string{"Grand Total", "99", "99"}), false)
}

func (m mixer) settings() string {
	model, cost := "Model | "+oneOf(m, "review", "Review"), "Shortage cost | "+m.number(9)
	return oneOf(m,
		m.draw([][]string{{"Setting", "Value"}, strings.Split(model, " | "), strings.Split(cost, " | ")}, false),
		"Setting | Value | | Setting | Value\n"+model+" | | "+cost+"\n",
		model+oneOf(m, " | ", " | | ", "\n\n", "\n\n | ", "\n\nCosts\nSetting | Value\n")+cost+"\n")
}

func (m mixer) workbook() string {
	sheets := []string{
		oneOf(m, "== Settings\n", "== parameters\n") + m.settings(),
		oneOf(m, "== Items\n", "== ITEMS \n", "== Products\n") + m.items(),
		oneOf(m, "== Forecast\n", "== Demand forecast\n") + oneOf(m, m.longForecast, m.wideForecast, m.stackedForecast, m.pivotForecast)(),
		"== By period\n" + m.draw([][]string{{"Item", "Period", "Arriving"}, {m.code(3, false), oneOf(m, "3", "Jan 27", "@2027-01-01"), m.number(40)}}, false),
		"== My notes\nItem | Mean\n4711 | 1\n",
	}
	m.Shuffle(len(sheets), func(i, j int) { sheets[i], sheets[j] = sheets[j], sheets[i] })
	return oneOf(m, "", "1904", "recalculate") + "\n" + strings.Join(sheets, "")
}

func mixture(seed uint64) string {
	return mixer{rand.New(rand.NewPCG(seed, 7)), seed%2 == 0}.workbook()
}

func TestEveryMixtureOfFormsGivesOnePlan(t *testing.T) {
	var want []string
	for i, code := range itemCodes {
		var forecast []string
		for t := range means[i] {
			forecast = append(forecast, fmt.Sprint(means[i][t], "±", deviations[i][t]))
		}
		item := fmt.Sprintf("%s model:review periods:5 periods_per_year:12 forecast:%v holding_cost:[%v] shortage_cost:[9] order_cost:[%v] on_hand:%v",
			strings.ReplaceAll(code, `"`, `\`), forecast, fields[0].values[i], fields[1].values[i], fields[2].values[i])
		want = append(want, strings.TrimSuffix(item, " on_hand:0"))
	}
	want[3] += " arriving:[0 0 40 0 0]"
	slices.Sort(want)
	for seed := range uint64(250) {
		items, problems := outcome(readDrawing(t, mixture(seed)))
		for i := range items {
			items[i], _, _ = strings.Cut(items[i], " from ")
		}
		if slices.Sort(items); !slices.Equal(items, want) || problems != nil {
			t.Fatalf("seed %d:\n%s\ngot\n%s\n%s\nwant\n%s", seed, mixture(seed), strings.Join(items, "\n"), strings.Join(problems, "\n"), strings.Join(want, "\n"))
		}
	}
}

// history writes the made-up means as a Demand history, split at random between two sites.
func (m mixer) history() string {
	months, site := m.months(), oneOf(m, "Site", "Customer name", "Warehouse")
	wide, long := [][]string{append([]string{"Item", site}, months...)}, [][]string{{site, "Month", "SKU", "Qty"}}
	for i := range itemCodes {
		rows := [][]string{{m.code(i, false), "North"}, {m.code(i, false), "20"}, {m.code(i, false), oneOf(m, "All", "Total")}}
		for _, v := range means[i] {
			north := float64(m.IntN(int(v) + 1))
			for r, part := range []float64{north, v - north, v} {
				rows[r] = append(rows[r], m.number(part))
			}
		}
		for _, row := range rows[:2+m.IntN(2)] {
			wide = append(wide, row)
			for t, month := range months {
				long = append(long, []string{row[1], month, row[0], row[2+t]})
			}
		}
	}
	return "== Demand history\n" + m.draw(oneOf(m, wide, long), false)
}

// scenarios writes the made-up means as a low scenario, and the deviations as a high one.
func (m mixer) scenarios() string {
	months, low, high := m.months(), oneOf(m, "0.25", "0.25~0%", "25%"), oneOf(m, "0.75", "75 %")
	across := [][]string{append([]string{"Item", "Scenario", "Probability"}, months...)}
	named, paired := [][]string{{"Item", "Month", "Low (25%)", "High (75%)"}}, [][]string{{"Item", "Month", "Demand 1", "Prob 1", "Demand 2", "Prob 2"}}
	labelled := [][]string{{"Item", "Month", "Low", "High"}, {"", "Probability", low, high}}
	for i := range itemCodes {
		rows := [][]string{{m.code(i, false), "Low", low}, {m.code(i, false), "High", high}}
		for t, month := range months {
			a, b := m.number(means[i][t]), m.number(deviations[i][t])
			rows[0], rows[1] = append(rows[0], a), append(rows[1], b)
			named, labelled = append(named, []string{rows[0][0], month, a, b}), append(labelled, []string{rows[0][0], month, a, b})
			paired = append(paired, []string{rows[0][0], month, a, low, b, high})
		}
		across = append(across, rows...)
	}
	return "== Scenarios\n" + m.place(oneOf(m, across, named, paired, labelled), false)
}

func TestEveryMixtureOfOtherDemandGivesOnePlan(t *testing.T) {
	for seed := range uint64(200) {
		m := mixer{rand.New(rand.NewPCG(seed, 9)), seed%2 == 0}
		drawing := "== Items\nItem\n'" + strings.Join(itemCodes, "\n'") + "\n" + oneOf(m, m.history, m.scenarios)()
		items, problems := outcome(readDrawing(t, drawing))
		if len(items) != len(itemCodes) || problems != nil {
			t.Fatalf("seed %d:\n%s\ngot\n%s\n%s", seed, drawing, strings.Join(items, "\n"), strings.Join(problems, "\n"))
		}
		for i, item := range items {
			var sets []string
			for t := range means[i] {
				sets = append(sets, fmt.Sprintf("[%v@0.25 %v@0.75]", means[i][t], deviations[i][t]))
			}
			if !strings.Contains(item, fmt.Sprint("history:", means[i])) && !strings.Contains(item, fmt.Sprint("scenarios:", sets)) {
				t.Fatalf("seed %d:\n%s\ngot %s", seed, drawing, item)
			}
		}
	}
}

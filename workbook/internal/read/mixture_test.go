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
	codes  = []string{"00123", `Écrou M8 ½"`, "=A1+1", "4711"}
	fields = []struct {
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
		return oneOf(m, codes[i], strings.ToUpper(codes[i]), codes[i]+"\u00a0")
	}
	return "'" + codes[i]
}

// months returns one spelling of the plan's months, from November 2026.
func (m mixer) months() (labels []string) {
	layout := oneOf(m, "@2006-01-02", "@2006-01-02~mmm-yy", "'2006-01", "Jan 06", "Jan'06", "January 2006", "'02.01.2006", "'01/02/2006", "2 Jan 2006", "'200601")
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
	if m.IntN(3) == 0 {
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
	for i := range codes {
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
		for i := range codes {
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
	for i := range codes {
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

func (m mixer) workbook() string {
	sheets := []string{
		oneOf(m, "== Settings\n", "== parameters\n") + m.draw([][]string{{"Setting", "Value"}, {"Model", oneOf(m, "review", "Review")}, {"Shortage cost", m.number(9)}}, false),
		oneOf(m, "== Items\n", "== ITEMS \n", "== Products\n") + m.items(),
		oneOf(m, "== Forecast\n", "== Demand forecast\n") + oneOf(m, m.longForecast, m.wideForecast)(),
		"== By period\n" + m.draw([][]string{{"Item", "Period", "Arriving"}, {m.code(3, false), oneOf(m, "3", "Jan 27", "@2027-01-15"), m.number(40)}}, false),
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
	for i, code := range codes {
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

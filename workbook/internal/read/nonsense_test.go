package read

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"stockdrop/workbook/internal/input"
)

// madeColumn is a column of a made-up table, with the answer that a planner would give about it.
type madeColumn struct {
	heading, means string
	cell           func(line) string
}

// line is a row of a made-up ledger.
type line struct {
	n, item, quantity int
	day               time.Time
	isReceipt         bool
}

// garbled is a made-up export under headings that mean nothing, with what it truly holds.
type garbled struct {
	drawing string
	means   map[[2]string]string // by heading and value, or by a sheet's name alone
	want    map[string]string    // by item, its stock and its history
}

func nonsense(m mixer, taken map[[2]string]string) string {
	for {
		word := fmt.Sprintf("%c%c%cq%c", oneOf(m, 'Z', 'V', 'X', 'J'), oneOf(m, 'a', 'o', 'u'), oneOf(m, 'x', 'z', 'f', 'w'), 'a'+m.IntN(26))
		if taken[[2]string{word}] == "" {
			return word
		}
	}
}

// table draws some columns in any order. One heading in four keeps its name.
func (g *garbled) table(m mixer, kind string, columns []madeColumn, lines []line) {
	m.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
	name := nonsense(m, g.means)
	g.means[[2]string{name}] = kind
	rows := make([][]string, 1+len(lines))
	for _, c := range columns {
		if m.IntN(4) > 0 || g.means[[2]string{c.heading}] != "" {
			c.heading = nonsense(m, g.means)
		}
		rows[0], g.means[[2]string{c.heading}] = append(rows[0], c.heading), cmp.Or(c.means, "ignore")
		for i, l := range lines {
			text := c.cell(l)
			rows[i+1] = append(rows[i+1], text)
			if c.means == "direction" {
				g.means[[2]string{c.heading}], g.means[[2]string{c.heading, text}] = "ignore", map[bool]string{true: "ignore", false: "demand"}[l.isReceipt]
			}
		}
	}
	g.drawing += "\n== " + name
	for _, row := range rows {
		g.drawing += "\n" + strings.Join(row, " | ")
	}
}

func garble(seed uint64) garbled {
	m := mixer{Rand: rand.New(rand.NewPCG(seed, 23))}
	g := garbled{drawing: "== Settings\nPlan date | @2026-07-01\nPeriods per year | 12", means: map[[2]string]string{}, want: map[string]string{}}
	items, hasReceipts, hasStock := 3+m.IntN(7), m.IntN(2) == 0, m.IntN(3) == 0
	pattern, first := oneOf(m, "K-%d", "%d", "%d", "Thing %d", "AB%04d"), oneOf(m, 1, 11, 700, 50_001)
	code := func(l line) string { return fmt.Sprintf(pattern, first+3*l.item) }
	var lines, list []line
	history := make([][6]int, items)
	for day := time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC); day.Month() < time.July; day = day.AddDate(0, 0, 1) {
		for item := range items {
			if day.YearDay() > 1 && day.YearDay() < 181 && m.IntN(3*items) > 0 {
				continue
			}
			l := line{len(lines) + 1, item, 1 + m.IntN(12), day, hasReceipts && day.YearDay() > 1 && day.YearDay() < 181 && m.IntN(4) == 0}
			if lines = append(lines, l); !l.isReceipt {
				history[item][day.Month()-1] += l.quantity
			}
		}
	}
	layout, codes := oneOf(m, "@2006-01-02", "'2006-01-02", "'02.01.2006", "20060102"), oneOf(m, [2]string{"S", "E"}, [2]string{"p", "q"}, [2]string{"1", "2"}, [2]string{"KEL", "MAS"})
	price := func(l line) float64 { return 2.5 + float64(7*l.item%5) }
	number := func(of func(line) int) func(line) string { return func(l line) string { return fmt.Sprint(of(l)) } }
	columns := []madeColumn{{"Item", "Item", code}, {"Date", "Period", func(l line) string { return l.day.Format(layout) }}, {"Qty", "Quantity", number(func(l line) int { return l.quantity })}}
	if hasReceipts {
		columns = append(columns, madeColumn{"Type", "direction", func(l line) string { return codes[map[bool]int{true: 1}[l.isReceipt]] }})
	}
	for _, c := range []madeColumn{
		{"No", "", number(func(l line) int { return l.n })},
		{"Invoice", "", func(l line) string { return fmt.Sprint("R", 9000+l.day.YearDay()) }},
		{"Rate", "", func(l line) string { return fmt.Sprint(price(l)) }},
		{"Amount", "", func(l line) string { return fmt.Sprint(price(l) * float64(l.quantity)) }},
		{"Expiry", "", func(l line) string { return l.day.AddDate(oneOf(m, 0, 2), 3, 0).Format(layout) }},
		{"User", "", func(line) string { return oneOf(m, "desk", "till", "web") }},
		{"Customer", "", func(line) string { return fmt.Sprint("C", 100+m.IntN(25)) }},
		{"Weight", "", number(func(line) int { return 1 + m.IntN(40) })},
	} {
		if m.IntN(3) == 0 {
			columns = append(columns, c)
		}
	}
	g.table(m, "Demand history", columns, lines)
	for item := range items {
		list = append(list, line{n: item + 1, item: item, quantity: map[bool]int{true: 1 + m.IntN(90)}[hasStock]})
		g.want[code(list[item])] = fmt.Sprint(list[item].quantity, history[item])
	}
	if hasStock {
		g.table(m, "Items", []madeColumn{
			{"SKU", "Item", code}, {"On hand", "On hand", number(func(l line) int { return l.quantity })},
			{"Shelf", "", func(l line) string { return fmt.Sprint("row ", 'a'+l.item%2) }}, {"Width", "", number(func(line) int { return 1 + m.IntN(40) })},
		}[:2+m.IntN(3)], list)
	}
	return g
}

func (g *garbled) isReadBy(book *Book) bool {
	got := map[string]string{}
	for i := range book.Len() {
		e := book.Entry(i)
		var history []float64
		for _, v := range e.Item.History {
			history = append(history, v.Value)
		}
		got[e.Item.Name] = fmt.Sprint(e.Item.OnHand, history)
	}
	return maps.Equal(got, g.want)
}

// answer returns the rows of a Columns sheet with a planner's answers, who can only choose from the drop-downs.
func (g *garbled) answer(questions []input.Question) (rules string) {
	for _, q := range questions {
		means := g.means[[2]string{cmp.Or(q.Heading, q.Sheet), q.Value}]
		if means == "" { // a value in a column that does not sort the rows
			means = "demand"
		}
		if slices.Contains(q.Answers, means) {
			rules += strings.Join([]string{q.Sheet, q.Heading, q.Value, means}, " | ") + "\n"
		}
	}
	return rules
}

func TestAnyHeadingsAreRightAfterOneRoundOfAnswers(t *testing.T) {
	guessed := 0
	const tables = 60
	for seed := range uint64(tables) {
		g := garble(seed)
		book := readDrawing(t, g.drawing)
		if g.isReadBy(book) {
			guessed++
		} else if len(book.Account.Questions) == 0 {
			t.Errorf("seed %d is wrong, and nothing is asked:\n%.500s", seed, g.drawing)
			continue
		}
		rules := g.answer(book.Account.Questions)
		if book = readDrawing(t, ruled(g.drawing, rules)); !g.isReadBy(book) {
			t.Errorf("seed %d is wrong after the answers\n%s%.500s", seed, rules, g.drawing)
		}
	}
	t.Logf("the best guesses were right for %d of %d", guessed, tables)
}

// FuzzAnswers gives any answer to any question about a garbled export.
func FuzzAnswers(f *testing.F) {
	for i, means := range []string{"Item", "Period", "add to Lead time (days)", "Mean (per month)", "Open orders", "24", "ignore"} {
		f.Add(uint64(i), uint(i), means)
	}
	f.Fuzz(func(t *testing.T, seed uint64, which uint, means string) {
		g := garble(seed)
		if questions := readDrawing(t, g.drawing).Account.Questions; len(questions) > 0 {
			q := questions[which%uint(len(questions))]
			survives(t, ruled(g.drawing, strings.Join([]string{q.Sheet, q.Heading, q.Value, means}, " | ")))
		}
	})
}

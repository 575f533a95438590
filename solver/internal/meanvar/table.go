package meanvar

import (
	"math"
	"slices"
)

// untallied is the grain for a table that never reads the tally: every gain rounds to nothing.
const untallied = math.MaxFloat64

// row is a line of a look-up table: from a tally upwards, stock at or below reorder is topped up to level.
// The first row of a period applies to all tallies below the second, whatever its own from.
type row struct{ from, reorder, level int }

// table is a plan as the buyer gets it. The buyer adds each period's gain to the tally, rounded to the grain.
type table struct {
	grain float64
	rows  [][]row // by period, in rising order of tally; never empty
}

func upTo(from, level int) row { return row{from: from, reorder: level - 1, level: level} }

// fixedTable returns the table that ignores the tally.
func fixedTable(levels []int, grain float64) table {
	fixed := table{grain: grain}
	for _, level := range levels {
		fixed.rows = append(fixed.rows, []row{upTo(0, level)})
	}
	return fixed
}

// grains rounds a sum of money to the nearest grain, halves upwards, and returns what that leaves out.
func grains(sum, grain float64) (count int, rest float64) {
	nearest := math.Floor(sum/grain + 0.5 + 1e-9)
	return int(nearest), sum - nearest*grain
}

// readsTally reports whether any level depends on the profit so far.
func (tab table) readsTally() bool {
	return slices.ContainsFunc(tab.rows, func(rows []row) bool { return len(rows) > 1 })
}

// levelAt returns the order-up-to level of period t for a profit so far.
func (tab table) levelAt(t int, profit float64) int {
	tally, _ := grains(profit, tab.grain)
	level := tab.rows[t][0].level
	for _, r := range tab.rows[t][1:] {
		if tally >= r.from {
			level = r.level
		}
	}
	return level
}

// regrained returns the same table for a tally kept in another grain.
func (tab table) regrained(grain float64) table {
	other := table{grain: grain}
	for _, rows := range tab.rows {
		rows = slices.Clone(rows)
		for i := range rows {
			rows[i].from, _ = grains(float64(rows[i].from)*tab.grain, grain)
		}
		other.rows = append(other.rows, rows)
	}
	return other
}

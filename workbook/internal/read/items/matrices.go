package items

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/read/clock"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/value"
	"stockdrop/workbook/internal/read/words"
)

// maxPairs bounds the entries of one item's matrices, which grow with the square of the periods or scenarios.
const maxPairs = 2_000_000

// pair is two periods by their indexes, the earlier first. clock.AllPeriods sorts before any.
type pair struct{ early, late int }

// readCorrelations reads pairs of periods. An item's own rows win over those for all items, and within each,
// a row that names both periods wins over one that leaves a period blank.
func (b *builder) readCorrelations() {
	facts, _ := b.load(names.Correlation)
	if len(facts) == 0 {
		return
	}
	own, shared := map[pair][]fact{}, map[pair][]fact{}
	for _, f := range facts {
		one, ok := b.placed(f, false)
		other, alsoOK := b.placed(f, true)
		switch p := (pair{min(one, other), max(one, other)}); {
		case !ok || !alsoOK:
		case one == other && one != clock.AllPeriods:
			if v, ok := b.NumberOf(f); ok && math.Abs(v-1) > 1e-9 {
				b.Fail(f.Place(), plan.Say("correlation-with-itself", "The correlation of a period with itself is %s, but it must be 1.", words.Quote(value.Shown(f.Cell))), "Correct it, or leave it out.")
			}
		case f.Own:
			own[p] = append(own[p], f)
		default:
			shared[p] = append(shared[p], f)
		}
	}
	recorded := clock.AllPeriods // a finding names the earliest period at fault, so each period points to its first pair with a later one
	for _, p := range b.pairsIn(own, shared) {
		facts := rivalsFor(p, own, shared)
		if v, ok := value.Agreed(&b.Reader, facts, b.roundedNumberOf); ok && v != 0 {
			b.entry.Item.Correlations = append(b.entry.Item.Correlations, plan.Correlation{Period: p.early + 1, OtherPeriod: p.late + 1, Value: v})
			if p.early > recorded {
				recorded = p.early
				b.record(plan.FieldCorrelation, p.early+1, facts[0].Place())
			}
		}
	}
}

// roundedNumberOf drops the last digits, in which the two halves of a calculated matrix may differ.
func (b *builder) roundedNumberOf(f fact) (float64, bool) {
	v, ok := b.NumberOf(f)
	return math.Round(v*1e12) / 1e12, ok
}

// pairsIn returns, in order, the pairs of periods that the rows may speak of.
func (b *builder) pairsIn(own, shared map[pair][]fact) []pair {
	pairs := slices.AppendSeq(slices.Collect(maps.Keys(own)), maps.Keys(shared))
	slices.SortFunc(pairs, func(a, b pair) int { return cmp.Or(a.early-b.early, a.late-b.late) })
	if len(pairs) == 0 || pairs[0].early != clock.AllPeriods {
		return slices.Compact(pairs)
	}
	if b.clock.Horizon*b.clock.Horizon/2 > maxPairs {
		b.Fail(slices.Concat(own[pairs[0]], shared[pairs[0]])[0].Place(), plan.Say("correlation-too-wide", "A correlation with a blank period links too many pairs of periods."), "Plan at most 2,000 periods, or list the pairs.")
		return nil
	}
	pairs = pairs[:0]
	for early := range b.clock.Horizon {
		for late := early + 1; late < b.clock.Horizon; late++ {
			pairs = append(pairs, pair{early, late})
		}
	}
	return pairs
}

func rivalsFor(p pair, layers ...map[pair][]fact) []fact {
	for _, layer := range layers {
		if facts := layer[p]; facts != nil {
			return facts
		}
		if facts := slices.Concat(layer[pair{clock.AllPeriods, p.early}], layer[pair{clock.AllPeriods, p.late}]); facts != nil {
			return facts
		}
		if facts := layer[pair{clock.AllPeriods, clock.AllPeriods}]; facts != nil {
			return facts
		}
	}
	return nil
}

// readEllipsoids reads a scaling matrix for each period, or one for all.
func (b *builder) readEllipsoids() {
	facts, _ := b.load(names.Ellipsoid)
	if len(facts) == 0 {
		return
	}
	byRow := map[int][]fact{}
	var rows schedule // holds the first fact of each row
	for i, f := range facts {
		if byRow[f.Cell.Row] = append(byRow[f.Cell.Row], f); len(byRow[f.Cell.Row]) > 1 {
			continue
		}
		if t, ok := b.placed(f, false); ok {
			rows.Put(facts, i, t)
		}
	}
	it := &b.entry.Item
	count := b.clock.Horizon
	if rows.Covered() == 0 && !slices.ContainsFunc(it.Scenarios, func(s []plan.Scenario) bool { return len(s) != len(it.Scenarios[0]) }) {
		count = 1
	}
	matrices, entries := make([][][]float64, count), 0
	for t := range matrices {
		size := 0
		if len(it.Scenarios) > 0 {
			size = len(it.Scenarios[min(t, len(it.Scenarios)-1)])
		}
		if firsts := b.pick(&rows, plan.FieldEllipsoid, t); len(firsts) > 0 {
			matrices[t] = b.matrixOf(firsts, byRow, size)
			if entries += len(matrices[t]) * len(matrices[t]); entries > maxPairs {
				b.Fail(firsts[0].Place(), plan.Say("matrix-too-large", "This item's matrices have more than the limit of 2 million entries."), "Use fewer scenarios, or one matrix for all periods.")
				return
			}
		}
	}
	if !rows.IsEmpty() {
		it.Ellipsoids = matrices
	}
}

// matrixOf reads the rows that start with the facts given. A size of 0 is taken from the highest row or column.
func (b *builder) matrixOf(firsts []fact, byRow map[int][]fact, size int) [][]float64 {
	values, highest := map[[2]int][]fact{}, 0
	var order [][2]int
	for _, first := range firsts {
		row := byRow[first.Cell.Row]
		if len(row) < 3 {
			b.Fail(first.Place(), plan.Say("matrix-entry-incomplete", "This entry of the matrix lacks its Row, Column or Value."), "Fill in all three, or delete the row.")
			continue
		}
		find := func(name plan.Field) fact { return row[slices.IndexFunc(row, func(f fact) bool { return f.Is(name) })] }
		i, ok := b.NumberOf(find(names.Row))
		j, alsoOK := b.NumberOf(find(names.Column))
		switch at := [2]int{int(math.Round(i)) - 1, int(math.Round(j)) - 1}; {
		case !ok || !alsoOK:
		case size > 0 && max(at[0], at[1]) >= size:
			b.Fail(first.Place(), plan.Say("matrix-entry-outside", "This entry of the matrix is for scenario %d, but the period has only %d.", max(at[0], at[1])+1, size),
				"Number rows and columns by the item's scenarios, from 1.")
		default:
			values[at], order, highest = append(values[at], find(names.Entry)), append(order, at), max(highest, at[0]+1, at[1]+1)
		}
	}
	matrix := make([][]float64, max(size, highest))
	for i := range matrix {
		matrix[i] = make([]float64, len(matrix))
	}
	for _, at := range order {
		if facts := values[at]; facts != nil {
			matrix[at[0]][at[1]], _ = value.Agreed(&b.Reader, facts, b.NumberOf)
			delete(values, at)
		}
	}
	return matrix
}

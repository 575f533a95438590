package meanvar

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/demand"
)

const (
	mostRows    = 16     // in one period of a table
	fewestBands = 120    // the places at which a row may start, when stock levels are many
	bandValues  = 40_000 // bands times stock levels, when they are few
)

// draft writes the table for one target from a solved program, a period at a time. Each period gets the few rows
// that lose least against the program's best order, weighted by the chance of each stock and tally.
type draft struct {
	program *program
	neutral *neutral
	target  float64
	grain   float64
	penalty float64 // the squared miss that one more row must save

	holdsBack holdBack
	bands     []band    // reused from period to period
	store     []float64 // likewise
}

// holdBack describes the period in which a table is most likely to throw profit away while ahead.
type holdBack struct {
	period int // from 1; 0 if it never does
	chance float64
}

// band is a run of tallies that a row covers wholly or not at all.
type band struct {
	first, last int // tallies
	chance      float64
	profit      float64   // the mean profit so far
	stock       []float64 // the chance of each stock level
	loss        []float64 // by order-up-to level, the chance times the squared miss
}

// rows returns the rows of period t.
func (d *draft) rows(t int, now *spread) []row {
	p := &d.program.season.periods[t]
	if p.limit == 0 {
		return []row{upTo(0, 0)}
	}
	d.cutBands(p, now)
	d.weighLevels(t)
	penalty := max(d.penalty, 1e-200)
	levels := segment(d.bands, penalty)
	for changes(levels) >= mostRows {
		penalty *= 1.5
		levels = segment(d.bands, penalty)
	}
	// Where the stock is sure to be above every level, any of them will do, and the usual one puzzles least.
	if least := now.lowestStock(); slices.Max(levels) <= least {
		return []row{upTo(0, min(d.neutral.levels[t], least))}
	}
	rows := []row{upTo(0, levels[0])}
	for i := 1; i < len(levels); i++ {
		if levels[i] != levels[i-1] {
			rows = append(rows, upTo((d.bands[i-1].last+d.bands[i].first+2)>>1, levels[i]))
		}
	}
	if t > 0 {
		d.watchHoldBack(t, levels)
	}
	return rows
}

// cutBands groups the tallies that have a real chance into bands of a round width.
func (d *draft) cutBands(p *period, now *spread) {
	const rare = 1e-7 // the chance at each end that simply joins the first or the last row
	tallies := now.tallies()
	chances := make([]float64, len(tallies.cells))
	for i, c := range tallies.cells {
		chances[i] = c.chance
	}
	likely := demand.Distribution{Low: tallies.first, P: chances}.Trim(rare)
	width := 1
	for len(likely.P) > width*max(fewestBands, bandValues/(p.top+1)) {
		width = int(coarser(float64(width)))
	}
	from := int(math.Floor(float64(likely.Low)/float64(width))) * width
	size := p.top + 1 + p.limit + 1
	count := (likely.High()-from)/width + 1
	d.store = zeroed(d.store, count*size)
	d.bands = d.bands[:0]
	for i := range count {
		own := d.store[i*size:][:size]
		d.bands = append(d.bands, band{first: from + i*width, last: from + (i+1)*width - 1, stock: own[:p.top+1], loss: own[p.top+1:]})
	}
	for x, at := range now.occupied() {
		_, at = at.cut(from)
		for i := (at.first - from) / width; len(at.cells) > 0 && i < count; i++ {
			b := &d.bands[i]
			var part strip
			part, at = at.cut(b.last + 1)
			for k, c := range part.cells {
				b.stock[x] += c.chance
				b.profit += c.chance*float64(part.first+k)*d.grain + c.rest
			}
			b.chance += b.stock[x]
		}
	}
	d.bands = slices.DeleteFunc(d.bands, func(b band) bool { return b.chance == 0 })
	for i := range d.bands {
		d.bands[i].profit /= d.bands[i].chance
	}
}

// weighLevels fills in each band's loss.
func (d *draft) weighLevels(t int) {
	s := d.program.season
	miss, scratch := make([]float64, s.periods[t].top+1), make([]float64, s.periods[t].top+1)
	for _, b := range d.bands {
		point, along := d.program.axes[t].locate(b.profit - d.target)
		d.program.after[t].column(miss, point, along)
		floats.AddConst(-floats.Min(miss), miss)
		// A trace of an empty shelf settles the level where the stock is sure to be above it.
		b.stock[0] += 1e-7 * b.chance
		s.lot.byLevel(b.loss, b.stock, miss, scratch)
	}
}

// segment returns a level for each band so as to minimise the sum of the losses plus a penalty for each
// change of level. It is Viterbi's algorithm, in O(bands · levels).
func segment(bands []band, penalty float64) []int {
	total := make([]float64, len(bands[0].loss)) // the least loss so far that ends on each level
	since := make([]int, len(total))             // the band from which that level has held
	level, start := make([]int, len(bands)), make([]int, len(bands))
	change := penalty
	for i, b := range bands {
		best, least := 0, math.Inf(1)
		for y, loss := range b.loss {
			sum := total[y]
			if sum > change {
				sum, since[y] = change, i
			}
			sum += loss
			total[y] = sum
			if sum < least {
				best, least = y, sum
			}
		}
		level[i], start[i], change = best, since[best], least+penalty
	}
	for end := len(bands) - 1; end >= 0; end = start[end] - 1 {
		for i := start[end]; i < end; i++ {
			level[i] = level[end]
		}
	}
	return level
}

func changes(levels []int) int { return len(slices.Compact(slices.Clone(levels))) - 1 }

// watchHoldBack adds up the chance that period t throws profit away: the season is ahead of its average and on course
// to pass the target, so that more profit counts as a worse result, and the table then orders what is expected to
// earn less than what it orders at some lower profit.
func (d *draft) watchHoldBack(t int, levels []int) {
	l, best, after := d.program.season.lot, d.neutral.best[t], d.neutral.after[t]
	average, chance := 0.0, 0.0
	for _, b := range d.bands {
		average += b.chance * b.profit
	}
	keenest := levels[0]
	for i, b := range d.bands {
		if after[l.topUp(0, levels[i])] > after[l.topUp(0, keenest)] {
			keenest = levels[i]
		}
		if b.profit <= average || levels[i] == keenest {
			continue
		}
		for x, weight := range b.stock {
			if weight > 0 && b.profit+best[x] > d.target && exceeds(after[l.topUp(x, keenest)], after[l.topUp(x, levels[i])]) {
				chance += weight
			}
		}
	}
	if chance > d.holdsBack.chance {
		d.holdsBack = holdBack{period: t + 1, chance: min(1, chance)}
	}
}

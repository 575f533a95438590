package meanvar

import (
	"context"
	"errors"
	"math"

	"stockdrop/solver/internal/demand"
)

// effort says how closely a planner works.
type effort struct {
	tolerance float64 // the gap aimed at, as a share of the total cost
	steps     float64 // for the first dynamic program
	moves     float64 // for costing the final table
}

var (
	thorough = effort{tolerance: 1e-4, steps: 1.5e8, moves: 2.5e7}
	quick    = effort{tolerance: 1e-3, steps: 5e7}
)

const (
	fewestPoints = 96
	mostValues   = 5e6 // in the curves of one dynamic program
	refinements  = 4
)

// planner finds tables for one season.
type planner struct {
	effort
	season  *season
	neutral neutral
	boldest candidate // the plan with the highest expected profit
	spread  float64   // the standard deviation of its profit: the scale of everything here
	lattice float64
	walker  walker
	draft   draft
	survey  *program // covers the whole frontier; nil until surveyed, and for a season without risk
}

// candidate is a costed table.
type candidate struct {
	*outcome
	target    float64
	holdsBack holdBack
}

// answer is a table with the aversion that it is judged at, and a value that no plan exceeds there.
type answer struct {
	candidate
	aversion, bound float64
}

func (a answer) gap() float64 { return max(0, a.bound-a.value(a.aversion)) }

func newPlanner(ctx context.Context, s *season, e effort) (*planner, error) {
	p := &planner{effort: e, season: s, neutral: solveNeutral(s), lattice: s.lattice()}
	levels := p.neutral.levels
	if s.lot.least > 1 {
		levels, _ = improveLevels(s, levels, 0)
	}
	bold, err := p.walker.follow(ctx, s, fixedTable(levels, untallied))
	if err != nil {
		return nil, err
	}
	p.boldest, p.spread = candidate{outcome: bold}, math.Sqrt(bold.variance)
	return p, nil
}

// riskless reports whether the boldest plan's profit is certain, to within rounding error.
func (p *planner) riskless() bool { return p.spread <= 1e-7*p.turnover() }

func (p *planner) turnover() float64 {
	c := p.boldest.cost
	return c.Revenue + c.Purchase + c.Holding + c.Shortage + math.Abs(c.Closing)
}

// slack returns the gap aimed at for a plan like o.
func (p *planner) slack(o *outcome) float64 {
	return p.tolerance * max(min(math.Abs(o.total()), math.Abs(o.mean)), 1e-3*p.spread)
}

// makeSurvey solves the program that serves every aversion of the frontier, and the one given.
func (p *planner) makeSurvey(ctx context.Context, aversion float64) error {
	if p.riskless() {
		return nil
	}
	reach := 200 * p.spread
	if aversion*p.spread > 1e-8 { // below that, the boldest plan is the best
		reach = max(reach, 1/(2*aversion))
	}
	var err error
	p.survey, err = solveProgram(ctx, p.season, p.neutral.profit, reach, fociOf(p.boldest.outcome, p.boldest.mean+p.spread, p.spread), p.firstPoints())
	return err
}

// fociOf centres each axis on where a plan is expected to stand.
func fociOf(o *outcome, target, width float64) []focus {
	var foci []focus
	for _, at := range o.periods {
		foci = append(foci, focus{at.profit - target, max(width, math.Sqrt(at.variance))})
	}
	return append(foci, focus{o.mean - target, width})
}

// stepsPerPoint returns the work of a program for each point of its axes, and the most points that it may have.
func (p *planner) stepsPerPoint() (steps float64, most int) {
	levels, pairs := p.season.size()
	return pairs + 30*levels, max(fewestPoints, min(16384, int(mostValues/(levels*(1+4/float64(len(p.season.periods)))))))
}

func (p *planner) firstPoints() int {
	steps, most := p.stepsPerPoint()
	return min(max(fewestPoints, int(p.steps/steps)), 768, most)
}

// chooser picks an answer from a program, with tables at or near a grain.
type chooser func(ctx context.Context, from *program, grain float64) (answer, error)

// settle applies a chooser to the survey, and then to ever finer programs around its answer,
// until the gap is small enough, stops shrinking or would take more than the Work limit.
func (p *planner) settle(ctx context.Context, choose chooser, better func(next, best answer) bool) (answer, error) {
	best, err := choose(ctx, p.survey, p.roughGrain(p.spread))
	if err != nil {
		return best, err
	}
	from, points := p.survey, p.firstPoints()
	steps, most := p.stepsPerPoint()
	allowed, moves := 1e6*p.season.item.WorkLimit-steps*float64(points), p.moves
	for round := 0; ; round++ {
		before := best.gap()
		if grain := p.fineGrain(best.outcome, moves); round > 0 || grain < best.grain {
			next, err := choose(ctx, from, grain)
			if err != nil {
				return best, err
			}
			bound := min(best.bound, next.bound)
			same := next.aversion == best.aversion
			if better(next, best) {
				best = next
			}
			if same {
				best.bound = bound
			}
		}
		points = min(most, points*3/2+round*points)
		allowed -= steps * float64(points)
		stalled := round > 1 && best.gap() > 0.8*before
		if best.gap() <= p.slack(best.outcome) || best.aversion == 0 || stalled || round == refinements || allowed < 0 {
			return best, nil
		}
		target := best.mean + 1/(2*best.aversion)
		width := max(2*math.Sqrt(best.variance), (p.boldest.mean-best.mean)/2, p.spread/100)
		if from, err = solveProgram(ctx, p.season, p.neutral.profit, p.survey.reach, fociOf(best.outcome, target, width), points); err != nil {
			return best, err
		}
		moves *= 2
	}
}

// forAversion returns the best table for a risk aversion.
func (p *planner) forAversion(ctx context.Context, aversion float64) (answer, error) {
	bold := answer{p.boldest, aversion, p.neutral.profit}
	if p.survey == nil || 2*aversion*p.survey.reach < 1-1e-9 {
		return bold, nil
	}
	best, err := p.settle(ctx, func(ctx context.Context, from *program, grain float64) (answer, error) {
		return p.aim(ctx, from, aversion, grain)
	}, func(next, best answer) bool {
		// The later table has the finer grain, which is worth a trifle.
		return next.value(aversion) >= best.value(aversion)-p.slack(best.outcome)/10
	})
	if err == nil && !exceeds(best.value(aversion), bold.value(aversion)) {
		best.candidate = p.boldest
	}
	return best, err
}

// aim returns the table for the target that a program finds best at an aversion.
func (p *planner) aim(ctx context.Context, from *program, aversion, grain float64) (answer, error) {
	bound, target := from.bound(aversion)
	c, err := p.write(ctx, from, target, aversion, grain)
	return answer{c, aversion, min(bound, p.neutral.profit)}, err
}

// write drafts and costs the table for a target. The aversion sets what a row of the table is worth.
func (p *planner) write(ctx context.Context, from *program, target, aversion, grain float64) (candidate, error) {
	// With n rows a period at this price, a period loses about n/2 times the price against the exact rule.
	price := p.slack(p.boldest.outcome) / (12 * float64(len(p.season.periods)))
	d := &p.draft
	d.program, d.neutral, d.target, d.penalty = from, &p.neutral, target, price/aversion
	o, err := coarsening(grain, func(grain float64) (*outcome, error) {
		d.grain, d.holdsBack = grain, holdBack{}
		return p.walker.walk(ctx, p.season, grain, d.rows)
	})
	d.program = nil
	return candidate{o, target, d.holdsBack}, err
}

// coarsening repeats a walk at coarser grains until it fits in memory.
func coarsening(grain float64, walk func(grain float64) (*outcome, error)) (*outcome, error) {
	for ; ; grain = coarser(grain) {
		if o, err := walk(grain); !errors.Is(err, errCrowded) {
			return o, err
		}
	}
}

// tallied costs a table of fixed levels again with a tally, which gives the distribution of its profit.
func (p *planner) tallied(ctx context.Context, fixed *outcome) (*outcome, error) {
	return coarsening(p.roughGrain(p.spread), func(grain float64) (*outcome, error) {
		return p.walker.follow(ctx, p.season, table{grain, fixed.rows})
	})
}

// roughGrain returns a grain that resolves a profit with the given standard deviation at little cost.
func (p *planner) roughGrain(spread float64) float64 {
	grain := max(spread/20, p.spread/2000, 1e-9*p.turnover())
	if grain == 0 {
		return 1
	}
	if p.lattice >= grain/3 {
		return p.lattice
	}
	return significant(demand.RoundStep(grain), 9)
}

// fineGrain returns the best grain at which a table like o can be costed in a number of moves:
// one that needs no rounding if possible.
func (p *planner) fineGrain(o *outcome, moves float64) float64 {
	spread := math.Sqrt(o.variance)
	if moves == 0 || o.grain == untallied {
		return p.roughGrain(spread)
	}
	affordable := o.grain * max(float64(o.moved)/moves, 1.5*float64(o.cells)/mostCells)
	if p.lattice >= max(affordable, 1e-9*p.turnover()) {
		return p.lattice
	}
	return min(p.roughGrain(spread), coarser(max(affordable, spread/1000, p.spread/1e4)))
}

package meanvar

import (
	"context"
	"math"

	"stockdrop/solver/internal/finding"
)

// effort says how closely a planner works.
type effort struct {
	tolerance   float64 // the gap aimed at, as a share of the total cost
	points      int     // on each axis of the first dynamic program, for a season of ordinary size
	refinements int     // the most programs after the first
	moves       float64 // for costing the final table; 0 keeps the rough grain
}

var (
	thorough = effort{tolerance: finding.OptimalGap, points: 320, refinements: 4, moves: 2e7}
	quick    = effort{tolerance: 1e-3, points: 128, refinements: 2}
)

const (
	ordinarySteps = 1.5e6 // for each point of the axes; a larger season starts with fewer points
	fewestPoints  = 96
	mostValues    = 5e6 // in the curves of one dynamic program
)

// planner finds tables for one season.
type planner struct {
	effort
	season  *season
	neutral neutral
	boldest candidate // the plan with the highest expected profit
	spread  float64   // the standard deviation of its profit: the scale of everything here
	lattice float64
	small   bool // whether the season has so few levels and demands that thoroughness is all but free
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

// gap returns how far the table may be from the best plan.
func (a answer) gap() float64 {
	if value := a.value(a.aversion); exceeds(a.bound, value) {
		return a.bound - value
	}
	return 0
}

func newPlanner(ctx context.Context, s *season, e effort) (*planner, error) {
	p := &planner{effort: e, season: s, neutral: solveNeutral(s), lattice: s.lattice()}
	count, pairs := s.size()
	if p.small = count*pairs <= 1e6; p.small {
		p.tolerance /= 10
	}
	levels := p.neutral.levels
	if s.lot.least > 1 {
		levels, _ = improveLevels(s, levels, noPeriod, 0)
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

// trifle returns what a table may lose and still be preferred for its finer grain.
func (p *planner) trifle() float64 {
	if p.small {
		return 0
	}
	return p.slack(p.boldest.outcome) / 20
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
	foci := fociOf(p.boldest.outcome, p.boldest.mean, 1.5*p.spread)
	p.survey, err = solveProgram(ctx, p.season, p.neutral.profit, reach, foci, p.firstPoints())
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
	return min(max(fewestPoints, int(float64(p.points)*ordinarySteps/steps)), p.points, most)
}

// question is what a planner asks: for the best table at an aversion, or the steadiest above a mean.
type question interface {
	// answer drafts tables from a program at a grain. An earlier answer from the same program narrows the search.
	answer(ctx context.Context, from *program, grain float64, earlier *answer) (answer, error)
	// prefer picks between an answer and a later one, worked out more finely.
	prefer(earlier, later answer) answer
}

// settle answers a question from the survey, and then from ever finer programs around the answer, until the gap
// is small enough, stops shrinking or would take more than the Work limit. Last it refines the grain.
func (p *planner) settle(ctx context.Context, q question) (answer, error) {
	from, points := p.survey, p.firstPoints()
	latest, err := q.answer(ctx, from, p.roughGrain(p.spread), nil)
	if err != nil {
		return answer{}, err
	}
	best, moves := latest, p.moves/10
	steps, most := p.stepsPerPoint()
	allowed := 1e6*p.season.item.WorkLimit - steps*float64(points)
	for round := 0; round < p.refinements && best.gap() > p.slack(best.outcome) && best.aversion > 0; round++ {
		points, moves = min(most, 2*points), 2*moves
		if allowed -= steps * float64(points); allowed < 0 {
			break
		}
		width := max(3*math.Sqrt(best.variance), (p.boldest.mean-best.mean)/2, p.spread/100)
		foci := fociOf(best.outcome, best.mean+min(1/(2*best.aversion), p.survey.reach), width)
		if from, err = solveProgram(ctx, p.season, p.neutral.profit, p.survey.reach, foci, points); err != nil {
			return answer{}, err
		}
		if latest, err = q.answer(ctx, from, p.fineGrain(best.outcome, moves), nil); err != nil {
			return answer{}, err
		}
		before := best.gap()
		if best = q.prefer(best, latest); best.gap() > 0.7*before {
			break
		}
	}
	if grain := p.fineGrain(latest.outcome, p.moves); grain < latest.grain && latest.aversion > 0 {
		if latest, err = q.answer(ctx, from, grain, &latest); err != nil {
			return answer{}, err
		}
		best = q.prefer(best, latest)
	}
	return best, nil
}

// forAversion returns the best table for a risk aversion.
func (p *planner) forAversion(ctx context.Context, aversion float64) (answer, error) {
	if p.survey == nil || 2*aversion*p.survey.reach < 1-1e-9 {
		return answer{p.boldest, aversion, p.neutral.profit}, nil
	}
	return p.settle(ctx, atAversion{p, aversion})
}

// atAversion asks for the best table at a risk aversion.
type atAversion struct {
	*planner
	aversion float64
}

func (q atAversion) answer(ctx context.Context, from *program, grain float64, _ *answer) (answer, error) {
	return q.aim(ctx, from, q.aversion, grain)
}

func (q atAversion) prefer(earlier, later answer) answer {
	later.bound = min(earlier.bound, later.bound)
	if later.value(q.aversion) < earlier.value(q.aversion)-q.trifle() {
		later.candidate = earlier.candidate
	}
	return later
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

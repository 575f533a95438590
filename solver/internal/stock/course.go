package stock

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"stockdrop/solver/internal/demand"
	"stockdrop/solver/internal/problem"
)

// Course is the time of a simulation whose goods arrive within periods, cut into the steps through which nothing arrives.
// Its stretches are the time before the first order arrives, and then the span of each order.
type Course struct {
	Steps   []Step
	Varies  bool // the lead time does, so each path has its own arrivals
	Longest int  // the most periods from that of an order to that of its arrival
}

// Step is a part of a period.
type Step struct {
	Period   int
	From, To float64 // shares of the period
	Stretch  int     // that holds most of the step. With a lead time that does not vary, all earlier orders have arrived
	Share    float64 // of the stretch, for which the stock is charged at the end of the step; 0 if it is not
	Closes   bool    // the stretch

	Charges []Charge // of single paths, at the start of the step and in this order
}

// Charge is a point at which the stock of one path is charged, where the lead time varies.
type Charge struct {
	Stretch, Path int32
	Share         float32 // of the stretch
	Closes        bool    // the stretch, as the order of the period with its index arrives
}

// Course returns that of so many orders, one a period. It is the same on every call.
func (d *Demand) Course(orders, paths int) *Course {
	key := [2]int{orders, paths}
	if d.courses == nil {
		d.courses = map[[2]int]*Course{}
	}
	if d.courses[key] == nil {
		d.courses[key] = d.newCourse(orders, paths)
	}
	return d.courses[key]
}

func (d *Demand) newCourse(orders, paths int) *Course {
	it, leads := d.item, demand.FewLeads(d.item)
	c, means := &Course{Varies: len(leads) > 1}, make([]float64, orders+1) // the order after the last ends its span
	for t := range means {
		means[t] = it.Arrival(t)
	}
	times, end := slices.Clone(means), means[orders]
	var drawn [][]float32
	if c.Varies {
		cuts := cutsOf(leads)
		drawn, times = drawArrivals(it, leads, cuts, len(means), paths), nil
		end = max(end, float64(slices.Max(drawn[orders])))
		for t := 0.0; t <= end; t++ {
			for _, cut := range cuts {
				times = append(times, t+cut)
			}
		}
	}
	for t := 0.0; t <= end+1; t++ {
		times = append(times, t)
	}
	for _, e := range d.deliveries {
		times = append(times, min(e.At, math.Floor(end+1)))
	}
	slices.Sort(times)
	times = slices.CompactFunc(times, func(a, b float64) bool { return math.Abs(a-b) < problem.Hair })
	c.setSteps(times, means, d)
	c.Longest = d.Reach + 1
	if c.Varies {
		c.setCharges(times[:len(c.Steps)], drawn, d.deliveries)
	}
	return c
}

// setSteps cuts the course at some times, given the mean arrivals. Before the first of those, each period is charged apart.
func (c *Course) setSteps(times, arrivals []float64, d *Demand) {
	c.Steps = make([]Step, len(times)-1)
	for i := range c.Steps {
		period := math.Floor(times[i] + problem.Hair)
		c.Steps[i] = Step{
			Period: int(period), From: problem.Snap(times[i] - period), To: problem.Snap(times[i+1] - period),
			Stretch: sort.SearchFloat64s(arrivals, (times[i]+times[i+1])/2),
		}
	}
	first := 0
	for i := range c.Steps {
		step := &c.Steps[i]
		step.Closes = i+1 == len(c.Steps) || c.Steps[i+1].Stretch > step.Stretch
		if !step.Closes && (step.To < 1 || step.Stretch > 0 || step.Period >= d.item.LeadTime) {
			continue
		}
		charged := times[first]
		for k := first; k <= i; k++ {
			if at := times[k+1]; k == i || problem.Sum(d.deliveries, at, at+2*problem.Hair) > 0 {
				c.Steps[k].Share, charged = (at-charged)/(times[i+1]-times[first]), at
			}
		}
		first = i + 1
	}
}

// setCharges moves each arrival that was drawn to the start of the nearest step, and lists the points of each path's stretches.
func (c *Course) setCharges(starts []float64, drawn [][]float32, deliveries []problem.Event) {
	nearest := func(at float64) int {
		i := min(sort.SearchFloat64s(starts, at), len(starts)-1)
		if i > 0 && at-starts[i-1] < starts[i]-at {
			i--
		}
		return i
	}
	delivered := make([]int, len(deliveries))
	for k, e := range deliveries {
		delivered[k] = nearest(e.At)
	}
	for path := range drawn[0] {
		from, coming := 0, delivered
		for t := range drawn {
			to, charged := max(from, nearest(float64(drawn[t][path]))), from
			charge := func(at int, closes bool) {
				share := 1.0
				if to > from {
					share = (starts[at] - starts[charged]) / (starts[to] - starts[from])
				}
				c.Steps[at].Charges, charged = append(c.Steps[at].Charges, Charge{int32(t), int32(path), float32(share), closes}), at
			}
			for ; len(coming) > 0 && coming[0] < to; coming = coming[1:] {
				if coming[0] > charged {
					charge(coming[0], false)
				}
			}
			charge(to, true)
			from, c.Longest = to, max(c.Longest, c.Steps[to].Period-t+1)
		}
	}
}

// cutsOf returns the times within a period at which one of some lead times ends, and 0.
func cutsOf(leads []demand.Lead) []float64 {
	cuts := []float64{0}
	for _, lead := range leads {
		cuts = append(cuts, max(0, lead.Periods-math.Floor(lead.Periods+problem.Hair)))
	}
	slices.Sort(cuts)
	return slices.CompactFunc(cuts, func(a, b float64) bool { return math.Abs(a-b) < problem.Hair })
}

// drawArrivals returns when each of so many orders arrives on each path, for a lead time that varies.
//
// At each cut one chance is drawn for a path, and every order whose hazard of arriving is above it arrives (Kaplan, 1970).
// The hazard rises with an order's age, so each lead time has the stated distribution and none overtakes another.
func drawArrivals(it *problem.Problem, leads []demand.Lead, cuts []float64, orders, paths int) [][]float32 {
	hazards, left := make([]float64, len(leads)), 1.0
	for k, lead := range leads {
		hazards[k], left = lead.Chance/left, left-lead.Chance
	}
	hazards[len(leads)-1] = 1
	drawn := make([][]float32, orders)
	for t := range drawn {
		drawn[t] = make([]float32, paths)
	}
	random, oldest, spacing := rand.New(rand.NewPCG(2, 0)), make([]int, paths), leads[1].Periods-leads[0].Periods
	for step, waiting := 0, paths; waiting > 0; step++ {
		now := float64(step/len(cuts)) + cuts[step%len(cuts)]
		for path := range oldest {
			for chance, t := random.Float64(), &oldest[path]; *t < orders; *t++ {
				k := int(math.Round((now - float64(*t) - leads[0].Periods) / spacing))
				if k < 0 || chance >= hazards[min(k, len(leads)-1)] {
					break
				}
				drawn[*t][path] = float32(max(float64(*t), now+it.Lead(*t)-it.UsualLead()))
				if *t == orders-1 {
					waiting--
				}
			}
		}
	}
	return drawn
}

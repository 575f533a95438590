// Package tradeoff traces what each level of service takes in stock and cost, from a sample of a catalogue's items.
package tradeoff

import (
	"math"
	"slices"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// LowestRate is the fill rate at which a curve begins.
const LowestRate = 0.8

// rates are the fill rates that a curve aims at.
var rates = []float64{LowestRate, 0.85, 0.9, 0.95, 0.98, 0.99, 0.995}

// Curve returns for each of some fill rates the nearest point that a few trials find. Each trial helps with the later rates too.
// Its prices on shortage start at a guess, and stay within a factor of that.
func Curve(guess, priceRange float64, at func(price float64) (plan.ServicePoint, error)) ([]plan.ServicePoint, error) {
	const trialsPerRate, near = 4, 0.03
	odds := func(rate float64) float64 { return math.Log(max(rate, 1e-9) / max(1-rate, 1e-9)) }
	var tried, points []plan.ServicePoint // the former by rising price
	for _, rate := range rates {
		miss := func(p plan.ServicePoint) float64 { return odds(p.FillRate) - odds(rate) }
		nearest := func() plan.ServicePoint {
			return slices.MinFunc(tried, func(a, b plan.ServicePoint) int { return int(math.Copysign(1, math.Abs(miss(a))-math.Abs(miss(b)))) })
		}
		for range trialsPerRate {
			price := guess
			k := slices.IndexFunc(tried, func(p plan.ServicePoint) bool { return miss(p) >= 0 })
			switch {
			case tried == nil:
			case k > 0:
				low, high := tried[k-1], tried[k]
				share := min(0.9, max(0.1, miss(low)/(miss(low)-miss(high))))
				price = low.ShortageCost.Value * math.Pow(high.ShortageCost.Value/low.ShortageCost.Value, share)
			case k == 0:
				price = tried[0].ShortageCost.Value * math.Exp(-min(3, 1.5*miss(tried[0])))
			default:
				k = len(tried)
				price = tried[k-1].ShortageCost.Value * math.Exp(min(3, -1.2*miss(tried[k-1])))
			}
			price = finding.Significant(price, 3)
			if tried != nil && (math.Abs(miss(nearest())) <= near || price < guess/priceRange || price > guess*priceRange) {
				break
			}
			p, err := at(price)
			if err != nil {
				return nil, err
			}
			tried = slices.Insert(tried, max(0, k), p)
		}
		if p := nearest(); points == nil || p.FillRate > points[len(points)-1].FillRate+1e-4 {
			points = append(points, p)
		}
	}
	return points, nil
}

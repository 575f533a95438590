package demand

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"stockdrop/solver/internal/vector"
	"stockdrop/solver/plan"
)

// Distribution gives the level Low+i the probability P[i]. Levels count steps.
type Distribution struct {
	Low int
	P   []float64
}

// Point returns the distribution that stands for a single quantity. One that lies between two
// levels is split between them so that its mean is kept.
func Point(level float64) Distribution {
	if near := math.Round(level); math.Abs(level-near) <= 1e-9*max(1, math.Abs(level)) {
		return Distribution{Low: int(near), P: []float64{1}}
	}
	low := math.Floor(level)
	return Distribution{Low: int(low), P: []float64{1 - (level - low), level - low}}
}

// Shifted returns a copy of d that is higher by some steps, which need not be whole.
func (d Distribution) Shifted(steps float64) Distribution {
	by := Point(steps)
	bands := make([]Band, len(by.P))
	for i, chance := range by.P {
		bands[i] = Band{Distribution{d.Low + by.Low + i, d.P}, chance}
	}
	return Blend(bands)
}

// High returns the highest level.
func (d Distribution) High() int { return d.Low + len(d.P) - 1 }

// Moments returns the mean and the variance.
func (d Distribution) Moments() (mean, variance float64) {
	x, square := 0.0, 0.0 // counted from Low, which keeps the squares small
	for _, p := range d.P {
		mean, square, x = mean+p*x, square+p*x*x, x+1
	}
	return mean + float64(d.Low), max(0, square-mean*mean)
}

// Trim drops the levels at each end whose probabilities add up to no more than tail.
func (d Distribution) Trim(tail float64) Distribution {
	for sum := 0.0; len(d.P) > 1 && sum+d.P[0] <= tail; {
		sum += d.P[0]
		d.Low, d.P = d.Low+1, d.P[1:]
	}
	for sum := 0.0; len(d.P) > 1 && sum+d.P[len(d.P)-1] <= tail; {
		sum += d.P[len(d.P)-1]
		d.P = d.P[:len(d.P)-1]
	}
	return d
}

// Band is a slice of a distribution that an uncertainty set may make more or less likely.
type Band struct {
	Distribution         // within the band: it adds up to 1
	Mass         float64 // the band's stated probability
}

// BandCount is the number of bands that a forecast is cut into.
const BandCount = 10

// Bands cuts d into BandCount bands of equal probability, each keeping its inner shape.
// A level that straddles a cut is shared, so the bands blend back into d exactly.
func (d Distribution) Bands() []Band {
	const mass = 1.0 / BandCount
	bands := make([]Band, BandCount)
	store := vector.Get(len(d.P) + BandCount)[:0]
	i, left := 0, d.P[0]
	for k := range bands {
		first, from, room := i, len(store), mass
		for i < len(d.P)-1 && (left < room || k == BandCount-1) {
			store = append(store, left*BandCount)
			room -= left
			i++
			left = d.P[i]
		}
		if k == BandCount-1 {
			room = left
		}
		store = append(store, room*BandCount)
		left = max(0, left-room)
		bands[k] = Band{Distribution{d.Low + first, store[from:]}, mass}
	}
	return bands
}

// Reweigh returns the Blend of d's Bands with other masses, without cutting them out.
func (d Distribution) Reweigh(masses []float64) Distribution {
	const mass = 1.0 / BandCount
	p, k, room, scale := vector.Get(len(d.P)), 0, mass, masses[0]/mass
	for i, left := range d.P {
		earlier := 0.0 // the level's share of earlier bands
		for left >= room && k < BandCount-1 {
			k++
			earlier, left, room, scale = earlier+room*scale, left-room, mass, masses[k]/mass
		}
		p[i], room = earlier+left*scale, room-left
	}
	return Distribution{d.Low, p}
}

// ScenarioBands returns one band a scenario, in the order given.
func ScenarioBands(scenarios []plan.Scenario, step float64) []Band {
	bands := make([]Band, len(scenarios))
	for k, s := range scenarios {
		bands[k] = Band{Point(s.Demand / step), s.Probability}
	}
	return bands
}

// Blend mixes bands into one distribution.
func Blend(bands []Band) Distribution {
	low, high := math.MaxInt, math.MinInt
	for _, b := range bands {
		low, high = min(low, b.Low), max(high, b.High())
	}
	p := make([]float64, high-low+1)
	for _, b := range bands {
		floats.AddScaled(p[b.Low-low:][:len(b.P)], b.Mass, b.P)
	}
	return Distribution{low, p}
}

package history

import (
	"math"
	"time"

	"stockdrop/solver/plan"
)

// A feast may move demand in the three weeks that end with it, and in the two after those.
const (
	weeksUpTo  = 3
	feastWeeks = 5
)

// feastRidge is the noise in one week's demand, squared, as a share of the effect that a feast is expected to have, squared.
const feastRidge = 0.02

// feast is a day that moves from year to year.
type feast struct {
	name string
	day  func(year int) plan.Date
}

var feasts = [...]feast{{"Easter", easter}, {"the lunar new year", lunarNewYear}}

// hasFeasts reports whether a feast can fall in one period of the year or another.
func (s *series) hasFeasts() bool { return s.calendar.Start != 0 && s.year() > 2 }

// share is the part of the period at index t that falls in each of a feast's weeks.
type share struct {
	t     int
	weeks [feastWeeks]float64
}

// shares lists, in order, those of the first n periods of a series that a feast's weeks touch.
func (f feast) shares(s *series, n int) []share {
	c := s.calendar
	var all []share
	for year, last := c.Day(float64(-s.now)).Time().Year(), c.Day(float64(n-s.now)).Time().Year(); year <= last; year++ {
		day := f.day(year) + 1 - plan.Date(weeksUpTo*week.length)
		from := float64(s.now) + c.At(day)
		for k := range feastWeeks {
			day += plan.Date(week.length)
			to := float64(s.now) + c.At(day)
			for t := max(0, int(from)); t < n && float64(t) < to; t++ {
				if len(all) == 0 || all[len(all)-1].t != t {
					all = append(all, share{t: t})
				}
				all[len(all)-1].weeks[k] += min(to, float64(t+1)) - max(from, float64(t))
			}
			from = to
		}
	}
	return all
}

// index returns a feast's effect on each of the first n periods of a series, as a multiple of ordinary demand.
func (f feast) index(effect [feastWeeks]float64, s *series, n int) []float64 {
	index := ones(n)
	for _, sh := range f.shares(s, n) {
		for k, part := range sh.weeks {
			index[sh.t] += part * effect[k]
		}
		index[sh.t] = max(nextToNothing, index[sh.t])
	}
	return index
}

// effect returns the share of demand that a feast adds in each of its weeks, and the log odds that it adds any.
// The pool covers the history of s.
//
// It regresses the change in demand from a year earlier on the change in the feast's weeks. A season that keeps its
// dates drops out of both, so only demand that moves with the feast is put down to it.
func (f feast) effect(pool []pooled, s *series) (effect [feastWeeks]float64, odds float64) {
	year := s.year()
	if len(pool) <= year {
		return effect, math.Inf(-1)
	}
	moved := make([]*[feastWeeks]float64, len(pool)+year)
	for _, sh := range f.shares(s, len(pool)) {
		for _, t := range [...]int{sh.t, sh.t + year} {
			if moved[t] == nil {
				moved[t] = new([feastWeeks]float64)
			}
		}
		for k, part := range sh.weeks {
			moved[sh.t][k] += part
			moved[sh.t+year][k] -= part
		}
	}
	// The normal equations, with the change in demand as their last row and column.
	var products [feastWeeks + 1][feastWeeks + 1]float64
	points := 0.0
	for t := year; t < len(pool); t++ {
		now, then := pool[t], pool[t-year]
		if moved[t] == nil || now.usual == 0 || then.usual == 0 || now.demand+then.demand == 0 {
			continue
		}
		var x [feastWeeks + 1]float64
		copy(x[:], moved[t][:])
		x[feastWeeks], points = now.ratio()-then.ratio(), points+1
		for i := range x {
			for j := range x {
				products[i][j] += x[i] * x[j]
			}
		}
	}
	unexplained, ridge := products[feastWeeks][feastWeeks], feastRidge/square(max(1, float64(s.calendar.Day(1)-s.calendar.Start)/float64(week.length)))
	if unexplained < dust {
		return effect, math.Inf(-1)
	}
	// Gauss-Jordan elimination leaves the effects in the last column. Its pivots give the determinant that Bayes's factor needs.
	for k := range feastWeeks {
		products[k][k] += ridge
	}
	for k := range feastWeeks {
		odds -= math.Log(products[k][k]/ridge) / 2
		for i := range products {
			if factor := products[i][k] / products[k][k]; i != k {
				for j := range products[i] {
					products[i][j] -= factor * products[k][j]
				}
			}
		}
	}
	for k := range effect {
		effect[k] = products[k][feastWeeks] / products[k][k]
	}
	return effect, odds - points/2*math.Log(products[feastWeeks][feastWeeks]/unexplained+dust) - patternDoubt
}

// easter returns the western Easter Sunday: the first after the church's full moon of spring.
func easter(year int) plan.Date {
	century, golden := year/100, year%19
	moon := (19*golden + century - century/4 - (8*century+13)/25 + 15) % 30 // days after 21 March
	if moon == 29 || moon == 28 && golden > 10 {
		moon--
	}
	full := time.Date(year, time.March, 21+moon, 0, 0, 0, 0, time.UTC)
	return plan.DateOf(full) + plan.Date(7-full.Weekday())
}

// lunarNewYear returns the day, in China, of the first new moon from 21 January. It allows for the two largest
// unevennesses of the moon's motion, which leaves the moment right to within an hour.
func lunarNewYear(year int) plan.Date {
	const (
		lunation = 29.530588861
		newMoon  = 730_125.931 // the mean one of 6 January 2000, as a plan.Date in China's time
	)
	first := plan.DateOf(time.Date(year, time.January, 21, 0, 0, 0, 0, time.UTC))
	for k := math.Floor((float64(first) - newMoon) / lunation); ; k++ {
		moon, sun := 3.5180+6.73377553*k, 0.0446+0.50798429*k // their mean anomalies
		if day := plan.Date(newMoon + k*lunation - 0.4072*math.Sin(moon) + 0.1724*math.Sin(sun)); day >= first {
			return day
		}
	}
}

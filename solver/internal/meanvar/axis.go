package meanvar

import (
	"math"
	"slices"
)

// axis is a rising list of leads. The lead is the profit so far less the target for the season.
type axis []float64

// focus says where an axis is to be dense: within about width of centre.
type focus struct{ centre, width float64 }

// newAxis spans low to high with points that thin out with the square of their distance from the focus,
// so that even a far end costs only a few of them.
func newAxis(low, high float64, at focus, points int) axis {
	from, to := math.Atan((low-at.centre)/at.width), math.Atan((high-at.centre)/at.width)
	a := make(axis, points)
	for i := range a {
		a[i] = at.centre + at.width*math.Tan(from+(to-from)*float64(i)/float64(points-1))
	}
	a[0], a[points-1] = low, high
	slices.Sort(a) // rounding can swap points that all but coincide
	return a
}

// locate returns the segment that holds lead, and how far along it lead lies.
func (a axis) locate(lead float64) (segment int, along float64) {
	above, _ := slices.BinarySearch(a, lead)
	segment = min(max(above, 1), len(a)-1) - 1
	return segment, a.along(segment, lead)
}

func (a axis) along(segment int, lead float64) float64 {
	if width := a[segment+1] - a[segment]; width > 0 {
		return (lead - a[segment]) / width
	}
	return 0
}

// shift fills dst, on the axis a, with the curve that results from gaining a sum of money and then
// following the curve src, on the axis from. A curve is a squared miss less the square of the lead u,
// so dst(u) = (u+gain)² - u² + src(u+gain).
func (a axis) shift(dst []float64, gain float64, from axis, src []float64) {
	segment, last := 0, len(from)-2
	for i, u := range a {
		lead := u + gain
		for segment < last && from[segment+1] < lead {
			segment++
		}
		v := gain*(u+lead) + src[segment] + from.along(segment, lead)*(src[segment+1]-src[segment])
		if v < -u*u { // a squared miss is never negative
			v = -u * u
		}
		dst[i] = v
	}
}

package period

import "time"

// Week53 reports whether a period is labelled as week 53, and whether its year may have so many whole weeks.
func (c Calendar) Week53(ordinal int) (is53, mayBeWhole bool) {
	const last = 53
	if c.unit != Week || c.scheme != yearly && c.scheme != lapped {
		return false, false
	}
	year, n := c.position(ordinal)
	if n != last {
		return false, false
	}
	_, weeks := time.Date(year, time.December, 28, 0, 0, 0, 0, time.UTC).ISOWeek()
	return true, weeks == last || c.scheme == lapped
}

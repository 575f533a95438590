package correlation

import (
	"slices"
	"strconv"
	"strings"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// mostParts limits the work of narrowing down a contradiction that involves very many periods.
const mostParts = 64

// contradiction explains an impossible matrix. It drops periods, in ever smaller groups, for as long as
// the rest still contradict each other, so every period of a short list that it names is needed.
func (m *Matrix) contradiction() plan.Finding {
	suspects := make([]int, len(m.rows))
	for t := range suspects {
		suspects[t] = t
	}
	for size := len(suspects); size > 1 && len(suspects) <= mostParts*(size/2); {
		size = (size + 1) / 2
		for from := 0; from < len(suspects); {
			rest := slices.Concat(suspects[:from], suspects[min(from+size, len(suspects)):])
			if m.among(rest).possible() {
				from += size
			} else {
				suspects = rest
			}
		}
	}
	return finding.Fail(plan.FieldCorrelation, suspects[0]+1,
		plan.Say("correlations-contradict", "The correlations between periods %s contradict each other: no demand can have them all at once.", list(suspects)),
		"Move them nearer to 0, or add the pairs that are missing among these periods: a pair that is not listed counts as 0.")
}

// among returns the matrix of some of the periods, which must be in order.
func (m *Matrix) among(periods []int) *Matrix {
	part := Identity(len(periods))
	for i, t := range periods {
		for k := i + 1; k < len(periods) && periods[k]-t < len(m.rows[t]); k++ {
			part.set(i, k, m.rows[t][periods[k]-t])
		}
	}
	return part
}

// list writes indices as a planner's periods, such as "1, 2 and 5 to 9".
func list(periods []int) string {
	var parts []string
	for len(periods) > 0 {
		run := 1
		for run < len(periods) && periods[run] == periods[0]+run {
			run++
		}
		part := strconv.Itoa(periods[0] + 1)
		if run > 3 {
			part += " to " + strconv.Itoa(periods[0]+run)
		} else {
			run = 1
		}
		parts, periods = append(parts, part), periods[run:]
	}
	last := len(parts) - 1
	if last == 0 {
		return parts[0]
	}
	return strings.Join(parts[:last], ", ") + " and " + parts[last]
}

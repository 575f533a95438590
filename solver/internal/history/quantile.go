package history

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"
)

// stated are the quantiles on which spreads are trained. The last is there for items that seldom sell, whose others are 0.
var stated = [...]float64{0.8, 0.9, 0.95, 0.99}

// The table of quantiles runs over the logarithm of variance over squared mean.
const (
	narrowest = -10.0
	tableStep = 0.125
	tableSize = 129
)

// quantile is one of a gamma distribution with a mean of 1, which stands in for the negative binomial.
type quantile struct {
	value  float64
	rise   float64 // of value with the logarithm of the variance
	excess float64 // the demand that is expected beyond value
}

var quantileTable = sync.OnceValue(func() *[tableSize][len(stated)]quantile {
	var table [tableSize][len(stated)]quantile
	at := func(logVariance float64) distuv.Gamma {
		shape := math.Exp(-logVariance)
		return distuv.Gamma{Alpha: shape, Beta: shape}
	}
	for i := range table {
		x := narrowest + float64(i)*tableStep
		bySize := at(x)
		bySize.Alpha++
		for k, p := range stated {
			table[i][k].excess = 1
			if value := at(x).Quantile(p); value > unlikely {
				table[i][k] = quantile{value, (at(x+tableStep).Quantile(p) - value) / tableStep, bySize.Survival(value) - value*(1-p)}
			}
		}
	}
	return &table
})

// quantiles returns the stated quantiles for a variance, in units of the mean.
func quantiles(variance float64) [len(stated)]quantile {
	row, part := math.Modf(max(0, min((math.Log(variance)-narrowest)/tableStep, tableSize-1)))
	all := quantileTable()[int(row)]
	for k := range all {
		all[k].value += part * tableStep * all[k].rise
	}
	return all
}

// pinball returns the slope, in the logarithm of the variance, of the pinball loss of the stated quantiles.
// Everything is in units of the mean. Demand is counted in steps of grain.
func pinball(demand, variance, grain float64) (slope float64) {
	for k, q := range quantiles(variance) {
		above, tail := max(0, min((1+2*(demand-q.value)/grain)/2, 1)), 1-stated[k]
		slope += (tail - above) * q.rise / math.Sqrt(tail) // the loss of a far quantile is small, but the shortages lie there
	}
	return slope / 2
}

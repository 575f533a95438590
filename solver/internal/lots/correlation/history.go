package correlation

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"stockdrop/solver/plan"
)

// Estimate is what a history says about a whole horizon of demand.
type Estimate struct {
	Matrix  *Matrix
	Samples int     // M: how many horizons the recorded periods would fill, and at least 1
	Kept    float64 // the share of each sample correlation that is believed; the rest is shrunk to 0
	Radius  float64 // R: the largest Mahalanobis distance of a sample from the mean
}

// FromHistory cuts a history into samples as long as the horizon, from the newest period back, and
// takes the correlation of each two places in a sample. A blank counts as the mean of its place.
//
// A few samples show strong correlations by chance, so each is multiplied by (M-1)/(M-1+T), as if T more
// samples had shown none. The matrix is therefore positive definite however short the history is.
// Radius is at least √T, because the mean squared distance of any distribution is T.
func FromHistory(periods int, history []plan.Maybe) Estimate {
	recorded := 0
	for _, quantity := range history {
		if quantity.Set {
			recorded++
		}
	}
	e := Estimate{Matrix: Identity(periods), Samples: max(1, recorded/periods), Radius: math.Sqrt(float64(periods))}
	if e.Samples == 1 {
		return e
	}
	e.Kept = float64(e.Samples-1) / float64(e.Samples-1+periods)
	scores := standardScores(periods, history)
	freedom := float64(len(scores[0]) - 1)
	for t := range periods {
		for u := periods - 1; u > t; u-- {
			e.Matrix.set(t, u, e.Kept*floats.Dot(scores[t], scores[u])/freedom)
		}
	}
	e.Radius = max(e.Radius, e.Matrix.farthest(scores))
	return e
}

// Epsilon returns the radius of the ellipsoid that holds the true mean with the given confidence,
// by corollary 2 of Delage and Ye (2010) as Zhang, Shen and Song (2016) state it in section 2.3.
// Their section 4 leaves the square root out of R; it is kept here.
func (e Estimate) Epsilon(confidence float64) float64 {
	return e.Radius / math.Sqrt(float64(e.Samples)) * (2 + math.Sqrt(-2*math.Log1p(-confidence)))
}

// standardScores returns, by place and then by sample, each quantity in deviations from the mean of its place.
func standardScores(periods int, history []plan.Maybe) [][]float64 {
	history = history[len(history)%periods:]
	samples := len(history) / periods
	scores := make([][]float64, periods)
	for t := range scores {
		score, recorded := make([]float64, samples), make([]float64, samples)
		for i := range score {
			if quantity := history[i*periods+t]; quantity.Set {
				score[i], recorded[i] = quantity.Value, 1
			}
		}
		mean := stat.Mean(score, recorded)
		floats.AddConst(-mean, score)
		floats.Mul(score, recorded)
		if deviation := floats.Norm(score, 2) / math.Sqrt(float64(samples-1)); deviation > rounding*math.Abs(mean) {
			floats.Scale(1/deviation, score)
		} else {
			clear(score) // the place never varied, or was never recorded
		}
		scores[t] = score
	}
	return scores
}

// farthest returns the largest Mahalanobis distance among the samples.
func (m *Matrix) farthest(scores [][]float64) float64 {
	upper, _ := m.factor(-rounding)
	whitened := make([]float64, len(upper))
	farthest := 0.0
	for sample := range scores[0] {
		for t := len(upper) - 1; t >= 0; t-- {
			row := upper[t]
			whitened[t] = (scores[t][sample] - floats.Dot(row[1:], whitened[t+1:t+len(row)])) / row[0]
		}
		farthest = max(farthest, floats.Norm(whitened, 2))
	}
	return farthest
}

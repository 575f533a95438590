package correlation

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"stockdrop/solver/plan"
)

func pair(period, other int, value float64) plan.Correlation {
	return plan.Correlation{Period: period, OtherPeriod: other, Value: value}
}

func neighbours(periods int, value float64) (pairs []plan.Correlation) {
	for t := 1; t < periods; t++ {
		pairs = append(pairs, pair(t, t+1, value))
	}
	return pairs
}

func TestFaultsNameTheirPeriods(t *testing.T) {
	for says, pairs := range map[string][]plan.Correlation{
		"periods 2 and 5 is 1.2":          {pair(5, 2, 1.2)},
		"periods 1 and 2 is NaN":          {pair(1, 2, math.NaN())},
		"period 3 with itself":            {pair(3, 3, 0.5)},
		"names period 0":                  {pair(0, 3, 0.5)},
		"both 0.5 and 0.4":                {pair(1, 2, 0.5), pair(2, 1, 0.4)},
		"periods 2, 7 and 900 contradict": {pair(1, 2, 0.1), pair(2, 7, 0.9), pair(7, 900, 0.9), pair(2, 900, -0.9), pair(30, 31, 0.5)},
		"periods 4, 5 and 6 contradict":   {pair(3, 4, 0.1), pair(4, 5, 0.8), pair(5, 6, 0.8)},
		"periods 996 to 1000 contradict":  neighbours(1000, 0.6),
	} {
		var f plan.Finding
		if _, err := FromPairs(1000, pairs); !errors.As(err, &f) || f.Field != plan.FieldCorrelation || !strings.Contains(f.Problem, says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestAWholeMatrixOfOnesIsPossible(t *testing.T) {
	var pairs []plan.Correlation
	for i := range 30 * 30 {
		pairs = append(pairs, pair(1+i/30, 1+i%30, 1))
	}
	m, err := FromPairs(20, pairs)
	if err != nil || m.Lags() != 19 {
		t.Fatalf("matrix %v, error %v", m, err)
	}
}

// Sparse random matrices, some of them impossible, are compared with gonum's eigenvalues.
func TestCheckProductAndSplitAgreeWithADenseMatrix(t *testing.T) {
	const n = 12
	r := rand.New(rand.NewPCG(1, 1))
	refused := 0
	for trial := range 200 {
		dense, x := mat.NewSymDense(n, nil), make([]float64, n)
		var pairs []plan.Correlation
		for i := range n {
			dense.SetSym(i, i, 1)
			x[i] = r.NormFloat64()
			for k := range i {
				if r.IntN(5) == 0 {
					dense.SetSym(i, k, 1.2*r.Float64()-0.6)
					pairs = append(pairs, pair(i+1, k+1, dense.At(i, k)))
				}
			}
		}
		var eigen mat.EigenSym
		eigen.Factorize(dense, false)
		least := eigen.Values(nil)[0]
		m, err := FromPairs(n, pairs)
		if (err != nil) != (least < 0) {
			t.Fatalf("trial %d: error %v with a least eigenvalue of %v", trial, err, least)
		} else if err != nil {
			refused++
			continue
		}
		split, _ := m.Split(t.Context())
		roots := make([]float64, n)
		for i, row := range split.Rows {
			floats.AddScaled(roots[i:i+len(row)], x[i], row)
		}
		want := mat.Inner(mat.NewVecDense(n, x), dense, mat.NewVecDense(n, x))
		product, squares := floats.Dot(x, m.Times(x)), split.Own*floats.Dot(x, x)+floats.Dot(roots, roots)
		if math.Abs(product-want) > 1e-9 || math.Abs(squares-want) > 1e-9 || split.Own > least || split.Own < least-1e-3 {
			t.Fatalf("trial %d: %v and %v, want %v; own part %v of %v", trial, product, squares, want, split.Own, least)
		}
	}
	if refused < 20 || refused > 180 {
		t.Errorf("%d of 200 matrices were impossible", refused)
	}
}

func TestManySamplesGiveThePapersEstimate(t *testing.T) {
	const periods, samples = 3, 2000
	r := rand.New(rand.NewPCG(2, 1))
	data := mat.NewDense(samples, periods, nil)
	history := []plan.Maybe{plan.Some(999)} // older than the oldest whole sample
	for i := range samples {
		common := r.NormFloat64()
		data.SetRow(i, []float64{50 + 5*common, 80 - 3*common + 4*r.NormFloat64(), 20 + r.NormFloat64()})
		for _, quantity := range data.RawRowView(i) {
			history = append(history, plan.Some(quantity))
		}
	}
	var covariance mat.SymDense
	var cholesky mat.Cholesky
	stat.CovarianceMatrix(&covariance, data, nil)
	cholesky.Factorize(&covariance)
	mean, radius := mat.NewVecDense(periods, nil), 0.0
	for place := range periods {
		mean.SetVec(place, stat.Mean(mat.Col(nil, place, data), nil))
	}
	for i := range samples {
		radius = max(radius, stat.Mahalanobis(data.RowView(i), mean, &cholesky))
	}
	want := radius / math.Sqrt(samples) * (2 + math.Sqrt(2*math.Log(1/0.05)))
	e := FromHistory(periods, history)
	if got := e.Epsilon(0.95); math.Abs(got/want-1) > 0.002 || math.Abs(e.Matrix.At(0, 1)+0.6) > 0.05 {
		t.Errorf("epsilon %v, want %v; correlation %v, want about -0.6", got, want, e.Matrix.At(0, 1))
	}
}

func TestFewSamplesAreShrunk(t *testing.T) {
	s, blank := plan.Some, plan.Maybe{}
	history := []plan.Maybe{
		s(1), s(10), s(0.1), blank,
		s(2), s(20), s(0.1), blank,
		s(3), s(30), s(0.1), blank,
	}
	e := FromHistory(4, history) // nine recorded periods fill two samples
	if e.Samples != 2 || math.Abs(e.Matrix.At(0, 1)-0.2) > 1e-12 || e.Matrix.Lags() != 1 || e.Radius != 2 {
		t.Errorf("estimate %+v with %v", e, e.Matrix.rows)
	}
}

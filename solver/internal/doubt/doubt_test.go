package doubt

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
	"gonum.org/v1/gonum/stat"
)

func randomCosts(rng *rand.Rand, n int) []float64 {
	costs := make([]float64, n)
	for k := range costs {
		costs[k] = 1000 + float64(rng.IntN(20)) // ties included
	}
	return costs
}

func randomStated(rng *rand.Rand, n int) []float64 {
	p := make([]float64, n)
	for k := range p {
		p[k] = float64(rng.IntN(8)) // zeros included
	}
	p[0]++
	floats.Scale(1/floats.Sum(p), p)
	return p
}

// worst returns a set's worst case, having checked that it is a distribution with the value claimed.
func worst(t *testing.T, set Set, costs []float64) (float64, []float64) {
	t.Helper()
	p := make([]float64, len(costs))
	value := set.Worst(p, costs)
	if floats.Min(p) < 0 || math.Abs(floats.Sum(p)-1) > 1e-9 || math.Abs(floats.Dot(p, costs)-value) > 1e-5 {
		t.Fatalf("%T: %v for costs %v gives %v", set, p, costs, value)
	}
	return value, p
}

// Qiu, Sun and Lim state the box as a linear program.
func TestBoxMatchesTheLinearProgram(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		n := 2 + rng.IntN(8)
		stated, costs := randomStated(rng, n), randomCosts(rng, n)
		lowest, highest := make([]float64, n), make([]float64, n)
		// The variables are each probability above its lowest, and the slack below its highest.
		a, b, c := mat.NewDense(n+1, 2*n, nil), make([]float64, n+1), make([]float64, 2*n)
		for k, p := range stated {
			lowest[k], highest[k] = max(0, p-0.2*rng.Float64()), p+0.2*rng.Float64()
			a.Set(k, k, 1)
			a.Set(k, n+k, 1)
			a.Set(n, k, 1)
			b[k], c[k] = highest[k]-lowest[k], -costs[k]
		}
		b[n] = 1 - floats.Sum(lowest)
		least, _, err := lp.Simplex(c, a, b, 1e-10, nil)
		if got, _ := worst(t, NewBox(lowest, highest), costs); err != nil || math.Abs(got-(floats.Dot(lowest, costs)-least)) > 1e-8 {
			t.Fatalf("%v, want %v (%v)", got, floats.Dot(lowest, costs)-least, err)
		}
	}
}

func TestWorstOfEachMatchesWorst(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	const levels = 50
	stated := []float64{0.1, 0.2, 0.3, 0.4}
	for _, set := range []Set{Stated(stated), NewBox([]float64{0, 0.1, 0.3, 0.2}, []float64{0.3, 0.25, 0.3, 0.6}), NewBall(stated, 0.3), NewLikelihood(stated, 0.2)} {
		costs, got := randomCosts(rng, 4*levels), make([]float64, levels)
		WorstOfEach(set, got, costs, len(got))
		for i := range got {
			if want, _ := worst(t, set, []float64{costs[i], costs[levels+i], costs[2*levels+i], costs[3*levels+i]}); math.Abs(got[i]-want) > 1e-9 {
				t.Errorf("%T at %d: %v, want %v", set, i, got[i], want)
			}
		}
	}
}

// Over three scenarios, every distribution on a fine mesh can be tried.
func TestCurvedSetsMatchASearchOfTheSimplex(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	for range 30 {
		stated, costs, size := randomStated(rng, 3), randomCosts(rng, 3), 0.05+0.7*rng.Float64()
		a := mat.NewDense(3, 3, nil)
		a.Apply(func(i, j int, _ float64) float64 { return 0.4*rng.Float64() - 0.2 + float64(1-min(1, (i-j)*(i-j))) }, a)
		var inverse mat.Dense
		if err := inverse.Inverse(a); err != nil {
			t.Fatal(err)
		}
		shift := make([]float64, 3)
		for set, distance := range map[Set]func(p []float64) float64{
			NewBall(stated, size):       func(p []float64) float64 { return floats.Distance(p, stated, 2) },
			NewLikelihood(stated, size): func(p []float64) float64 { return stat.KullbackLeibler(p, stated) },
			NewEllipsoid(stated, [][]float64{a.RawRowView(0), a.RawRowView(1), a.RawRowView(2)}, size): func(p []float64) float64 {
				floats.SubTo(shift, p, stated)
				return math.Hypot(floats.Dot(inverse.RawRowView(0), shift), math.Hypot(floats.Dot(inverse.RawRowView(1), shift), floats.Dot(inverse.RawRowView(2), shift)))
			},
		} {
			got, p := worst(t, set, costs)
			if distance(p) > size+1e-6 {
				t.Fatalf("%T: %v is outside the set", set, p)
			}
			for i := range 201 {
				for j := range 201 - i {
					p[0], p[1], p[2] = float64(i)/200, float64(j)/200, float64(200-i-j)/200
					if floats.Dot(p, costs) > got+1e-7 && distance(p) <= size {
						t.Fatalf("%T: %v is worse than %v", set, p, got)
					}
				}
			}
		}
	}
}

func TestEllipsoidWithEqualAxesIsTheBall(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	for range 500 {
		n := 1 + rng.IntN(10)
		stated, costs, radius := randomStated(rng, n), randomCosts(rng, n), 1.5*rng.Float64()
		identity := make([][]float64, n)
		for k := range identity {
			identity[k] = make([]float64, n)
			identity[k][k] = 1
		}
		got, _ := worst(t, NewEllipsoid(stated, identity, radius), costs)
		if want, _ := worst(t, NewBall(stated, radius), costs); math.Abs(got-want) > 1e-7 {
			t.Fatalf("%v, want %v", got, want)
		}
	}
}

func TestEllipsoidMayBeFlat(t *testing.T) {
	// It can only move probability from the first scenario to the second, and no more than there is.
	flat := NewEllipsoid([]float64{0.1, 0.5, 0.4}, [][]float64{{-0.3, 0, 0}, {0.3, 0, 0}, {0, 0, 0}}, 1)
	if got, _ := worst(t, flat, []float64{0, 10, 100}); math.Abs(got-46) > 1e-9 {
		t.Errorf("%v, want 46", got)
	}
}

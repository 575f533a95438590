package workbook

import (
	"bytes"
	"context"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"

	"stockdrop/solver"
	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/madeup"
)

// These benchmarks take made-up catalogues from the bytes of a workbook to the bytes of its result:
//
//	go test -run '^$' -bench . -benchtime 1x ./workbook
//
// Run it again with GOMAXPROCS=1 to compare one core with all.

var mainCase = madeup.Catalogue{Model: plan.Robust, Items: 10_000, Periods: 12, Sensitivity: true}

// BenchmarkMainCase times the main case beside its floor: the same cells read and written, with each result
// looked up instead of solved. The floor's memory includes those results.
func BenchmarkMainCase(b *testing.B) {
	b.Run("whole", func(b *testing.B) { benchmarkCatalogue(b, mainCase, solver.SolveAll) })
	b.Run("floor", func(b *testing.B) {
		known := map[string]plan.Result{}
		remember := Options{Each: func(r plan.Result) { known[r.Item] = r }}
		if _, err := Solve(b.Context(), madeUp(b, mainCase), new(byteCount), remember); err != nil {
			b.Fatal(err)
		}
		benchmarkCatalogue(b, mainCase, func(_ context.Context, c solver.Catalogue, each func(int, plan.Result)) (plan.Totals, error) {
			for i := range c.Len {
				it, _ := c.Item(i)
				each(i, known[it.Name])
			}
			return plan.Totals{}, nil
		})
	})
}

// BenchmarkScale shows how time and memory grow with the items, without sensitivity.
func BenchmarkScale(b *testing.B) {
	for _, items := range []int{10_000, 100_000} {
		c := mainCase
		c.Items, c.Sensitivity = items, false
		b.Run(fmt.Sprint(items), func(b *testing.B) { benchmarkCatalogue(b, c, solver.SolveAll) })
	}
}

// BenchmarkTogether plans catalogues with a budget, an overall target and a supplier for every 50 items, without sensitivity.
func BenchmarkTogether(b *testing.B) {
	for _, items := range []int{1000, 10_000, 100_000} {
		c := madeup.Catalogue{Model: plan.Robust, Items: items, Periods: 12, Suppliers: items / 50, Budget: 0.3, Target: 0.95}
		b.Run(fmt.Sprint(items), func(b *testing.B) { benchmarkCatalogue(b, c, solver.SolveAll) })
	}
}

func BenchmarkOneItem(b *testing.B) {
	c := mainCase
	c.Items = 1
	benchmarkCatalogue(b, c, solver.SolveAll)
}

// BenchmarkModel gives the items an hour of each model, with sensitivity.
func BenchmarkModel(b *testing.B) {
	for _, model := range templates.Models() {
		c := mainCase
		c.Model, c.Items = model, 200
		if model == plan.MeanVariance {
			c.Items = 20 // by far the slowest model
		}
		b.Run(string(model), func(b *testing.B) { benchmarkCatalogue(b, c, solver.SolveAll) })
	}
}

func benchmarkCatalogue(b *testing.B, c madeup.Catalogue, solve func(context.Context, solver.Catalogue, func(int, plan.Result)) (plan.Totals, error)) {
	r := newRun(Options{})
	r.solve = solve
	input := madeUp(b, c)
	peak := watchMemory()
	var written byteCount
	for b.Loop() {
		written = 0
		outcome, err := r.do(b.Context(), []File{{Content: input}}, &written)
		if err != nil || outcome.Solved != c.Items {
			b.Errorf("solved %d of %d items: %v", outcome.Solved, c.Items, err)
		}
	}
	b.ReportMetric(float64(peak())/1e6, "peak-MB")
	b.ReportMetric(float64(written)/1e6, "result-MB")
	b.ReportMetric(float64(b.N*c.Items)/b.Elapsed().Hours(), "items/hour")
}

func madeUp(tb testing.TB, c madeup.Catalogue) []byte {
	tb.Helper()
	var file bytes.Buffer
	if err := c.Write(&file); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

// byteCount is a writer that only counts.
type byteCount int

func (n *byteCount) Write(p []byte) (int, error) {
	*n += byteCount(len(p))
	return len(p), nil
}

// watchMemory samples the memory that the runtime holds, until the function it returns is asked for the most.
func watchMemory() (peak func() uint64) {
	debug.FreeOSMemory()
	most := make(chan uint64)
	go func() {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		var held uint64
		for tick := time.Tick(10 * time.Millisecond); ; {
			metrics.Read(samples)
			held = max(held, samples[0].Value.Uint64()-samples[1].Value.Uint64())
			select {
			case <-tick:
			case most <- held:
				return
			}
		}
	}()
	return func() uint64 { return <-most }
}

package madeup

import (
	"bytes"
	"maps"
	"slices"
	"testing"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/opc/opctest"
)

func TestDemandHasAMedianNear20AndALongTail(t *testing.T) {
	means := make([]float64, 10_000)
	for i := range means {
		means[i] = invent(i).mean(0)
	}
	slices.Sort(means)
	if median, tail := means[5000], means[9980]; median < 18 || median > 22 || tail < 1000 {
		t.Errorf("the median is %g, and the 20th largest %g", median, tail)
	}
}

func TestTheSameRequestGivesTheSameCatalogue(t *testing.T) {
	var first, second bytes.Buffer
	for _, out := range []*bytes.Buffer{&first, &second} {
		if err := (Catalogue{Model: plan.Review, Items: 50, Periods: 12}).Write(out); err != nil {
			t.Fatal(err)
		}
	}
	if !maps.Equal(opctest.Unzip(t, first.Bytes()), opctest.Unzip(t, second.Bytes())) {
		t.Error("the two differ")
	}
}

package madeup

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/blank"
)

// catalogueSample is a wholesaler's range as it might come out of a stock system: three years of sales,
// lead times, packs, and a min and max that were set by rule of thumb.
func catalogueSample() Sample {
	const items, months = 60, 36
	kinds := []string{"Hex bolt", "Hose clip", "Ball valve", "Cable gland", "Drive belt", "Bearing", "Air filter", "Seal kit", "Castor", "Hinge"}
	list := table(`Item | Description | On hand | On order | Lead time | Holding rate | Shortage cost | Order cost | Unit cost |` +
		`Minimum order | Pack size | Current reorder point | Current order up to`)
	history := table("Item")
	for t := -months; t < 0; t++ {
		history.Columns = append(history.Columns, month(t))
	}
	for i := range items {
		p := invent(i)
		p.code, p.level = fmt.Sprintf("W-%d", 1001+i), min(p.level/2, 300)
		leadTime := float64(i % 3)
		minimum, pack, onOrder := "", "", ""
		if size := math.Pow10(int(math.Log10(p.level))); i%4 == 1 && size > 1 {
			pack = number(size / 2)
		} else if i%10 == 2 {
			minimum = number(math.Ceil(3 * p.level))
		}
		if leadTime > 0 && i%2 == 0 {
			onOrder = number(math.Ceil(2 * p.level))
		}
		list.Rows = append(list.Rows, []string{
			p.code, fmt.Sprintf("%s, size %d", kinds[i%len(kinds)], 1+i/len(kinds)),
			number(math.Ceil((leadTime + p.cover) * p.level)), onOrder, number(leadTime),
			"0.24", number(round(p.urgency*p.holdingCost(), 2)), number(round(p.orderCost/2, 0)), number(p.unitCost), minimum, pack,
			number(math.Ceil((leadTime + 2) * p.level)), number(math.Ceil((leadTime+5)*p.level) + 1),
		})
		history.Rows = append(history.Rows, append([]string{p.code}, p.sales(months, rand.New(rand.NewPCG(2, uint64(i))))...))
	}
	s := sample(plan.Robust, "A wholesaler plans 60 items from three years of sales, and replays the last six months beside today's min and max.",
		map[string]string{"Backtest periods": "6"}, map[string]blank.Table{"Items": list, "Demand history": history})
	s.Name, s.Content.Title = "catalogue.xlsx", "stockdrop sample: a catalogue"
	return s
}

// sales draws the demand of past months: Poisson counts at a rate that scatters about the item's mean.
func (p product) sales(months int, random *rand.Rand) []string {
	sales := make([]string, months)
	for t := range sales {
		rate := p.mean(t) * math.Exp(p.scatter*random.NormFloat64()-p.scatter*p.scatter/2)
		sales[t] = number(distuv.Poisson{Lambda: rate, Src: random}.Rand())
	}
	return sales
}

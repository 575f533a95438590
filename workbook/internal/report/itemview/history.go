package itemview

import (
	"stockdrop/workbook/internal/prose"
	"stockdrop/workbook/internal/report/answer"
	"stockdrop/workbook/internal/report/tables"
	"stockdrop/workbook/internal/sheet"
)

// timeAxis is the periods of the chart of history and forecast. Their labels are kept once, for the first history
// and all that end in the same period. Any other item gets periods counted from now.
type timeAxis struct {
	periods     int      // of the longest history
	ahead       int      // periods of the shortest forecast, since a line cannot stop early. One whose sales end may fall to zero
	goesOn      bool     // some item's sales do not end
	past, later []string // labels: newest first, and in order
}

func (a *timeAxis) add(it *answer.Prepared) {
	if !it.Solved() || len(it.Given.History) == 0 {
		return
	}
	periods, ahead := min(len(it.Given.History), tables.MostPast), max(1, min(len(it.Forecast()), tables.MostAhead))
	if a.periods == 0 || it.PastLabel(1) == a.past[0] {
		for past := len(a.past) + 1; past <= periods; past++ {
			a.past = append(a.past, it.PastLabel(past))
		}
		if len(it.DemandLabels) > len(a.later) {
			a.later = it.DemandLabels
		}
	}
	a.periods = max(a.periods, periods)
	switch {
	case it.SalesEnd() && a.goesOn:
	case it.SalesEnd():
		a.ahead = max(a.ahead, ahead)
	case a.goesOn:
		a.ahead = min(a.ahead, ahead)
	default:
		a.ahead, a.goesOn = ahead, true
	}
}

// label returns the name of a period, where 1 is the first of the plan and -1 the last of the history.
func (a *timeAxis) label(period int) string {
	switch {
	case period > 0 && period <= len(a.later):
		return a.later[period-1]
	case period < 0 && -period <= len(a.past):
		return a.past[-period-1]
	}
	return ""
}

// historyChart shows the history as bars, with those set aside in another colour, and the forecast within its range.
func (v *view) historyChart(periodTable) (sheet.Expr, sheet.Chart) {
	inputs, axis := v.blocks[tables.Inputs], &v.past
	history := v.scratch.Words(inputs.First(tables.History), axis.periods)
	forecast := v.scratch.Words(inputs.First(tables.Forecast), 3*axis.ahead)
	list := func(formula func(period int) sheet.Expr) sheet.Data {
		return v.scratch.List(axis.periods+axis.ahead, func(k int) sheet.Expr {
			return formula(k - axis.periods - prose.Choose(k <= axis.periods, 1, 0))
		})
	}
	usual := v.scratch.Column(axis.periods, func(past int) sheet.Expr { return history[past-1].Parsed() }) // 0 where it is marked
	bars := func(name, colour string, height func(i int) sheet.Expr) sheet.Series {
		return sheet.Series{Name: v.label(name), Colour: colour, Y: list(func(period int) sheet.Expr {
			if period > 0 {
				return sheet.Expr{}
			}
			return height(-period - 1)
		})}
	}
	line := func(name, colour, dash, marker string, offset int) sheet.Series {
		return sheet.Series{Name: v.label(name), Colour: colour, Dash: dash, Marker: marker, Y: list(func(period int) sheet.Expr {
			if period < 0 {
				return sheet.Expr{}
			}
			return forecast[3*(period-1)+offset].Parsed()
		})}
	}

	c := sheet.Chart{Legend: true, Overlap: true, YTitle: "Units", Categories: v.historyLabels(list)}
	c.Bars = []sheet.Series{bars("Demand", sheet.Blue, func(i int) sheet.Expr { return usual[i] })}
	c.Lines = []sheet.Series{line("High", sheet.Grey, "dash", "", 2), line("Forecast", sheet.Navy, "solid", "circle", 0), line("Low", sheet.Grey, "sysDot", "", 1)}
	caption := sheet.Quote("Demand should fall between low and high about 9 times in 10.")
	if demand := v.blocks[tables.Demand]; demand.Has("Set aside") {
		largest := v.scratch.Keep(sheet.Largest(append(usual, one)...))
		c.Bars = append(c.Bars, bars("Set aside", sheet.Orange, func(i int) sheet.Expr {
			return history[i].Without(tables.AsideMark).Parsed().Minus(usual[i]).Min(largest.Plus(largest))
		}))
		aside := v.scratch.Keep(demand.First("Set aside"))
		caption = caption.Then(sheet.If(aside.Is(sheet.Empty), sheet.Empty, sheet.Quote(" Orange bars stop at twice the highest other. ").Then(aside)))
	}
	return sheet.If(history[0].Is(sheet.Empty), sheet.Quote("This item has no history."), caption), c
}

func (v *view) historyLabels(list func(func(period int) sheet.Expr) sheet.Data) sheet.Data {
	end := v.scratch.Keep(sheet.Literal(sheet.Text(v.past.label(-1))))
	labelled := v.scratch.Keep(sheet.If(v.blocks[tables.Inputs].First(tables.HistoryEnd).Is(end), one, zero))
	return list(func(period int) sheet.Expr {
		if v.past.label(-1) == "" || v.past.label(period) == "" {
			return sheet.Constant(period)
		}
		return sheet.If(labelled, v.scratch.Keep(sheet.Literal(sheet.Text(v.past.label(period)))), sheet.Constant(period))
	})
}

package orderfiles

import (
	"bytes"
	"strconv"
	"strings"
	"time"
	"unicode"

	"gonum.org/v1/gonum/floats/scalar"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/prose"
)

const listHeader = "Supplier,Supplier number,Item,Site,Description,Supplier's code,Quantity,Purchase quantity,Purchase unit,Price,Currency,Amount,Order date,Date wanted"

// listOf returns all lines as CSV. The byte order mark is what makes Excel read it as UTF-8.
func listOf(orders []Order, day time.Time) []byte {
	list := bytes.NewBufferString("\uFEFF" + listHeader + "\r\n")
	for _, o := range orders {
		for _, l := range o.Lines {
			list.WriteString(strings.Join([]string{
				text(o.Supplier), text(o.Number), text(l.Item), text(l.Site), text(l.Description), text(l.Code),
				number(plan.Some(l.Units)), number(plan.Some(l.Quantity)), text(l.Unit), number(l.Price), text(l.Currency), number(l.amount()),
				date(day), date(l.Wanted),
			}, ",") + "\r\n")
		}
	}
	return list.Bytes()
}

// text returns a field on one line and in quotes, with an apostrophe wherever a spreadsheet could start a formula: at its start,
// and after a semicolon, at which Excel splits the line in much of Europe whatever the quotes say.
func text(s string) string {
	if s == "" {
		return ""
	}
	parts := strings.Split(prose.OneLine(s), ";")
	for i, part := range parts {
		bare := strings.TrimLeftFunc(part, func(r rune) bool { return unicode.IsSpace(r) || r == '"' })
		if strings.IndexAny(bare, "=+-@＝＋－＠") == 0 {
			parts[i] = "'" + part
		}
	}
	return `"` + strings.ReplaceAll(strings.Join(parts, ";"), `"`, `""`) + `"`
}

func number(m plan.Maybe) string {
	if !m.Set {
		return ""
	}
	return strconv.FormatFloat(scalar.Round(m.Value, 6), 'f', -1, 64)
}

func date(day time.Time) string {
	if day.IsZero() {
		return ""
	}
	return day.Format(time.DateOnly)
}

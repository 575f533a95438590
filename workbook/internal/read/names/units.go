package names

import (
	"strconv"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/words"
)

// UnusedUnit says that a name has a unit by which its numbers are not converted. It has no Text if there is none.
func UnusedUnit(name string, h Heading) plan.Message {
	switch u := h.Unit; {
	case (u.Scale != 0 || u.Packs) && !h.Told && (h.Field.Kind == templates.Money || h.Field.Kind == templates.Quantity):
		return plan.Say("multiple-unused", "%s names a multiple, but its numbers were used as they stand.", words.Quote(name))
	case u.Span != period.Unknown && !h.TakesSpan() && h.Field.Scope != templates.OwnSheet:
		return plan.Say("span-unused", "%s names a length of time, but its numbers were used as they stand.", words.Quote(name))
	}
	return plan.Message{}
}

// UnitOf names the unit in which the numbers under a heading are taken.
func UnitOf(h Heading) string {
	switch u := h.Unit; {
	case h.Field == nil:
		return ""
	case u.Span != period.Unknown && h.Field.Time == templates.Duration:
		return u.Time() + "s"
	case u.Span != period.Unknown && (h.TakesSpan() || h.Field.Scope == templates.OwnSheet):
		return "per " + u.Time()
	case u.Packs && h.Told:
		return "packs"
	case u.Scale > 1 && h.Told:
		return strconv.FormatFloat(u.Scale, 'f', -1, 64)
	case u.Scale > 0 && h.Told:
		return "per " + strconv.FormatFloat(1/u.Scale, 'g', 9, 64)
	case u.Size.Name != "":
		return u.Size.Name
	}
	return h.Field.Unit
}

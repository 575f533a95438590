package read

import (
	"net/mail"
	"slices"
	"strconv"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/input"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/items"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/value"
	"stockdrop/workbook/internal/read/words"
)

// maxRecipients keeps one workbook from holding up everyone else's mail.
const maxRecipients = 50

func (b *Book) readEmail(j *journal.Journal) {
	for _, f := range b.source.Settings.Of(names.EmailTo) {
		if b.EmailCell == "" {
			b.EmailSheet, b.EmailCell = f.Place().Name()
		}
		for part := range strings.FieldsFuncSeq(f.Cell.String(), func(r rune) bool { return r == ',' || r == ';' || r == '\n' }) {
			parts := []string{words.Tidy(part)}
			if strings.Count(part, "@") > 1 {
				parts = strings.Fields(part)
			}
			for _, text := range slices.DeleteFunc(parts, func(p string) bool { return p == "" }) {
				if address, err := mail.ParseAddress(strings.TrimPrefix(text, "mailto:")); err != nil {
					j.Warn(f.Place(), plan.Say("address-invalid", "%s is not a mail address, so nothing is sent to it.", words.Quote(text)), "Write addresses such as name@example.org, with commas between them.")
				} else if !slices.Contains(b.EmailTo, address.Address) {
					b.EmailTo = append(b.EmailTo, address.Address)
				}
				if len(b.EmailTo) > maxRecipients {
					j.Warn(f.Place(), plan.Say("too-many-addresses", "Email to has more than %d addresses, so nothing is sent to %s or those after it.", maxRecipients, words.Quote(text)), "Use a mailing list.")
					b.EmailTo = b.EmailTo[:maxRecipients]
					return
				}
			}
		}
	}
}

// describeSettings lists the value that each field has for an item that gives none.
func describeSettings(in *index.Input) (all []input.Setting) {
	for _, f := range names.Fields().Fields {
		name := plan.Field(f.Name)
		s := input.Setting{Name: f.Name, Value: f.DefaultFor(), ByItem: in.ByItem(name)}
		switch given := in.Settings.Of(name); {
		case len(given) > 0:
			s.Value, s.Source, s.Given = value.Shown(given[0].Cell), given[0].Place().String(), true
			if given[0].Unit.Span != period.Unknown && given[0].Cell.Kind == cells.Number {
				s.Value += " " + strings.Replace(names.UnitOf(*given[0].Heading), "per ", "a ", 1)
			}
		case s.ByItem:
		case name == plan.FieldPeriodsPerYear:
			s.Value = strconv.Itoa(items.DefaultPerYear)
			for _, t := range slices.Backward(in.Demand()) {
				if t.Calendar.PerYear() > 0 {
					s.Value, s.Source = words.Plain(t.Calendar.PerYear()), "the periods on "+t.Sheet.Name
				}
			}
		case f.Default == "":
			s.Value = "none"
		}
		all = append(all, s)
	}
	return all
}

package index

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/words"
)

// roundedCode matches a code of 12 digits or more as Excel writes it to a CSV file, such as 4.00638E+12.
var roundedCode = regexp.MustCompile(`^\d(?:[.,](\d{1,9}))?[Ee]\+(1[1-9]|[23]\d)$`)

// rounding is a code that has lost its last digits.
type rounding struct {
	decimals int
	value    float64
}

// noteRounded keeps the error for a cell that holds such a code.
func (x *indexer) noteRounded(c cells.Cell) {
	if !strings.Contains(c.Text, "+") {
		return
	}
	match := roundedCode.FindStringSubmatch(c.Text)
	if match == nil {
		return
	}
	value, _ := strconv.ParseFloat(strings.Replace(c.Text, ",", ".", 1), 64) // it matched
	r := rounding{max(len(match[1]), 5), value}                              // Excel keeps five decimals, less any zeros at their end
	if x.book.rounded[r] == nil {
		problem := x.At(c).Problem(plan.Error, plan.Say("code-rounded", "The code %s has lost its last digits, so it may stand for several items.", words.Quote(c.Text)),
			"Excel does this to long codes when it saves a CSV file. Export the file again, and use it without saving it from Excel. Or export it as .xlsx.")
		x.book.rounded[r] = &problem
	}
}

// failRounded stops the items that have such a code, and those whose whole code one of them may have been.
func (b *Builder) failRounded() {
	if len(b.rounded) == 0 {
		return
	}
	const mostDecimals = 9
	claimed := map[*plan.Finding]bool{}
	for i := range b.Planned {
		p := &b.Planned[i]
		code, err := strconv.ParseFloat(strings.Replace(p.Name, ",", ".", 1), 64)
		for decimals := 5; err == nil && decimals <= mostDecimals && p.Fault == nil; decimals++ {
			value, _ := strconv.ParseFloat(strconv.FormatFloat(code, 'e', decimals, 64), 64) // it was just written
			p.Fault = b.rounded[rounding{decimals, value}]
		}
		claimed[p.Fault] = true
		if p.Fault != nil {
			b.Unsold[p.ID] = true // so that it gets no error for its missing demand too
		}
	}
	unclaimed := slices.DeleteFunc(slices.Collect(maps.Values(b.rounded)), func(f *plan.Finding) bool { return claimed[f] })
	if len(unclaimed) > 0 {
		first := *slices.MinFunc(unclaimed, func(a, b *plan.Finding) int { return strings.Compare(a.Problem, b.Problem) })
		first.Severity = plan.Warning
		b.Journal.Report(first)
	}
}

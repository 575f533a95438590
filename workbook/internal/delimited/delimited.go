// Package delimited reads a CSV or tab-separated export as rows of cells.
//
// It settles what a text file leaves unsaid: the encoding, the separator and the decimal mark. What the file does not
// prove gets a warning, or stays text for the reader to question. It knows nothing of stock.
package delimited

import (
	"fmt"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/numeral"
)

const (
	maxRows    = 1 << 20 // as in Excel
	maxColumns = 1 << 14
	maxText    = 32_767 // characters in a cell
	maxCells   = 20_000_000
)

// Hints are what the settings say about text files. The zero value leaves all to the file.
type Hints struct {
	Encoding string // a choice of the setting Encoding
	Mark     numeral.Mark
}

// Read goes through an export once. Every error is a [plan.Finding]; for a file that is not text it is [opc.ErrUnknown].
func Read(content []byte, hints Hints) (*Table, error) {
	text, how, err := decode(content, hints.Encoding)
	if err != nil {
		return nil, err
	}
	f, err := detect(text)
	if err != nil {
		return nil, err
	}
	return survey(f, how, hints.Mark)
}

// Form says how the file was read, as in "text in UTF-8, with commas between the values".
func (t *Table) Form() string {
	form := fmt.Sprintf("text in %s, with %s between the values", t.encoding.name, separatorNames[t.separator])
	if mark := markNames[t.mark]; mark != "" {
		form += " and a decimal " + mark
	}
	if t.hasNull {
		form += ". NULL was read as a blank"
	}
	return form
}

func refusal(problem, fix string) plan.Finding {
	return plan.Finding{Severity: plan.Error, Code: "file-refused", Problem: problem, Fix: fix}
}

func (t *Table) warn(problem plan.Message, fix string) {
	t.Warnings = append(t.Warnings, problem.Warning(fix))
}

// sample is a value, with the cell that it will stand in.
type sample struct {
	row, col int
	text     string
}

func (s sample) found() bool { return s.text != "" }

// String shows the sample within a message.
func (s sample) String() string {
	return fmt.Sprintf(`"%.40s" in cell %s`, strings.Join(strings.Fields(s.text), " "), cells.Address(s.row, s.col))
}

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"

	"stockdrop/solver/plan"
	"stockdrop/workbook"
)

// jsonFormat is the version of what --json prints.
const jsonFormat = 1

// jsonPrinter prints one object a workbook, on one line. It prints each item as it comes, so that a large
// workbook needs no more memory than a small one.
type jsonPrinter struct {
	out       io.Writer
	task      task
	separator string
	err       error
}

func (p *jsonPrinter) begin(t task) {
	*p = jsonPrinter{out: p.out, task: t}
	p.printf(`{"format":%d,"input":%s,`, jsonFormat, p.encoded(json.Marshal(t.input)))
	if len(t.others) > 0 {
		p.printf(`"together_with":%s,`, p.encoded(json.Marshal(t.others)))
	}
	p.printf(`"items":[`)
}

func (p *jsonPrinter) item(r plan.Result) {
	p.printf("%s%s", p.separator, p.encoded(json.Marshal(r)))
	p.separator = ","
}

// end closes the object, with the result's path or else the failure to write one.
func (p *jsonPrinter) end(outcome workbook.Outcome, failure error) error {
	key, value := "result", p.task.output
	if failure != nil {
		key, value = "error", failure.Error()
	}
	p.printf(`],"orders":%s,"totals":%s`, p.encoded(json.Marshal(append([]workbook.PurchaseOrder{}, outcome.Orders...))), p.encoded(json.Marshal(outcome.Totals)))
	p.printf(`,"solved":%d,"questions":%d,"problems":%s,%q:%s}`+"\n", outcome.Solved, outcome.Questions,
		p.encoded(json.Marshal(append([]string{}, outcome.Problems...))), key, p.encoded(json.Marshal(value)))
	if p.err != nil {
		return fmt.Errorf("cannot print the JSON of %s: %w", quoted(p.task.input), p.err)
	}
	return nil
}

func (p *jsonPrinter) encoded(data []byte, err error) []byte {
	if err != nil {
		p.err = cmp.Or(p.err, err)
		return []byte("null")
	}
	return data
}

func (p *jsonPrinter) printf(format string, args ...any) {
	_, err := fmt.Fprintf(p.out, format, args...)
	p.err = cmp.Or(p.err, err)
}

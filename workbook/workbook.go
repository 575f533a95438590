// Package workbook answers a planner's workbook with a result workbook: bytes to items, items to results,
// results to bytes. It touches no files and reads no clock.
package workbook

import (
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/opc"
)

// MaxInputSize is the size in bytes of the largest workbook that Solve takes.
// A caller need read only one byte more than this to have a larger one refused.
const MaxInputSize = opc.MaxFileSize

// Options are the circumstances of one run. All may be left out.
type Options struct {
	Name    string    // the input's file name, shown in the result
	Version string    // the program's version, shown in the result
	Now     time.Time // the time shown in the result, and the day that a Plan date of "today" means

	// Standing is a second workbook, which supplies the settings, columns, suppliers and item fields that the input leaves out.
	Standing []byte

	OrderFiles OrderFiles

	// Progress and Each are called after each item, in the workbook's order and from one goroutine.
	Progress func(done, total int)
	Each     func(plan.Result)

	// MayMail says whether the result may go to an address in the workbook's Email to.
	// When it is nil, no mail is sent at all. Either kind of refusal becomes a warning.
	MayMail func(address string) bool
}

// Outcome is what came of a workbook.
type Outcome struct {
	Items  int // items found
	Solved int // of those, the ones that got a plan

	Questions int // rows of the Questions sheet. While there are any, the orders may be wrong

	Headline string   // one line on what to order, which starts with the open questions
	Problems []string // the rows of the Problems sheet, errors first, each as one line of text
	Digest   string   // plain text for the body of a mail: the orders by supplier, what needs attention and what went wrong
	EmailTo  []string // the addresses in the workbook's Email to that MayMail allowed

	Orders []PurchaseOrder // the Orders sheet
	Totals plan.Totals     // what was decided for the items together

	// OrderFiles has DATE.SUPPLIER.purchase-order.xlsx for each supplier, and last DATE.purchase-orders.csv with all lines.
	// Neither DATE nor SUPPLIER holds a dot, or anything else that a file's name may not.
	OrderFiles []File
}

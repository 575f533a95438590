package opc

import "fmt"

// MaxFileSize is the size in bytes of the largest workbook that is opened.
const MaxFileSize = 200 << 20

const (
	maxUnpacked = 1 << 30
	maxParts    = 50_000
	maxParsed   = 32 << 20 // a part that is held whole
)

const splitIt = "Delete the sheets and pictures that the plan does not need, or split the items over several workbooks."

var (
	errFileTooLarge    = refusal(fmt.Sprintf("This file is too large: it passes the limit of %d MB.", MaxFileSize>>20), splitIt)
	errUnpacksTooLarge = refusal(fmt.Sprintf("This workbook is too large: it unpacks to more than the limit of %d GB.", maxUnpacked>>30), splitIt)
	errTooManyParts    = refusal("This workbook is too large: it passes the limit of 50,000 sheets, pictures and other parts.", splitIt)
	errListTooLong     = refusal("This workbook is too large: its list of sheets and defined names passes the limit of 32 MB or 400,000 entries.",
		"Delete unused names under Formulas > Name Manager, or copy your figures into a template.")
	errTooManyStyles = refusal("This workbook is too large: its cell formats and styles pass the limit of 32 MB or 400,000 entries.",
		"Copy your figures into a template, with Paste Special > Values.")
)

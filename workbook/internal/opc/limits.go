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
	errUnpacksTooLarge = refusal(fmt.Sprintf("This workbook is too large: it unpacks to more than the limit of %d GB.", maxUnpacked>>30), splitIt)
	errTooManyParts    = refusal("This workbook is too large: it passes the limit of 50,000 sheets, pictures and other parts.", splitIt)
)

// CheckSize refuses a file of more than MaxFileSize bytes, so that a caller need not read it first.
func CheckSize(size int64) error {
	if size <= MaxFileSize {
		return nil
	}
	return refusal(fmt.Sprintf("This file is too large: it has %d MB, and the limit is %d MB.", (size-1)>>20+1, MaxFileSize>>20), splitIt)
}

package intake

import (
	"bytes"
	"errors"
	"io"
	"path"
	"regexp"
	"strings"

	"stockdrop/watch/internal/status"
)

// sampleSize is how much of each end of a text file is looked at.
const sampleSize = 16 << 10

// gap is more zeros in a row than text has in any encoding: room that a copy has yet to fill.
var gap = make([]byte, 8)

// separator matches what parts two fields, and not the punctuation of a sentence.
var separator = regexp.MustCompile(`[^\t]\t|\||[,;]([^ \r]| +[-\d"])`)

// shapeOfText judges an export. Text has no checksum and no end mark, so it can only show that it is not whole.
func shapeOfText(file io.ReaderAt, size int64, head []byte) (Shape, error) {
	if holed, err := hasGap(io.NewSectionReader(file, 0, size)); holed || err != nil {
		return Partial, err
	}
	tail := head
	if size > sampleSize {
		tail = make([]byte, sampleSize)
		if _, err := file.ReadAt(tail, size-sampleSize); err != nil && !errors.Is(err, io.EOF) {
			return "", err
		}
	}
	lines := linesOf(tail)
	switch {
	case lines[len(lines)-1] == "":
		return Foreign, nil
	case lastRowIsShort(lines[1:]): // the first is a title, or only the end of a line
		return Cut, nil
	}
	return Unended, nil
}

func hasGap(r io.Reader) (bool, error) {
	buffer := make([]byte, 64<<10)
	for {
		n, err := io.ReadFull(r, buffer)
		switch {
		case bytes.Contains(buffer[:n], gap):
			return true, nil
		case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
			return false, nil
		case err != nil:
			return false, err
		}
	}
}

// asASCII drops the zeros of UTF-16 and the end mark of DOS, and gives every line the same ending.
var asASCII = strings.NewReplacer("\r\x00\n", "\n", "\r\n", "\n", "\r", "\n", "\x00", "", "\x1a", "")

func linesOf(text []byte) []string { return strings.Split(asASCII.Replace(string(text)), "\n") }

// lastRowIsShort reports whether all rows have the same number of fields, but for a last one that has fewer and is no footer.
func lastRowIsShort(rows []string) bool {
	if len(rows) < 3 {
		return false
	}
	for _, mark := range "\t;|," {
		want, agree := countMarks(rows[0], mark), 1
		for agree < len(rows) && countMarks(rows[agree], mark) == want {
			agree++
		}
		if want > 0 && agree >= len(rows)-1 {
			last := len(rows) - 1
			return countMarks(rows[last], mark) < want && !isFooter(rows[last], rows[:last], mark)
		}
	}
	return false
}

// countMarks counts a separator outside quotes.
func countMarks(row string, mark rune) int { return len(fieldsOf(row, mark)) - 1 }

// isNote reports whether a file that starts so is a .txt and no export: a copy of status.txt, or prose such as a read-me.
func isNote(name string, head []byte) bool {
	if !strings.EqualFold(path.Ext(name), ".txt") || bytes.Contains(head, gap) {
		return false
	}
	if status.IsPage(head) {
		return true
	}
	rows := 0
	for _, line := range linesOf(head) {
		if separator.MatchString(line) {
			rows++
		}
	}
	return rows < 2
}

package cells

import (
	"regexp"
	"strconv"
	"strings"
)

// pool holds what the sheets of a workbook share.
type pool struct {
	text    string   // the shared strings, end to end
	ends    []uint32 // where each of them ends
	formats []*Format
}

func (p *pool) sharedString(i int) string {
	if i == 0 {
		return p.text[:p.ends[0]]
	}
	return p.text[p.ends[i-1]:p.ends[i]]
}

// readStrings reads the part that holds the shared strings.
func (b *Book) readStrings(s *scanner) error {
	var all strings.Builder
	var one []byte
	for s.next() {
		if s.closing || string(s.name) != "si" {
			continue
		}
		one = s.appendRichText(one[:0])
		const growth = 2 // the builder and the list of ends are copied as they grow
		if err := b.spend(0, growth*(len(one)+4)); err != nil {
			return err
		}
		all.Write(one)
		b.pool.ends = append(b.pool.ends, uint32(all.Len()))
	}
	b.pool.text = all.String()
	return s.err
}

// escapedCharacter is how a workbook writes a character that XML cannot hold.
var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func decodeCharacter(escape []byte) []byte {
	code, _ := strconv.ParseUint(string(escape[2:6]), 16, 16) // the pattern allows only hexadecimal digits
	return []byte(string(rune(code)))
}

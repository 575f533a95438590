package cells

import (
	"bytes"
	"errors"
	"html"
	"io"
	"slices"
)

const longestToken = 4 << 20 // a tag with the text before it; a cell holds at most 32,767 characters

var errBrokenXML = errors.New("broken XML")

// scanner walks the tags of an XML stream without allocating. It checks that they nest and that the
// document ends. Its byte slices are valid until the next call of next.
type scanner struct {
	name    []byte // of the tag, without its prefix
	closing bool   // an end tag; <a/> gives a start tag and then an end tag
	err     error

	source io.Reader
	buffer []byte
	rest   []byte // the part of buffer that is not yet scanned
	attrs  []byte
	raw    []byte // the text before the tag, still escaped
	joined []byte // text before that, up to a comment or the end of a CDATA section
	empty  bool   // the tag closes itself
	open   []uint32
	ended  bool // the root has closed
}

func newScanner(source io.Reader) *scanner {
	return &scanner{source: source, buffer: make([]byte, 64<<10)}
}

// next moves to the next tag. After it returns false, err is nil only if the whole document was sound.
func (s *scanner) next() bool {
	s.joined, s.raw = s.joined[:0], nil
	if s.empty {
		s.empty, s.closing = false, true
		return s.nest()
	}
	for s.err == nil {
		start := bytes.IndexByte(s.rest, '<')
		length := 0
		if start >= 0 {
			length = markupLength(s.rest[start:])
		}
		if length == 0 {
			if !s.fill() {
				return false
			}
			continue
		}
		text, tag := s.rest[:start], s.rest[start:start+length]
		s.rest = s.rest[start+length:]
		if tag[1] != '!' && tag[1] != '?' {
			s.raw = text
			s.split(tag[1 : length-1])
			return s.nest()
		}
		s.joined = appendUnescaped(s.joined, text)
		if data, ok := bytes.CutPrefix(tag, []byte("<![CDATA[")); ok {
			s.joined = append(s.joined, data[:len(data)-len("]]>")]...)
		}
		if len(s.joined) > longestToken {
			s.err = errBrokenXML
		}
	}
	return false
}

// markupLength returns the length of the tag, comment or CDATA section that b starts with, or 0 if b is cut short.
func markupLength(b []byte) int {
	if len(b) > 2 && b[1] == '!' && (b[2] == '-' || b[2] == '[') {
		end := "-->"
		if b[2] == '[' {
			end = "]]>"
		}
		if i := bytes.Index(b, []byte(end)); i >= 0 {
			return i + len(end)
		}
		return 0
	}
	var quote byte
	for i, c := range b {
		switch {
		case c > '>':
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '>':
			return i + 1
		case c == '"' || c == '\'':
			quote = c
		}
	}
	return 0
}

// fill reads more of the source, and reports whether there was more.
func (s *scanner) fill() bool {
	if len(s.rest) == len(s.buffer) {
		if len(s.buffer) >= longestToken {
			s.err = errBrokenXML
			return false
		}
		s.buffer = slices.Grow(s.buffer, len(s.buffer))[:2*len(s.buffer)]
	}
	kept := copy(s.buffer, s.rest)
	n, err := 0, error(nil)
	for err == nil && kept+n < len(s.buffer) {
		var more int
		more, err = s.source.Read(s.buffer[kept+n:])
		n += more
	}
	s.rest = s.buffer[:kept+n]
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		s.err = err
	case n == 0 && !s.ended:
		s.err = errBrokenXML
	}
	return s.err == nil && n > 0
}

// split takes apart what stands between a tag's angle brackets.
func (s *scanner) split(tag []byte) {
	s.closing = len(tag) > 0 && tag[0] == '/'
	s.empty = !s.closing && len(tag) > 0 && tag[len(tag)-1] == '/'
	if s.closing {
		tag = tag[1:]
	} else if s.empty {
		tag = tag[:len(tag)-1]
	}
	from, to := 0, 0
	for ; to < len(tag) && tag[to] > ' '; to++ {
		if tag[to] == ':' {
			from = to + 1
		}
	}
	s.name, s.attrs = tag[from:to], tag[to:]
}

// nest keeps a hash of each open element's name, and reports whether the tag fits.
func (s *scanner) nest() bool {
	const deepest = 256
	var hash uint32
	for _, c := range s.name {
		hash = hash*131 + uint32(c)
	}
	switch top := len(s.open) - 1; {
	case !s.closing && !s.ended && top < deepest:
		s.open = append(s.open, hash)
	case s.closing && top >= 0 && s.open[top] == hash:
		s.open, s.ended = s.open[:top], top == 0
	default:
		s.err = errBrokenXML
	}
	return s.err == nil
}

// attr returns the tag's next attribute. Its value is still escaped.
func (s *scanner) attr() (name, value []byte, ok bool) {
	a, i := s.attrs, 0
	for i < len(a) && a[i] <= ' ' {
		i++
	}
	if i == len(a) {
		return nil, nil, false
	}
	from := i
	for i < len(a) && a[i] != '=' && a[i] > ' ' {
		i++
	}
	name = a[from:i]
	for i < len(a) && (a[i] == '=' || a[i] <= ' ') {
		i++
	}
	end := i + 1
	for end < len(a) && a[end] != a[i] {
		end++
	}
	if end >= len(a) || a[i] != '"' && a[i] != '\'' {
		s.err = errBrokenXML
		return nil, nil, false
	}
	s.attrs = a[end+1:]
	return name, a[i+1 : end], true
}

// appendText appends the text that stands before the tag.
func (s *scanner) appendText(to []byte) []byte {
	return appendUnescaped(append(to, s.joined...), s.raw)
}

func appendUnescaped(to, text []byte) []byte {
	if bytes.IndexByte(text, '&') < 0 {
		return append(to, text...)
	}
	return append(to, html.UnescapeString(string(text))...)
}

// skip moves to the end of the element that has just opened.
func (s *scanner) skip() {
	for depth := len(s.open); len(s.open) >= depth; {
		if !s.next() {
			return
		}
	}
}

// appendRichText appends the text of the string element that has just opened, and moves to its end.
// Phonetic guides are left out.
func (s *scanner) appendRichText(to []byte) []byte {
	from := len(to)
	for depth := len(s.open); len(s.open) >= depth && s.next(); {
		switch {
		case s.closing && string(s.name) == "t":
			to = s.appendText(to)
		case !s.closing && string(s.name) == "rPh":
			s.skip()
		}
		if len(to)-from > longestToken {
			s.err = errBrokenXML
		}
	}
	if bytes.Contains(to[from:], []byte("_x")) {
		to = append(to[:from], escapedCharacter.ReplaceAllFunc(to[from:], decodeCharacter)...)
	}
	return to
}

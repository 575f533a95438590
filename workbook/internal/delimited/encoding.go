package delimited

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"stockdrop/workbook/internal/opc"
)

// decoding is the encoding in which a file was read.
type decoding struct {
	name   string
	unsure bool
}

// wideEncodings are known by their mark, or without one by where the zero bytes of plain letters fall.
var wideEncodings = []struct {
	name, mark, zeros string
	encoding.Encoding
}{
	{"UTF-32", "\xff\xfe\x00\x00", "x000", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"UTF-32", "\x00\x00\xfe\xff", "000x", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"UTF-16", "\xff\xfe", "x0", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"UTF-16", "\xfe\xff", "0x", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
}

var errZeros = refusal("This file is cut off or damaged: part of its text is missing.", "Export it again, and let the copy finish before you move or close anything.")

// decode returns the text of a file in UTF-8. told names the code page of one that is not Unicode, and may be empty.
func decode(content []byte, told string) (text string, how decoding, err error) {
	how.name = "UTF-8"
	for _, wide := range wideEncodings {
		if bytes.HasPrefix(content, []byte(wide.mark)) || hasZeros(content, wide.zeros) {
			if len(content)%len(wide.zeros) != 0 {
				return "", how, errZeros
			}
			how.name = wide.name
			content, _ = wide.NewDecoder().Bytes(content) // it replaces what it cannot decode
			break
		}
	}
	switch {
	case isBinary(content):
		return "", how, opc.ErrUnknown
	case bytes.IndexByte(content, 0) >= 0:
		return "", how, errZeros
	case utf8.Valid(content):
		text = string(content)
	default:
		text, how = fromCodePage(content, told)
	}
	const endOfFile = "\x1a" // as DOS wrote it
	return strings.TrimRight(strings.TrimLeft(text, "\ufeff"), endOfFile), how, nil
}

// hasZeros reports whether most characters at the start of a file have zero bytes just where a pattern has 0.
func hasZeros(content []byte, pattern string) bool {
	fit, all := 0, 0
	for character := range len(content[:min(len(content), 4096)]) / len(pattern) {
		fits := true
		for i := range len(pattern) {
			fits = fits && (content[character*len(pattern)+i] == 0) == (pattern[i] == '0')
		}
		if all++; fits {
			fit++
		}
	}
	return 2*fit > all
}

// isBinary reports whether the start of a file has more control characters than a stray few. Zeros at its end do not count.
func isBinary(content []byte) bool {
	start, controls := bytes.TrimRight(content[:min(len(content), 4096)], "\x00\x1a"), 0
	for _, b := range start {
		if b < '\t' || b > '\r' && b < ' ' {
			controls++
		}
	}
	return 50*controls > len(start)
}

// Text returns a short text of unknown encoding, such as a name in a zip archive, in UTF-8.
func Text(raw string) string {
	if utf8.ValidString(raw) {
		return raw
	}
	text, _ := fromCodePage([]byte(raw), "")
	return text
}

// fromCodePage reads bytes that are not UTF-8, or not all of them.
func fromCodePage(content []byte, told string) (string, decoding) {
	if isMostlyUTF8(content) {
		return mendUTF8(content), decoding{name: "UTF-8, with a few letters in Windows-1252", unsure: true}
	}
	content = bytes.TrimPrefix(content, []byte("\ufeff"))
	i := slices.IndexFunc(codePages, func(p codePage) bool { return p.name == told })
	if i >= 0 {
		return codePages[i].read(content), decoding{name: told}
	}
	page, sure := guessCodePage(content)
	return page.read(content), decoding{name: page.name, unsure: !sure || told != ""}
}

// isMostlyUTF8 reports whether most words beyond ASCII are UTF-8. In Chinese, many pairs of bytes are so by chance, but few words.
func isMostlyUTF8(content []byte) bool {
	lead := 0
	for word := range bytes.FieldsSeq(foreignWords(content)) {
		if utf8.Valid(word) {
			lead++
		} else {
			lead--
		}
	}
	return lead > 0
}

// mendUTF8 reads the bytes that are not UTF-8 as Windows-1252.
func mendUTF8(content []byte) string {
	var text strings.Builder
	text.Grow(len(content))
	for len(content) > 0 {
		r, size := utf8.DecodeRune(content)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(content[0])
		}
		text.WriteRune(r)
		content = content[size:]
	}
	return text.String()
}

package cells

import (
	"strconv"
	"strings"
	"unicode"

	"stockdrop/workbook/internal/markup"
)

// Format is what a number format tells about a number's meaning.
type Format struct {
	Date    bool
	NoYear  bool // a date shown without its year
	Percent bool
	Money   bool   // shown with the sign of a currency
	Unit    string // words shown beside the number, as in 0 "days"
	Code    string // as the file has it; empty for a format that is built in
	ID      int    // of a format that is built in
	mask    string // for a code such as 000-000: the text shown, with a digit in place of each zero byte
	index   int    // in pool.formats
}

// isoDate is the format of a date that was saved as text, as Strict files do.
const isoDate = 0

// ISODateCode is the number format that shows a date as 2027-01-31.
const ISODateCode = `yyyy\-mm\-dd`

// builtIn returns the code of a format that files give by number alone, where it matters here.
func builtIn(id int) string {
	switch {
	case id == 9 || id == 10:
		return "0%"
	case id >= 5 && id <= 8, id == 42, id == 44:
		return "$#"
	case id == 16:
		return "d-mmm"
	case id >= 14 && id <= 17, id == 22, id >= 27 && id <= 31, id >= 34 && id <= 36, id >= 50 && id <= 58:
		return "yyyy-mm-dd" // from 27 on, East Asian calendars
	}
	return ""
}

// readStyles adds the workbook's formats to the pool, and returns the format of each cell style.
func (p *pool) readStyles(styles *markup.Element) []*Format {
	codes := map[int]string{}
	for _, e := range styles.Child("numFmts").All("numFmt") {
		if id, err := strconv.Atoi(e.Attr("numFmtId")); err == nil {
			codes[id] = e.Attr("formatCode")
		}
	}
	var byStyle []*Format
	byID := map[int]*Format{}
	for _, e := range styles.Child("cellXfs").All("xf") {
		id, _ := strconv.Atoi(e.Attr("numFmtId")) // none is General
		if _, seen := byID[id]; !seen {
			code, custom := codes[id]
			if !custom {
				code = builtIn(id)
			}
			f := p.addFormat(parseFormat(code))
			if f != nil && custom {
				f.Code = code
			} else if f != nil {
				f.ID = id
			}
			byID[id] = f
		}
		byStyle = append(byStyle, byID[id])
	}
	return byStyle
}

func (p *pool) addFormat(f Format) *Format {
	if f == (Format{}) {
		return nil
	}
	f.index = len(p.formats)
	p.formats = append(p.formats, &f)
	return &f
}

// parseFormat reads the section of a format code that shows positive numbers.
func parseFormat(code string) Format {
	symbols, words, mask := splitFormat(code)
	symbols = strings.ReplaceAll(strings.ToLower(symbols), "general", "#")
	isTime := strings.ContainsAny(symbols, "hs")
	isAmount := strings.Contains(symbols, "#") || strings.HasPrefix(symbols, "0") // as in 0.00 USD, without its quotes
	if !isAmount && (strings.ContainsAny(symbols, "yd") || strings.Contains(symbols, "m") && !isTime) {
		return Format{Date: true, NoYear: !strings.Contains(symbols, "y")}
	}
	f := Format{Percent: strings.Contains(symbols, "%"), Money: hasCurrency(code), Unit: strings.TrimSpace(words)}
	if mask = strings.TrimSpace(mask); len(mask) > 1 && symbols != "" && strings.Trim(symbols, "0") == "" {
		f.mask = mask
	}
	return f
}

// hasCurrency reports whether a format code shows the sign of a currency. The $ that starts a locale, as in [$-409], is none,
// and nor is a sign after _, which only leaves room for one.
func hasCurrency(code string) bool {
	last := ' '
	for _, r := range strings.ReplaceAll(code, "[$-", "") {
		if unicode.Is(unicode.Sc, r) && last != '_' {
			return true
		}
		last = r
	}
	return false
}

// splitFormat separates the symbols of a format code from its literal words. The mask holds both, in order.
func splitFormat(code string) (symbols, words, mask string) {
	const longest = 255 // as in Excel
	for runes := []rune(code[:min(len(code), longest)]); len(runes) > 0 && runes[0] != ';'; {
		length, literal := 1, ""
		switch c := runes[0]; c {
		case '"':
			length = through(runes, '"')
			literal = strings.Trim(string(runes[:length]), `"`)
		case '[':
			length = through(runes, ']')
		case '\\':
			length = min(2, len(runes))
			literal = string(runes[1:length])
		case '_', '*':
			length = min(2, len(runes))
		case '-', ' ', '/', '(', ')':
			literal = string(c)
		case '0':
			symbols, mask = symbols+"0", mask+"\x00"
		default:
			symbols += string(c)
		}
		words, mask, runes = words+literal, mask+literal, runes[length:]
	}
	return symbols, words, mask
}

// through returns the length of a bracket or quotation that ends with the closing character.
func through(runes []rune, closing rune) int {
	for i := 1; i < len(runes); i++ {
		if runes[i] == closing {
			return i + 1
		}
	}
	return len(runes)
}

// fill puts digits into the mask from the right. The first place takes all that are left over.
func (f *Format) fill(digits string) string {
	pieces := strings.Split(f.mask, "\x00")
	places := len(pieces) - 1
	digits = strings.Repeat("0", max(0, places-len(digits))) + digits
	extra := len(digits) - places
	shown := pieces[0] + digits[:extra]
	for i, piece := range pieces[1:] {
		shown += digits[extra+i:extra+i+1] + piece
	}
	return shown
}

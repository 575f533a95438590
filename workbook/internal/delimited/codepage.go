package delimited

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// Nothing in a file says which code page it is in. So its words are read in each, and the reading that is least surprising
// as some language wins. Surprise is counted in bits, as a rough guess at -log2 of a character's chance.
const (
	plainBits   = 4.5  // a character of ASCII
	signBits    = 8.0  // such as the degree sign
	strangeBits = 16.0 // a character that the language has no use for
	clashBits   = 8.0  // more, for one that cannot follow the one before
	sureBits    = 10.0 // the lead over the next reading that leaves no doubt
)

// codePage is an encoding other than Unicode.
type codePage struct {
	name string // as the setting Encoding has it
	encoding.Encoding
	rarity    float64    // in bits
	languages []language // none if only the setting can choose it
}

// language returns the surprise of a character beyond ASCII, given the one before it.
type language func(before, r rune) float64

var (
	western = []language{
		latin("äöüß", "é"), latin("éèàçê", "ôîâûùëïœ"), latin("áéíóñ", "úü"), latin("ãçáéíóõê", "âôúà"), latin("àèùòì", "é"),
		latin("åäöæø", "éü"), latin("éë", "ïèöü"),
	}
	central = []language{latin("ąęłóśćżń", "ź"), latin("áéíýčřšžě", "ůúňťďóôľä"), latin("áéóöőüí", "úű"), latin("ăşţîâ", ""), latin("čćšž", "đ")}
	russian = []language{cyrillic}

	codePages = []codePage{
		{"Windows-1252", charmap.Windows1252, 0, western},
		{"Windows-1250", charmap.Windows1250, 3, central},
		{"Windows-1251", charmap.Windows1251, 2, russian},
		{"Windows-1254", charmap.Windows1254, 3, []language{latin("ıİşğüçö", "âî")}},
		{"ISO-8859-2", charmap.ISO8859_2, 6, central},
		{"KOI8-R", charmap.KOI8R, 8, russian},
		{"CP850", charmap.CodePage850, 6, western},
		{"CP866", charmap.CodePage866, 6, russian},
		{"GBK", simplifiedchinese.GB18030, 2, []language{ideographic(simplifiedchinese.GBK, 0xb0a1, 0xd7f9, false)}},
		{"Big5", traditionalchinese.Big5, 5, []language{ideographic(traditionalchinese.Big5, 0xa440, 0xc67e, false)}},
		{"Shift-JIS", japanese.ShiftJIS, 3, []language{ideographic(japanese.ShiftJIS, 0x889f, 0x9872, true)}},
		{"EUC-JP", japanese.EUCJP, 7, []language{ideographic(japanese.ShiftJIS, 0x889f, 0x9872, true)}},
		{"EUC-KR", korean.EUCKR, 0, nil},
		{"Windows-1253", charmap.Windows1253, 0, nil},
		{"Windows-1255", charmap.Windows1255, 0, nil},
		{"Windows-1256", charmap.Windows1256, 0, nil},
		{"Windows-1257", charmap.Windows1257, 0, nil},
		{"Windows-874", charmap.Windows874, 0, nil},
	}
)

func (p codePage) read(content []byte) string {
	text, _ := p.NewDecoder().Bytes(content) // it replaces what it cannot decode
	return string(text)
}

// guessCodePage returns the likeliest code page of a text, and whether no other reading comes near it.
func guessCodePage(content []byte) (best codePage, sure bool) {
	type reading struct {
		codePage
		text string
		bits float64
	}
	words := foreignWords(content)
	var all []reading
	for _, p := range codePages {
		r := reading{p, p.read(words), math.Inf(1)}
		for _, l := range p.languages {
			r.bits = min(r.bits, p.rarity+surprise(r.text, l))
		}
		all = append(all, r)
	}
	slices.SortStableFunc(all, func(a, b reading) int { return cmp.Compare(a.bits, b.bits) })
	first := all[0]
	hasRival := slices.ContainsFunc(all, func(r reading) bool { return r.text != first.text && r.bits < first.bits+sureBits })
	return first.codePage, !hasRival && readsWell(first.text, first.bits, len(words))
}

// readsWell reports whether the best reading is a good one. That of Greek or Korean is only the least bad.
func readsWell(text string, bits float64, size int) bool {
	const usual, allowance = 5.6, 12 // bits for each byte, and in all
	return bits < usual*float64(size)+allowance && !strings.ContainsRune(text, utf8.RuneError)
}

// foreignWords returns the first different words of a text that are not all ASCII, with spaces between them.
func foreignWords(content []byte) []byte {
	const enough, longest = 8 << 10, 200
	var words []byte
	seen := map[string]bool{}
	for word := range bytes.FieldsFuncSeq(content, func(r rune) bool { return r < '@' }) { // no code page has these as a second byte
		if len(word) > longest || seen[string(word)] || !slices.ContainsFunc(word, func(b byte) bool { return b > unicode.MaxASCII }) {
			continue
		}
		seen[string(word)] = true
		words = append(append(words, word...), ' ')
		if len(words) > enough {
			break
		}
	}
	return words
}

func surprise(text string, l language) (bits float64) {
	before := ' '
	for _, r := range text {
		switch {
		case r <= unicode.MaxASCII:
			bits += plainBits
		case r == utf8.RuneError:
			bits += 2 * strangeBits
		case strings.ContainsRune("\u00a0°ºª€£¥®™©–—‘’“”„«»×½¼¾²³µ№…·´Ø", r):
			bits += signBits
		default:
			bits += l(before, r)
		}
		if unicode.IsLower(before) && unicode.IsUpper(r) && max(before, r) > unicode.MaxASCII || isCyrillic(before) && isPlainLetter(r) {
			bits += clashBits
		}
		before = r
	}
	return bits
}

func isPlainLetter(r rune) bool { return r <= unicode.MaxASCII && unicode.IsLetter(r) }
func isCyrillic(r rune) bool    { return unicode.Is(unicode.Cyrillic, r) }

// latin returns a language that is written in ASCII and a few more letters.
func latin(common, rare string) language {
	return func(before, r rune) float64 {
		bits := strangeBits
		if strings.ContainsRune(common, r) || strings.ContainsRune(common, unicode.ToLower(r)) {
			bits = 5
		} else if strings.ContainsRune(rare, unicode.ToLower(r)) {
			bits = 8
		}
		if before > unicode.MaxASCII {
			bits += 2
		}
		return bits
	}
}

func cyrillic(before, r rune) float64 {
	const byFrequency = "оаеинтрклсвпмдуыябзгчьйшжхціфюёщэїъє"
	rank := slices.Index([]rune(byFrequency), unicode.ToLower(r))
	if rank < 0 || isPlainLetter(before) {
		return strangeBits
	}
	return 3.3 + 0.17*float64(rank)
}

// ideographic returns Chinese or Japanese. Each standard keeps its everyday characters in one range of codes.
func ideographic(standard encoding.Encoding, first, last int, hasKana bool) language {
	const (
		// These are frequent in the headings of exports, in both languages and all their spellings.
		frequent             = "品商数數量日期名称稱号號编編码碼单單価价價销銷售販売库庫存在出入金额額类類時时间間料物産产店部年月番注文订訂货貨上個个"
		frequentBits, common = 7, 11
	)
	return func(before, r rune) float64 {
		bits := 1.3 * strangeBits
		code, _ := standard.NewEncoder().String(string(r)) // empty if it has none
		isKana := r >= 'ぁ' && r <= 'ー'
		switch {
		case len(code) == 1 && r >= 'ｦ' && r <= 'ﾟ': // half-width kana
			bits = 7.5
		case len(code) != 2:
		case hasKana && isKana, strings.ContainsRune(frequent, r):
			bits = frequentBits
		case r >= '！' && r <= '～', r >= '\u3000' && r <= '】':
			bits = common
		case code >= twoBytes(first) && code <= twoBytes(last) && (code[1] >= 0xa1 || standard != simplifiedchinese.GBK):
			bits = common
		}
		if isPlainLetter(before) {
			bits += clashBits / 2
		}
		return bits
	}
}

func twoBytes(code int) string { return string([]byte{byte(code >> 8), byte(code)}) }

package opctest

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

// order lists the children that an element may have, in the order of its schema (ECMA-376 part 1, annex A).
var order = map[string]string{
	"workbook":   "fileVersion workbookPr bookViews sheets definedNames calcPr",
	"styleSheet": "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles",
	"worksheet": "sheetPr dimension sheetViews sheetFormatPr cols sheetData autoFilter mergeCells conditionalFormatting " +
		"dataValidations hyperlinks pageMargins pageSetup headerFooter rowBreaks ignoredErrors drawing",
	"c":            "f v is",
	"chartSpace":   "roundedCorners chart spPr txPr",
	"plotArea":     "layout barChart lineChart scatterChart catAx valAx",
	"barChart":     "barDir grouping varyColors ser gapWidth overlap axId",
	"lineChart":    "grouping varyColors ser marker axId",
	"scatterChart": "scatterStyle varyColors ser axId",
	"ser":          "idx order tx spPr invertIfNegative marker cat val xVal yVal smooth",
	"scaling":      "orientation max min",
	"catAx":        "axId scaling delete axPos title numFmt majorTickMark minorTickMark tickLblPos spPr crossAx crosses auto",
	"valAx":        "axId scaling delete axPos majorGridlines title numFmt majorTickMark minorTickMark tickLblPos spPr crossAx crosses crossBetween",
}

// longest holds Excel's limits in characters, on the text of an element or on element@attribute.
var longest = map[string]int{
	"t": 32767, "v": 32767, "f": 8192, "formula": 8192, "formula1": 255, "definedName": 8192, "definedName@name": 255,
	"sheet@name": 31, "oddFooter": 255, "numFmt@formatCode": 255,
	"dataValidation@prompt": 255, "dataValidation@promptTitle": 32, "dataValidation@error": 225, "dataValidation@errorTitle": 32,
}

type node struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Text     string     `xml:",chardata"`
	Children []node     `xml:",any"`
}

func (n node) attr(name string) string {
	if i := slices.IndexFunc(n.Attrs, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return n.Attrs[i].Value
	}
	return ""
}

func (n node) number(attr string) float64 {
	v, _ := strconv.ParseFloat(n.attr(attr), 64) // none is 0
	return v
}

func (n node) list(name string) []node {
	if i := slices.IndexFunc(n.Children, func(c node) bool { return c.XMLName.Local == name }); i >= 0 {
		return n.Children[i].Children
	}
	return nil
}

// inspection is one run of Conforms.
type inspection struct {
	tb       testing.TB
	part     string
	styles   node
	selected int
}

// Conforms fails the test on what would make Excel offer to repair a workbook that stockdrop made:
// elements out of order, text past a limit, ids that lead nowhere, and names or ranges that clash.
func Conforms(tb testing.TB, file []byte) {
	tb.Helper()
	parts, in := Unzip(tb, file), &inspection{tb: tb}
	Must(tb, xml.Unmarshal([]byte(parts["xl/styles.xml"]), &in.styles))
	for name, text := range parts {
		if path.Ext(name) == ".xml" {
			var root node
			Must(tb, xml.Unmarshal([]byte(text), &root))
			in.part = name
			in.element(root)
		}
	}
	in.require(in.selected == 1, "%d tabs are selected", in.selected)
}

func (in *inspection) require(holds bool, format string, args ...any) {
	if !holds {
		in.tb.Errorf("%s: %.300s", in.part, fmt.Sprintf(format, args...))
	}
}

func (in *inspection) length(what, text string, limit int) {
	in.require(limit == 0 || len(utf16.Encode([]rune(text))) <= limit, "%s is longer than %d: %s", what, limit, text)
}

func (in *inspection) element(n node) {
	name := n.XMLName.Local
	in.length(name, n.Text, longest[name])
	for _, a := range n.Attrs {
		in.length(name+"@"+a.Name.Local, a.Value, longest[name+"@"+a.Name.Local])
	}
	allowed := strings.Fields(order[name])
	for _, child := range n.Children {
		at := slices.Index(allowed, child.XMLName.Local)
		in.require(at >= 0 || order[name] == "", "%s is out of place in %s", child.XMLName.Local, name)
		allowed = allowed[max(at, 0):]
		in.element(child)
	}
	in.require(n.attr("count") == "" || name == "sst" || int(n.number("count")) == len(n.Children), "%s has the wrong count", name)
	switch name {
	case "workbook":
		in.names(n)
	case "f", "formula":
		in.formula(n.Text)
	case "mergeCells", "dataValidations":
		in.disjoint(n)
	case "sheetView":
		if n.attr("tabSelected") != "" {
			in.selected++
		}
	case "c":
		in.require(int(n.number("s")) < len(in.styles.list("cellXfs")), "no style %s", n.attr("s"))
	case "cfRule":
		in.require(int(n.number("dxfId")) < len(in.styles.list("dxfs")), "no conditional style %s", n.attr("dxfId"))
	case "row", "col":
		in.require(n.number("ht") <= 409 && n.number("width") <= 255, "a %s is too large", name)
	}
}

var (
	definedName = regexp.MustCompile(`^(_xlnm\.(Print_Area|Print_Titles|_FilterDatabase)|[A-Za-z]+_\w+)$`)
	quotedText  = regexp.MustCompile(`"(?:[^"]|"")*"`)
)

func (in *inspection) names(workbook node) {
	seen := map[string]bool{}
	once := func(key string) {
		in.require(!seen[strings.ToLower(key)], "there are two of %s", key)
		seen[strings.ToLower(key)] = true
	}
	for _, sheet := range workbook.list("sheets") {
		once("sheet " + sheet.attr("name"))
		once("sheetId " + sheet.attr("sheetId"))
	}
	for _, n := range workbook.list("definedNames") {
		once("name " + n.attr("name") + " " + n.attr("localSheetId"))
		in.require(definedName.MatchString(n.attr("name")) && int(n.number("localSheetId")) < len(workbook.list("sheets")), "a bad name: %v", n.Attrs)
	}
}

func (in *inspection) formula(text string) {
	for _, quoted := range quotedText.FindAllString(text, -1) {
		in.length("text in a formula", quoted[1:len(quoted)-1], 255)
	}
	depth, deepest := 0, 0
	for _, r := range quotedText.ReplaceAllString(text, "") {
		switch r {
		case '(':
			depth++
		case ')':
			depth--
		}
		deepest = max(deepest, depth)
	}
	in.require(depth == 0 && deepest <= 64, "brackets are %d deep, and %d stay open: %s", deepest, depth, text)
}

// disjoint tests that a list of ranges is not empty, and that none overlaps another.
func (in *inspection) disjoint(list node) {
	in.require(len(list.Children) > 0, "%s is empty", list.XMLName.Local)
	type box struct{ left, top, right, bottom int }
	var boxes []box
	for _, n := range list.Children {
		ref := cmp.Or(n.attr("ref"), n.attr("sqref"))
		from, to, _ := strings.Cut(ref, ":")
		left, top, errFrom := excelize.CellNameToCoordinates(from)
		right, bottom, errTo := excelize.CellNameToCoordinates(cmp.Or(to, from))
		overlaps := slices.ContainsFunc(boxes, func(b box) bool { return b.left <= right && left <= b.right && b.top <= bottom && top <= b.bottom })
		in.require(errFrom == nil && errTo == nil && left <= right && top <= bottom && !overlaps, "%s in %s is no range, or overlaps another", ref, list.XMLName.Local)
		boxes = append(boxes, box{left, top, right, bottom})
	}
}

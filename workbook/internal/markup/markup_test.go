package markup

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"
	"unicode/utf8"
)

var wellFormed = []string{
	`<a/>`,
	Declaration + "<a b='1' c = \"x>y\"\n><b>Écrou &amp; &#10;&#x1F600; ]]</b ></a>\n",
	`<x:a x:b="" xmlns:x="u" xml:space="preserve"><!-- <no> --><![CDATA[<&]]><?pi ?></x:a>`,
}

var illFormed = []string{
	``, `text`, `<a>`, `<a></b>`, `<a/><a/>`, `<a/>text`, `text<a/>`, `</a>`, `<a`, `<>`, `<1/>`,
	`<a b/>`, `<a b=1/>`, `<a b="1"c="2"/>`, `<a b="1" b="2"/>`, `<a b="<"/>`, `<a b="&"/>`, `<a b="1/>`,
	`<a>&nbsp;</a>`, `<a>R&D</a>`, `<a>&#0;</a>`, `<a>&#xD800;</a>`, `<a>]]></a>`, "<a>\x01</a>", "<a/>\x00", "<a>\xff</a>", "<a>\uffff</a>",
	`<x:a/>`, `<a r:id="1"/>`, `<!DOCTYPE a><a/>`, `<a><!-- </a>`,
	strings.Repeat("<a>", 300) + strings.Repeat("</a>", 300),
}

func checkBytewise(text string) error {
	var c Checker
	for i := range len(text) {
		_, _ = c.Write([]byte{text[i]})
	}
	return c.Close()
}

func TestCheckerHoweverTheInputIsCut(t *testing.T) {
	for _, text := range wellFormed {
		if err := errors.Join(Check(text), checkBytewise(text)); err != nil {
			t.Errorf("%q: %v", text, err)
		}
	}
	for _, text := range illFormed {
		if Check(text) == nil || checkBytewise(text) == nil {
			t.Errorf("%q passed", text)
		}
	}
}

// The Checker may be stricter than encoding/xml, but must pass no tags or text that it refuses.
func FuzzChecker(f *testing.F) {
	for _, text := range append(wellFormed, illFormed...) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		passed := Check(text) == nil
		if passed != (checkBytewise(text) == nil) {
			t.Fatalf("the verdict on %q depends on how it is cut", text)
		}
		lenient := strings.Contains(text, "<?") || strings.Contains(text, "<!--") || strings.Count(text, ":") > 1 || utf8.RuneCountInString(text) < len(text)
		if !passed || lenient {
			return
		}
		for decoder := xml.NewDecoder(strings.NewReader(text)); ; {
			if _, err := decoder.Token(); errors.Is(err, io.EOF) {
				return
			} else if err != nil {
				t.Fatalf("%q passed: %v", text, err)
			}
		}
	})
}

func TestEditsLeaveTheRestAsWritten(t *testing.T) {
	doc, err := Parse(`<?xml version="1.0" encoding="UTF-16"?><x:r xmlns:x="u" odd = 'kept'><x:a n='1' m="n='2'/>"/> <!-- too --><x:c xmlns:y="v"><y:old/></x:c><x:d count="9"><x:e>1 &lt; 2</x:e><x:e>a<![CDATA[<]]></x:e></x:d></x:r>`)
	if err != nil {
		t.Fatal(err)
	}
	if got := doc.Root.Namespace(); got != "u" {
		t.Errorf("namespace %q", got)
	}
	a := doc.Root.Child("a")
	if a.Attr("n") != "1" || a.Attr("m") != "n='2'/>" || doc.Root.Attr("odd") != "kept" || doc.Root.Attr("x") != "" {
		t.Errorf("attributes misread in %s", doc.Root.Source())
	}
	doc.Replace(a, a.With("n", "", "k", "<"))
	doc.Put("b", doc.Qualify("<b><new/></b>"), []string{"a"})
	doc.Extend("c", "<y:new/>", nil, "count", "1")
	doc.Replace(doc.Root.Child("c").Children[0], "")
	doc.Before(doc.Root.Child("c").Children[0], "<y:first/>")
	d := doc.Root.Child("d")
	if got := a.Text() + d.Children[0].Text() + d.Children[1].Text(); got != "1 < 2a<" {
		t.Errorf("the texts are %q", got)
	}
	doc.Extend("d", "<x:f/>", nil, "count", "3")
	doc.Extend("g", "<x:h/>", []string{"d"}, "count", "1")
	want := Declaration + `<x:r xmlns:x="u" odd = 'kept'><x:a m="n='2'/>" k="&lt;"/><x:b><x:new/></x:b> <!-- too --><x:c xmlns:y="v" count="1"><y:first/><y:new/></x:c>` +
		`<x:d count="3"><x:e>1 &lt; 2</x:e><x:e>a<![CDATA[<]]></x:e><x:f/></x:d><x:g count="1"><x:h/></x:g></x:r>`
	if got := strings.Join(doc.Pieces(), ""); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{"", "<a>", "<a></b>", "</a>", "<a/><b/>", "<a>" + strings.Repeat("<b/>", maxElements) + "</a>"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%.20q parsed", text)
		}
	}
}

func BenchmarkChecker(b *testing.B) {
	sheet := "<a>" + strings.Repeat(`<row r="12"><c r="A12" t="inlineStr" s="4"><is><t>P000123</t></is></c><c r="B12" s="5"><v>1377.10161</v></c></row>`, 5000) + "</a>"
	b.SetBytes(int64(len(sheet)))
	for b.Loop() {
		if err := Check(sheet); err != nil {
			b.Fatal(err)
		}
	}
}

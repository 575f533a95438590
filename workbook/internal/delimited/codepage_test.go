package delimited

import (
	"slices"
	"strings"
	"testing"

	"stockdrop/templates"
	"stockdrop/workbook/internal/opc/opctest"
)

// exports are made-up headings and names, with the code pages in which each language is written.
var exports = map[string][]string{
	"Artikel;Größe;Menge;Schraube für Türen;Dübel;Öl 5 €":                        {"Windows-1252", "CP850"},
	"Référence;Désignation;Quantité;Écrou à tête;Clé plate":                      {"Windows-1252", "CP850"},
	"Artículo;Descripción;Almacén;Año;Caña de 20 cm;Nº":                          {"Windows-1252"},
	"Código;Descrição;Saída;Feijão;Açúcar;Pão":                                   {"Windows-1252"},
	"Articolo;Quantità;Unità;Caffè;Tiramisù":                                     {"Windows-1252"},
	"Towar;Ilość;Wartość;Śruba;Nakrętka;Podkładka;Gwóźdź;Łącznik":                {"Windows-1250", "ISO-8859-2"},
	"Zboží;Množství;Šroub;Podložka;Hřebík;Číslo":                                 {"Windows-1250"},
	"Cikk;Mennyiség;Csőbilincs;Tömítőgyűrű;Fűrész":                               {"Windows-1250"},
	"Ürün;Çıkış;Giriş;Satış;Cıvata;Yağ;İşlem;Şeker":                              {"Windows-1254"},
	"Товар;Дата;Количество;Болт;Гайка;Шайба М8":                                  {"Windows-1251", "KOI8-R", "CP866"},
	"ТОВАР;КОЛИЧЕСТВО;БОЛТ;ГАЙКА;МАСЛО МОТОРНОЕ":                                 {"Windows-1251"},
	"Item;Qty;Болт;Гайка":                                                        {"Windows-1251"},
	"商品编码;销售日期;数量;螺栓;螺母;不锈钢垫圈":                                                   {"GBK"},
	"商品ID;单价;销量":                                                                 {"GBK"},
	"商品編號;銷售日期;數量;螺絲;不鏽鋼墊圈":                                                      {"Big5"},
	"商品コード;売上日;数量;ボルト;六角ナット;ﾜｯｼｬｰ":                                               {"Shift-JIS"},
	"商品コード;売上日;数量;ボルト;六角ナット;在庫":                                                  {"EUC-JP"},
	"Item;Size;Pipe Ø 20 ½\";Angle 90°;Price £;Acme® – spare; 20 m²;Café; 3 × 4": {"Windows-1252"},
}

func encoded(t *testing.T, text, name string) []byte {
	t.Helper()
	page := codePages[slices.IndexFunc(codePages, func(p codePage) bool { return p.name == name })]
	content, err := page.NewEncoder().String(text)
	opctest.Must(t, err)
	return []byte(content)
}

func TestTheCodePageIsFoundFromTheWords(t *testing.T) {
	for text, pages := range exports {
		for _, name := range pages {
			text := text
			if name == "CP850" {
				text = strings.TrimSuffix(text, "€")
			}
			got, how, err := decode(encoded(t, text, name), "")
			if got != text || how.unsure || err != nil {
				t.Errorf("%s in %s: got %s as %+v, %v", text, name, got, how, err)
			}
		}
	}
}

func TestOneWordIsReadRightlyOrDoubted(t *testing.T) {
	for text, pages := range exports {
		for word := range strings.SplitSeq(text, ";") {
			got, how, _ := decode(encoded(t, "Item;"+word, pages[0]), "")
			if got != "Item;"+word && !how.unsure && how.name != "UTF-8" {
				t.Errorf("%s in %s: got %s as %s", word, pages[0], got, how.name)
			}
		}
	}
}

func TestAScriptThatIsNotLookedForIsDoubted(t *testing.T) {
	for name, text := range map[string]string{
		"Windows-1253": "Είδος;Ημερομηνία;Ποσότητα;Βίδα;Παξιμάδι;Ροδέλα;Λάδι κινητήρα",
		"EUC-KR":       "상품코드;판매일자;수량;볼트;육각 너트;스테인리스 와셔;엔진 오일",
		"Windows-1256": "الصنف;التاريخ;الكمية;مسمار;صامولة;زيت محرك",
		"Windows-1255": "פריט;תאריך;כמות;בורג;אום;שמן מנוע",
		"Windows-874":  "สินค้า;วันที่;จำนวน;น็อต;น้ำมันเครื่อง",
	} {
		if got, how, _ := decode(encoded(t, text, name), ""); !how.unsure {
			t.Errorf("%s: got %s as %s", name, got, how.name)
		}
	}
}

func TestEveryChoiceOfEncodingIsKnown(t *testing.T) {
	fields := templates.Fields()
	for _, choice := range fields[slices.IndexFunc(fields, func(f templates.Field) bool { return f.Name == "Encoding" })].Choices[1:] {
		if _, how, _ := decode([]byte("a;\xe0\xe0"), choice.Name); how.name != choice.Name || how.unsure {
			t.Errorf("%s: read as %+v", choice.Name, how)
		}
	}
}

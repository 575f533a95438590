package period

import (
	"slices"
	"strings"
	"testing"

	"stockdrop/workbook/internal/lexicon"
)

func TestEachLanguageIsReadLikeEnglish(t *testing.T) {
	for english, others := range map[string]string{
		"5 March 2026": "5. März 2026; Donnerstag, 5. März 2026 10:30 Uhr; 5 de marzo de 2026; 5 de março de 2026; jeudi 5 mars 2026; 5 marzo 2026; 5 mrt. 2026; " +
			"5 marca 2026 r.; 5 Mart 2026 Perşembe; 5 Maret 2026 10.30.00; 5 марта 2026 г.; 2026年3月5日; 26年3月5日; 2026/3/5 下午3:04; 2026/03/05(木); 2026年3月5日 星期四; " +
			"2026-03-05 3:04:05 p. m.; 2026-03-05, 10:30 PST; 2026-03-05T10:30:00.5+01:00",
		"Nov 2026": "listopad 2026; KASIM 2026; Kas 2026; Nopember 2026; Ноябрь 2026; нояб. 2026; 2026年11月; 2026年11月度",
		"April":    "kwiecień; NİSAN; Апрель; 4月; 四月; 4月份",
		"Week 7":   "KW 7; Semana 7; Semaine 7; Settimana 7; Tydzień 7; 7. Hafta; Minggu ke-7; Неделя 7; 第7周; 第7週",
		"Q2 2026":  "2. Quartal 2026; Trimestre 2 2026; 2 кв. 2026; 2. Çeyrek 2026; 2026年第2季度; 2026年第2四半期; Triwulan 2 2026",
	} {
		want, _ := Parse(english)
		for text := range strings.SplitSeq(others, "; ") {
			got, ok := Parse(text)
			got.iso = want.iso
			if !ok || got != want {
				t.Errorf("%s: got %+v, want %+v", text, got, want)
			}
		}
	}
}

func TestOrdinaryWordsAreNoPeriods(t *testing.T) {
	for _, text := range []string{"List", "Sub 12", "Temp", "Item 1", "Desc", "13月", "Lid 2"} {
		if _, ok := Parse(text); ok || Resembles(text) && text != "13月" {
			t.Errorf("%s is taken for a period", text)
		}
	}
}

func TestEveryLanguageHasTwelveMonthsAndOnlyKnownKeys(t *testing.T) {
	for _, e := range lexicon.Entries("dates") {
		key := strings.TrimPrefix(e.Key, "after ")
		if key == "months" && len(lexicon.Names(e.Value)) != 12 || !slices.Contains(strings.Fields("months weekday idle period day week month quarter year"), key) {
			t.Errorf("%s = %s", e.Key, e.Value)
		}
	}
}

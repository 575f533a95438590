package period

import (
	"slices"
	"strings"
	"testing"
	"time"
)

func stampsOf(t *testing.T, labels string) (stamps []Stamp) {
	t.Helper()
	for label := range strings.SplitSeq(labels, "; ") {
		s, ok := Parse(label)
		if !ok {
			t.Fatalf("%q is no period", label)
		}
		stamps = append(stamps, s)
	}
	return stamps
}

// column reads labels as one column. It returns the calendar, the ordinals and the doubts.
func column(stamps []Stamp, hints Hints) (Calendar, []int, []Doubt) {
	_, doubts := Settle(stamps, hints)
	calendar, more := NewCalendar(stamps, hints)
	var ordinals []int
	for _, s := range stamps {
		if ordinal, ok := calendar.Ordinal(s); ok {
			ordinals = append(ordinals, ordinal)
		}
	}
	return calendar, ordinals, append(doubts, more...)
}

// runs holds columns of consecutive periods, oldest first, with the label of the period that follows and the periods a year.
var runs = []struct {
	labels, next string
	perYear      float64
}{
	{"1; 2; 3", "4", 0}, {"P1; Period 2; t3", "4", 0}, {"-2; -1; 0", "1", 0}, {"Week 59; wk60; W61", "W62", 52}, {"Month 1; M2", "M3", 12},
	{"2025; 2026; FY27", "2028", 1}, {"2026-11; 2026-12; 2027-01", "2027-02", 12}, {"202611; 202612; 202701", "2027-02", 12},
	{"11/2026; 12/2026; 1/2027", "Feb 2027", 12}, {"NOV'26; Dec-26; JAN27", "Feb 2027", 12}, {"NOV99; DEC99; JAN00", "Feb 2000", 12},
	{"Okt 2026; novembre 2026; 2026 Dez.", "Jan 2027", 12}, {"2026M12; 2027M01", "2027-02", 12}, {"2026年12月; 2027年1月", "2027-02", 12},
	{"Nov; Dec; Jan", "Feb", 12}, {"Q3; Q4; Q1", "Q2", 4}, {"Q4 2026; 2027-Q1; 2Q27", "2027-Q3", 4},
	{"2026-W52; 2026-W53; 2027-W01", "2027-W02", 52}, {"W52 2026; KW 1/2027", "2027-W02", 52}, {"2026-W51; 2026-W52", "2026-W53", 52},
	{"202551; 202552; 202601", "2026-W02", 52}, {"W51; W52; W1", "W2", 52}, {"51; 52; 1", "2", 52}, {"11; 12; 1; 2", "3", 12}, {"2026-12; 2026-13; 2027-01", "2027-P02", 13},
	{"2026-12-31; 2027-01-31; 2027-02-28", "Mar 2027", 12}, {"2027-02-01; 2027-03-01", "Apr 2027", 12}, {"1 Jan 2027; Feb 1, 2027; 01-Mar-27", "Apr 2027", 12},
	{"2027-01-01T00:00:00Z; 2027-02-01 00:00; Mar 2027", "Apr 2027", 12}, {"2027-01-04; 2027-02-01; 2027-03-01; 2027-04-05", "May 2027", 12},
	{"2026-10-01; 2027-01-01; 2027-04-01", "2027-Q3", 4}, {"2026-11-01; 2027-02-01", "May 2027", 4}, {"46388; 46419; 46447", "Apr 2027", 12},
	{"w/c 28 Dec 2026; Mon 4 Jan 2027; 20270111", "2027-01-18", 52}, {"2027-01-04; 2027-01-18; 2027-02-01", "2027-02-15", 26},
	{"2027-03-22; 2027-03-30; 2027-04-05; 2027-04-12", "2027-04-19", 52},
	{"2027-01-08; 2027-01-09; 2027-01-10", "2027-01-11", 365}, {"2027-01-07; 2027-01-08; 2027-01-11", "2027-01-12", 260},
	{"28/12/2026; 04/01/2027", "2027-01-11", 52}, {"12/28/26; 1/4/27", "2027-01-11", 52}, {"01.02.2027; 01.03.2027", "Apr 2027", 12},
	{"4 Jan; 11 Jan; 18 Jan", "25 Jan", 52}, {"Dec 21; Dec 28; Jan 04; Jan 11", "18 Jan", 52}, {"Jan 11; Jan 18", "25 Jan", 52},
	{"22 Feb; 1 Mar", "8 Mar", 52}, {"23 Feb; 1 Mar", "8 Mar", 52}, {"w/c 14th Dec; w/c 28th Dec", "11 Jan", 26}, {"30 Nov; 31 Dec; 31 Jan", "Feb", 12},
	{"01-Nov; 01-Dec; 01-Jan", "Feb", 12}, {"Jan 11; Jan 12; Jan 13; Jan 14", "15 Jan", 365}, {"7 Jan; 8 Jan; 11 Jan; 12 Jan", "13 Jan", 260},
	{"28/12; 04/01", "11 Jan", 52}, {"1/4; 1/11; 1/18", "25 Jan", 52}, {"04/01; 11/01", "18 Jan", 52}, {"01.02.; 01.03.", "Apr", 12}, {"11/26; 12/26; 01/27", "Feb 2027", 12},
	{"Wk 1 (4 Jan); Wk 2 (11 Jan)", "18 Jan", 52}, {"28 Dec - 3 Jan; 4 Jan - 10 Jan; 11 Jan - 17 Jan", "18 Jan", 52}, {"2027-01-04 to 2027-01-10; 2027-01-11 to 2027-01-17", "2027-01-18", 52},
	{"01/12/2026; 01/01/2027; 01/02/2027", "Mar 2027", 12}, {"12/1/2026; 1/1/2027; 2/1/2027", "Mar 2027", 12},
}

func TestOrdersRunsOfPeriodsBothWays(t *testing.T) {
	for _, run := range runs {
		for _, newestFirst := range []bool{false, true} {
			stamps := stampsOf(t, run.labels)
			if newestFirst {
				slices.Reverse(stamps)
			}
			calendar, ordinals, doubts := column(stamps, Hints{})
			if newestFirst {
				slices.Reverse(ordinals)
			}
			consecutive := len(ordinals) == len(stamps)
			for i := range ordinals {
				consecutive = consecutive && ordinals[i] == ordinals[0]+i
			}
			if next := calendar.Label(slices.Max(ordinals) + 1); !consecutive || next != run.next || calendar.PerYear() != run.perYear || doubts != nil {
				t.Errorf("%s (newest first: %t): got %v, then %s, %v a year, doubts %v", run.labels, newestFirst, ordinals, next, calendar.PerYear(), doubts)
			}
		}
	}
}

func TestRefusesWhatIsNoPeriod(t *testing.T) {
	for _, text := range []string{"", "Total", "1.5", "12.50", "31/02/2027", "2027-54", "Q5 2027", "30th Feb", "13/14", "Jan 27 - Mar 27", "Jui 27", "Jan-Mar 2027", "Marketing", "€ 2027", "A1", "99999999999"} {
		if s, ok := Parse(text); ok {
			t.Errorf("%q gives %+v", text, s)
		}
	}
}

func TestSaysWhatCannotBeTold(t *testing.T) {
	for _, c := range []struct {
		labels, says string
		hints        Hints
		fatal        bool
	}{
		{"13/01/2027; 01/14/2027", "day first and others the month", Hints{}, true},
		{"03/04/2027", "cannot be told", Hints{}, true},
		{"01/02/2027; 01/03/2027; 01/04/2027", "read with the day first", Hints{}, false},
		{"Jan 25; Jan 26; Jan 27", "days without a year or months with one", Hints{}, true},
		{"01/02; 01/03; 01/04", "the day or the month first", Hints{}, true},
		{"5 Jan; Feb 98", "others cannot be", Hints{}, true},
		{"5 Jan; 8 Jan; 23 Jan; 2 Mar", "too irregular", Hints{AddsUp: true}, true},
		{"4 Jan; 5 Jan; 6 Jan", "too irregular", Hints{AddsUp: true, PerYear: 52}, true},
		{"2027-01-05; 2027-01-19; 2027-03-03", "added up by month", Hints{AddsUp: true}, false},
		{"Mar; Jan; Feb; Apr; May; Jun; Jul; Aug; Sep; Oct; Dec; Nov", "one calendar year", Hints{}, false},
	} {
		if _, _, doubts := column(stampsOf(t, c.labels), c.hints); len(doubts) != 1 || doubts[0].Fatal != c.fatal || !strings.Contains(doubts[0].Problem, c.says) {
			t.Errorf("%s: got %v, want %q", c.labels, doubts, c.says)
		}
	}
}

func TestHintsSettleDoubts(t *testing.T) {
	for _, c := range []struct {
		labels, first string
		hints         Hints
	}{
		{"03/04/2027", "Mar 2027", Hints{Order: MonthFirst}},
		{"01/02/2027; 01/03/2027", "Feb 2027", Hints{Unit: Month}},
		{"01/02/2027; 01/03/2027", "2027-01-02", Hints{PerYear: 365}},
		{"2027-01; 2027-02", "2027-W01", Hints{Unit: Week}},
		{"2027-01-05; 2027-01-06; 2027-03-03", "2027-01-04", Hints{AddsUp: true, PerYear: 52}},
		{"2027-01-04; 2027-01-11; 2027-02-01", "Jan 2027", Hints{AddsUp: true, PerYear: 12}},
	} {
		if calendar, ordinals, doubts := column(stampsOf(t, c.labels), c.hints); doubts != nil || calendar.Label(ordinals[0]) != c.first {
			t.Errorf("%s with %+v starts with %s, doubts %v; want %s", c.labels, c.hints, calendar.Label(ordinals[0]), doubts, c.first)
		}
	}
}

func TestUndoesExcelsReadingOfTypedMonths(t *testing.T) {
	var stamps []Stamp
	for _, typed := range [][2]int{{11, 26}, {12, 26}, {1, 27}} {
		s, _ := FromDate(time.Date(2026, time.Month(typed[0]), typed[1], 0, 0, 0, 0, time.UTC), true)
		stamps = append(stamps, s)
	}
	if calendar, ordinals, doubts := column(stamps, Hints{}); calendar.Label(ordinals[2]) != "Jan 2027" || ordinals[2] != ordinals[0]+2 || len(doubts) != 1 {
		t.Errorf("got %v ending with %s, doubts %v", ordinals, calendar.Label(ordinals[2]), doubts)
	}
}

func TestRunsTypedDaysOnOverNewYear(t *testing.T) {
	var stamps []Stamp
	for _, typed := range [][2]int{{12, 21}, {12, 28}, {1, 4}} {
		s, _ := FromDate(time.Date(2026, time.Month(typed[0]), typed[1], 0, 0, 0, 0, time.UTC), true)
		stamps = append(stamps, s)
	}
	if calendar, ordinals, doubts := column(stamps, Hints{}); calendar.Label(ordinals[2]) != "4 Jan" || ordinals[2] != ordinals[0]+2 || len(doubts) != 1 {
		t.Errorf("got %v ending with %s, doubts %v", ordinals, calendar.Label(ordinals[2]), doubts)
	}
}

func TestKeepsYearsThatStandNewestFirst(t *testing.T) {
	var stamps []Stamp
	for month := range 24 {
		s, _ := Stamp{unit: Month, n: month%12 + 1}.In(2026 - month/12)
		stamps = append(stamps, s)
	}
	if calendar, ordinals, doubts := column(stamps, Hints{}); calendar.Label(ordinals[12]) != "Jan 2025" || doubts != nil {
		t.Errorf("the second year starts with %s, doubts %v", calendar.Label(ordinals[12]), doubts)
	}
}

func TestTellsASlipFromAnotherName(t *testing.T) {
	for want, texts := range map[bool]string{true: "Jna 27; Jna; Janury; Fev. 2O27; 31/02/2027; Apr-27E; This month; M", false: "; Max; Price 2027; Past due; Last 12 months; Mar 27 MTD; ABC; No.; L1"} {
		for text := range strings.SplitSeq(texts, "; ") {
			if Resembles(text) != want {
				t.Errorf("Resembles(%q) is %t", text, !want)
			}
		}
	}
}

func TestFindsPeriodsOfOtherSheets(t *testing.T) {
	const months, weeks, nowhere = "Nov 2026; Dec 2026", "2026-12-21; 2026-12-28", -99
	for _, c := range []struct {
		plan, label string
		want        int
	}{
		{months, "2", 1}, {months, "2027-01-17", 2}, {months, "2027-02", 3}, {months, "Jan", 2}, {months, "Oct 2026", -1},
		{months, "2027-W05", nowhere}, {months, "Month 2", nowhere}, {months, "Q1 2027", nowhere},
		{weeks, "2027-01-06", 2}, {weeks, "2026-W53", 1}, {weeks, "Week 2", 3}, {weeks, "Jan 2027", nowhere},
		{"Nov; Dec", "2027-01-17", 2}, {"Nov; Dec", "Jan 2027", 2}, {"2026-W52; 2026-W53", "2027-01-04", 2},
		{weeks, "6 Jan", 2}, {weeks, "7th Dec", -2}, {months, "5 Jan", 2}, {"21st Dec; 28th Dec", "6 Jan", 2}, {"21st Dec; 28th Dec", "2027-01-06", 2},
		{"21st Dec; 28th Dec", "2027-W01", nowhere}, {"21st Dec; 28th Dec", "7 Mar", nowhere}, {"22 Feb; 1 Mar", "9 Mar", 2}, {"1 Nov; 1 Dec", "Jan 2027", 2}, {"1 Nov; 1 Dec", "Jan", 2},
		{"40; 41", "42", 2}, {"W51; W52; W1", "2", 3}, {"1; 2", "Jan 2027", nowhere},
	} {
		calendar, ordinals, _ := column(stampsOf(t, c.plan), Hints{})
		other := stampsOf(t, c.label)
		Settle(other, Hints{})
		if got, _, ok := calendar.Find(other[0], ordinals[0], true); ok != (c.want != nowhere) || ok && got != c.want {
			t.Errorf("%s in a plan of %s: got %d, %t; want %d", c.label, c.plan, got, ok, c.want)
		}
	}
}

func FuzzColumn(f *testing.F) {
	f.Add("26年3月5日; 第7周; 26/03/02; 2 кв. 2026", uint8(0), true)
	for _, run := range runs {
		f.Add(run.labels, uint8(0), false)
	}
	f.Fuzz(func(t *testing.T, labels string, unit uint8, addsUp bool) {
		var stamps []Stamp
		for label := range strings.SplitSeq(labels, ";") {
			if s, ok := Parse(label); ok {
				s, _ = s.In(int(unit/8) * 100)
				stamps = append(stamps, s)
			}
		}
		calendar, ordinals, _ := column(stamps, Hints{Unit: Unit(unit % 6), AddsUp: addsUp})
		for _, ordinal := range ordinals {
			if calendar.Label(ordinal) == calendar.Label(ordinal+1) && !calendar.Repeats() {
				t.Errorf("two periods are both called %s", calendar.Label(ordinal))
			}
			calendar.Find(stamps[0], ordinal, addsUp)
		}
	})
}

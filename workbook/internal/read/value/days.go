package value

import (
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

var (
	noDateWords = words.List("no date")
	// noDateText matches what stock systems write for no date: zeros, or a year such as 9999 or 1753.
	noDateText = regexp.MustCompile(`^[-–—0./ :]*$|(^|[-./ ])(9999|2999|4000|0001|1753|1899|1900)($|[-./ T])`)
)

// isNoDate reports whether a cell only stands in for a blank in a field of dates.
func isNoDate(c cells.Cell) bool {
	const earliest, latest = 1904, 2200
	switch {
	case c.IsDate():
		return c.Time().Year() <= earliest || c.Time().Year() > latest
	case c.Kind == cells.Number:
		return c.Number == 0 || c.Number == 99991231 || c.Number == 2958465 // the last is the serial of that day
	}
	return noDateWords[words.Key(c.Text)] || noDateText.MatchString(words.Tidy(c.Text))
}

// lastDays are the fields in which a month or a week stands for its last day, and not its first.
var lastDays = []plan.Field{plan.FieldClosedUntil, plan.FieldSellUntil, plan.FieldExpiryDate, names.ValidTo}

// DayOf returns the day that a cell names, or no date if it says that there is none.
func (r *Reader) DayOf(f index.Fact) (plan.Date, bool) {
	if !r.usable(f) {
		return 0, false
	}
	if isNoDate(f.Cell) {
		return 0, true
	}
	stamp, ok := shape.StampOf(f.Cell)
	stamps, shown := []period.Stamp{stamp}, words.Quote(Shown(f.Cell))
	if ok && stamp.HasYear() {
		if _, doubts := period.Settle(stamps, period.Hints{Order: f.Column.DateOrder()}); doubts != nil && stamp.Unit() == period.Day && f.Cell.Kind == cells.Text {
			r.Fail(f.Place(), plan.Say("date-in-doubt", "%s is %s, which could have the day or the month first.", plan.Field(f.Field.Name), shown),
				"Use a date cell, or write the year first, as in 2027-01-31.")
			return 0, false
		}
		if day, isDay := stamps[0].Date(); isDay {
			return plan.DateOf(day), true
		}
		calendar, _ := period.NewCalendar(stamps, period.Hints{})
		if ordinal, fits := calendar.Ordinal(stamps[0]); fits && calendar.IsDated() {
			if slices.ContainsFunc(lastDays, f.Is) {
				return plan.DateOf(calendar.Start(ordinal+1)) - 1, true
			}
			return plan.DateOf(calendar.Start(ordinal)), true
		}
	}
	r.Fail(f.Place(), plan.Say("not-a-date", "%s is %s, which is not a date with its year.", plan.Field(f.Field.Name), shown),
		OrIgnore(f, "Type a date such as 2027-01-31, or leave the cell empty."))
	return 0, false
}

// OrIgnore adds to a fix how to leave the fact's column out, if it has one.
func OrIgnore(f index.Fact, fix string) string {
	if t := f.Column.Table; t.Name != "" {
		return journal.Paste(fix+" To leave the column out", t.Rule(f.Column.Cell, "ignore", ""))
	}
	return fix
}

// Week holds, for each time.Weekday, whether it is meant.
type Week [7]bool

// Days returns the days from Monday on.
func (w Week) Days() (days []time.Weekday) {
	for n := range len(w) {
		if day := time.Weekday((n + 1) % len(w)); w[day] {
			days = append(days, day)
		}
	}
	return days
}

var (
	weekdayWords = [len(Week{})]words.Set{
		words.List("sunday"), words.List("monday"), words.List("tuesday"), words.List("wednesday"), words.List("thursday"), words.List("friday"), words.List("saturday"),
	}
	anyDayWords  = words.List("any day")
	workdayWords = words.List("working days")
	rangeWords   = words.List("between days")
	listWords    = words.List("beside days")
	dashes       = strings.NewReplacer("-", " to ", "–", " to ", "—", " to ", "..", " to ")
)

// WeekOf returns the weekdays that a cell lists. It returns none if any day will do.
func (r *Reader) WeekOf(f index.Fact) (Week, bool) {
	if !r.usable(f) {
		return Week{}, false
	}
	week, ok := parseWeek(f.Cell.String())
	if !ok {
		fix := "Name the days, as in Mon, Fri or Mon-Fri."
		if shape.IsNumber(f.Cell) {
			fix += " A number of days goes under Order every or Lead time."
		}
		r.Fail(f.Place(), plan.Say("not-weekdays", "%s is %s, which is not a list of weekdays.", plan.Field(f.Field.Name), words.Quote(Shown(f.Cell))), OrIgnore(f, fix))
	}
	return week, ok
}

func parseWeek(text string) (week Week, ok bool) {
	switch {
	case anyDayWords[words.Key(text)]:
		return week, true
	case workdayWords[words.Key(text)]:
		text = "Mon-Fri"
	case strings.Count(text, "-") > 1 && len(strings.FieldsFunc(text, isBreak)) == strings.Count(text, "-")+1:
		text = strings.ReplaceAll(text, "-", ",") // Mon-Wed-Fri is a list
	}
	last, inRange := -1, false
	for _, word := range strings.FieldsFunc(dashes.Replace(text), isBreak) {
		key := words.Key(word)
		day := slices.IndexFunc(weekdayWords[:], func(names words.Set) bool { return names[key] })
		switch {
		case rangeWords[key] && last >= 0 && !inRange:
			inRange = true
		case listWords[key] && !inRange:
		case day < 0:
			return Week{}, false
		default:
			for between := last; inRange && between != day; between = (between + 1) % len(week) {
				week[between] = true
			}
			week[day], last, inRange = true, day, false
		}
	}
	return week, last >= 0 && !inRange
}

func isBreak(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

package history

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"stockdrop/solver/internal/finding"
	"stockdrop/solver/plan"
)

// sentences is an account that is written bit by bit.
type sentences []string

func (s *sentences) say(format string, args ...any) { *s = append(*s, fmt.Sprintf(format, args...)) }

// explain names a forecast and says, in a planner's words, what it assumes and why.
func (o *outlook) explain(like string, span float64) (name, why string) {
	var says sentences
	if o.likeDoubt > 0 {
		says.say("It takes after %s, with more doubt, until it has sales enough of its own.", like)
	}
	parts := append([]string{o.explainLevel(&says)}, o.explainPatterns(&says)...)
	o.explainPast(&says)
	if o.alive < 1-negligible {
		says.say("Nothing has sold for %s, so the forecast is fading.", periods(o.silent))
	}
	if span > 1 {
		says.say("The spread includes doubt about the level, which adds up over the lead time.")
	} else {
		says.say("The spread includes doubt about the level.")
	}
	name = parts[len(parts)-1]
	if len(parts) > 1 {
		name = strings.Join(parts[:len(parts)-1], ", ") + " and " + name
	}
	return name, strings.Join(says, " ")
}

func (o *outlook) explainLevel(says *sentences) (name string) {
	name = "level"
	if o.regularity() < regularShare {
		name = "intermittent"
		says.say("Sold in %d of %s, %s at a time on average.", o.sales, periods(o.known), figure(o.size()))
	}
	if o.unlisted > 0 {
		says.say("Taken to be a new item: the %s before its first sale are left out.", periods(o.unlisted))
	}
	// This is the length of the plain average that would be as steady as the level.
	memory := o.mean(func(k *smoother) float64 { return min(float64(o.known), 2/(1-k.keep)-1) })
	switch {
	case o.known < shortHistory:
		says.say("The level rests on only %s, so the spread is set wide.", periods(o.known))
		return "short history"
	case memory >= regularShare*float64(o.known):
		says.say("The level is close to the average of all %s: following recent demand did not forecast clearly better.", periods(o.known))
	default:
		says.say("The level follows about the last %s, which forecast best when tried on the history.", periods(int(math.Round(memory))))
	}
	return name
}

func (o *outlook) explainPatterns(says *sentences) (names []string) {
	if o.slope != 0 {
		names = append(names, "trend")
		direction := "rising"
		if o.slope < 0 {
			direction = "falling"
		}
		says.say("Demand has been %s steadily; that is carried on, flattening out.", direction)
	}
	if o.season.weekly {
		names = append(names, "weekdays")
		says.say("Each day of the week has its own share, as that forecast better.")
	}
	for _, feast := range o.season.feasts {
		names = append(names, feast)
		says.say("Demand has moved with %s, and is expected to again.", feast)
	}
	switch {
	case o.season.yearly:
		names = append(names, "season")
		says.say("The pattern of earlier years is repeated, as that forecast better.")
	case o.season.borrowed:
		names = append(names, "season")
		says.say("It follows the season of like items.")
	case o.season.tested:
		says.say("No season: earlier years' pattern did not forecast clearly better.")
	case o.perYear >= 2:
		says.say("The history is too short to show a season.")
	}
	return names
}

// explainPast says what was made of the periods that were not ordinary.
func (s *series) explainPast(says *sentences) {
	if s.now < len(s.demand) && s.exposure[s.now] > 0 && s.likeDoubt == 0 {
		says.say("The sales of the running period count for the days that they cover.")
	}
	if s.promotions > 0 {
		says.say("Promotions in %s sold %s times the usual. The forecast is without one: give the next as a Demand change.", periods(s.promotions), figure(s.lift))
	}
	if s.changed > 0 {
		says.say("The Demand change of %s in the past was allowed for.", periods(s.changed))
	}
	if s.partial > 0 {
		says.say("Days out of stock, or a part week at the turn of a year, were allowed for in %s.", periods(s.partial))
	}
	if len(s.pulled) > 0 {
		says.say("Unusually large sales in %s count only in part.", periods(len(s.pulled)))
	}
	if s.returns > 0 {
		says.say("Returns in %s were taken off the demand before them.", periods(s.returns))
	}
	if s.gaps > 0 {
		says.say("%s left blank counted as unknown, not as zero.", periods(s.gaps))
	}
}

// borrowed says what the first period of a forecast took from other items.
func (f *forecaster) borrowed(prior *plan.Prior) string {
	var parts []string
	if f.season.borrowed {
		source := "the catalogue"
		if prior.Group != "" {
			source = "Group " + prior.Group
		}
		parts = append(parts, "season from "+source)
	}
	level, variance := f.correction(0, 0).factors(f.looseness)
	for i, factor := range [...]float64{level, math.Sqrt(variance)} {
		if factor = math.Round(100 * (factor - 1)); factor != 0 {
			parts = append(parts, fmt.Sprintf("%s %+.0f%%", [...]string{"level", "spread"}[i], factor))
		}
	}
	return strings.Join(parts, ", ")
}

func (s *series) explainNone() (name, why string) {
	if s.sales == 0 {
		return "no demand", fmt.Sprintf("Nothing was sold and kept in %s of history, so no demand is expected.", periods(s.known))
	}
	return "demand has ended", fmt.Sprintf("It sold in %d of %s and then not at all for %d, so no more demand is expected.",
		s.sales, periods(s.known-s.silent), s.silent)
}

func periods(n int) string {
	if n == 1 {
		return "1 period"
	}
	return strconv.Itoa(n) + " periods"
}

// figure writes a quantity to three digits, or to the unit when it is large.
func figure(x float64) string {
	if x >= 100 {
		return plan.FormatNumber(math.Round(x), 0)
	}
	return finding.Number(finding.Significant(x, 3))
}

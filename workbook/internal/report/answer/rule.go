package answer

import (
	"slices"

	"stockdrop/solver/plan"
)

// settled reports whether the buyer, a budget or a supplier's minimum decided today's order. The levels of the first period
// are then only a way to write that order, and no rule to follow again.
func (it *Prepared) settled() bool {
	return it.Alone.Set || it.Why == plan.Mine || it.Why == plan.Cut || it.Why == plan.TopUp || it.Why == plan.Waiting
}

// ruleFrom returns the index of the first period from t on that has a rule, or -1.
func (it *Prepared) ruleFrom(t int) int {
	for ; t < len(it.Policy); t++ {
		if it.Policy[t].OrderUpTo.Set && (t > 0 || !it.settled()) {
			return t
		}
	}
	return -1
}

// Opening returns the rule to follow now, and its period counted from 1: the first period's,
// or where today's order was settled for the item, the next that has one.
func (it *Prepared) Opening() (rule plan.Period, period int) {
	if t := it.ruleFrom(0); t == 0 || t > 0 && it.settled() {
		return it.Policy[t], t + 1
	}
	return plan.Period{}, 1
}

// Standing returns the first rule that owes nothing to today's circumstances, and so may be kept in a stock system.
// Its interval is the periods from one review to the next, or 0 if they are uneven. The rule is blank if there is none.
func (it *Prepared) Standing() (rule plan.Period, interval int) {
	if it.Outlook.Usual == 0 {
		return plan.Period{}, 0
	}
	t := it.ruleFrom(it.Outlook.Usual - 1)
	if t < 0 {
		return plan.Period{}, 0
	}
	interval = 1
	for before, next := t, t+1; next < len(it.Policy); next++ {
		if !it.Policy[next].Review {
			continue
		}
		if before > t && next-before != interval {
			return it.Policy[t], 0
		}
		interval, before = next-before, next
	}
	if t+1 < len(it.Policy) && !slices.ContainsFunc(it.Policy[t+1:], func(p plan.Period) bool { return p.Review }) {
		interval = 0
	}
	return it.Policy[t], interval
}

package plan

// Assumption is the demand that a plan was made for.
type Assumption struct {
	Method string    `json:"method"` // a few words, such as "level and season"
	Why    string    `json:"why"`    // a sentence or two
	Mean   []float64 `json:"mean"`
	StdDev []float64 `json:"std_dev"`

	// Of a forecast that was fitted to a history.
	Borrowed string     `json:"borrowed,omitempty"` // what was taken from other items, in a few words
	SetAside []SetAside `json:"set_aside,omitempty"`
	HeldOut  *HeldOut   `json:"held_out,omitempty"`

	Rolling *RollingTest `json:"rolling_test,omitempty"` // over the BacktestPeriods
}

// SetAside is a period of the history that was not taken at face value.
type SetAside struct {
	Past   int    `json:"past"` // counted back from 1 for the last entry of History
	Used   Maybe  `json:"used"` // what stood in its place; blank if it was left out
	Reason string `json:"reason"`
}

// HeldOut is how a forecast fared on periods of the history that it had not seen, in units a period.
type HeldOut struct {
	Periods    int     `json:"periods"`
	Error      float64 `json:"error"`       // the mean absolute error
	Bias       float64 `json:"bias"`        // the mean of forecast less demand
	NaiveError float64 `json:"naive_error"` // the same for a forecast that repeats the period before
	NaiveBias  float64 `json:"naive_bias"`
}

// RollingTest is how an item's forecast fared beside three plain ones, when each was made anew in every period
// for the time that an order must cover. Each error is a root mean square, in units over that time.
type RollingTest struct {
	Forecasts int     `json:"forecasts"`
	Covers    int     `json:"covers"` // the periods that each forecast is of
	Demand    float64 `json:"demand"` // the mean of what came
	Bias      float64 `json:"bias"`   // the mean of forecast less demand
	Above     float64 `json:"above"`  // the share of the forecasts whose 90% level was passed

	Error          float64 `json:"error"`
	NaiveError     float64 `json:"naive_error"`     // of repeating the period before
	SmoothingError float64 `json:"smoothing_error"` // of simple exponential smoothing
	TSBError       float64 `json:"tsb_error"`       // of the method of Teunter, Syntetos and Babai
}

// Prior is what an item takes from the rest of its catalogue. SolveAll sets it; a caller only passes it on.
// Items may share its slices, so it must not be changed.
type Prior struct {
	Items int    `json:"items,omitempty"` // how many items it was learnt from
	Group string `json:"group,omitempty"` // the item's Group, if its season is that Group's own

	// Season is the demand of like items as a multiple of their level. Its first Past entries end where the History does.
	// The rest are one cycle from period 1, which repeats.
	Season []float64 `json:"season,omitempty"`
	Past   int       `json:"past,omitempty"`

	// Terms are the figures by which level and spread are corrected. Their names may change from release
	// to release, and one that is not known is passed over.
	Terms map[string][]float64 `json:"terms,omitempty"`

	Earlier *Prior `json:"earlier,omitempty"` // the same, learnt without the item's BacktestPeriods

	Notes    []string  `json:"notes,omitempty"`    // of the items that it replaces, or that replace it
	Findings []Finding `json:"findings,omitempty"` // warnings about them
}

package plan

// Past is what the planner knows of an item's demand so far, beyond the quantities of its History.
type Past struct {
	// Running is what period 1 has sold so far. Its entry in Periods says how much of it is still to come.
	Running Maybe        `json:"running,omitzero"`
	Periods []PastPeriod `json:"periods,omitempty"` // those that were not ordinary, each once
	Like    *Item        `json:"like,omitempty"`    // the history of the LikeItem. SolveAll sets it
}

// PastPeriod says why a period's sales were not its ordinary demand.
type PastPeriod struct {
	Past      int     `json:"past"`             // counted back from 1 for the last entry of History; 0 is the running period
	Missed    float64 `json:"missed,omitempty"` // the share of it that was out of stock, or that its figure does not cover
	Change    float64 `json:"change,omitempty"` // 0.3 if demand was 30% above the ordinary
	Promotion bool    `json:"promotion,omitempty"`
}

// The inputs that say how to learn from the past.
const (
	FieldLikeItem       Field = "Like item"
	FieldPromotion      Field = "Promotion"
	FieldDaysOutOfStock Field = "Days out of stock"
)

package plan

// Past is what the planner knows of an item's History beyond its quantities.
type Past struct{}

// The inputs that say how to learn from the past.
const (
	FieldLikeItem Field = "Like item"
)

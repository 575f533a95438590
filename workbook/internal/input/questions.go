package input

// Subject is a sheet, one of its columns, or the rows with a code in that column, as the Columns sheet names them.
type Subject struct{ Sheet, Heading, Value string }

// Question is a doubt that could change an order, and that one word of the planner's would end.
type Question struct {
	Subject
	Examples []string
	Text     string
	Answers  []string // that could work, in the words that Means on Columns takes
	Guess    string   // the likeliest of them; may be empty
	Weight   Weight
}

// Answer is the planner's word on a Question.
type Answer struct {
	Subject
	Means, Unit string
}

// Weight says how much rests on an answer.
type Weight uint8

// The weights, the greatest first.
const (
	WhichSheet   Weight = iota // what a whole sheet is
	WhichColumn                // holds the items, the periods, the quantities or the stock
	WhichRows                  // count
	WhichInput                 // a further column holds
	IfOtherSheet               // it matters only if a sheet turns out to be something else than it was read as
)

// The result sheets that are read again.
const (
	QuestionsSheet = "Questions"
	AnswersSheet   = "Columns"
)

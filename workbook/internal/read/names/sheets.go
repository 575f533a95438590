package names

import (
	"slices"
	"strings"
	"sync"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/lexicon"
	"stockdrop/workbook/internal/read/words"
)

// The columns and settings that have no name in package plan.
const (
	Item           plan.Field = "Item"
	Description    plan.Field = "Description"
	UnitOfMeasure  plan.Field = "Unit of measure"
	Status         plan.Field = "Status"
	Mean           plan.Field = "Mean"
	StdDev         plan.Field = "Std dev"
	Quantity       plan.Field = "Quantity"
	Probability    plan.Field = "Probability"
	Lowest         plan.Field = "Lowest probability"
	Highest        plan.Field = "Highest probability"
	Row            plan.Field = "Row"
	Column         plan.Field = "Column"
	Entry          plan.Field = "Value"
	Received       plan.Field = "Received"
	Delivered      plan.Field = "Delivered"
	Batch          plan.Field = "Batch"
	Outstanding    plan.Field = "Outstanding"
	OrderNumber    plan.Field = "Order number"
	OrderDate      plan.Field = "Order date"
	ReceiptDate    plan.Field = "Receipt date"
	DirectDelivery plan.Field = "Direct delivery"
	ValidFrom      plan.Field = "Valid from"
	ValidTo        plan.Field = "Valid to"
	SupplierCode   plan.Field = "Supplier's code"
	SupplierNumber plan.Field = "Supplier number"
	PlanDate       plan.Field = "Plan date"
	BlankDemand    plan.Field = "Blank demand"
	EmailTo        plan.Field = "Email to"
)

// Kind is one of the input sheets. They are read in this order.
type Kind int

// The kinds.
const (
	Columns Kind = iota
	Settings
	Items
	Scenarios
	Forecast
	History
	ByPeriod
	Correlation
	Ellipsoid
	OpenOrders
	CustomerOrders
	SupplierItems
	PriceBreaks
	Suppliers
	Groups
	Kinds // how many there are
)

// Demands are the sheets of demand, in order of precedence.
var Demands = []Kind{Scenarios, Forecast, History}

// IsDemand reports whether the kind is one of Demands.
func (k Kind) IsDemand() bool { return k >= Scenarios && k <= History }

// IsOrders reports whether the kind has a row for each line of an order, to a supplier or from a customer.
func (k Kind) IsOrders() bool { return k == OpenOrders || k == CustomerOrders }

func (k Kind) String() string { return kinds[k].name }

// Form is the way in which a table's rows relate to its keys and periods.
type Form uint8

// The forms. Those from Series on may have a column for each period.
const (
	List   Form = iota // one row a key
	Lines              // any number of rows a key, each complete in itself
	Series             // one value a key and period
	Log                // rows that fall in one period add up
	Events             // several fields, each for some periods
	Cases              // several scenarios a period
	Matrix             // one value a pair of periods
)

var kinds = [Kinds]struct {
	name string
	form Form
}{
	{"Columns", Lines}, {"Settings", List}, {"Items", List}, {"Scenarios", Cases}, {"Forecast", Series}, {"Demand history", Log}, {"By period", Events},
	{"Correlation", Matrix}, {"Ellipsoid", Lines}, {"Open orders", Lines}, {"Customer orders", Lines}, {"Supplier items", Lines}, {"Price breaks", Lines}, {"Suppliers", List}, {"Groups", List},
}

// Sheet is what a kind of sheet may hold.
type Sheet struct {
	Kind     Kind
	Form     Form
	Columns  *Vocabulary
	Beside   *Vocabulary // the fields of Items that may stand beside its own; nil if none may
	Required []*Field    // the columns of values without which the long form says nothing
	Across   *Field      // what the cells of the wide form hold unless a Measure says otherwise; may be nil
	Rivals   words.Set   // what rows, or blocks of them, are called that hold something else than Across

	// A heading that names no field may hold Across if it has one of Hints and none of NotHints.
	Hints, NotHints words.Set
}

// MayBeWide reports whether the sheet may have a column for each period.
func (s *Sheet) MayBeWide() bool { return s.Form >= Series }

// Advice says what the header of the sheet should be.
func (s *Sheet) Advice() string {
	var list []string
	for _, f := range s.Columns.Fields {
		if len(list) < 5 && f.Help != "" && (f.Role != Label || s.Kind == Items) {
			list = append(list, f.Name)
		}
	}
	advice := "Head its columns " + strings.Join(list, ", ")
	switch s.Form {
	case List, Events:
		return advice + " and so on."
	case Cases:
		return "Head its columns Item, Period, Demand, Probability. Or give each scenario a column, headed with its probability, as in Low (20%)."
	case Series, Log:
		return advice + "; or Item, and then one column a period."
	}
	return advice + "."
}

type catalogue struct {
	sheets   [Kinds]Sheet
	tabs     *Vocabulary // its fields are in the order of Kind
	settings *Vocabulary
	byName   map[plan.Field]*Field
}

var known = sync.OnceValue(func() *catalogue {
	l := &catalogue{byName: map[plan.Field]*Field{}}
	var settings []*Field
	for id, definition := range templates.Fields() {
		f := newField(definition, Value)
		f.ID, settings, l.byName[plan.Field(f.Name)] = id, append(settings, f), f
	}
	l.settings = newVocabulary(settings, "headings")
	tabs := make([]*Field, Kinds)
	for _, sheet := range templates.Sheets() {
		for kind := range Kinds {
			if kinds[kind].name == sheet.Name {
				l.sheets[kind], tabs[kind] = l.newSheet(kind, sheet), newField(templates.Field{Name: sheet.Name, Aliases: sheet.Aliases}, Label)
			}
		}
	}
	l.tabs = newVocabulary(tabs, "sheets")
	beside := newVocabulary(slices.DeleteFunc(slices.Clone(l.sheets[Items].Columns.Fields), func(f *Field) bool {
		return f.ID < 0 && f.Name != string(Description) && f.Name != string(Status) && f.Name != string(plan.FieldExpiryDate)
	}), "headings")
	l.sheets[Forecast].Beside, l.sheets[History].Beside = beside, beside
	return l
})

// Of returns what a kind of sheet may hold.
func Of(kind Kind) *Sheet { return &known().sheets[kind] }

// Fields returns all that a Settings sheet may hold.
func Fields() *Vocabulary { return known().settings }

// Setting returns one of Fields, or nil.
func Setting(name plan.Field) *Field { return known().byName[name] }

// Tabs returns the names of the sheets. KindOf tells which kind one of its fields is.
func Tabs() *Vocabulary { return known().tabs }

// KindOf returns the kind of a field of Tabs.
func KindOf(tab *Field) Kind { return Kind(slices.Index(known().tabs.Fields, tab)) }

func newField(definition templates.Field, role Role) *Field {
	f := &Field{Field: definition, Role: role, ID: -1, choices: map[string]string{}}
	for _, choice := range f.Choices {
		for _, name := range slices.Concat([]string{choice.Name}, choice.Aliases) {
			f.choices[words.Key(name)] = choice.Name
		}
		for _, e := range lexicon.Entries("choices") {
			for _, name := range lexicon.Names(e.Value) {
				if e.Key == choice.Name {
					f.choices[words.Key(name)] = choice.Name
				}
			}
		}
	}
	return f
}

func (l *catalogue) newSheet(kind Kind, sheet templates.Sheet) Sheet {
	s := Sheet{Kind: kind, Form: kinds[kind].form, Rivals: rivals[kind]}
	var fields []*Field
	for i, definition := range sheet.Columns {
		f := newField(definition, Label)
		switch {
		case definition.Scope != templates.OwnSheet:
			f = l.byName[plan.Field(f.Name)]
		case i == 0:
			f.Role = Key
		case kind == Settings:
			f.Role = Amount
		case (kind == Items || kind >= OpenOrders) && slices.Contains(ofPurchase, plan.Field(f.Name)):
			f.Role = Value
		case f.Kind == templates.Period && i == 2 && kind == Correlation:
			f.Role = Other
		case f.Kind == templates.Period && kind != Items:
			f.Role = Period
		case kind == History && f.Required == nil: // it describes the row's Quantity, as a Site does
		case f.Kind != templates.Text || kind == Items && f.Name == string(Status):
			f.Role = Value
			if f.Required != nil {
				s.Required = append(s.Required, f)
			}
		}
		fields = append(fields, f)
	}
	add := func(role Role, name string, aliases ...string) {
		fields = append(fields, newField(templates.Field{Name: name, Aliases: aliases, Scope: templates.OwnSheet}, role))
	}
	if s.MayBeWide() || kind == Ellipsoid {
		add(Year, "Year", "Years", "Yr", "Calendar year", "Fiscal year", "FY")
	}
	if s.MayBeWide() && s.Form != Matrix {
		add(Measure, "Measure", "Key figure")
		add(Amount, "Value", "Amount")
	}
	if s.Form == Cases {
		add(Case, "Scenario", "Scenario name", "Scenario no", "Case", "Outcome")
	}
	if s.MayBeWide() && len(s.Required) > 0 {
		s.Across = s.Required[0]
	}
	if kind == History {
		s.Hints = words.List("quantity", "sold")
		s.NotHints = words.List("not demand", "money", "stock", "received", "purchase", "returned", "code", "date", "kind", "total", "opening", "staff", "name")
	}
	s.Columns = newVocabulary(fields, "headings on "+kind.String(), "headings")
	return s
}

// ofPurchase are the texts and dates that are read as values of a line or of a supplier, and do not place its row.
var ofPurchase = []plan.Field{OrderDate, ReceiptDate, ValidFrom, ValidTo, SupplierNumber, plan.FieldSupplier, SupplierCode, "Currency"}

var rivals = [Kinds]words.Set{
	Forecast: words.List("past"),
	History:  words.List("other measure"),
}

// Blocks are what a block of periods or rows may be called, whichever of them the sheet is for.
var Blocks = words.List("block")

// HomeOf returns the sheet on which a name is a field. It passes over names that a planner may well use for something else.
func HomeOf(text string) (Kind, bool) {
	if h := Fields().Match(text); h.Field != nil && (h.Rank <= 1 || h.Field.Kind == templates.Money && len(words.Key(text)) > len("price")) {
		if h.Field.Scope == templates.PerWorkbook {
			return Settings, true
		}
		return Items, h.Field.Kind != templates.Text && !h.Field.IsEveryday()
	}
	for kind, fields := range [Kinds][]plan.Field{
		Forecast: {Mean, StdDev}, Scenarios: {Probability}, ByPeriod: {plan.FieldArriving, plan.FieldDemandChange, plan.FieldExtraDemand},
		Suppliers: {plan.FieldPurchaseOrderCost, plan.FieldMinimumOrderValue},
	} {
		if h := Of(Kind(kind)).Columns.Match(text); h.Rank <= 2 && slices.ContainsFunc(fields, h.Is) {
			return Kind(kind), true
		}
	}
	return 0, false
}

package items

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"

	"stockdrop/solver/plan"
	"stockdrop/templates"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/pricelist"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/value"
	"stockdrop/workbook/internal/read/words"
)

// gatherFields finds the most specific facts for each field: those of its supplier's price list, then the item's own rows,
// then its supplier's, then its group's, then the settings.
func (b *builder) gatherFields() {
	b.own.Facts = b.own.Facts[:0]
	var ends []int // of each list's facts, the least specific first
	for _, t := range b.ListsOf(names.Items) {
		if at := b.rowsIn(t); len(at) > 0 {
			if b.appendOwn(t, at); t == b.Standing[names.Items] {
				b.own.Facts = slices.DeleteFunc(b.own.Facts, func(f fact) bool { return b.Fresh[f.Field] })
			}
			ends = append(ends, len(b.own.Facts))
		}
	}
	overrule := func(terms ...[]fact) {
		copy(b.fields, b.Settings)
		for _, facts := range terms {
			b.fields.Overrule(facts)
		}
		start := 0
		for _, end := range ends {
			own := b.own.Facts[start:end]
			if b.supply.isOther {
				own = slices.DeleteFunc(slices.Clone(own), func(f fact) bool { return slices.ContainsFunc(supplierTerms, f.Is) })
			}
			b.fields.Overrule(own)
			start = end
		}
	}
	overrule()
	b.findSuppliers()
	nameSupplier := func() {
		if s := b.supply; len(s.suppliers) > 0 && !s.isNamed {
			b.fields.Overrule(s.suppliers[s.rank : s.rank+1])
		}
	}
	nameSupplier()
	ofSupplier := b.termsOf(names.Suppliers, b.keyOf(names.Suppliers, plan.FieldSupplier))
	for _, layer := range ofSupplier {
		b.supplierFacts = append(slices.DeleteFunc(b.supplierFacts, func(f fact) bool { return index.Only(layer, plan.Field(f.Field.Name)) != nil }), layer...)
	}
	if terms := slices.Concat(b.termsOf(names.Groups, b.keyOf(names.Groups, plan.FieldGroup)), ofSupplier); terms != nil {
		overrule(terms...)
		nameSupplier()
	}
	for _, layer := range pricelist.Terms(b.supply.rows) {
		b.fields.Overrule(layer)
	}
	if stock := b.given(plan.FieldOnHand); len(stock) > 0 {
		b.Unit = cmp.Or(b.Unit, stock[0].Unit.Size)
	}
}

// appendOwn appends the fields that some rows of a table give for the item as a whole.
func (b *builder) appendOwn(t *table, at []int32) {
	if t.Description != shape.NoColumn {
		row := t.Sheet.Row(int(at[0]), b.own.Cells)
		if b.own.Cells = row.Cells; row.At(t.Description).Kind != cells.Fault {
			b.entry.Description = cmp.Or(words.Tidy(row.At(t.Description).String()), b.entry.Description)
		}
	}
	if m := t.MeasureOf(at[0]); m != nil && (t.Schema.Form == names.List || b.Unit.Name == "") {
		b.Unit = m.Size
	}
	switch {
	case t.Schema.Form == names.List && t.Broken != nil:
		b.Add(*t.Broken)
	case t.Schema.Form == names.List:
		t.AppendFacts(&b.own, t.Columns, at, true)
		if len(at) > 1 && b.areBins(t, slices.DeleteFunc(slices.Clone(at), t.IsUnusable)) {
			b.hasBins = true
		} else if len(at) > 1 && !b.planned.Pooled && (b.planned.SiteKey == "" || t.CellAt(at[1], t.Site).Kind != cells.Blank) {
			b.Warn(t.At(t.CellAt(at[1], t.Key)), plan.Say("item-twice", "This item is listed more than once. Its rows were read as one, and not added up."),
				"If they are parts of its stock, tell them apart in a column headed Bin. If not, delete the extra rows, or give each its own code.")
		}
	case t.Schema.Form == names.Log && !t.Wide:
		for i := range t.Fields {
			b.appendTypical(t, t.Fields[i:i+1], at)
		}
	case len(t.Fields) > 0:
		t.AppendFacts(&b.own, t.Fields, at, true)
	}
}

// areBins reports whether some rows of a list all differ in a column such as Bin or Batch, or are fewer than two.
func (b *builder) areBins(t *table, at []int32) bool {
	seen := map[string]bool{}
	for _, position := range at {
		row := t.Sheet.Row(int(position), b.own.Cells)
		b.own.Cells, seen[row.At(t.Site).String()+"|"+t.PartOf(row)] = row.Cells, true
	}
	return len(at) < 2 || t.Parts != nil && len(seen) == len(at)
}

// appendTypical appends one value for a field that the rows of a ledger repeat: the median of a price, or else the latest.
func (b *builder) appendTypical(t *table, column []index.Column, at []int32) {
	start := len(b.own.Facts)
	t.AppendFacts(&b.own, column, at, true)
	facts := b.own.Facts[start:]
	if len(facts) == 0 {
		return
	}
	chosen := facts[0]
	if chosen.Field.Kind == templates.Money {
		slices.SortStableFunc(facts, func(a, b fact) int { return cmp.Compare(a.Number(), b.Number()) })
		if priced := slices.IndexFunc(facts, func(f fact) bool { return f.Number() > 0 }); priced >= 0 {
			b.own.Facts = append(b.own.Facts[:start], facts[(priced+len(facts)-1)/2])
		} else {
			b.own.Facts = b.own.Facts[:start]
		}
		return
	}
	newestFirst := b.dayOf(facts[0]) > b.dayOf(facts[len(facts)-1])
	for _, f := range facts {
		if day, latest := b.dayOf(f), b.dayOf(chosen); day > latest || day == latest && !newestFirst {
			chosen = f
		}
	}
	b.own.Facts = append(b.own.Facts[:start], chosen)
}

// dayOf returns a number by which the facts of a ledger sort by time. Those after the Plan date come first.
func (b *builder) dayOf(f fact) int64 {
	t := f.Column.Table
	if f.When < 0 || t.Ordinals == nil {
		return math.MinInt64
	}
	day, isDate := t.Stamps[f.When].Date()
	switch {
	case isDate && !b.PlanDate.IsZero() && day.After(b.PlanDate):
		return math.MinInt64
	case isDate:
		return day.Unix()
	}
	return int64(t.Ordinals[f.When])
}

// given returns the most specific facts for a field.
func (b *builder) given(name plan.Field) []fact { return b.fields.Of(name) }

// stocks are the fields that add up over the sites of an item that is planned as one, and over the columns that
// the planner names for them.
var stocks = []plan.Field{plan.FieldOnHand, plan.FieldReserved, plan.FieldUnusable, plan.FieldOnOrder, plan.FieldStockLimit, plan.FieldCurrentReorderPoint, plan.FieldCurrentOrderUpTo}

// addsUp reports whether the facts of a field are parts of its value, and not repeats of it.
func (b *builder) addsUp(name plan.Field) bool {
	facts := b.given(name)
	isParts := len(facts) > 1 && !slices.ContainsFunc(facts, func(f fact) bool { return !f.Told || f.Position != facts[0].Position })
	if slices.ContainsFunc(facts, func(f fact) bool { return f.Adds }) && facts[0].Position == facts[len(facts)-1].Position {
		return true
	}
	if b.hasBins && name == plan.FieldOnOrder { // the same figure on every row is the item's
		return slices.ContainsFunc(facts, func(f fact) bool { return f.Number() != facts[0].Number() }) || b.planned.Pooled || isParts
	}
	return (b.planned.Pooled || isParts) && slices.Contains(stocks, name) || b.hasBins && (name == plan.FieldOnHand || name == plan.FieldReserved || name == plan.FieldUnusable)
}

func (b *builder) number(name plan.Field) plan.Maybe {
	facts := b.given(name)
	if len(facts) == 0 {
		return plan.Maybe{}
	}
	v, ok := 0.0, true
	if isMean := (b.planned.Pooled || b.hasBins) && name == plan.FieldUnitCost; b.addsUp(name) || isMean {
		for _, f := range facts {
			part, fine := b.NumberOf(f)
			v, ok = v+part, ok && fine
		}
		if isMean {
			v /= float64(len(facts))
		}
	} else {
		v, ok = value.Agreed(&b.Reader, facts, b.NumberOf)
	}
	if !ok {
		return plan.Maybe{}
	}
	b.use(facts[0], figure{number: plan.Some(v)})
	return plan.Some(v)
}

func (b *builder) choice(name plan.Field) string {
	choice, ok := value.Agreed(&b.Reader, b.given(name), b.ChoiceOf)
	if ok {
		b.use(b.given(name)[0], figure{text: choice})
	}
	return choice
}

// use records a single value and where it came from.
func (b *builder) use(f fact, used figure) {
	used.field = f.Field
	b.entry.figures = append(b.entry.figures, used)
	b.record(plan.Field(f.Field.Name), 0, f.Place())
}

// memberOf returns the index of the member of a struct that a field fills, or -1.
func memberOf(of reflect.Type, f *names.Field) int {
	key := cmp.Or(f.Key, strings.ReplaceAll(strings.ToLower(f.Name), " ", "_"))
	return slices.IndexFunc(reflect.VisibleFields(of), func(m reflect.StructField) bool {
		name, _, _ := strings.Cut(m.Tag.Get("json"), ",")
		return name == key
	})
}

// itemMembers holds the member of an Item for each field, by its ID. It is -1 for those that are read in other ways.
var itemMembers = sync.OnceValue(func() (members []int) {
	for _, f := range names.Fields().Fields {
		if members = append(members, -1); !f.Shared && f.Scope != templates.PerPeriod && !isLoad(f) && f.Name != string(plan.FieldPeriodsPerYear) {
			members[f.ID] = memberOf(reflect.TypeFor[plan.Item](), f)
		}
	}
	return members
})

// fill sets a member of a struct to what is given for its field.
func (b *builder) fill(to reflect.Value, f *names.Field) {
	switch name := plan.Field(f.Name); {
	case f.Kind == templates.Period:
		to.Set(reflect.ValueOf(b.day(name)))
	case name == plan.FieldOrderDays:
		to.Set(reflect.ValueOf(b.weekdays(name)))
	case to.Kind() == reflect.Bool:
		to.SetBool(cmp.Or(b.choice(name), f.Default) == f.Choices[0].Name)
	case f.Kind == templates.OneOf:
		to.SetString(b.choice(name))
	case f.Kind == templates.Text:
		if given := b.given(name)[0]; given.Cell.Kind != cells.Fault {
			to.SetString(b.nameIn(given))
			b.use(given, figure{text: to.String()})
		}
	case to.Kind() == reflect.Int:
		to.SetInt(int64(math.Round(b.number(name).Value)))
	case to.Kind() == reflect.Float64:
		to.SetFloat(b.number(name).Value)
	default:
		to.Set(reflect.ValueOf(b.number(name)))
	}
}

// nameIn returns the supplier, group or item that a fact names, as its own sheet spells it.
func (b *builder) nameIn(f fact) string {
	keys := &b.Items
	if f.Is(plan.FieldSupplier) {
		keys = &b.Suppliers
	} else if f.Is(plan.FieldGroup) {
		keys = &b.Groups
	}
	if id, ok := keys.Find(f.Cell); ok {
		return keys.Key(id).Name
	}
	return words.Tidy(f.Cell.String())
}

// readFields reads the inputs that have one value for the whole plan.
func (b *builder) readFields() {
	it := &b.entry.Item
	for id, member := range itemMembers() {
		if f := names.Fields().Fields[id]; member >= 0 && (b.fields[id] != nil || f.Default == "yes") {
			b.fill(reflect.ValueOf(it).Elem().Field(member), f)
		}
	}
	if lead := b.number(plan.FieldLeadTime).Value; math.Abs(lead-math.Round(lead)) > 1e-9 {
		it.LeadTime, it.LeadFraction = int(lead), lead-math.Floor(lead)
	}
	// On Settings these speak of the items that can go on, and that share a target. Any other needs no warning of them.
	if b.isOnlyForOthers(plan.FieldAfterLast) {
		it.AfterLast = ""
	}
	if b.isOnlyForOthers(plan.FieldLowestFillRate) {
		it.LowestFillRate = plan.Maybe{}
	}
}

// model returns the item's, also before its fields are read.
func (b *builder) model() plan.Model {
	return cmp.Or(plan.Model(b.choice(plan.FieldModel)), plan.Robust)
}

// isOnlyForOthers reports whether a field is given for all items, and this one's model has no place for it.
func (b *builder) isOnlyForOthers(name plan.Field) bool {
	given := b.given(name)
	return len(given) > 0 && !given[0].Own && !cmp.Or(b.entry.Item.Model, plan.Robust).Honours(name)
}

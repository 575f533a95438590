package items

import (
	"reflect"
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/period"
	"stockdrop/workbook/internal/read/index"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/value"
)

// keyOf returns the ID of the item's supplier or group, or -1.
func (b *builder) keyOf(kind names.Kind, by plan.Field) int {
	if given := b.given(by); len(given) > 0 {
		if id, ok := b.Keys(kind).Find(given[0].Cell); ok {
			return id
		}
	}
	return -1
}

// termsOf returns the facts of a supplier or a group: those of the standing workbook, and then those that overrule them.
func (s *Source) termsOf(kind names.Kind, id int) (layers [][]fact) {
	for _, t := range s.ListsOf(kind) {
		if at := t.RowsOf(id); len(at) > 0 {
			var buffer index.Buffer
			t.AppendFacts(&buffer, t.Columns, at, false)
			layers = append(layers, buffer.Facts)
		}
	}
	return layers
}

// sharedFacts returns what is given for a field of the terms of a supplier or a group.
func (s *Source) sharedFacts(kind names.Kind, id int, name plan.Field) (facts []fact) {
	for _, layer := range s.termsOf(kind, id) {
		if layer = slices.DeleteFunc(layer, func(f fact) bool { return !f.Is(name) }); len(layer) > 0 {
			facts = layer
		}
	}
	return facts
}

// settingsBuilder returns a builder of no item, which reads the settings.
func settingsBuilder(in *index.Input) *builder {
	b := &builder{Source: &Source{Input: in}, entry: &Entry{}, buffers: &buffers{fields: in.Settings}}
	b.PerYear, b.PackSize = period.Day.PerYear(), b.packSize
	return b
}

// Setting returns the number that the settings give for a field, or 0. A length of time is in days.
// A fault in it is reported with each item.
func Setting(in *index.Input, name plan.Field) float64 { return settingsBuilder(in).number(name).Value }

// readTerms reads what the items share. A fault in that stops them all, as their orders could break a limit.
func (s *Source) readTerms(j *journal.Journal) {
	b, terms := settingsBuilder(s.Input), reflect.ValueOf(&s.Terms).Elem()
	for _, f := range names.Fields().Fields {
		if f.Shared && b.fields[f.ID] != nil {
			b.fill(terms.Field(memberOf(terms.Type(), f)), f)
		}
	}
	s.Terms.ByUnits = !s.Terms.ByValue && len(s.Settings.Of(plan.FieldFillRateCounts)) > 0
	for id := range s.Suppliers.Len() {
		supplier := plan.SupplierTerms{Name: s.Suppliers.Key(id).Name}
		if s.fillTerms(b, &supplier, names.Suppliers, id) {
			s.Terms.Suppliers = append(s.Terms.Suppliers, supplier)
		}
	}
	for id := range s.Groups.Len() {
		group := plan.GroupTerms{Name: s.Groups.Key(id).Name}
		if s.fillTerms(b, &group, names.Groups, id) {
			s.Terms.Groups = append(s.Terms.Groups, group)
		}
	}
	for _, p := range b.List {
		if p.Severity == plan.Error && s.Failure == nil {
			s.Failure = &p
		} else {
			j.Report(p)
		}
	}
}

// fillTerms sets the numbers of a supplier's or a group's terms, and reports whether any is given.
func (s *Source) fillTerms(b *builder, target any, kind names.Kind, id int) (given bool) {
	terms := reflect.ValueOf(target).Elem()
	for _, f := range names.Of(kind).Columns.Fields {
		if !f.Shared {
			continue
		}
		if v, ok := value.Agreed(&b.Reader, s.sharedFacts(kind, id, plan.Field(f.Name)), b.NumberOf); ok {
			if slices.Contains(orderValues, plan.Field(f.Name)) {
				v *= s.rateOf(id)
			}
			if to := terms.Field(memberOf(terms.Type(), f)); to.Kind() == reflect.Float64 {
				to.SetFloat(v)
			} else {
				to.Set(reflect.ValueOf(plan.Some(v)))
			}
			given = true
		}
	}
	return given
}

// Locate returns the cell that a finding about the Terms points to.
func (s *Source) Locate(f plan.SharedFinding) (sheet, cell string) {
	facts := s.Settings.Of(f.Field)
	for kind, name := range map[names.Kind]string{names.Suppliers: f.Supplier, names.Groups: f.Group} {
		if id, ok := s.Keys(kind).Find(cells.Cell{Kind: cells.Text, Text: name}); ok && s.sharedFacts(kind, id, f.Field) != nil {
			facts = s.sharedFacts(kind, id, f.Field)
		}
	}
	if len(facts) == 0 {
		return "", ""
	}
	return facts[0].Place().Name()
}

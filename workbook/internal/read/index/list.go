package index

import (
	"slices"
	"strings"
	"unicode"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/read/codes"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// Planned is an item to plan, or one of its sites.
type Planned struct {
	codes.Key
	Site    string        // empty unless some item of the workbook is planned by site
	SiteKey string        // see codes.Loose; empty unless this one is
	Fault   *plan.Finding // stops it; may be nil
	Pooled  bool          // it has rows for several sites, which are planned as one
}

// listItems settles which items are planned. A lone text on the Items sheet, for which no sheet has rows, may be a remark.
func (b *Builder) listItems() {
	const fix = "If it is an item, give it its demand."
	list, keys := b.Tables[names.Items], b.Items.All()
	grouped := len(keys) > 0 && b.isHeading(list, keys[0])
	for _, key := range keys {
		switch at := list.RowsOf(key.ID); {
		case grouped && b.isHeading(list, key):
			b.Journal.Warn(key.At, plan.Say("group-heading", "%s was taken for the heading of a group, not for an item.", words.Quote(key.Name)), fix)
		case !b.hasRows(key) && len(at) == 1 && b.isRemark(list, int(at[0]), key.Name):
			b.Journal.Warn(key.At, plan.Say("remark-or-total", "%s was taken for a remark or a total, not for an item.", words.Quote(key.Name)), fix)
		case b.isOnlyInCatalogue(key):
			b.Journal.LeaveOut(key.At, 1, "Items that are not stocked", "The list of stock lacks them, and they have no demand.")
		default:
			b.Planned = append(b.Planned, b.sitesOf(key)...)
		}
	}
	if len(b.Planned) == 0 && slices.ContainsFunc(b.Demand(), func(t *Table) bool { return len(t.Shared) > 0 && t.role != Standing }) {
		b.Planned = []Planned{{Key: codes.Key{Name: "Item 1", ID: len(keys)}}} // demand without a name is that of one item
	}
	if !slices.ContainsFunc(b.Planned, func(p Planned) bool { return p.SiteKey != "" }) {
		for i := range b.Planned {
			b.Planned[i].Site = ""
		}
	}
	if i := slices.IndexFunc(b.Planned, func(p Planned) bool { return p.Pooled }); i >= 0 {
		t := b.stockTable(b.Planned[i].ID)
		b.Journal.Warn(t.At(t.Top.At(t.Site)), plan.Say("sites-added-up", "Some items have rows for several sites here, but their demand names no site. Their stock was added up, and each is planned as one."),
			"To plan each site on its own, give the demand a Site column too. If one plan is right, nothing needs doing.")
	}
}

// stockTable returns the table that says at which sites an item is kept, or nil.
func (b *Builder) stockTable(id int) *Table {
	for _, t := range slices.Backward(b.ListsOf(names.Items)) {
		if len(t.RowsOf(id)) > 0 && (t.Schema.Kind == names.Items && t.HasSites() || t.Gives(plan.FieldOnHand)) {
			return t
		}
	}
	return nil
}

// sitesOf returns an item once for each site at which it is planned.
func (b *Builder) sitesOf(key codes.Key) (sites []Planned) {
	t := b.stockTable(key.ID)
	if !t.HasSites() {
		return []Planned{{Key: key}}
	}
	seen := map[int32]bool{0: true}
	for _, at := range t.RowsOf(key.ID) {
		if seen[t.rowSite[at]] {
			continue
		}
		row := t.Sheet.Row(int(at), nil)
		sells := func(demand *Table) bool { return demand.HasSite(codes.Loose(row.At(t.Site))) }
		if t.IsUnusable(at) && !slices.ContainsFunc(b.Demand(), sells) { // such as a store for damaged goods
			continue
		}
		if _, isWhole := t.Wholes[row.Index]; !isWhole {
			p := Planned{Key: key, Site: words.Tidy(row.At(t.Site).String()), SiteKey: codes.Loose(row.At(t.Site))}
			p.At, seen[t.rowSite[at]] = t.At(row.At(t.Key)), true
			sites = append(sites, p)
		}
	}
	lacksSites := func(t *Table) bool { return len(t.RowsOf(key.ID)) > 0 && !t.HasSites() }
	switch {
	case len(sites) == 0:
		return []Planned{{Key: key}}
	case len(sites) == 1:
		return []Planned{{Key: key, Site: sites[0].Site}}
	case slices.ContainsFunc(b.Demand(), lacksSites):
		return []Planned{{Key: key, Pooled: true}}
	}
	for _, at := range t.RowsOf(key.ID) {
		if !seen[t.rowSite[at]] && t.IsUnusable(at) {
			b.Journal.LeaveOut(t.At(t.CellAt(at, t.Site)), 1, "Stock that cannot be sold", "It is kept apart from the sites that are planned.")
		}
	}
	b.checkSites(key, sites)
	return sites
}

// checkSites leaves a record of the rows of an item for sites at which it is not kept, and warns of the first in each table.
func (b *Builder) checkSites(key codes.Key, sites []Planned) {
	for _, t := range b.Tables[names.Scenarios:] {
		if !t.HasSites() || t.Schema.Form == names.List {
			continue
		}
		known := map[int32]bool{0: true}
		for _, p := range sites {
			known[t.sites[p.SiteKey]] = true
		}
		for _, at := range t.RowsOf(key.ID) {
			if known[t.rowSite[at]] {
				continue
			}
			c := t.CellAt(at, t.Site)
			if _, isWhole := t.Wholes[c.Row]; isWhole {
				continue
			}
			if b.Journal.LeaveOut(t.At(c), 1, "Other sites", "The item is planned by site, and has no stock figures for this one.") {
				b.Journal.Warn(t.At(c), plan.Say("site-unlisted", "Rows for a site that the item is not listed at were not used, such as %s at %s.", words.Quote(key.Name), words.Quote(c.String())),
					"Give the item a row for that site on the Items sheet, or correct the site's name.")
			}
		}
	}
}

// hasRows reports whether a sheet other than a list names an item.
func (b *Builder) hasRows(key codes.Key) bool {
	return slices.ContainsFunc(b.Tables[names.Items+1:names.Suppliers], func(t *Table) bool { return len(t.RowsOf(key.ID)) > 0 })
}

func (b *Builder) hasDemandForAll() bool {
	return slices.ContainsFunc(b.Demand(), func(t *Table) bool { return len(t.Shared) > 0 })
}

// isHeading reports whether a row of Items could be a heading such as Fasteners: a lone text without demand, above a fuller row.
// That counts only on a sheet that starts with such a row.
func (b *Builder) isHeading(list *Table, key codes.Key) bool {
	at := list.RowsOf(key.ID)
	if len(at) != 1 || int(at[0])+1 == list.Sheet.Len() || key.Cell.Kind == cells.Number || b.hasRows(key) || b.hasDemandForAll() {
		return false
	}
	return shape.IsLone(list.Sheet.Row(int(at[0]), nil)) && !strings.ContainsFunc(key.Name, unicode.IsDigit) && len(list.Sheet.Row(int(at[0])+1, nil).Cells) > 1
}

// isRemark reports whether a row of Items is a total, or a lone text that reads like a sentence or stands apart from the rows above.
// Where all items are lone names it must do both, and where any name would have a demand, standing apart is not enough.
func (b *Builder) isRemark(list *Table, at int, text string) bool {
	row := list.Sheet.Row(at, nil)
	apart, forAll := list.Sheet.Row(at-1, nil).Index < row.Index-1, b.hasDemandForAll()
	switch {
	case len(row.Cells) > 1:
		return words.MentionsTotal(text) && !forAll
	case len(list.Top.Cells) < 2:
		return apart && words.IsProse(text)
	}
	return words.IsProse(text) || apart && !forAll
}

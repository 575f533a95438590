// Package roles tells which sheet of a workbook is which input: by the planner's word, by its name, or by what it holds.
package roles

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/read/journal"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/shape"
	"stockdrop/workbook/internal/read/words"
)

// maxSearched is how many sheets are searched for input that lacks its name.
const maxSearched = 50

var (
	// blankName matches the key of a name that a program gives a new sheet, or that says no more than those do.
	blankName = regexp.MustCompile(`^(sheet|worksheet|tabelle|feuil|feuille|hoja|foglio|blad|planilha|arkusz|table|query|data|export|input|inputs|setup)\d*$`)
	// tablePrefix matches what planners put before the name of an Excel table.
	tablePrefix = regexp.MustCompile(`^(?i:tbl|table)_?`)
)

// Tab is a worksheet, or an Excel table on it.
type Tab struct {
	Index int // in opc.Package.Sheets
	Name  string
	Rank  int          // 0 when it has the very name of its kind
	Table *cells.Table // nil for the whole sheet

	Told   bool // the Columns sheet gives it its kind
	hidden bool
}

// Roles holds the tabs of one workbook. What is found by its columns alone is read only where that overrules nothing:
// the planner's own sheets, such as last year's forecast, can look like input too.
type Roles struct {
	Tabs   [names.Kinds][]Tab // the likeliest first
	Stock  []Tab              // at most one: a second list of the items, which gives their stock
	Unread Tab                // a sheet that may hold demand, but does not say of which kind; it has no Name if there is none

	source  *cells.Book
	journal *journal.Journal
	rules   mapping.Rules
	sheets  []Tab                   // all that could be input
	tops    map[int]*cells.Sheet    // by Index
	exports map[int]*mapping.Export // likewise; nil for a sheet that no known system wrote
	headers map[reading]shape.Header
	today   time.Time
}

// New gives each kind the worksheets and Excel tables that are named for it.
func New(source *cells.Book, sheets []opc.Sheet, j *journal.Journal) *Roles {
	r := &Roles{source: source, journal: j, tops: map[int]*cells.Sheet{}, headers: map[reading]shape.Header{}, exports: map[int]*mapping.Export{}}
	for i, sheet := range sheets {
		if sheet.Result || sheet.Kind != "worksheet" {
			continue
		}
		r.sheets = append(r.sheets, Tab{Index: i, Name: sheet.Name, hidden: sheet.Hidden, Rank: 1})
		name := strings.TrimLeft(sheet.Name, "0123456789.)_- ") // as in "2. Items"
		if h := names.Tabs().Match(name); h.Field != nil {
			if name != sheet.Name {
				h.Rank++
			}
			kind := names.KindOf(h.Field)
			r.Tabs[kind] = append(r.Tabs[kind], Tab{Index: i, Name: sheet.Name, Rank: h.Rank})
		}
	}
	for _, ofKind := range r.Tabs {
		slices.SortStableFunc(ofKind, func(a, b Tab) int { return a.Rank - b.Rank })
	}
	r.adoptTables()
	return r
}

// adoptTables gives a kind without a sheet the Excel table that has its name.
// On an input sheet, tables count only if one of them is named like the sheet, which then stands for it.
func (r *Roles) adoptTables() {
	for _, sheet := range r.searched() {
		tables := map[names.Kind]*cells.Table{}
		for _, table := range r.source.Tables(sheet.Index) {
			const likeliest = 4 // a table named Sales or Products may be anything
			if h := names.Tabs().Match(tablePrefix.ReplaceAllString(table.Name, "")); h.Field != nil && h.Rank <= likeliest {
				tables[names.KindOf(h.Field)] = &table
			}
		}
		own, isInput := r.kindOf(sheet)
		if isInput && (tables[own] == nil || len(tables) == 1) {
			continue
		}
		for kind, table := range tables {
			if len(r.Tabs[kind]) == 0 {
				r.Tabs[kind] = []Tab{{Index: sheet.Index, Name: sheet.Name, Rank: 2}}
			}
			if r.Tabs[kind][0].Index == sheet.Index {
				r.Tabs[kind][0].Table = table
			}
		}
	}
}

func (r *Roles) searched() []Tab { return r.sheets[:min(len(r.sheets), maxSearched)] }

// kindOf returns a kind that has the sheet among its tabs.
func (r *Roles) kindOf(sheet Tab) (names.Kind, bool) {
	kind := slices.IndexFunc(r.Tabs[:], func(tabs []Tab) bool {
		return slices.ContainsFunc(tabs, func(t Tab) bool { return t.Index == sheet.Index })
	})
	return names.Kind(kind), kind >= 0
}

// SharedWith returns the other kind that the cells of a tab are read as.
func (r *Roles) SharedWith(tab Tab, kind names.Kind) (names.Kind, bool) {
	for other, tabs := range r.Tabs {
		if names.Kind(other) != kind && len(tabs) > 0 && tabs[0].Index == tab.Index && tabs[0].Table == nil {
			return names.Kind(other), true
		}
	}
	return 0, false
}

// Top returns the first rows of a tab.
func (r *Roles) Top(tab Tab) *cells.Sheet {
	if r.tops[tab.Index] == nil {
		r.tops[tab.Index] = r.source.Top(tab.Index)
	}
	return r.tops[tab.Index]
}

// Follow gives sheets the roles that the Columns sheet names, and then looks for the settings.
func (r *Roles) Follow(rules mapping.Rules) {
	r.rules = rules
	r.sheets = slices.DeleteFunc(r.sheets, func(sheet Tab) bool {
		own, isInput := r.kindOf(sheet)
		kind, told := rules.RoleOf(sheet.Name)
		if !told || isInput && own == names.Columns {
			return false
		}
		for other := range r.Tabs {
			r.Tabs[other] = slices.DeleteFunc(r.Tabs[other], func(t Tab) bool { return t.Index == sheet.Index })
		}
		if kind != names.Kinds {
			sheet.Told = true
			r.Tabs[kind] = slices.Insert(r.Tabs[kind], 0, sheet)
		}
		if kind == names.Kinds {
			r.journal.Decide(r.placeOf(sheet), "the whole sheet", journal.NotRead, "", "The Columns sheet says to ignore it.")
		}
		return kind == names.Kinds
	})
	r.adopt(names.Settings, false)
}

// Search gives each kind without a sheet the one whose content shows that kind. Periods before today, which may be zero,
// are a history. lacksCosts says that the plan cannot do without a list of items.
func (r *Roles) Search(today time.Time, lacksCosts bool) {
	r.today = today
	r.adoptExports()
	r.doubtName()
	lacksDemand := !r.HasDemand()
	for _, kind := range []names.Kind{names.OpenOrders, names.Scenarios, names.Forecast, names.History} {
		r.adopt(kind, kind.IsDemand() && lacksDemand)
	}
	r.takeOrdersForDemand()
	r.adopt(names.Items, lacksCosts || lacksDemand)
	r.adoptStock()
	for _, kind := range []names.Kind{names.ByPeriod, names.Correlation, names.Ellipsoid} {
		r.adopt(kind, false)
	}
	r.guessLedger()
}

func (r *Roles) placeOf(sheet Tab) journal.Place {
	return journal.Place{Sheet: &cells.Sheet{Name: sheet.Name}}
}

// HasDemand reports whether some tab is one of demand.
func (r *Roles) HasDemand() bool {
	return slices.ContainsFunc(names.Demands, func(kind names.Kind) bool { return len(r.Tabs[kind]) > 0 })
}

func (r *Roles) warn(sheet Tab, problem plan.Message, fix string) {
	f := problem.Warning(fix)
	f.Sheet = sheet.Name
	r.journal.Report(f)
}

func (r *Roles) adopt(kind names.Kind, needed bool) {
	if len(r.Tabs[kind]) > 0 {
		return
	}
	found := r.candidates(kind, needed)
	if named := slices.DeleteFunc(slices.Clone(found), func(t Tab) bool { return !isNamedLike(kind, t) }); len(named) == 1 {
		found = named // the others are such as its pivot tables
	}
	i := slices.IndexFunc(found, func(t Tab) bool { return words.Key(t.Name) == "demand" })
	switch {
	case kind.IsDemand() && i >= 0:
		r.Tabs[kind] = found[i : i+1]
	case len(found) == 1 && (needed || !kind.IsDemand() && (blankName.MatchString(words.Key(found[0].Name)) || r.isOnlyTable(found[0])) || isNamedLike(kind, found[0])):
		if !r.isOnlyTable(found[0]) {
			r.warn(found[0], plan.Say("sheet-assumed", "The sheet %s was read as the %s sheet, because it has such columns and no sheet has that name.", words.Quote(found[0].Name), kind),
				journal.Paste(fmt.Sprintf("If that is wrong, add a sheet named %s, which may be empty. If it is right", kind), journal.Rule{Sheet: found[0].Name, Means: kind.String()}))
		}
		r.Tabs[kind] = found
	default:
		for _, sheet := range found {
			if _, isInput := r.kindOf(sheet); !isInput && sheetWithin(sheet.Name) == nil {
				r.ask(sheet, plan.Say("sheet-rival", "The sheet %s was not read, though it has the columns of the %s sheet.", words.Quote(sheet.Name), kind), kind)
			}
		}
	}
}

// isNamedLike reports whether a sheet's name, though it is none of the kind's, leaves little doubt beside the kind's columns.
func isNamedLike(kind names.Kind, sheet Tab) bool {
	return kind == names.OpenOrders && orderWords.In(sheet.Name) || kind == names.Items && stockNames[words.Key(sheet.Name)]
}

// adoptStock takes a second list for the stock, where that of the items gives none: the only one that has such a column.
// A second sheet that the planner calls Items is taken whatever it holds.
func (r *Roles) adoptStock() {
	lists := r.Tabs[names.Items]
	if len(lists) == 0 {
		return
	}
	if i := slices.IndexFunc(lists, func(t Tab) bool { return t.Told }); len(lists) > 1 && i >= 0 {
		r.Stock, r.Tabs[names.Items] = []Tab{lists[i]}, slices.Delete(lists, i, i+1)
		return
	}
	if lists[0].Table != nil || r.givesStock(lists[0]) {
		return
	}
	found := slices.DeleteFunc(r.candidates(names.Items, false), func(sheet Tab) bool { return !r.givesStock(sheet) })
	for _, sheet := range found {
		rule := journal.Rule{Sheet: sheet.Name, Means: names.Items.String()}
		if len(found) == 1 && isNamedLike(names.Items, sheet) {
			r.Stock = found
			r.warn(sheet, plan.Say("stock-sheet-assumed", "The sheet %s was read as a second list of the items, because %s gives no stock.", words.Quote(sheet.Name), words.Quote(lists[0].Name)),
				journal.Paste("If that is wrong, give On hand on the first. If it is right", rule))
		} else {
			r.ask(sheet, plan.Say("stock-sheet-unread", "The sheet %s was not read, though it has the stock of items and %s has none.", words.Quote(sheet.Name), words.Quote(lists[0].Name)), names.Items)
		}
	}
}

// isOnlyTable reports whether all other sheets are those of settings or rules, so that the plan can only rest on this one.
func (r *Roles) isOnlyTable(tab Tab) bool {
	return !slices.ContainsFunc(r.searched(), func(sheet Tab) bool {
		kind, isInput := r.kindOf(sheet)
		return sheet.Index != tab.Index && (!isInput || kind > names.Settings) && r.Top(sheet).Len() > 0
	})
}

// candidates returns the sheets that show a kind. The sheet of items may hold their demand too, if nothing else does.
func (r *Roles) candidates(kind names.Kind, needed bool) (found []Tab) {
	for _, sheet := range r.searched() {
		other, isInput := r.kindOf(sheet)
		_, isShared := r.SharedWith(sheet, other)
		mayShare := needed && other == names.Items && (kind == names.Forecast || kind == names.History) && r.Tabs[other][0].Index == sheet.Index && r.Tabs[other][0].Table == nil
		if sheet.hidden || isInput && (!mayShare || isShared) || !isInput && names.Tabs().Nearest(sheet.Name) != nil || kind == names.Items && r.sumsUpDemand(sheet) {
			continue
		}
		within := sheetWithin(sheet.Name)
		if r.shows(kind, sheet, within != nil && names.KindOf(within) == kind || kind == names.Items && needed && isStockList(sheet.Name)) {
			found = append(found, sheet)
		}
	}
	return found
}

// sumsUpDemand reports whether a sheet is a pivot table, and a sheet of demand has the stock: it is then a view of that one.
func (r *Roles) sumsUpDemand(sheet Tab) bool {
	h := r.Header(sheet, names.Items)
	if key := h.Find(names.Key); key == nil || words.Key(key.Cell.Text) != "rowlabels" {
		return false
	}
	return slices.ContainsFunc(names.Demands, func(kind names.Kind) bool { return len(r.Tabs[kind]) > 0 && r.givesStock(r.Tabs[kind][0]) })
}

func (r *Roles) givesStock(sheet Tab) bool {
	h := r.Header(sheet, names.Items)
	isStock := func(t shape.Title) bool {
		return (t.Is(plan.FieldOnHand) || isBareQuantity(t) && stockNames[words.Key(sheet.Name)]) && !h.IsEmpty(t.Cell.Col)
	}
	return h.Find(names.Key) != nil && (slices.ContainsFunc(h.Titles, isStock) || hasStockAtSites(&h))
}

// isStockList reports whether a sheet's name speaks of stock, as "Item inventory" does.
func isStockList(name string) bool { return stockNames.In(name) }

// sheetWithin returns the sheet whose name starts or ends a longer one, as in "Forecast 2027", or nil.
func sheetWithin(name string) *names.Field {
	for _, f := range names.Tabs().Fields[names.Settings : names.OpenOrders+1] {
		if key := words.Key(f.Name); strings.HasPrefix(words.Key(name), key) || strings.HasSuffix(words.Key(name), key) {
			return f
		}
	}
	return nil
}

// reportUnread tells of the sheets that are not read, and whose names suggest that they should be.
func (r *Roles) reportUnread() {
	for _, sheet := range r.sheets {
		if _, isInput := r.kindOf(sheet); isInput || len(r.Stock) > 0 && r.Stock[0].Index == sheet.Index {
			continue
		}
		r.journal.Decide(r.placeOf(sheet), "the whole sheet", journal.NotRead, "", "Neither its name nor its columns make it an input sheet.")
		f := names.Tabs().Nearest(sheet.Name)
		if f == nil {
			f = sheetWithin(sheet.Name)
		}
		switch key := words.Key(sheet.Name); {
		case r.isAsked(sheet):
		case f != nil && len(r.Tabs[names.KindOf(f)]) == 0:
			r.ask(sheet, plan.Say("sheet-misspelt", "The sheet %s was not read. Did you mean %s?", words.Quote(sheet.Name), f.Name), names.KindOf(f))
		case deliveryNames[key]:
			r.ask(sheet, plan.Say("sheet-may-be-orders", "The sheet %s was not read. Does it hold deliveries that are still to come?", words.Quote(sheet.Name)), names.OpenOrders)
		case bookedNames[key] && r.Top(sheet).Len() > 1 && len(r.Tabs[names.CustomerOrders]) == 0:
			r.ask(sheet, plan.Say("sheet-may-be-booked", "The sheet %s was not read. Does it hold customers' orders that are still to be delivered?", words.Quote(sheet.Name)), names.CustomerOrders)
		case comingDemand[key] && r.Top(sheet).Len() > 1:
			r.warn(sheet, plan.Say("sheet-may-be-demand", "The sheet %s was not read, though it may bear on demand.", words.Quote(sheet.Name)), journal.Paste(
				"Give promotions to come under Extra demand or Demand change on By period. If the sheet is your own",
				journal.Rule{Sheet: sheet.Name, Means: "ignore"}))
		case words.Key(r.Unread.Name) != "demand" && (strings.Contains(key, "demand") || r.Unread.Name == "" && r.tops[sheet.Index] != nil && r.mayHoldDemand(sheet)):
			r.Unread = sheet
		}
	}
}

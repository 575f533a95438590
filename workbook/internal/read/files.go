package read

import (
	"context"
	"slices"
	"strings"
	"sync"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/roles"
	"stockdrop/workbook/internal/read/words"
)

// file is the sheets that came from one file. Each file's sheets get their roles as if it had come alone.
type file struct {
	*roles.Roles
	name       string // empty for the sheets of a workbook that came alone, and those that a planner added to a result
	sheets     []roles.Tab
	source     *cells.Book
	isStanding bool
	isExport   bool // its one sheet is named after a file, which may have another name tomorrow
}

// open returns the files of a workbook and their rules. The latest file comes first, as it overrules the others,
// and sheets that the planner has added are the latest of all.
func (r *reader) open(ctx context.Context, pkg *opc.Package, isStanding bool) (files []*file, rules mapping.Rules, err error) {
	if pkg == nil {
		return nil, nil, nil
	}
	source, err := cells.Open(ctx, pkg)
	if err != nil {
		return nil, nil, err
	}
	rules = mapping.ReadAnswers(source, pkg.Sheets)
	for _, name := range fileNames(pkg) {
		f, sheets := &file{name: name, source: source, isStanding: isStanding}, slices.Clone(pkg.Sheets)
		for i := range sheets {
			if sheets[i].File == name {
				f.sheets = append(f.sheets, roles.Tab{Index: i, Name: sheets[i].Name, Rank: 1})
			} else {
				sheets[i].Kind = ""
			}
		}
		f.Roles, f.isExport = roles.New(source, sheets, r.Journal), name != "" && len(f.sheets) == 1
		err = r.eachTab(f, names.Columns, f.Tabs[names.Columns], func(sheet *cells.Sheet, _ roles.Tab) (bool, error) {
			rules = append(rules, mapping.ReadRules(sheet)...)
			return true, nil
		})
		if err != nil {
			return nil, nil, err
		}
		files = append(files, f)
	}
	return files, rules, nil
}

func fileNames(pkg *opc.Package) []string {
	all := []string{""}
	for _, sheet := range slices.Backward(pkg.Sheets) {
		if !slices.Contains(all, sheet.File) {
			all = append(all, sheet.File)
		}
	}
	return all
}

// readSettings opens a workbook and its standing one, of which either may be nil, and reads their rules and settings.
func (r *reader) readSettings(ctx context.Context, pkg, standing *opc.Package) (err error) {
	r.own, r.ownRules, err = r.open(ctx, pkg, false)
	if err != nil {
		return err
	}
	r.standing, r.rules, err = r.open(ctx, standing, true)
	if err != nil {
		return err
	}
	r.rules = slices.Concat(r.ownRules, r.rules)
	for _, f := range slices.Backward(slices.Concat(r.own, r.standing)) {
		if f.isStanding {
			f.Follow(slices.DeleteFunc(slices.Clone(r.rules), func(rule *mapping.Rule) bool { return namesSheetOf(pkg, rule) }))
		} else {
			f.Follow(r.rules)
		}
		err := r.eachTab(f, names.Settings, f.Tabs[names.Settings], func(sheet *cells.Sheet, _ roles.Tab) (bool, error) { return r.AddSettings(sheet), nil })
		if err != nil {
			return err
		}
	}
	r.ReadTextSettings()
	return nil
}

// namesSheetOf reports whether a rule says what a whole sheet of a workbook is. It is then not about a standing sheet of that name.
func namesSheetOf(pkg *opc.Package, rule *mapping.Rule) bool {
	return pkg != nil && rule.Heading == "" && slices.ContainsFunc(pkg.Sheets, func(s opc.Sheet) bool { return !s.Result && strings.EqualFold(s.Name, rule.Sheet) })
}

// findRoles searches each file for its input, and then sets the files of the job side by side.
func (r *reader) findRoles() {
	lacksCosts := r.Settings.Of(plan.FieldHoldingCost) == nil && r.Settings.Of(plan.FieldHoldingRate) == nil
	for _, f := range slices.Backward(r.own) {
		f.Search(r.AsOf(), lacksCosts)
	}
	for _, f := range r.standing {
		f.Search(r.AsOf(), false)
	}
	hasDemand := slices.ContainsFunc(r.own, func(f *file) bool { return f.HasDemand() && !f.isStockWithDemand() })
	for _, f := range r.own {
		if hasDemand && f.isStockWithDemand() {
			f.keepToStock()
		}
		if f.isExport && !f.hasRole() && !r.isToldAbout(f.sheets[0]) {
			f.takeAfterTwin(r.own)
		}
	}
	known := sync.OnceValue(r.demandCodes)
	hasSales := slices.ContainsFunc(r.own, func(f *file) bool { return f.HasDemand() && !f.MayBePurchases() })
	for _, f := range slices.Concat(r.own, r.standing) {
		f.Conclude(known, hasSales)
	}
}

// demandTab returns the first tab of demand.
func (f *file) demandTab() (roles.Tab, names.Kind) {
	kind := names.Demands[slices.IndexFunc(names.Demands, func(kind names.Kind) bool { return len(f.Tabs[kind]) > 0 })]
	return f.Tabs[kind][0], kind
}

// isStockWithDemand reports whether a file's demand is only a column in a list of stock, such as the usage in a month.
func (f *file) isStockWithDemand() bool {
	if !f.isExport || !f.HasDemand() {
		return false
	}
	tab, kind := f.demandTab()
	h, list := f.Header(tab, kind), f.Header(tab, names.Items)
	return h.Periods == 0 && h.Find(names.Period) == nil && (len(f.Tabs[names.Items]) > 0 || list.Named(plan.FieldOnHand) != nil)
}

// keepToStock reads such a file as a list alone.
func (f *file) keepToStock() {
	tab, _ := f.demandTab()
	clear(f.Tabs[names.Scenarios : names.History+1])
	f.Tabs[names.Items] = []roles.Tab{tab}
}

func (f *file) hasRole() bool {
	return slices.ContainsFunc(f.Tabs[:], func(tabs []roles.Tab) bool { return len(tabs) > 0 })
}

func (r *reader) isToldAbout(tab roles.Tab) bool {
	_, told := r.rules.RoleOf(tab.Name)
	return told
}

// takeAfterTwin gives an export the role of another with the same first row. One month of a ledger may show too little by itself.
func (f *file) takeAfterTwin(files []*file) {
	firstRow := func(f *file) (texts []string) {
		top := f.Top(f.sheets[0])
		if top.Len() > 0 {
			for _, c := range top.Row(0, nil).Cells {
				texts = append(texts, c.String())
			}
		}
		return texts
	}
	for _, twin := range files {
		if !twin.isExport || !twin.hasRole() || len(firstRow(f)) < 2 || !slices.Equal(firstRow(f), firstRow(twin)) {
			continue
		}
		for kind, tabs := range twin.Tabs {
			if len(tabs) > 0 {
				f.Tabs[kind] = f.sheets
			}
		}
		f.Unread = roles.Tab{}
		return
	}
}

// reportUnusedFiles warns of each file of a job from which nothing was read, unless a finding says why.
func (r *reader) reportUnusedFiles() {
	const alone = 2 // one file, and the sheets of none
	for _, f := range r.own {
		if len(r.own) <= alone || f.name == "" || f.hasRole() {
			continue
		}
		isExplained := func(tab roles.Tab) bool {
			return r.isToldAbout(tab) || slices.ContainsFunc(r.Journal.Problems(), func(p plan.Finding) bool { return p.Sheet == tab.Name })
		}
		if !slices.ContainsFunc(f.sheets, isExplained) {
			problem := plan.Say("file-unused", "Nothing was read from the file %s, because neither its name nor its columns say what it holds.", words.Quote(f.name)).Warning("")
			problem.Sheet = f.sheets[0].Name
			r.Journal.Ask(problem, f.Question(f.sheets[0], names.Kinds))
		}
	}
}

// nameOf returns the name by which findings refer to a tab.
func (f *file) nameOf(tab roles.Tab) string {
	if f.isStanding {
		return tab.Name + " (standing)"
	}
	return tab.Name
}

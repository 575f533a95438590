package read

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells"
	"stockdrop/workbook/internal/opc"
	"stockdrop/workbook/internal/read/meaning"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/roles"
)

// file is the sheets that came from one file. Each file's sheets get their roles as if it had come alone.
type file struct {
	*roles.Roles
	source     *cells.Book
	isStanding bool
	isExport   bool // its one sheet is named after a file, which may have another name tomorrow
}

// open returns the files of a workbook and their rules. The latest file comes first, as it overrules the others,
// and sheets that the planner has added are the latest of all.
func (r *reader) open(ctx context.Context, pkg *opc.Package, isStanding bool) (files []*file, rules meaning.Rules, err error) {
	if pkg == nil {
		return nil, nil, nil
	}
	source, err := cells.Open(ctx, pkg)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range fileNames(pkg) {
		sheets, count := slices.Clone(pkg.Sheets), 0
		for i := range sheets {
			if sheets[i].File == name {
				count++
			} else {
				sheets[i].Kind = ""
			}
		}
		f := &file{Roles: roles.New(source, sheets, r.Journal), source: source, isStanding: isStanding, isExport: name != "" && count == 1}
		err = r.eachTab(f, names.Columns, f.Tabs[names.Columns], func(sheet *cells.Sheet, _ roles.Tab) (bool, error) {
			rules = append(rules, meaning.ReadRules(sheet)...)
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
			f.Follow(slices.DeleteFunc(slices.Clone(r.rules), func(rule *meaning.Rule) bool { return namesSheetOf(pkg, rule) }))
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
func namesSheetOf(pkg *opc.Package, rule *meaning.Rule) bool {
	return pkg != nil && rule.Heading == "" && slices.ContainsFunc(pkg.Sheets, func(s opc.Sheet) bool { return !s.Result && strings.EqualFold(s.Name, rule.Sheet) })
}

// findRoles searches each file for its input. A list of stock gives demand too only if no file is there for that.
func (r *reader) findRoles() {
	lacksCosts := r.Settings.Of(plan.FieldHoldingCost) == nil && r.Settings.Of(plan.FieldHoldingRate) == nil
	for _, f := range slices.Backward(r.own) {
		f.Search(cmp.Or(r.PlanDate, r.Today), lacksCosts)
	}
	for _, f := range r.standing {
		f.Search(cmp.Or(r.PlanDate, r.Today), false)
	}
	if !slices.ContainsFunc(r.own, (*file).isForDemand) {
		return
	}
	for _, f := range r.own {
		if !f.isForDemand() {
			clear(f.Tabs[names.Scenarios : names.History+1])
		}
	}
}

// isForDemand reports whether a file has demand on a sheet of its own.
func (f *file) isForDemand() bool {
	return slices.ContainsFunc(names.Demands, func(kind names.Kind) bool {
		if len(f.Tabs[kind]) == 0 {
			return false
		}
		other, isShared := f.SharedWith(f.Tabs[kind][0], kind)
		return !isShared || other != names.Items
	})
}

// nameOf returns the name by which findings refer to a tab.
func (f *file) nameOf(tab roles.Tab) string {
	if f.isStanding {
		return tab.Name + " (standing)"
	}
	return tab.Name
}

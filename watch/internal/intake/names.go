package intake

import (
	"io/fs"
	"path"
	"slices"
	"strings"

	"stockdrop/watch/internal/share"
)

// Formats that the job cannot read are listed too: their owner is owed an answer that
// says how to save them.
var workbookExtensions = []string{".xlsx", ".xlsm", ".xltx", ".xltm", ".xlsb", ".xls", ".ods", ".zip"}

var exportExtensions = []string{".csv", ".tsv", ".txt"}

var ownNames = []string{share.Results, share.Archive, share.Failed, share.Templates, share.Status, share.State}

// isDrop reports whether a file of that name is of a kind that gets an answer.
func isDrop(name string) bool {
	return isExport(name) || slices.Contains(workbookExtensions, strings.ToLower(path.Ext(name)))
}

func isExport(name string) bool {
	return slices.Contains(exportExtensions, strings.ToLower(path.Ext(name)))
}

// isOrderFile reports whether a file is named like those that stockdrop writes for suppliers.
func isOrderFile(name string) bool {
	name = strings.ToLower(name)
	return strings.HasSuffix(name, ".purchase-order.xlsx") || strings.HasSuffix(name, ".purchase-orders.csv")
}

// IsOwn reports whether the watcher itself keeps an entry of that name in the drop folder.
func IsOwn(name string) bool { return slices.Contains(ownNames, name) || share.IsPassing(name) }

// isOwnAmong is IsOwn for a folder that may ignore case, where an existing Results is what the watcher reaches as results.
// If the folder lists both, it does not ignore case.
func isOwnAmong(name string, entries []fs.FileInfo) bool {
	lower := strings.ToLower(name)
	return IsOwn(name) || IsOwn(lower) && !slices.ContainsFunc(entries, func(entry fs.FileInfo) bool { return entry.Name() == lower })
}

// lockedName returns the workbook, in lower case, that a lock file of Excel or
// LibreOffice marks as open.
func lockedName(name string) (string, bool) {
	name = strings.ToLower(name)
	if workbook, ok := strings.CutPrefix(name, "~$"); ok {
		return workbook, true
	}
	workbook, ok := strings.CutPrefix(name, ".~lock.")
	return strings.TrimSuffix(workbook, "#"), ok
}

// isLitter reports whether a program made the file for itself, so that listing it would
// only puzzle a planner.
func isLitter(name string) bool {
	_, isLock := lockedName(name)
	return isLock || share.IsPassing(name) || strings.HasPrefix(name, "._") ||
		slices.Contains([]string{".ds_store", "thumbs.db", "desktop.ini"}, strings.ToLower(name))
}

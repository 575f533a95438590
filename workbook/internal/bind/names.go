package bind

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode/utf16"
)

const longestSheetName = 31

// stem returns the name of a file as Excel allows it for a sheet.
func stem(file string) string {
	name := path.Base(strings.ReplaceAll(file, `\`, "/"))
	name = strings.Map(func(r rune) rune {
		if strings.ContainsRune(`[]:*?/\`, r) {
			return ' '
		}
		return r
	}, printable(strings.TrimSuffix(name, path.Ext(name))))
	name = fitted(name, longestSheetName)
	switch {
	case name == "":
		return "Export"
	case strings.EqualFold(name, "History"): // Excel keeps this name for itself
		return name + " data"
	}
	return name
}

func printable(name string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r >= 0xfffd && r <= 0xffff {
			return ' '
		}
		return r
	}, name)
}

// fitted cuts a name to a length, as Excel counts it.
func fitted(name string, longest int) string {
	letters := []rune(strings.Trim(name, " '"))
	letters = letters[:min(len(letters), longest)]
	for len(utf16.Encode(letters)) > longest {
		letters = letters[:len(letters)-1]
	}
	return strings.Trim(string(letters), " '")
}

// shortened returns a file's name as a finding or a formula can hold it.
func shortened(file string) string { return fitted(printable(file), 100) }

// numbered returns a name, with a number after it if it is taken.
func numbered(name string, longest int, isTaken func(string) bool) string {
	free := name
	for n := 2; isTaken(free); n++ {
		number := fmt.Sprintf(" (%d)", n)
		free = fitted(name, longest-len(number)) + number
	}
	return free
}

func (w *writer) freeName(name string) string {
	return numbered(name, longestSheetName, func(name string) bool {
		return slices.ContainsFunc(w.sheets, func(s sheet) bool { return strings.EqualFold(s.name, name) })
	})
}

// freeFile tells apart two files of one name.
func (w *writer) freeFile(file string) string {
	return numbered(cmp.Or(shortened(file), "Export"), 120, func(file string) bool {
		return slices.ContainsFunc(w.sheets, func(s sheet) bool { return s.file == file })
	})
}

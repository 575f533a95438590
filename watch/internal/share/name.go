package share

import (
	"fmt"
	"path"
	"path/filepath"
	"strings"
	"unicode/utf8"
)

const (
	longestName      = 255 // bytes; the limit of the common file systems
	longestExtension = 16
)

// ValidName reports whether name can only mean an entry of the folder that it is joined to.
func ValidName(name string) bool {
	return name != "." && filepath.IsLocal(name) && filepath.Base(name) == name && !strings.ContainsRune(name, 0)
}

// SplitName splits "plan.xlsx" into "plan" and ".xlsx".
func SplitName(name string) (stem, ext string) {
	ext = path.Ext(name)
	if len(ext) > longestExtension || strings.Contains(ext, " ") {
		return name, ""
	}
	return strings.TrimSuffix(name, ext), ext
}

// Numbered returns "stem"+ending for n = 1 and "stem (n)"+ending after that.
// A stem too long for the file system is cut, between characters.
func Numbered(stem string, n int, ending string) string {
	if n > 1 {
		ending = fmt.Sprintf(" (%d)%s", n, ending)
	}
	for len(stem)+len(ending) > longestName {
		_, size := utf8.DecodeLastRuneInString(stem)
		stem = stem[:len(stem)-size]
	}
	return stem + ending
}

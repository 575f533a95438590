package intake

import (
	"cmp"
	"path"
	"slices"
	"strings"
)

// Patterns are the names of the files that make a job, one file for each. In them * stands for anything, and ? for one character.
type Patterns []string

var literal = strings.NewReplacer(`\`, `\\`, "[", `\[`)

// Match returns the index of the longest pattern that a name fits, whatever its case, or -1. One without an ending fits any.
func (ps Patterns) Match(name string) int {
	name, best := strings.ToLower(name), -1
	for i, pattern := range ps {
		pattern = literal.Replace(strings.ToLower(pattern))
		fits, _ := path.Match(pattern, name) // nothing is left in it that could be malformed
		fitsStem, _ := path.Match(pattern, strings.TrimSuffix(name, path.Ext(name)))
		if (fits || fitsStem) && (best < 0 || len(ps[i]) > len(ps[best])) {
			best = i
		}
	}
	return best
}

// Set is the files in the drop folder for each pattern.
type Set [][]*File

// Sort returns the Set of some files, which must all fit a pattern.
func (ps Patterns) Sort(files []*File) Set {
	set := make(Set, len(ps))
	for _, file := range slices.SortedStableFunc(slices.Values(files), func(a, b *File) int { return a.Modified().Compare(b.Modified()) }) {
		i := ps.Match(file.Name)
		set[i] = append(set[i], file)
	}
	return set
}

// Lacking returns the patterns for which a set has no file.
func (ps Patterns) Lacking(set Set) (lacking []string) {
	for i, files := range set {
		if len(files) == 0 {
			lacking = append(lacking, ps[i])
		}
	}
	return lacking
}

// Next returns one file for each pattern, once there is one for each and none is still arriving. Where there are several,
// those go together that were written nearest in time. Any that are older than those are stale: their own set never came.
func (s Set) Next() (job, stale []*File) {
	isArriving := func(file *File) bool { return !file.Arrived() }
	if len(s) == 0 || slices.ContainsFunc(s, func(files []*File) bool { return len(files) == 0 || slices.ContainsFunc(files, isArriving) }) {
		return nil, nil
	}
	scarcest := slices.MinFunc(s, func(a, b []*File) int { return len(a) - len(b) })
	for _, files := range s {
		candidates := files[:len(files)-len(scarcest)+1] // the later sets keep one each
		nearest := slices.MinFunc(candidates, func(a, b *File) int {
			return cmp.Compare(a.Modified().Sub(scarcest[0].Modified()).Abs(), b.Modified().Sub(scarcest[0].Modified()).Abs())
		})
		job, stale = append(job, nearest), append(stale, files[:slices.Index(files, nearest)]...)
	}
	return job, stale
}

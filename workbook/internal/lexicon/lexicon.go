// Package lexicon holds the words by which input is understood, as data: a file for each language, and one for each
// system whose exports are known. A new file is found by itself. docs/words.md describes their sections.
//
// A file has sections in square brackets, and in them lines of the form "key = value". A # starts a line of comment.
package lexicon

import (
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"
)

//go:embed languages/*.txt systems/*.txt
var files embed.FS

// File is the words of one language or system.
type File struct {
	Name     string // its path
	Sections []Section
}

// Section is a part of a file.
type Section struct {
	Name    string
	Entries []Entry
}

// Entry is a line of a section. Several may have one key.
type Entry struct{ Key, Value string }

// Parse reads the text of a file.
func Parse(name, text string) (File, error) {
	f, number := File{Name: name}, 0
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		key, value, isEntry := strings.Cut(line, " = ")
		switch {
		case line == "" || line[0] == '#':
		case line[0] == '[' && line[len(line)-1] == ']':
			f.Sections = append(f.Sections, Section{Name: line[1 : len(line)-1]})
		case !isEntry || len(f.Sections) == 0:
			return f, fmt.Errorf("%s, line %d: want a [section], or below one, key = value", name, number)
		default:
			last := &f.Sections[len(f.Sections)-1]
			last.Entries = append(last.Entries, Entry{strings.TrimSpace(key), strings.TrimSpace(value)})
		}
	}
	return f, nil
}

// Languages returns the files of the languages, English first.
var Languages = sync.OnceValue(func() []File {
	all := load("languages")
	at := slices.IndexFunc(all, func(f File) bool { return f.Name == "languages/en.txt" })
	return slices.Concat(all[at:at+1], all[:at], all[at+1:])
})

// Systems returns the files of the known systems.
var Systems = sync.OnceValue(func() []File { return load("systems") })

// load reads a folder. It panics on a malformed file, which no build that passes the tests has.
func load(folder string) (all []File) {
	names, _ := fs.Glob(files, folder+"/*.txt") // the pattern is well-formed
	for _, name := range names {
		text, _ := files.ReadFile(name) // it was just listed
		f, err := Parse(name, string(text))
		if err != nil {
			panic(err)
		}
		all = append(all, f)
	}
	return all
}

// Entries returns the lines of a file's sections of one name.
func (f File) Entries(section string) (entries []Entry) {
	for _, s := range f.Sections {
		if s.Name == section {
			entries = append(entries, s.Entries...)
		}
	}
	return entries
}

// Entries returns the lines of a section in all languages.
func Entries(section string) (entries []Entry) {
	for _, f := range Languages() {
		entries = append(entries, f.Entries(section)...)
	}
	return entries
}

// Names splits a list that has commas between its members.
func Names(list string) []string { return strings.Split(list, ", ") }

package lexicon

import (
	"reflect"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	got, err := Parse("x", "# note\r\n[words]\r\na = b = c\r\n\r\n[other]")
	if want := (File{"x", []Section{{"words", []Entry{{"a", "b = c"}}}, {Name: "other"}}}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	for _, text := range []string{"\na = b", "[words]\na: b"} {
		if _, err := Parse("x", text); err == nil || !strings.Contains(err.Error(), "x, line 2") {
			t.Errorf("%q gives the error %v", text, err)
		}
	}
}

// A misspelt name of a list would leave its words unused.
func TestEveryListOfWordsIsOneThatEnglishHas(t *testing.T) {
	known := map[string]bool{}
	for _, e := range Languages()[0].Entries("words") {
		known[e.Key] = true
	}
	for _, f := range Languages() {
		for _, e := range f.Entries("words") {
			if !known[e.Key] {
				t.Errorf("%s has the list %q", f.Name, e.Key)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("# note\n[words]\na = b c\n[")
	f.Fuzz(func(t *testing.T, text string) {
		file, _ := Parse("x", text)
		for _, s := range file.Sections {
			for _, e := range s.Entries {
				if e.Key == "" || e.Value == "" || !strings.Contains(text, e.Value) {
					t.Errorf("%q has the entry %q", text, e)
				}
			}
		}
	})
}

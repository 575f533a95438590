package config

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/BurntSushi/toml"
)

const fixDuration = `give a time with a unit, in quotes, as in "90s", "5m" or "1h"`

var secretKey = regexp.MustCompile(`(?i)pass|secret|token$`)

// fixes holds what to do about the parser's errors, most of which it tells by their words alone.
var fixes = []struct{ words, fix string }{
	{"invalid duration", fixDuration},
	{"escape", `put a Windows path in single quotes, as in '\\files\drop'`},
	{"hexadecimal digits", `put a Windows path in single quotes, as in 'C:\Users'`},
	{"expected value", "put text in quotes"},
	{"destination has type slice", `give a list in brackets, as in ["one", "two"]`},
	{"destination has type integer", "give a whole number, without quotes"},
	{"destination has type string", "put text in quotes"},
}

// explain adds a fix to an error of the parser, and keeps it from quoting a line that may hold a password.
func explain(err error) error {
	if syntax, ok := errors.AsType[toml.ParseError](err); ok && secretKey.MatchString(syntax.LastKey) {
		return fmt.Errorf("line %d is not valid TOML: put text, and Windows paths above all, in single quotes", syntax.Position.Line)
	}
	text := strings.TrimPrefix(err.Error(), "toml: ")
	for _, f := range fixes {
		if strings.Contains(text, f.words) {
			return fmt.Errorf("%s: %s", text, f.fix)
		}
	}
	return errors.New(text)
}

func unknownKey(key toml.Key) error {
	switch {
	case secretKey.MatchString(key.String()):
		return fmt.Errorf("unknown key %s: a secret comes from the environment or from a file of its own; see docs/mail.md", key)
	case len(key) > 1:
		return fmt.Errorf("unknown key %s: docs/mail.md lists the keys, and those that are not about mail go above [mail]", key)
	}
	return fmt.Errorf("unknown key %s: docs/administration.md lists the keys", key)
}

package mail

import (
	"fmt"
	netmail "net/mail"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Audience says who may be sent mail.
type Audience struct {
	To    []string `toml:"to"`    // these get every answer
	Allow []string `toml:"allow"` // the domains that a workbook may name
}

// A mailbox may hold no %, ! or quoted @: some servers take those as a route to another domain.
var (
	mailboxPattern = regexp.MustCompile(`^[\pL\pN._+'&=#-]+$`)
	domainPattern  = regexp.MustCompile(`^[\pL\pN-]+(\.[\pL\pN-]+)*$`)
)

// bare reduces "Name <a@example.org>" to "a@example.org", and reports whether it is one plain address.
func bare(address string) (string, bool) {
	parsed, err := netmail.ParseAddress(address)
	if err != nil {
		return "", false
	}
	mailbox, domain, _ := strings.Cut(parsed.Address, "@")
	return parsed.Address, mailboxPattern.MatchString(mailbox) && domainPattern.MatchString(domain)
}

func domainOf(address string) string { return address[strings.LastIndex(address, "@")+1:] }

// lowerASCII folds case in ASCII only. Unicode folding would take a Kelvin sign for a k,
// and so one domain for another.
func lowerASCII(s string) string {
	return strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII {
			return r
		}
		return unicode.ToLower(r)
	}, s)
}

func contains(list []string, s string) bool {
	return slices.ContainsFunc(list, func(other string) bool { return lowerASCII(s) == lowerASCII(other) })
}

// check validates the audience and reduces To to bare addresses.
func (a *Audience) check() error {
	for i, to := range a.To {
		address, ok := bare(to)
		if !ok {
			return fmt.Errorf("mail.to holds %q: give one address an entry, such as planning@example.org", to)
		}
		a.To[i] = address
	}
	for _, domain := range a.Allow {
		if !domainPattern.MatchString(domain) {
			return fmt.Errorf("mail.allow holds %q: give a whole domain, such as example.org", domain)
		}
	}
	return nil
}

// Allows reports whether an address is one of To, or lies in an allowed domain.
// A subdomain is another domain.
func (a Audience) Allows(address string) bool {
	address, ok := bare(address)
	return ok && (contains(a.To, address) || contains(a.Allow, domainOf(address)))
}

// recipients returns To and the allowed ones among named, each once.
func (a Audience) recipients(named []string) []string {
	var all []string
	for _, address := range slices.Concat(a.To, named) {
		if address, _ := bare(address); a.Allows(address) && !contains(all, address) {
			all = append(all, address)
		}
	}
	return all
}

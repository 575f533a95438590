package mail

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net/textproto"
	"regexp"
	"slices"
	"strconv"
	"strings"

	gomail "github.com/wneessen/go-mail"
)

// The enhanced codes (RFC 3463) for an address that is unknown, malformed, moved or disabled, and for a message that is too large.
var (
	noSuchRecipient = []string{"5.1.1", "5.1.2", "5.1.3", "5.1.6", "5.1.10", "5.2.1"}
	overSize        = []string{"5.2.3", "5.3.4"}
)

// The code is read from the text, since a server may send one without announcing that it does. The words serve those that send none.
var (
	enhancedCode = regexp.MustCompile(`\b[45]\d\d[ -]"?#?([45]\.\d{1,3}\.\d{1,3})\b`)
	unknownWords = regexp.MustCompile(`(?i)(user|recipient|mailbox) (is )?(unknown|not found|does not exist)|(unknown|no such|invalid) (user|recipient|mailbox)|unroute?able address`)
	senderWords  = regexp.MustCompile(`(?i)\b(sender|helo|ehlo|relay(ing)? (access )?denied|unable to relay)\b`)
	sizeWords    = regexp.MustCompile(`(?i)too (large|big)|size (limit )?exceed|exceeds .*size|MessageSize|MaxSendSize`)
	rateWords    = regexp.MustCompile(`(?i)at a rate|too quickly|rate limit`)
	addresses    = regexp.MustCompile(`\S+@\S+`)
)

// fixes holds what mends a refusal, by its enhanced code.
var fixes = map[string]string{
	"5.2.252": "let the login send as mail.from",
	"5.2.2":   "a mailbox is full, most likely the sender's; empty its Sent Items",
	"5.2.0":   "the sender's mailbox may be over its limit for the day",
	"5.5.2":   "set mail.helo to this machine's full name",
	"5.7.1":   "let this machine and mail.from send to that address",
	"5.7.54":  "let this machine relay to that domain",
	"5.7.57":  "the server wants a login",
	"5.7.30":  noPasswords,
	"5.7.139": "the login is refused; the log has the server's reason",
}

const noPasswords = `the server takes no passwords; log in with [mail.oauth], best with mail.transport = "graph"`

// loginFixes holds what mends Exchange Online's 5.7.139, which has many causes, by its words in lower case.
var loginFixes = [][2]string{
	{"credentials were incorrect", "check mail.username and the password"},
	{"smtpclientauthentication is disabled", `SMTP logins are switched off; allow them, or set mail.transport = "graph"`},
	{"basic authentication is disabled", noPasswords},
	{"security defaults", noPasswords},
	{"locked", "the account is locked; have an administrator unlock it"},
}

func fixFor(enhanced, text string) string {
	for _, fix := range loginFixes {
		if enhanced == "5.7.139" && strings.Contains(strings.ToLower(text), fix[0]) {
			return fix[1]
		}
	}
	return fixes[enhanced]
}

// classify says what an error of an SMTP delivery means. A fault of the sender may come at any step, and
// may look like any other. So it gives up only if the answer to the recipient says that there is no such recipient.
func classify(err error) *failure {
	f := &failure{kind: unreachable, text: err.Error(), fix: advice(err)}
	sending, _ := errors.AsType[*gomail.SendError](err)
	code, enhanced := 0, ""
	if reply, ok := errors.AsType[*textproto.Error](err); ok {
		code = reply.Code
	} else if sending != nil {
		code = sending.ErrorCode()
	}
	if match := enhancedCode.FindStringSubmatch(f.text); match != nil {
		enhanced, f.fix = match[1], fixFor(match[1], f.text)
	}
	if code != 0 {
		f.code = strings.TrimSpace(strconv.Itoa(code) + " " + enhanced)
	}
	words := addresses.ReplaceAllString(f.text, "") // an address may hold any word
	vague := enhanced == "" || enhanced == "5.0.0" || enhanced == "5.5.0"
	isUnknownToExchange := enhanced == "5.4.1" && strings.Contains(words, "Recipient address rejected: Access denied")
	const loginRequired, storageExceeded = 530, 552
	switch {
	case sending == nil && code >= 500 && strings.Contains(f.text, "SMTP AUTH failed"):
		f.kind = denied
	case sending == nil, code == loginRequired, sending.Reason == gomail.ErrConnCheck:
	case code >= 500 && (slices.Contains(overSize, enhanced) || sizeWords.MatchString(words) ||
		code == storageExceeded && vague && sending.Reason != gomail.ErrSMTPRcptTo):
		f.kind = tooLarge
	case sending.Reason == gomail.ErrSMTPMailFrom:
	case code < 500, enhanced == "5.2.1" && rateWords.MatchString(words): // Gmail gives a busy mailbox the code of a disabled one
		f.kind = postponed
	case sending.Reason == gomail.ErrSMTPRcptTo && !senderWords.MatchString(words) &&
		(slices.Contains(noSuchRecipient, enhanced) || vague && unknownWords.MatchString(words) || isUnknownToExchange):
		f.kind = refused
	default:
		f.kind = held
	}
	return f
}

// advice names the setting that mends a common mistake in connecting, or returns "".
// The mail library tells two of these by their words alone.
func advice(err error) string {
	switch {
	case errors.As(err, new(x509.UnknownAuthorityError)):
		return "if your own authority issued the certificate, name the authority's in mail.ca_file"
	case errors.As(err, new(tls.RecordHeaderError)):
		return `this port does not start with TLS, so try mail.tls = "starttls"`
	case strings.Contains(err.Error(), "does not support STARTTLS"):
		return `check mail.port, or set mail.tls = "none" for a relay on a network that you trust`
	case strings.Contains(err.Error(), "does not support SMTP AUTH"):
		return "check mail.port, or remove mail.username for a relay that needs no login"
	}
	return ""
}

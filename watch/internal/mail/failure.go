package mail

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"strings"

	gomail "github.com/wneessen/go-mail"
)

// failure is why a message was not delivered, in words that hold no secret.
type failure struct {
	kind failureKind
	text string
}

func (f *failure) Error() string { return f.text }

type failureKind int

const (
	unreachable failureKind = iota // no message can be sent: the line, the login or the sender is at fault
	postponed                      // this message may be taken later
	tooLarge                       // it may be taken without its attachment
	refused                        // it will never be taken
)

// classify gives up only on a definite 5xx about the recipient or the content. One about
// the login or the sender is a mistake in the settings, and the mail waits for the fix.
func classify(err error) failureKind {
	const loginRequired, sizeExceeded = 530, 552
	var e *gomail.SendError
	if !errors.As(err, &e) || e.ErrorCode() == loginRequired || e.Reason == gomail.ErrSMTPMailFrom || e.Reason == gomail.ErrConnCheck {
		return unreachable
	}
	switch {
	case e.ErrorCode() < 500:
		return postponed
	case e.Reason != gomail.ErrSMTPRcptTo && (e.ErrorCode() == sizeExceeded || e.EnhancedStatusCode() == "5.3.4"):
		return tooLarge
	}
	return refused
}

// advice names the setting that mends a common mistake, as a clause to add to err, or returns "".
// The mail library tells two of these by their words alone.
func advice(err error) string {
	switch {
	case errors.As(err, new(x509.UnknownAuthorityError)):
		return "; if your own authority issued the certificate, name the authority's in mail.ca_file"
	case errors.As(err, new(tls.RecordHeaderError)):
		return `; this port does not start with TLS, so try mail.tls = "starttls"`
	case strings.Contains(err.Error(), "does not support STARTTLS"):
		return `; check mail.port, or set mail.tls = "none" for a relay on a network that you trust`
	case strings.Contains(err.Error(), "does not support SMTP AUTH"):
		return "; check mail.port, or remove mail.username for a relay that needs no login"
	}
	return ""
}

// redact hides secrets that a server has echoed, as typed or as user's login sends them.
func redact(text, user string, secrets ...string) string {
	for _, secret := range secrets {
		if secret == "" {
			continue
		}
		for _, sent := range []string{"\x00" + user + "\x00" + secret, "user=" + user + "\x01auth=Bearer " + secret + "\x01\x01", secret} {
			text = strings.ReplaceAll(text, base64.StdEncoding.EncodeToString([]byte(sent)), "[secret]")
		}
		text = strings.ReplaceAll(text, secret, "[secret]")
	}
	return text
}

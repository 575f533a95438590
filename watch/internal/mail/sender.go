package mail

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"strings"
	"time"

	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"stockdrop/watch/internal/plain"
	"stockdrop/watch/internal/retry"
)

const (
	dialTimeout = 30 * time.Second
	sendTimeout = 5 * time.Minute // for a large attachment on a slow line
	stopGrace   = 5 * time.Second // for a mail under way when the watcher stops

	workbookType    = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	suppressReplies = "X-Auto-Response-Suppress"
	expiredSecret   = "AADSTS7000222" // in an error of Microsoft's token server
)

// message is one mail to one recipient.
type message struct {
	id, to, subject, body string
	fileName              string
	file                  []byte // nil for no attachment
}

// Sender talks to the mail server. It is not safe for concurrent use.
type Sender struct {
	settings Settings
	roots    *x509.CertPool // nil for the system's own
	token    *oauth2.Token
	rejected string // the secret of the last login, if that failed
}

// NewSender checks that the secret and certificates named by completed settings can be read.
func NewSender(settings Settings) (*Sender, error) {
	if _, err := settings.secret(); err != nil {
		return nil, err
	}
	s := &Sender{settings: settings}
	if settings.CAFile == "" {
		return s, nil
	}
	pem, err := os.ReadFile(settings.CAFile)
	if err != nil {
		return nil, fmt.Errorf("mail.ca_file: %w", err)
	}
	if s.roots, err = x509.SystemCertPool(); err != nil {
		s.roots = x509.NewCertPool()
	}
	if !s.roots.AppendCertsFromPEM([]byte(plain.Decode(pem))) {
		return nil, fmt.Errorf("mail.ca_file: %s holds no certificate in PEM form", settings.CAFile)
	}
	return s, nil
}

// sendFitting sends one mail, and once more without its attachment if the server finds it too large.
func (s *Sender) sendFitting(ctx context.Context, compose func(attach bool) (message, error), accepted func()) (failed *failure) {
	for _, attach := range []bool{true, false} {
		m, err := compose(attach)
		if err != nil {
			return &failure{kind: postponed, text: err.Error()}
		}
		if failed = s.send(ctx, m, accepted); failed == nil || failed.kind != tooLarge || m.file == nil {
			break
		}
	}
	return failed
}

// send delivers one message over a connection of its own. It calls accepted as soon as the
// server has taken the message, before any farewell that could fail or hang.
func (s *Sender) send(ctx context.Context, m message, accepted func()) (failed *failure) {
	secret, err := s.settings.secret()
	if err != nil {
		return &failure{text: err.Error()}
	}
	sender, _ := bare(s.settings.From)
	m.id, m.subject, m.fileName = m.id+"@"+domainOf(sender), plain.Line(m.subject), plain.Line(m.fileName)
	password, via := secret, s.viaSMTP
	if s.settings.Transport == graph {
		via = s.viaGraph
	}
	if s.settings.OAuth != nil {
		password, failed = s.accessToken(ctx, secret)
	}
	if failed == nil {
		failed = via(ctx, m, password, accepted)
	}
	s.rejected = ""
	if failed == nil {
		return nil
	}
	if failed.kind == denied {
		s.rejected = secret
	}
	if failed.kind <= denied {
		s.token = nil // it may have been revoked, or issued before a consent
	}
	failed.text = plain.Line(redact(failed.text, s.settings.Username, secret, password))
	return failed
}

// hasNewSecret reports whether the last login was rejected, and the secret has been replaced since.
func (s *Sender) hasNewSecret() bool {
	if s.rejected == "" {
		return false
	}
	secret, err := s.settings.secret()
	return err == nil && secret != s.rejected
}

// withGrace returns a context that ends a little after ctx, so that a mail under way is not cut off and sent twice.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	line, hangUp := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { retry.Sleep(line, stopGrace); hangUp() })
	return line, func() { stop(); hangUp() }
}

// webClient follows no redirect, which could take a secret elsewhere.
func (s *Sender) webClient(timeout time.Duration) *http.Client {
	return &http.Client{
		Timeout: timeout, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Transport: &http.Transport{
			Proxy: s.settings.proxyFor, DialContext: (&net.Dialer{Timeout: dialTimeout}).DialContext,
			TLSClientConfig: &tls.Config{RootCAs: s.roots}, DisableKeepAlives: true,
		},
	}
}

func (s *Sender) accessToken(ctx context.Context, secret string) (string, *failure) {
	if s.token.Valid() {
		return s.token.AccessToken, nil
	}
	o := s.settings.OAuth
	credentials := clientcredentials.Config{
		ClientID: o.ClientID, ClientSecret: secret, TokenURL: o.TokenURL,
		Scopes: strings.Fields(o.Scope), AuthStyle: oauth2.AuthStyleInParams,
	}
	token, err := credentials.Token(context.WithValue(ctx, oauth2.HTTPClient, s.webClient(dialTimeout)))
	if reply, ok := errors.AsType[*oauth2.RetrieveError](err); ok { // its own text may quote the whole reply
		f := &failure{text: fmt.Sprintf("the token server answered %s: %s %s", reply.Response.Status, reply.ErrorCode, reply.ErrorDescription)}
		if status := reply.Response.StatusCode; status == http.StatusBadRequest || status == http.StatusUnauthorized {
			f.kind, f.fix = denied, "check the tenant, the client ID and the client secret"
		}
		if strings.Contains(reply.ErrorDescription, expiredSecret) {
			f.fix = "the client secret has expired; make a new one, and put it in the file of mail.oauth.client_secret_file"
		}
		return "", f
	}
	if err != nil {
		return "", &failure{text: "no access token: " + err.Error(), fix: advice(err)}
	}
	s.token = token
	return token.AccessToken, nil
}

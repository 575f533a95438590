package mail

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"
	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"stockdrop/watch/internal/plain"
)

const (
	dialTimeout = 30 * time.Second
	sendTimeout = 5 * time.Minute // for a large attachment on a slow line
	stopGrace   = 5 * time.Second // for a mail under way when the watcher stops

	workbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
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
	if !s.roots.AppendCertsFromPEM(pem) {
		return nil, fmt.Errorf("mail.ca_file: %s holds no certificate in PEM form", settings.CAFile)
	}
	return s, nil
}

// Test sends a short mail to one address.
func (s *Sender) Test(ctx context.Context, to string) error {
	if _, ok := bare(to); !ok {
		return errors.New("it is not one plain address, such as it@example.org")
	}
	if !s.settings.Allows(to) {
		return errors.New("it is neither in mail.to nor in a domain of mail.allow")
	}
	m := message{id: "test-" + rand.Text(), to: to, subject: "stockdrop: test mail", body: "stockdrop can send mail to this address.\n"}
	if failed := s.send(ctx, m, func() {}); failed != nil {
		return failed
	}
	return nil
}

// send delivers one message over a connection of its own. It calls accepted as soon as the
// server has taken the message, before any farewell that could fail or hang.
func (s *Sender) send(ctx context.Context, m message, accepted func()) *failure {
	msg, err := s.compose(m)
	if err != nil {
		return &failure{refused, err.Error()}
	}
	secret, err := s.settings.secret()
	password := secret
	if err == nil && s.settings.OAuth != nil {
		password, err = s.accessToken(ctx, secret)
	}
	if err == nil {
		err = s.deliver(ctx, msg, password, accepted)
	}
	if err == nil {
		return nil
	}
	kind := classify(err)
	if kind == unreachable {
		s.token = nil // it may have been revoked
	}
	return &failure{kind, plain.Line(redact(err.Error(), s.settings.Username, secret, password)) + advice(err)}
}

func (s *Sender) compose(m message) (*gomail.Msg, error) {
	msg := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	if err := errors.Join(msg.From(s.settings.From), msg.To(m.to)); err != nil {
		return nil, err
	}
	sender, _ := bare(s.settings.From)
	msg.SetMessageIDWithValue(m.id + "@" + domainOf(sender))
	msg.SetGenHeader("Auto-Submitted", "auto-generated")
	msg.SetGenHeader("X-Auto-Response-Suppress", "All")
	msg.Subject(plain.Line(m.subject))
	msg.SetBodyString(gomail.TypeTextPlain, m.body)
	if m.file == nil {
		return msg, nil
	}
	return msg, msg.AttachReader(plain.Line(m.fileName), bytes.NewReader(m.file), gomail.WithFileContentType(workbookType))
}

func (s *Sender) deliver(ctx context.Context, msg *gomail.Msg, password string, accepted func()) error {
	// The library leaves its connection open when a login fails, and ignores ctx once
	// connected. So the connection is ours to close.
	line, hangUp := context.WithCancel(context.Background())
	defer hangUp()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(stopGrace, hangUp) })()
	dial := func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := (&net.Dialer{Timeout: dialTimeout}).DialContext(ctx, network, address)
		if err != nil {
			return nil, err
		}
		context.AfterFunc(line, func() { conn.Close() })
		if s.settings.TLS == "tls" {
			return tls.Client(conn, s.tlsConfig()), nil
		}
		return conn, nil
	}
	client, err := gomail.NewClient(s.settings.Host, append(s.options(password), gomail.WithDialContextFunc(dial))...)
	if err != nil {
		return err
	}
	greeting := time.AfterFunc(dialTimeout, hangUp)
	err = client.DialWithContext(ctx)
	if !greeting.Stop() {
		return errors.New("the server did not answer in time: check mail.host, mail.port and mail.tls")
	}
	if err != nil {
		return err
	}
	if err := client.Send(msg); !msg.IsDelivered() {
		return err
	}
	accepted()
	defer time.AfterFunc(stopGrace, hangUp).Stop()
	_ = client.Close() // the mail is delivered, whatever happens now
	return nil
}

func (s *Sender) tlsConfig() *tls.Config {
	return &tls.Config{ServerName: s.settings.Host, RootCAs: s.roots, MinVersion: tls.VersionTLS12}
}

func (s *Sender) options(password string) []gomail.Option {
	policy := gomail.NoTLS // with "tls", the connection is encrypted before the library sees it
	if s.settings.TLS == "starttls" {
		policy = gomail.TLSMandatory
	}
	options := []gomail.Option{
		gomail.WithPort(s.settings.Port), gomail.WithTimeout(sendTimeout), gomail.WithoutRset(),
		gomail.WithTLSPolicy(policy), gomail.WithTLSConfig(s.tlsConfig()),
		gomail.WithUsername(s.settings.Username), gomail.WithPassword(password),
	}
	switch {
	case s.settings.OAuth != nil:
		return append(options, gomail.WithSMTPAuth(gomail.SMTPAuthXOAUTH2))
	case s.settings.Username != "":
		return append(options, gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlain, gomail.SMTPAuthLogin))
	}
	return options
}

func (s *Sender) accessToken(ctx context.Context, secret string) (string, error) {
	if s.token.Valid() {
		return s.token.AccessToken, nil
	}
	transport := &http.Transport{Proxy: http.ProxyFromEnvironment, TLSClientConfig: &tls.Config{RootCAs: s.roots}}
	defer transport.CloseIdleConnections()
	ctx = context.WithValue(ctx, oauth2.HTTPClient, &http.Client{Transport: transport, Timeout: dialTimeout})
	o := s.settings.OAuth
	credentials := clientcredentials.Config{
		ClientID: o.ClientID, ClientSecret: secret, TokenURL: o.TokenURL,
		Scopes: strings.Fields(o.Scope), AuthStyle: oauth2.AuthStyleInParams,
	}
	token, err := credentials.Token(ctx)
	var reply *oauth2.RetrieveError
	if errors.As(err, &reply) { // its own text may quote the whole reply
		return "", fmt.Errorf("the token server answered %s: %s %s", reply.Response.Status, reply.ErrorCode, reply.ErrorDescription)
	}
	if err != nil {
		return "", fmt.Errorf("no access token: %w", err)
	}
	s.token = token
	return token.AccessToken, nil
}

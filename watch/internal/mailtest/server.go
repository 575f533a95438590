// Package mailtest runs a real SMTP server and a mock OAuth token server on loopback, for tests.
package mailtest

import (
	"crypto/tls"
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/emersion/go-smtp"
)

// The made-up credentials that the servers accept.
const (
	User         = "stockdrop@example.org"
	Password     = "made-up-password"
	ClientID     = "made-up-client"
	ClientSecret = "made-up-client-secret"
	Token        = "made-up-access-token"
)

// Options say how the server behaves.
type Options struct {
	TLS       string // "starttls", "tls" or "none"
	Mechanism string // "PLAIN", "LOGIN" or "XOAUTH2"; "" for a relay
	MaxBytes  int64
}

// Stage is a step of a delivery at which the server can be told to fail.
type Stage int

// The stages. At Accepted, the server keeps the mail and then drops the line without a word.
const (
	Sender Stage = iota
	Recipient
	Content
	Accepted
)

// Server is a running pair of servers.
type Server struct {
	Port     int
	CAFile   string
	TokenURL string
	options  Options

	mu       sync.Mutex
	received []Mail
	failures map[Stage][]int
	tokens   int
}

// Start runs the servers until the test ends.
func Start(t testing.TB, options Options) *Server {
	t.Helper()
	s := &Server{options: options, failures: map[Stage][]int{}, CAFile: filepath.Join(t.TempDir(), "ca.pem")}
	web := httptest.NewUnstartedServer(http.HandlerFunc(s.issueToken))
	web.Config.ErrorLog = log.New(io.Discard, "", 0)
	web.StartTLS()
	t.Cleanup(web.Close)
	s.TokenURL = web.URL
	if err := os.WriteFile(s.CAFile, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: web.Certificate().Raw}), 0o600); err != nil {
		t.Fatal(err)
	}

	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s.Port = listener.Addr().(*net.TCPAddr).Port
	server := smtp.NewServer(smtp.BackendFunc(func(c *smtp.Conn) (smtp.Session, error) { return &session{server: s, conn: c}, nil }))
	server.ErrorLog, server.MaxMessageBytes = web.Config.ErrorLog, options.MaxBytes
	switch secure := (&tls.Config{Certificates: web.TLS.Certificates}); options.TLS {
	case "starttls":
		server.TLSConfig = secure
	case "tls":
		listener = tls.NewListener(listener, secure)
	}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { server.Close() })
	return s
}

// Settings returns the start of a [mail] table that reaches this server.
func (s *Server) Settings() string {
	return fmt.Sprintf("[mail]\nhost = '127.0.0.1'\nport = %d\ntls = '%s'\nca_file = '%s'\nkey_file = 'outbox.key'\nfrom = '%s'\n",
		s.Port, s.options.TLS, s.CAFile, User)
}

// Fail makes the next deliveries that reach a stage fail, with one SMTP code each.
func (s *Server) Fail(stage Stage, codes ...int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.failures[stage] = codes
}

func (s *Server) failure(stage Stage) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	codes := s.failures[stage]
	if len(codes) == 0 {
		return nil
	}
	s.failures[stage] = codes[1:]
	return &smtp.SMTPError{Code: codes[0], Message: "made-up failure"}
}

// Received returns the mail taken so far.
func (s *Server) Received() []Mail {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.received)
}

// TokensIssued returns how many access tokens have been handed out.
func (s *Server) TokensIssued() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.tokens
}

func (s *Server) issueToken(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/json")
	secret := r.FormValue("client_secret")
	if r.FormValue("grant_type") != "client_credentials" || r.FormValue("client_id") != ClientID || secret != ClientSecret {
		w.WriteHeader(http.StatusUnauthorized)
		fmt.Fprintf(w, `{"error": "invalid_client", "error_description": "wrong secret %s"}`, secret)
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.tokens++
	fmt.Fprintf(w, `{"access_token": %q, "token_type": "Bearer", "expires_in": 3600}`, Token)
}

// Package mail sends answers to planners, through an outbox that survives restarts and outages.
package mail

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"strconv"
	"strings"

	"stockdrop/watch/internal/plain"
)

// The environment variables that may hold a secret.
const (
	passwordVariable     = "STOCKDROP_MAIL_PASSWORD"
	clientSecretVariable = "STOCKDROP_MAIL_CLIENT_SECRET"
)

// The transports.
const (
	smtp  = "smtp"
	graph = "graph"
)

// Settings is the [mail] table of the settings file. docs/mail.md explains each key.
type Settings struct {
	Transport string `toml:"transport"`
	GraphURL  string `toml:"graph_url"`
	SaveSent  bool   `toml:"save_sent"`
	Proxy     string `toml:"proxy"`

	Host   string `toml:"host"`
	Port   int    `toml:"port"`
	TLS    string `toml:"tls"`
	CAFile string `toml:"ca_file"`
	Helo   string `toml:"helo"`
	From   string `toml:"from"`
	Audience

	Username     string `toml:"username"`
	PasswordFile string `toml:"password_file"`
	OAuth        *OAuth `toml:"oauth"`

	AttachmentLimitMB int    `toml:"attachment_limit_mb"`
	PerMinute         int    `toml:"per_minute"`
	KeyFile           string `toml:"key_file"`
}

// OAuth is the [mail.oauth] table: client credentials, by default for Microsoft 365.
type OAuth struct {
	Tenant           string `toml:"tenant"`
	ClientID         string `toml:"client_id"`
	ClientSecretFile string `toml:"client_secret_file"`
	TokenURL         string `toml:"token_url"`
	Scope            string `toml:"scope"`
}

// Defaults returns the settings that apply where the file is silent.
// 15 MB is 20.5 MB in base64, which is below the 25 MB that common servers take.
func Defaults() Settings {
	return Settings{Transport: smtp, TLS: "starttls", AttachmentLimitMB: 15, PerMinute: 30}
}

var usualPorts = map[string]int{"starttls": 587, "tls": 465, "none": 25}

// Files returns the settings that name a file, by key, so that they can be resolved and checked.
func (s *Settings) Files() map[string]*string {
	files := map[string]*string{"mail.ca_file": &s.CAFile, "mail.password_file": &s.PasswordFile, "mail.key_file": &s.KeyFile}
	if s.OAuth != nil {
		files["mail.oauth.client_secret_file"] = &s.OAuth.ClientSecretFile
	}
	maps.DeleteFunc(files, func(_ string, file *string) bool { return *file == "" })
	return files
}

// Complete checks the settings, and fills in those that follow from others.
func (s *Settings) Complete() error {
	s.KeyFile = cmp.Or(s.KeyFile, defaultKeyFile())
	complete := map[string]func() error{smtp: s.completeSMTP, graph: s.completeGraph}[s.Transport]
	if complete == nil {
		return fmt.Errorf(`mail.transport is %q: use "smtp" or "graph"`, s.Transport)
	}
	if err := cmp.Or(complete(), s.checkProxy()); err != nil {
		return err
	}
	switch {
	case s.AttachmentLimitMB < 0 || s.AttachmentLimitMB > 150:
		return fmt.Errorf("mail.attachment_limit_mb is %d: use 0 to 150", s.AttachmentLimitMB)
	case s.PerMinute < 1:
		return fmt.Errorf("mail.per_minute is %d: use 1 or more", s.PerMinute)
	}
	sender, ok := bare(s.From)
	if !ok {
		return fmt.Errorf("mail.from is %q: give an address such as stockdrop@example.org", s.From)
	}
	if err := s.check(); err != nil {
		return err
	}
	if s.OAuth != nil && s.Username == "" {
		s.Username = sender
	}
	if s.Helo == "" {
		host, _ := os.Hostname()
		s.Helo = fullName(host, domainOf(sender))
	}
	return s.completeLogin()
}

func (s *Settings) completeSMTP() error {
	s.Port = cmp.Or(s.Port, usualPorts[s.TLS])
	switch {
	case s.GraphURL != "" || s.SaveSent:
		return errors.New(`mail.graph_url and mail.save_sent need mail.transport = "graph"`)
	case s.Host == "":
		return errors.New("mail.host is missing: give the name of the mail server")
	case strings.ContainsAny(s.Host, ":/ ") && net.ParseIP(s.Host) == nil:
		return errors.New("mail.host must be the server's name alone, such as smtp.example.org: its port goes in mail.port")
	case usualPorts[s.TLS] == 0:
		return fmt.Errorf(`mail.tls is %q: use "starttls", "tls" or "none"`, s.TLS)
	case s.Port < 1 || s.Port > 65535:
		return fmt.Errorf("mail.port is %d: use 1 to 65535", s.Port)
	case s.Helo != "" && !heloPattern.MatchString(s.Helo):
		return fmt.Errorf("mail.helo is %q: give this machine's full name, such as files.example.org", s.Helo)
	}
	return nil
}

func (s *Settings) completeGraph() error {
	s.GraphURL = strings.TrimSuffix(strings.TrimSuffix(cmp.Or(s.GraphURL, defaultGraphURL), "/"), "/v1.0")
	switch {
	case s.Host != "" || s.Port != 0 || s.Helo != "" || s.TLS != Defaults().TLS:
		return errors.New(`mail.host, mail.port, mail.tls and mail.helo are for SMTP: remove them, as mail.transport is "graph"`)
	case s.OAuth == nil:
		return errors.New(`mail.transport = "graph" needs [mail.oauth]: see docs/mail.md`)
	case !isSecure(s.GraphURL):
		return errors.New("mail.graph_url must start with https://")
	}
	s.OAuth.Scope = cmp.Or(s.OAuth.Scope, s.GraphURL+"/.default")
	return nil
}

func (s *Settings) checkProxy() error {
	proxy, err := url.Parse(s.Proxy)
	switch {
	case s.Proxy == "":
		return nil
	case s.OAuth == nil:
		return errors.New("mail.proxy is for Graph and the token server, and SMTP does not pass through it: remove it")
	case err != nil || proxy.Scheme != "http" && proxy.Scheme != "https" || proxy.Hostname() == "":
		return errors.New("mail.proxy must be an address such as http://proxy.example.org:3128")
	case proxy.User != nil:
		return errors.New("mail.proxy holds a login, and no secret goes in the settings: give the service HTTPS_PROXY in its place, as docs/mail.md says")
	}
	return nil
}

// proxyFor returns the proxy of the settings, or else that of the environment.
func (s *Settings) proxyFor(request *http.Request) (*url.URL, error) {
	if s.Proxy == "" {
		return http.ProxyFromEnvironment(request)
	}
	return url.Parse(s.Proxy)
}

var (
	heloPattern = regexp.MustCompile(`^[A-Za-z0-9.:\[\]-]+$`)
	notInName   = regexp.MustCompile(`[^A-Za-z0-9.-]`)
)

// fullName returns the name to greet a server with. Many refuse one that has no domain.
func fullName(host, domain string) string {
	if !strings.Contains(host, ".") {
		host = cmp.Or(host, "stockdrop") + "." + domain
	}
	return notInName.ReplaceAllString(host, "-")
}

// server names where the mail goes.
func (s *Settings) server() string {
	if s.Transport == graph {
		return s.GraphURL
	}
	return net.JoinHostPort(s.Host, strconv.Itoa(s.Port))
}

// attachmentLimit returns the size in bytes of the largest answer that is attached.
func (s *Settings) attachmentLimit() int64 {
	limit := int64(s.AttachmentLimitMB) << 20
	if s.Transport == graph {
		return min(limit, graphAttachmentLimit)
	}
	return limit
}

func (s *Settings) completeLogin() error {
	switch {
	case s.Username == "" && s.PasswordFile != "":
		return errors.New("mail.password_file needs mail.username")
	case s.Username != "" && s.TLS == "none" && !isLoopback(s.Host):
		return errors.New(`a login with mail.tls = "none" would send the secret unencrypted: use "starttls" or "tls"`)
	case s.OAuth == nil:
		return nil
	case s.PasswordFile != "":
		return errors.New("give mail.password_file or [mail.oauth], not both")
	}
	return s.OAuth.complete()
}

func (o *OAuth) complete() error {
	if o.ClientID == "" {
		return errors.New("mail.oauth.client_id is missing")
	}
	if (o.Tenant == "") == (o.TokenURL == "") {
		return errors.New("give one of mail.oauth.tenant (Microsoft 365) and mail.oauth.token_url (another provider)")
	}
	if o.Tenant != "" {
		o.TokenURL = "https://login.microsoftonline.com/" + url.PathEscape(o.Tenant) + "/oauth2/v2.0/token"
	}
	if o.Scope == "" {
		o.Scope = "https://outlook.office365.com/.default"
	}
	if !isSecure(o.TokenURL) {
		return errors.New("mail.oauth.token_url must start with https://")
	}
	return nil
}

// isSecure reports whether a secret may be sent to an address.
func isSecure(address string) bool {
	u, err := url.Parse(address)
	return err == nil && (u.Scheme == "https" || u.Scheme == "http" && isLoopback(u.Hostname()))
}

func isLoopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }

// secret returns the password or client secret, or "" for a relay that needs neither.
// It is read for each mail, so a changed file needs no restart.
func (s *Settings) secret() (string, error) {
	file, variable, key := s.PasswordFile, passwordVariable, "mail.password_file"
	if s.OAuth != nil {
		file, variable, key = s.OAuth.ClientSecretFile, clientSecretVariable, "mail.oauth.client_secret_file"
	}
	if s.Username == "" {
		return "", nil
	}
	secret := os.Getenv(variable)
	if file != "" {
		data, err := os.ReadFile(file)
		if err != nil {
			// The path is left out, in case it is the secret itself, typed in the wrong place.
			return "", fmt.Errorf("%s cannot be read: %w", key, errors.Unwrap(err))
		}
		secret = strings.TrimRight(plain.Decode(data), "\r\n")
	}
	if secret == "" {
		return "", fmt.Errorf("the mail login has no secret: set %s, or put it in the file named by %s", variable, key)
	}
	return secret, nil
}

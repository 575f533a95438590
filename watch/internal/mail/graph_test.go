package mail

import (
	"bytes"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"stockdrop/watch/internal/mailtest"
)

func graphSender(t *testing.T, server *mailtest.Server, adjust func(*Settings)) *Sender {
	return newSender(t, server, mailtest.Options{TLS: "starttls", Mechanism: "XOAUTH2"}, func(s *Settings) {
		s.Transport, s.GraphURL, s.Host, s.Port = graph, server.GraphURL, "", 0
		adjust(s)
	})
}

// withGraph posts one letter, which Graph answers with replies before it takes it.
func withGraph(t *testing.T, replies []mailtest.GraphReply, test func(o *office)) {
	inOffice(t, 0, func(o *office) {
		o.sender = graphSender(o.t, o.server, func(*Settings) {})
		o.outbox = NewOutbox(o.sender, o.outbox.shareDir, o.outbox.log)
		o.server.Reply(replies...)
		o.post("a")
		o.restart()
		test(o)
	})
}

func TestGraphTakesTheMailAndKeepsNoCopy(t *testing.T) {
	withGraph(t, nil, func(o *office) {
		m := o.after(time.Second, 1)[0]
		if m.To != planner || m.FileName != "Größe.result.xlsx" || !bytes.Equal(m.File, answer) || m.Saved || m.ID() != "<a.0@example.org>" ||
			strings.Contains(m.Subject, "\n") || m.Header.Get(suppressReplies) != "All" {
			o.t.Errorf("got %.300v", m)
		}
		o.wantState("")
	})
}

func TestThrottlingIsWaitedOutForAsLongAsGraphAsks(t *testing.T) {
	for _, after := range []string{"90", "89.128", time.Date(2000, 1, 1, 0, 1, 30, 0, time.UTC).Format(http.TimeFormat)} {
		withGraph(t, []mailtest.GraphReply{{Status: 429, Code: "TooManyRequests", RetryAfter: after}}, func(o *office) {
			o.post("b")
			o.outbox.Wake()
			o.after(89*time.Second, 0)
			o.wantState("2 waiting [] []")
			o.after(7*time.Second, 2)
		})
	}
	withGraph(t, slices.Repeat([]mailtest.GraphReply{{Status: 503, Code: "ErrorServerBusy"}}, 15), func(o *office) {
		o.after(18*time.Minute, 0)
		o.wantState("keeps asking stockdrop to wait")
		o.after(10*time.Minute, 1)
		o.wantState("")
	})
}

func TestWhatEachReplyOfGraphLeadsTo(t *testing.T) {
	for _, c := range []struct {
		status      int
		code, state string
		mails       int
	}{
		{401, "InvalidAuthenticationToken", "HTTP 401", 1},
		{403, "ErrorAccessDenied", "Application Mail.Send", 1},
		{403, "ErrorQuotaExceeded", "Sent Items", 1},
		{404, "MailboxNotEnabledForRESTAPI", "Exchange Online", 1},
		{400, "ErrorMadeUp", "refuses", 1},
		{200, "", "HTTP 200", 1},
		{302, "", "HTTP 302", 1},
		{500, "ErrorInternalServerError", "1 waiting [] []", 1},
		{400, "ErrorInvalidRecipients", "no such address", 0},
	} {
		withGraph(t, []mailtest.GraphReply{{Status: c.status, Code: c.code}}, func(o *office) {
			o.after(time.Second, 0)
			o.wantState(c.state)
			o.after(time.Minute, c.mails)
		})
	}
}

func TestAMailThatGraphMayHaveTakenIsNotSoonSentAgain(t *testing.T) {
	for _, status := range []int{502, 504, mailtest.HangUp} {
		withGraph(t, []mailtest.GraphReply{{Status: status}}, func(o *office) {
			o.after(10*time.Minute, 0)
			o.wantState("1 waiting [] []")
			o.after(10*time.Minute, 1)
		})
	}
}

func TestTheProxyOfTheSettingsCarriesTheTokenAndTheMail(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{TLS: "none"})
	var tunnels atomic.Int32
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodConnect || "https://"+r.Host != server.GraphURL {
			http.Error(w, "only to the mock", http.StatusForbidden)
			return
		}
		tunnels.Add(1)
		far, err := net.Dial("tcp", r.Host)
		if err != nil {
			return
		}
		defer far.Close()
		near, _, err := http.NewResponseController(w).Hijack()
		if err != nil {
			return
		}
		defer near.Close()
		_, _ = io.WriteString(near, "HTTP/1.1 200 OK\r\n\r\n")
		go func() { _, _ = io.Copy(far, near) }()
		_, _ = io.Copy(near, far)
	}))
	defer proxy.Close()
	sender := graphSender(t, server, func(s *Settings) { s.Proxy = proxy.URL })
	check(t, sendTest(t, sender))
	if tunnels.Load() != 2 || len(server.Received()) != 1 {
		t.Errorf("%d tunnels and %d mails", tunnels.Load(), len(server.Received()))
	}
	for proxy, want := range map[string]string{"proxy.example.org:3128": "such as", "http://me:hidden@proxy.example.org": "no secret"} {
		sender.settings.Proxy = proxy
		if err := sender.settings.checkProxy(); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hidden") {
			t.Errorf("%s: got %v", proxy, err)
		}
	}
}

func TestWhatIsTooLargeForGraphGoesAsItsPath(t *testing.T) {
	withGraph(t, []mailtest.GraphReply{{Status: 413}}, func(o *office) {
		o.after(time.Second, 1)
		for _, size := range []int{graphAttachmentLimit + 1, graphAttachmentLimit} {
			_, err := o.sender.Resend(o.t.Context(), Answer{Name: "a.result.xlsx", Content: make([]byte, size)})
			check(o.t, err)
		}
		if got := o.server.Received(); got[0].File != nil || got[1].File != nil || len(got[2].File) != graphAttachmentLimit {
			o.t.Errorf("attached %d, %d and %d bytes", len(got[0].File), len(got[1].File), len(got[2].File))
		}
	})
}

func TestMistakesInTheGraphSettingsAreNamedWithoutASecret(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{TLS: "none"})
	for want, adjust := range map[string]func(*Settings){
		"secret has expired":       func(s *Settings) { s.OAuth.ClientSecretFile = secretFile(t, mailtest.ExpiredSecret) },
		"a mailbox of this tenant": func(s *Settings) { s.Username = planner },
		"send as mail.from":        func(s *Settings) { s.Username, s.From = mailtest.User, planner },
		"401":                      func(s *Settings) { s.OAuth.Scope = "another" },
	} {
		if err := sendTest(t, graphSender(t, server, adjust)); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), mailtest.Token) {
			t.Errorf("got %v, want an error about %s", err, want)
		}
	}
	check(t, sendTest(t, graphSender(t, server, func(s *Settings) { s.SaveSent = true })))
	if got := server.Received(); len(got) != 1 || !got[0].Saved {
		t.Errorf("got %v", got)
	}
}

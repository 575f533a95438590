package mail

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

const (
	defaultGraphURL = "https://graph.microsoft.com"

	// graphAttachmentLimit keeps a request below Graph's 4 MB, in base64 and with the longest body.
	// More would need an upload session, and with it the right to read and change the whole mailbox.
	graphAttachmentLimit = 2_800_000

	longestThrottle = time.Hour
)

// graphFixes holds what mends a refusal, by Graph's error code.
var graphFixes = map[string]string{
	"ErrorAccessDenied":           `in Exchange Online, give the application the role "Application Mail.Send" for this mailbox; docs/mail.md says how`,
	"ErrorSendAsDenied":           "let the mailbox in mail.username send as mail.from",
	"ErrorInvalidUser":            "mail.username, or else mail.from, must be a mailbox of this tenant",
	"MailboxNotEnabledForRESTAPI": "the mailbox must be in Exchange Online, and active",
	"ErrorQuotaExceeded":          "the sender's mailbox is full; empty its Sent Items",
}

// viaGraph sends with Microsoft Graph's sendMail. It uses the JSON form, which alone can leave Sent Items empty.
func (s *Sender) viaGraph(ctx context.Context, m message, token string, accepted func()) *failure {
	content, err := json.Marshal(s.graphRequest(m))
	if err != nil {
		return &failure{kind: held, text: err.Error()}
	}
	line, hangUp := withGrace(ctx)
	defer hangUp()
	address := s.settings.GraphURL + "/v1.0/users/" + url.PathEscape(s.settings.Username) + "/sendMail"
	var isSent atomic.Bool
	trace := &httptrace.ClientTrace{WroteRequest: func(info httptrace.WroteRequestInfo) { isSent.Store(info.Err == nil) }}
	request, err := http.NewRequestWithContext(httptrace.WithClientTrace(line, trace), http.MethodPost, address, bytes.NewReader(content))
	if err != nil {
		return &failure{text: err.Error()}
	}
	request.Header.Set("Authorization", "Bearer "+token)
	request.Header.Set("Content-Type", "application/json")
	reply, err := s.webClient(sendTimeout).Do(request)
	if err != nil && isSent.Load() {
		return &failure{kind: unsure, text: err.Error()}
	}
	if err != nil {
		return &failure{text: err.Error(), fix: advice(err)}
	}
	defer reply.Body.Close()
	if reply.StatusCode != http.StatusAccepted { // any other success is a proxy's page
		return classifyGraph(reply)
	}
	accepted()
	return nil
}

func (s *Sender) graphRequest(m message) any {
	type object = map[string]any
	person := func(address string) object { return object{"emailAddress": object{"address": address}} }
	from, _ := bare(s.settings.From)
	to, _ := bare(m.to)
	mail := object{
		"subject": m.subject, "body": object{"contentType": "Text", "content": m.body},
		"from": person(from), "toRecipients": []object{person(to)},
		"internetMessageId":      "<" + m.id + ">",
		"internetMessageHeaders": []object{{"name": suppressReplies, "value": "All"}}, // only X- headers may be set
	}
	if m.file != nil {
		mail["attachments"] = []object{{
			"@odata.type": "#microsoft.graph.fileAttachment", "name": m.fileName, "contentType": workbookType, "contentBytes": m.file,
		}}
	}
	return object{"message": mail, "saveToSentItems": s.settings.SaveSent}
}

func classifyGraph(reply *http.Response) *failure {
	var body struct {
		Error struct{ Code, Message string }
	}
	_ = json.NewDecoder(io.LimitReader(reply.Body, 64<<10)).Decode(&body) // a gateway's reply has only its status
	code := body.Error.Code
	f := &failure{
		text: fmt.Sprintf("Microsoft Graph answered %s: %s %s", reply.Status, code, body.Error.Message),
		code: "HTTP " + strconv.Itoa(reply.StatusCode), fix: graphFixes[code], after: retryAfter(reply.Header.Get("Retry-After")),
	}
	switch status := reply.StatusCode; {
	case status == http.StatusBadGateway, status == http.StatusGatewayTimeout: // the mailbox behind the gateway may have acted
		f.kind = unsure
	case status == http.StatusTooManyRequests, status == http.StatusServiceUnavailable, f.after > 0:
		f.kind = throttled
	case status == http.StatusRequestEntityTooLarge, code == "ErrorMessageSizeExceeded":
		f.kind = tooLarge
	case code == "ErrorInvalidRecipients":
		f.kind = refused
	case status == http.StatusBadRequest:
		f.kind = held
	case status >= 500 && f.fix == "":
		f.kind = postponed
	}
	return f
}

// retryAfter reads a date, or seconds, which Graph may give with a fraction.
func retryAfter(header string) time.Duration {
	wait, _ := time.ParseDuration(strings.TrimSpace(header) + "s")
	if at, err := http.ParseTime(header); err == nil {
		wait = time.Until(at)
	}
	return min(max(wait, 0), longestThrottle)
}

package mailtest

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/mail"
	"net/textproto"
	"strings"
)

// largestRequest is Graph's limit.
const largestRequest = 4_000_000

// GraphReply is an error of Microsoft Graph, in the form that its documentation gives.
type GraphReply struct {
	Status           int
	Code, RetryAfter string
}

// HangUp is the Status of a reply that never comes, as the line drops after the request.
const HangUp = -1

// Reply makes the next calls of sendMail fail, with one reply each.
func (s *Server) Reply(replies ...GraphReply) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.replies = replies
}

// GraphSettings returns a whole [mail] table that reaches the mock of Graph, with the client secret in a file "secret".
func (s *Server) GraphSettings() string {
	return fmt.Sprintf("[mail]\ntransport = 'graph'\ngraph_url = '%s'\nca_file = '%s'\nkey_file = 'outbox.key'\nfrom = '%s'\nto = ['planning@example.org']\n"+
		"[mail.oauth]\ntoken_url = '%s'\nclient_id = '%s'\nclient_secret_file = 'secret'\n", s.GraphURL, s.CAFile, User, s.TokenURL, ClientID)
}

type graphPerson struct{ EmailAddress struct{ Address string } }

type graphRequest struct {
	SaveToSentItems *bool
	Message         struct {
		Subject, InternetMessageID string
		Body                       struct{ ContentType, Content string }
		From                       graphPerson
		ToRecipients               []graphPerson
		InternetMessageHeaders     []struct{ Name, Value string }
		Attachments                []struct {
			Type              string `json:"@odata.type"`
			Name, ContentType string
			ContentBytes      []byte
		}
	}
}

func (s *Server) sendMail(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	m, reply := s.readGraph(r)
	if reply.Status == 0 && len(s.replies) > 0 {
		reply, s.replies = s.replies[0], s.replies[1:]
	}
	if reply.Status == 0 {
		s.received = append(s.received, m)
		w.WriteHeader(http.StatusAccepted)
		return
	}
	if reply.Status == HangUp {
		panic(http.ErrAbortHandler)
	}
	if reply.RetryAfter != "" {
		w.Header().Set("Retry-After", reply.RetryAfter)
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(reply.Status)
	fmt.Fprintf(w, `{"error": {"code": %q, "message": "made-up failure for %s", "innerError": {"request-id": "0"}}}`, reply.Code, r.Header.Get("Authorization"))
}

// readGraph refuses what Graph would: a wrong token, mailbox or sender, too much, and unknown properties and headers.
func (s *Server) readGraph(r *http.Request) (m Mail, refusal GraphReply) {
	content, _ := io.ReadAll(r.Body)
	decoder := json.NewDecoder(strings.NewReader(string(content)))
	decoder.DisallowUnknownFields()
	var request graphRequest
	message := &request.Message
	switch err := decoder.Decode(&request); {
	case r.Header.Get("Authorization") != "Bearer "+Token || s.scope != s.GraphURL+"/.default":
		return m, GraphReply{Status: http.StatusUnauthorized, Code: "InvalidAuthenticationToken"}
	case r.PathValue("mailbox") != User:
		return m, GraphReply{Status: http.StatusNotFound, Code: "ErrorInvalidUser"}
	case len(content) > largestRequest:
		return m, GraphReply{Status: http.StatusRequestEntityTooLarge}
	case err != nil || r.Header.Get("Content-Type") != "application/json" || len(message.ToRecipients) != 1 || message.Body.ContentType != "Text":
		return m, GraphReply{Status: http.StatusBadRequest, Code: "RequestBodyRead"}
	case message.From.EmailAddress.Address != User:
		return m, GraphReply{Status: http.StatusForbidden, Code: "ErrorSendAsDenied"}
	}
	m = Mail{
		To: message.ToRecipients[0].EmailAddress.Address, Subject: message.Subject, Body: message.Body.Content, Encrypted: true,
		Header: mail.Header{"Message-Id": {message.InternetMessageID}}, Saved: request.SaveToSentItems == nil || *request.SaveToSentItems,
	}
	for _, header := range message.InternetMessageHeaders {
		if !strings.HasPrefix(strings.ToLower(header.Name), "x-") {
			return m, GraphReply{Status: http.StatusBadRequest, Code: "InvalidInternetMessageHeader"}
		}
		textproto.MIMEHeader(m.Header).Add(header.Name, header.Value)
	}
	for _, file := range message.Attachments {
		if file.Type != "#microsoft.graph.fileAttachment" {
			return m, GraphReply{Status: http.StatusBadRequest, Code: "RequestBodyRead"}
		}
		m.FileName, m.File = file.Name, file.ContentBytes
	}
	return m, GraphReply{}
}

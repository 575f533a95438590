package mail

import (
	"encoding/base64"
	"strings"
	"time"
)

// failure is why a message was not delivered.
type failure struct {
	kind  failureKind
	text  string        // the server's own words, for the log; send takes the secrets out
	code  string        // such as "554 5.2.252", which is all of the reply that status.txt shows
	fix   string        // what mends it, if that is known
	after time.Duration // the wait that the server asked for
}

func (f *failure) Error() string {
	if f.fix == "" {
		return f.text
	}
	return f.text + "; " + f.fix
}

// brief returns the code and the fix, as a clause to add to a sentence.
func (f *failure) brief() string {
	if both := strings.Trim(f.code+": "+f.fix, ": "); both != "" {
		return " (" + both + ")"
	}
	return ""
}

type failureKind int

// Only the last kind gives a mail up.
const (
	unreachable failureKind = iota // no message can be sent: the line or the sender is at fault
	denied                         // nor can one with this login, and trying often could lock the account
	throttled                      // nor can one for a while
	postponed                      // this message may be taken later
	unsure                         // this message may have been taken, though no answer says so
	held                           // this message is refused, for a fault that someone may mend
	tooLarge                       // it may be taken without its attachment
	refused                        // its recipient surely does not exist
)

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

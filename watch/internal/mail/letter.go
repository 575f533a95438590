package mail

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"stockdrop/watch/internal/plain"
	"stockdrop/watch/internal/share"
)

// A letter is a folder with an envelope, a copy of the answer, and an empty file "to-N"
// for each recipient still to be served. Deleting that file records a delivery, which
// works even on a full disk.
const (
	envelopeFile   = "letter.json"
	attachmentFile = "attachment"
	pendingPrefix  = "to-"

	longestBody = 64 << 10
)

// Letter is the mail about one answer.
type Letter struct {
	ID       string   `json:"id"`
	To       []string `json:"to"`
	Subject  string   `json:"subject"`
	Body     string   `json:"body"`
	Size     int64    `json:"size"`   // of the answer
	Checksum string   `json:"sha256"` // of the answer
}

type envelope struct {
	share.Stamp
	Letter json.RawMessage `json:"letter"`
	Seal   string          `json:"seal"`
	Result string          `json:"result"` // the answer's name in results/, known only after sealing
}

// Prepare writes a sealed letter into dir, to the addresses that get every answer and to
// those of letter.To that are allowed. If that is nobody, it writes nothing.
func (o *Outbox) Prepare(folder *share.Folder, dir string, letter Letter, answer io.Reader) error {
	if letter.To = o.sender.settings.recipients(letter.To); len(letter.To) == 0 {
		return nil
	}
	letter.Body = letter.Body[:min(len(letter.Body), longestBody)]
	content, err := json.Marshal(letter)
	if err != nil {
		return err
	}
	if err := folder.MakeDir(dir); err != nil {
		return err
	}
	if letter.Size <= o.sender.settings.attachmentLimit() {
		err := folder.Write(path.Join(dir, attachmentFile), dir, func(w io.Writer) error {
			_, err := io.CopyN(w, answer, letter.Size)
			return err
		})
		if err != nil {
			return err
		}
	}
	for n := range letter.To {
		if err := folder.WriteFile(pendingFile(dir, n), nil); err != nil {
			return err
		}
	}
	return folder.WriteRecord(path.Join(dir, envelopeFile), &envelope{Letter: content, Seal: o.key.seal(content)})
}

// Sealed returns the letter in dir in a form that can be kept for Resend, or nil if there is none.
func Sealed(folder *share.Folder, dir string) (json.RawMessage, error) {
	var e envelope
	if err := folder.ReadRecord(path.Join(dir, envelopeFile), &e); errors.Is(err, share.ErrDamaged) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return json.Marshal(e)
}

// Post moves the letter in dir, if there is one, into the outbox, noting the answer's path.
// A damaged one goes there too, to be reported.
func Post(folder *share.Folder, dir, id, result string) error {
	if here, err := folder.Exists(dir); !here {
		return err
	}
	var e envelope
	err := folder.ReadRecord(path.Join(dir, envelopeFile), &e)
	if err == nil {
		e.Result = path.Base(result)
		err = folder.WriteRecord(path.Join(dir, envelopeFile), &e)
	}
	if err != nil && !errors.Is(err, share.ErrDamaged) {
		return err
	}
	if err := folder.MakeDir(share.Outbox); err != nil {
		return err
	}
	_, err = folder.MoveNumbered(dir, share.Outbox, id)
	return err
}

func pendingFile(dir string, recipient int) string {
	return path.Join(dir, pendingPrefix+strconv.Itoa(recipient))
}

// posted is a letter as read back from the outbox.
type posted struct {
	Letter
	dir, result string
	ours        bool // the seal holds
}

func (o *Outbox) open(folder *share.Folder, id string) (posted, error) {
	p, e, err := readPosted(folder, id)
	p.ours = err == nil && o.key.verifies(e)
	return p, err
}

func readPosted(folder *share.Folder, id string) (p posted, e envelope, err error) {
	p.dir = path.Join(share.Outbox, id)
	if err := folder.ReadRecord(path.Join(p.dir, envelopeFile), &e); err != nil {
		return p, e, err
	}
	if json.Unmarshal(e.Letter, &p.Letter) != nil || p.ID != id || !idPattern.MatchString(id) ||
		!share.ValidName(e.Result) || path.Ext(e.Result) != ".xlsx" || len(e.Result) > 255 {
		return p, e, share.ErrDamaged
	}
	p.result = e.Result
	return p, e, nil
}

// messageFor builds one recipient's mail. A letter whose seal fails may be forged, or may
// be ours under a lost key. It becomes a fixed notice that holds nothing of the letter.
func (o *Outbox) messageFor(folder *share.Folder, p posted, recipient int, attach bool) (m message, err error) {
	switch {
	case !p.ours:
		m.subject = "stockdrop: a result may be waiting"
		m.body = "stockdrop could not verify a mail in its outbox, and has left out the text and the attachment.\n" +
			"If you expect a result, look in " + location(o.shareDir, share.Results) + "\n"
	case !attach || p.Size > o.sender.settings.attachmentLimit():
		m = p.message(o.shareDir, p.result, nil, noteTooLarge)
	default:
		data, err := folder.ReadFile(path.Join(p.dir, attachmentFile), p.Size)
		if err != nil && !share.Absent(err) {
			return m, err
		}
		m = p.message(o.shareDir, p.result, data, noteAttached)
		if share.Checksum(data) != p.Checksum {
			m = p.message(o.shareDir, p.result, nil, noteChanged)
		}
	}
	m.id = mailID(p.ID, recipient)
	m.to, _ = bare(p.To[recipient])
	return m, nil
}

// What a mail says of its attachment.
const (
	noteAttached = "The workbook is attached."
	noteTooLarge = "The workbook is too large to attach."
	noteChanged  = "The workbook is not attached, because the copy kept for this mail is missing or has been changed."
)

// message returns the letter as a mail that still needs its ID and recipient.
func (l Letter) message(shareDir, result string, file []byte, note string) message {
	body := fmt.Sprintf("%s\n\n%s It is kept as\n%s\n", l.Body, note, location(shareDir, share.Results, plain.Line(result)))
	return message{subject: l.Subject, body: body, fileName: result, file: file}
}

// location spells a path as planners reach it, which may be on another system than ours.
func location(shareDir string, names ...string) string {
	separator := "/"
	if strings.Contains(shareDir, `\`) {
		separator = `\`
	}
	return strings.TrimRight(shareDir, separator) + separator + strings.Join(names, separator)
}

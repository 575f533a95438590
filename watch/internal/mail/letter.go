package mail

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"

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
	if letter.Size <= o.attachmentLimit() {
		err := folder.Write(path.Join(dir, attachmentFile), func(w io.Writer) error {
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

func (o *Outbox) attachmentLimit() int64 { return int64(o.sender.settings.AttachmentLimitMB) << 20 }

// posted is a letter as read back from the outbox.
type posted struct {
	Letter
	dir, result string
	ours        bool // the seal holds
}

func (o *Outbox) open(folder *share.Folder, id string) (posted, error) {
	p := posted{dir: path.Join(share.Outbox, id)}
	var e envelope
	if err := folder.ReadRecord(path.Join(p.dir, envelopeFile), &e); err != nil {
		return p, err
	}
	if json.Unmarshal(e.Letter, &p.Letter) != nil || p.ID != id || !idPattern.MatchString(id) ||
		!share.ValidName(e.Result) || path.Ext(e.Result) != ".xlsx" || len(e.Result) > 255 {
		return p, share.ErrDamaged
	}
	p.result = e.Result
	p.ours = hmac.Equal([]byte(e.Seal), []byte(o.key.seal(e.Letter)))
	return p, nil
}

// messageFor builds one recipient's mail. A letter whose seal fails may be forged, or may
// be ours under a lost key. It becomes a fixed notice that holds nothing of the letter.
func (o *Outbox) messageFor(folder *share.Folder, p posted, recipient int, attach bool) (message, error) {
	m := message{id: fmt.Sprintf("%s.%d", p.ID, recipient), to: p.To[recipient]}
	m.to, _ = bare(m.to)
	results := o.location(share.Results)
	if !p.ours {
		m.subject = "stockdrop: a result may be waiting"
		m.body = "stockdrop could not verify a mail in its outbox, and has left out the text and the attachment.\n" +
			"If you expect a result, look in " + results + "\n"
		return m, nil
	}
	note := "The workbook is too large to attach."
	if attach && p.Size <= o.attachmentLimit() {
		data, err := folder.ReadFile(path.Join(p.dir, attachmentFile), p.Size)
		if err != nil && !share.Absent(err) {
			return m, err
		}
		note = "The workbook is not attached, because the copy kept for this mail is missing or has been changed."
		if sum := sha256.Sum256(data); hex.EncodeToString(sum[:]) == p.Checksum {
			m.fileName, m.file, note = p.result, data, "The workbook is attached."
		}
	}
	m.subject = p.Subject
	m.body = fmt.Sprintf("%s\n\n%s It is kept as\n%s\n", p.Body, note, o.location(share.Results, plain.Line(p.result)))
	return m, nil
}

package watch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"stockdrop/watch/internal/config"
	"stockdrop/watch/internal/ledger"
	"stockdrop/watch/internal/mail"
	"stockdrop/watch/internal/plain"
	"stockdrop/watch/internal/share"
)

// largestResent is more than any mail can hold, so that a file cut off here is never attached.
const largestResent = 256 << 20

// SendTestMail checks the mail settings in configFile by sending a short mail to each
// address, or else to those that get every answer. It returns the addresses that the
// server accepted, and an error that names each of the others.
func SendTestMail(ctx context.Context, configFile string, addresses []string) ([]string, error) {
	_, sender, err := loadSender(configFile)
	if err != nil {
		return nil, err
	}
	return sender.Test(ctx, addresses...)
}

// ResendMail is SendTestMail for the mail about an answer, given as its path in a drop folder's results.
// Without addresses it goes to its first recipients and to those that get every answer.
func ResendMail(ctx context.Context, configFile, answer string, addresses []string) ([]string, error) {
	c, sender, err := loadSender(configFile)
	if err != nil {
		return nil, err
	}
	if answer, err = filepath.Abs(answer); err != nil {
		return nil, err
	}
	results, name := filepath.Dir(answer), filepath.Base(answer)
	if !strings.EqualFold(filepath.Base(results), share.Results) || !ledger.IsAnswer(name) {
		return nil, fmt.Errorf("%s is not an answer in a drop folder: give a path such as drop/results/plan.result.xlsx", plain.Line(answer))
	}
	dir := filepath.Dir(results)
	again := mail.Answer{Name: name, ShareDir: cmp.Or(c.SharePath, dir)}
	if err := readAnswer(dir, &again); err != nil {
		return nil, fmt.Errorf("cannot read %s: %s", plain.Line(answer), plain.Fault(err))
	}
	return sender.Resend(ctx, again, addresses...)
}

// UnsentMail is a mail that waits to go to one recipient.
type UnsentMail struct{ ID, Result, To string }

// ListUnsentMail returns the mail that waits in a drop folder, oldest first. It changes nothing.
func ListUnsentMail(dir string) ([]UnsentMail, error) {
	folder, err := share.Open(dir, nil)
	if err != nil {
		return nil, fmt.Errorf("the folder cannot be opened: %s", plain.Fault(err))
	}
	defer folder.Close()
	found, err := mail.ListUnsent(folder)
	if err != nil {
		return nil, fmt.Errorf("the outbox cannot be read: %s", plain.Fault(err))
	}
	var all []UnsentMail
	for _, m := range found {
		all = append(all, UnsentMail{plain.Line(m.ID), plain.Line(m.Result), plain.Line(m.To)})
	}
	return all, nil
}

// CancelMail gives up an unsent mail, by its ID. It may be called beside a running watcher.
func CancelMail(dir, id string) error {
	folder, err := share.Open(dir, nil)
	if err != nil {
		return fmt.Errorf("the folder cannot be opened: %s", plain.Fault(err))
	}
	defer folder.Close()
	err = mail.Cancel(folder, id)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("no mail with the ID %s is waiting; 'stockdrop mail list' shows those that are", plain.Line(id))
	case err != nil:
		return fmt.Errorf("the mail cannot be cancelled: %s", plain.Fault(err))
	}
	return nil
}

func readAnswer(dir string, answer *mail.Answer) error {
	folder, err := share.Open(dir, nil)
	if err != nil {
		return err
	}
	defer folder.Close()
	name := path.Join(share.Results, answer.Name)
	receipt, _ := ledger.ReceiptFor(folder, name) // without it, the mail has a plain text
	answer.Sealed = receipt.Mail
	answer.Content, err = folder.ReadFile(name, largestResent)
	return err
}

func loadSender(configFile string) (config.Config, *mail.Sender, error) {
	c, err := config.Load(configFile)
	if err != nil {
		return c, nil, err
	}
	if c.Mail == nil {
		return c, nil, fmt.Errorf("%s has no [mail] table", configFile)
	}
	sender, err := mail.NewSender(*c.Mail)
	return c, sender, err
}

package watch

import (
	"context"
	"errors"
	"fmt"

	"stockdrop/watch/internal/config"
	"stockdrop/watch/internal/mail"
)

// SendTestMail checks the mail settings in configFile by sending a short mail to each
// address, or else to those that get every answer. It returns the addresses that the
// server accepted, and an error that names each of the others.
func SendTestMail(ctx context.Context, configFile string, addresses []string) ([]string, error) {
	c, err := config.Load(configFile)
	if err != nil {
		return nil, err
	}
	if c.Mail == nil {
		return nil, fmt.Errorf("%s has no [mail] table", configFile)
	}
	sender, err := mail.NewSender(*c.Mail)
	if err != nil {
		return nil, err
	}
	if len(addresses) == 0 {
		addresses = c.Mail.To
	}
	if len(addresses) == 0 {
		return nil, errors.New("mail.to is empty: name an address to send the test to")
	}
	var accepted []string
	var failures []error
	for _, address := range addresses {
		if err := sender.Test(ctx, address); err != nil {
			failures = append(failures, fmt.Errorf("no mail to %s through %s:%d: %w", address, c.Mail.Host, c.Mail.Port, err))
		} else {
			accepted = append(accepted, address)
		}
	}
	return accepted, errors.Join(failures...)
}

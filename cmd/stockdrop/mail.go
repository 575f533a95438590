package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"stockdrop/watch"
)

func newMailCommand() *cobra.Command {
	var config string
	test := &cobra.Command{
		Use:   "test [ADDRESS...]",
		Short: "Check the mail settings by sending a short mail",
		Long:  "Sends a short mail to each ADDRESS, or else to those in mail.to, just as the watcher would.",
		Example: `  stockdrop mail test --config stockdrop.toml
  stockdrop mail test --config stockdrop.toml it@example.org`,
		RunE: func(cmd *cobra.Command, addresses []string) error {
			if config == "" {
				return usageError(errors.New("name the settings file with --config"))
			}
			accepted, err := watch.SendTestMail(cmd.Context(), config, addresses)
			for _, address := range accepted {
				fmt.Fprintf(cmd.OutOrStdout(), "The mail server accepted a test mail to %s.\n", address)
			}
			return err
		},
	}
	test.Flags().StringVar(&config, "config", "", "the settings, a TOML `file`")
	return newCommandGroup("mail", "Check the mail settings", test)
}

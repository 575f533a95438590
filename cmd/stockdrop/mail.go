package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"stockdrop/watch"
)

func newMailCommand() *cobra.Command {
	var config string
	// send runs a command that mails something at once, and says who took it.
	send := func(cmd *cobra.Command, what string, mail func() ([]string, error)) error {
		if config == "" {
			return usageError(errors.New("name the settings file with --config"))
		}
		accepted, err := mail()
		for _, address := range accepted {
			fmt.Fprintf(cmd.OutOrStdout(), "The mail server accepted %s to %s.\n", what, address)
		}
		return err
	}
	test := &cobra.Command{
		Use:   "test [ADDRESS...]",
		Short: "Check the mail settings by sending a short mail",
		Long:  "Sends a short mail to each ADDRESS, or else to those in mail.to, just as the watcher would.",
		Example: `  stockdrop mail test --config stockdrop.toml
  stockdrop mail test --config stockdrop.toml it@example.org`,
		RunE: func(cmd *cobra.Command, addresses []string) error {
			return send(cmd, "a test mail", func() ([]string, error) { return watch.SendTestMail(cmd.Context(), config, addresses) })
		},
	}
	resend := &cobra.Command{
		Use:   "resend RESULT [ADDRESS...]",
		Short: "Send a result's mail again",
		Long:  "Mails RESULT, a file in a drop folder's results, to each ADDRESS, or else to those who were to get it the first time.",
		Example: `  stockdrop mail resend drop/results/plan.result.xlsx --config stockdrop.toml
  stockdrop mail resend drop/results/plan.result.xlsx --config stockdrop.toml buyer@example.org`,
		Args: atLeastOne("name the result to send, such as drop/results/plan.result.xlsx"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return send(cmd, "the mail", func() ([]string, error) { return watch.ResendMail(cmd.Context(), config, args[0], args[1:]) })
		},
	}
	group := newCommandGroup("mail", "Check the mail settings, send a result again, or see to unsent mail", test, resend, newMailListCommand(), newMailCancelCommand())
	group.PersistentFlags().StringVar(&config, "config", "", configUsage)
	return group
}

func newMailListCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "list DIR",
		Short:   "List the mail that a drop folder has yet to send",
		Example: "  stockdrop mail list /srv/drop",
		Args:    oneFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			unsent, err := watch.ListUnsentMail(args[0])
			if err == nil && len(unsent) == 0 {
				fmt.Fprintln(cmd.OutOrStdout(), "No mail is waiting.")
			}
			for _, m := range unsent {
				fmt.Fprintf(cmd.OutOrStdout(), "%s\t%s\t%s\n", m.ID, m.To, m.Result)
			}
			return err
		},
	}
}

func newMailCancelCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "cancel DIR ID",
		Short:   "Give up an unsent mail; its result stays in the folder",
		Example: "  stockdrop mail cancel /srv/drop 20270111-081502-UUXX5NLLKPRJ.0",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 2 {
				return usageError(errors.New("name the drop folder and one ID, as 'stockdrop mail list' shows it"))
			}
			if err := watch.CancelMail(args[0], args[1]); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Gave up the mail %s.\n", args[1])
			return nil
		},
	}
}

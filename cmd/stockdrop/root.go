package main

import (
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
)

// release is set for release builds, with -ldflags "-X main.release=v1.2.3".
var release string

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "stockdrop",
		Short: "Turn inventory planning workbooks into ordering plans",
		Long: `stockdrop reads an Excel workbook of stock, costs and demand, and answers with a workbook that says
what to order now, the rule for each period, what it will cost and how sensitive that is.`,
		Example: `  stockdrop template -o plan.xlsx   write a workbook to fill in
  stockdrop solve plan.xlsx         answer it in plan.result.xlsx
  stockdrop watch drop              answer every workbook put in the folder drop`,
		Version:       version(),
		Args:          checkUsage(knownCommand),
		RunE:          func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
		SilenceErrors: true,
		SilenceUsage:  true,

		SuggestionsMinimumDistance: 2,
	}
	root.CompletionOptions.HiddenDefaultCmd = true
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return usageError(err) })
	root.AddCommand(
		newSolveCommand(),
		newTemplateCommand(),
		newWatchCommand(),
		newMailCommand(),
		newServiceCommand(),
		newJobCommand(),
	)
	return root
}

// checkUsage makes a failed check of the arguments exit as wrong usage.
func checkUsage(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if err := check(cmd, args); err != nil {
			return usageError(err)
		}
		return nil
	}
}

// knownCommand refuses a word that names no command below cmd.
func knownCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
		return fmt.Errorf("unknown command %q; did you mean %s?", args[0], strings.Join(near, " or "))
	}
	return fmt.Errorf("unknown command %q", args[0])
}

// version returns the release, or else what the Go toolchain recorded of the source.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "development"
}

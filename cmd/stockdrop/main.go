// Command stockdrop turns inventory planning workbooks into ordering plans.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
)

// The exit codes.
const (
	exitOK          = 0
	exitFailed      = 1 // for solve: no item was solved
	exitUsage       = 2
	exitPartial     = 3 // some items were solved and some were not
	exitInterrupted = 130
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	// A reader of our output that leaves early, such as head, must not end the work halfway.
	signal.Ignore(syscall.SIGPIPE)
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// execute runs one command line. It is the one place where errors become messages and exit codes.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := newRootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	cmd, err := root.ExecuteContextC(ctx)

	var exit exitError
	switch {
	case err == nil:
		return exitOK
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "stockdrop: interrupted")
		return exitInterrupted
	case !errors.As(err, &exit):
		exit = exitError{code: exitFailed, cause: err}
	}
	if exit.cause != nil {
		fmt.Fprintln(stderr, "stockdrop:", exit.cause)
	}
	if exit.code == exitUsage {
		fmt.Fprintf(stderr, "Run '%s --help' for examples.\n", cmd.CommandPath())
	}
	return exit.code
}

// exitError ends a command with a chosen exit code. Without a cause, nothing more is printed.
type exitError struct {
	code  int
	cause error
}

func (e exitError) Error() string {
	if e.cause == nil {
		return fmt.Sprint("exit code ", e.code)
	}
	return e.cause.Error()
}

// usageError marks err as a mistake in the command line.
func usageError(err error) error { return exitError{code: exitUsage, cause: err} }

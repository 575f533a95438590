package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/spf13/cobra"

	"stockdrop/watch"
	"stockdrop/workbook"
)

func newSolveCommand() *cobra.Command {
	var out, with, orders string
	var asJSON, together bool
	cmd := &cobra.Command{
		Use:   "solve FILE...",
		Short: "Answer workbooks with result workbooks",
		Long: `Solve plans every item of each workbook and writes NAME.result.xlsx beside it: the workbook itself, with
the result sheets in front. It replaces an earlier result, and never changes the input.

A FILE may also be a CSV or tab-separated export. --together plans all the files as one job, such as the stock,
the sales and the open orders, and so does a zip archive of them. --with names a standing workbook, which supplies
the settings, columns, suppliers and item fields that a job leaves out. It adds no items to plan.

--orders also writes a purchase order for each supplier, and a CSV file of all lines. They hold any My quantity
that was typed on the Orders sheet of a result, and replace those of the same name and day.

It exits 0 when every item was solved, 3 when some were, 1 when none was, and 2 on wrong usage.`,
		Example: `  stockdrop solve plan.xlsx                         write plan.result.xlsx
  stockdrop solve plan.xlsx -o orders.xlsx          choose the result's name
  stockdrop solve north.xlsx south.xlsx -o results  put both results in a folder
  stockdrop solve sales.csv --with standing.xlsx    plan an export with the settings of a workbook
  stockdrop solve --together stock.csv sales.csv    plan several exports as one job
  stockdrop solve plan.result.xlsx --orders send    also write the order files to the folder send
  stockdrop solve plan.xlsx --json > plan.json      also print the results for another program`,
		Args: atLeastOne("name a workbook to solve; 'stockdrop template' writes one to fill in"),
		RunE: func(cmd *cobra.Command, args []string) error {
			tasks, err := planTasks(args, out, together)
			if err != nil {
				return usageError(err)
			}
			s := solving{results: cmd.OutOrStdout(), log: cmd.ErrOrStderr(), now: time.Now}
			if cmd.Flags().Changed("with") {
				if s.standing, err = readStanding(with, tasks); err != nil {
					return usageError(err)
				}
			}
			if cmd.Flags().Changed("orders") {
				if err := makeOrderFolder(orders, tasks); err != nil {
					return usageError(err)
				}
				s.orders = orders
			}
			if asJSON {
				s.results, s.json = s.log, &jsonPrinter{out: cmd.OutOrStdout()}
			}
			return s.all(cmd.Context(), tasks)
		},
	}
	cmd.Flags().StringVarP(&out, "output", "o", "", "write the result to `OUT`, a file or an existing folder")
	cmd.Flags().StringVar(&with, "with", "", "take what a file leaves out from the workbook `STANDING`")
	cmd.Flags().StringVar(&orders, "orders", "", "also write the order files to the folder `DIR`")
	cmd.Flags().BoolVar(&together, "together", false, "plan all the files as one job, with one result")
	cmd.Flags().BoolVar(&asJSON, "json", false, "also print the results as JSON, one line a workbook")
	return cmd
}

// readStanding reads the standing workbook, which no result may replace.
func readStanding(path string, tasks []task) ([]byte, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the standing workbook %s: %w", quoted(path), reason(err))
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a file; --with names a workbook", quoted(path))
	}
	for _, t := range tasks {
		if err := checkOutput(t.output, []fs.FileInfo{info}); err != nil {
			return nil, fmt.Errorf("the result of %s cannot go to %s: %w", quoted(t.input), quoted(t.output), err)
		}
	}
	content, err := readInput(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the standing workbook %s: %w", quoted(path), reason(err))
	}
	return content, nil
}

// solving is one run of the solve command.
type solving struct {
	results io.Writer    // a line for each result written
	log     io.Writer    // progress and problems
	json    *jsonPrinter // nil without --json
	now     func() time.Time

	standing []byte // nil without --with
	orders   string // the folder for order files; empty without --orders
}

// all solves the workbooks in turn. One that fails does not stop the rest.
func (s solving) all(ctx context.Context, tasks []task) error {
	some, every := false, true
	for _, t := range tasks {
		outcome, err := s.one(ctx, t)
		if ctx.Err() != nil && err != nil {
			return ctx.Err()
		}
		if err != nil {
			fmt.Fprintln(s.log, "stockdrop:", err)
			every = false
			continue
		}
		s.announce(t, outcome)
		some = some || outcome.Solved > 0
		every = every && outcome.Solved > 0 && outcome.Solved == outcome.Items
	}
	switch {
	case every:
		return nil
	case some:
		return exitError{code: exitPartial}
	}
	return exitError{code: exitFailed}
}

func (s solving) one(ctx context.Context, t task) (outcome workbook.Outcome, err error) {
	options := workbook.Options{Version: version(), Now: s.now(), Standing: s.standing}
	if s.orders != "" {
		options.OrderFiles = workbook.AllOrderFiles
	}
	if s.json != nil {
		s.json.begin(t)
		options.Each = s.json.item
		defer func() { err = errors.Join(err, s.json.end(outcome, err)) }()
	}
	files, err := readFiles(t.inputs())
	if err != nil {
		return outcome, err
	}
	options.Name = jobName(files)

	spareMemory(files)
	progress := newProgress(s.log, printable(t.input), s.now)
	defer progress.clear()
	options.Progress = progress.update
	err = watch.WriteFile(t.output, func(w io.Writer) (err error) {
		outcome, err = workbook.SolveTogether(ctx, files, w, options)
		return err
	})
	if err != nil {
		return outcome, fmt.Errorf("cannot write %s: %w; close it if it is open, or choose another place with -o", quoted(t.output), reason(err))
	}
	if outcome.OrderFiles == nil {
		return outcome, nil
	}
	return outcome, writeOrderFiles(s.orders, t, outcome.OrderFiles)
}

// announce prints the first problems, and then what was written.
func (s solving) announce(t task, outcome workbook.Outcome) {
	const most = 20
	input, output := printable(t.input), printable(t.output)
	for _, problem := range outcome.Problems[:min(len(outcome.Problems), most)] {
		fmt.Fprintf(s.log, "%s: %s\n", input, problem)
	}
	if more := len(outcome.Problems) - most; more > 0 {
		fmt.Fprintf(s.log, "%s: and %d more on the Problems sheet\n", input, more)
	}
	warnOfEnding(s.log, t.output)
	if outcome.Solved == 0 {
		fmt.Fprintf(s.results, "%s: %s. Wrote %s\n", input, outcome.Headline, output)
		return
	}
	if n := len(outcome.OrderFiles); n > 0 {
		output += fmt.Sprintf(", and order files (%d) in %s", n, printable(s.orders))
	}
	fmt.Fprintf(s.results, "%s: %d of %d solved. %s. Wrote %s\n", input, outcome.Solved, outcome.Items, outcome.Headline, output)
}

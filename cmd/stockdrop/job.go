package main

import (
	"context"
	"io"
	"time"

	"github.com/spf13/cobra"

	"stockdrop/watch"
	"stockdrop/workbook"
)

// jobCommand is how the watcher starts this program to solve one drop. It is not for people.
const jobCommand = "job"

func newJobCommand() *cobra.Command {
	return &cobra.Command{
		Use:    jobCommand,
		Short:  "Solve one workbook for a watcher, which starts this command itself",
		Hidden: true,
		Args:   atMost(0),
		RunE:   func(*cobra.Command, []string) error { return watch.ServeJob(solveDrop) },
	}
}

func solveDrop(ctx context.Context, drop watch.Drop, answer io.Writer) (watch.Outcome, error) {
	files := []workbook.File{{Name: drop.Name, Content: drop.Content}}
	for _, other := range drop.Others {
		files = append(files, workbook.File(other))
	}
	spareMemory(files)
	spareTime(files)
	outcome, err := workbook.SolveTogether(ctx, files, answer, workbook.Options{
		Name: jobName(files), Standing: drop.Standing, Version: version(), Now: time.Now(), Progress: drop.Progress, MayMail: drop.MayMail,
		OrderFiles: workbook.OrderFilesIfSet,
	})
	done := watch.Outcome{Items: outcome.Items, Solved: outcome.Solved, Questions: outcome.Questions, Digest: outcome.Digest, EmailTo: outcome.EmailTo}
	for _, f := range outcome.OrderFiles {
		done.OrderFiles = append(done.OrderFiles, watch.File(f))
	}
	return done, err
}

func refuseDrop(answer io.Writer, name, problem, fix string) error {
	return workbook.Refuse(answer, problem, fix, workbook.Options{Name: name, Version: version(), Now: time.Now()})
}

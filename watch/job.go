package watch

import (
	"context"
	"io"

	"stockdrop/watch/internal/child"
)

// Drop is one file, or one set of files, for a Job to answer.
type Drop struct {
	Name     string // the file's name as dropped
	Content  []byte
	Others   []File                // the rest of its set, in the order of Options.Patterns
	Standing []byte                // the folder's standing.xlsx, or nil if it has none
	Progress func(done, total int) // reports to status.txt

	// MayMail says whether the answer may go to an address. It is nil if no mail is sent at all.
	MayMail func(address string) bool
}

// File is a file of a set, or an order file.
type File struct {
	Name    string
	Content []byte
}

// Outcome is what a Job made of a drop.
type Outcome struct {
	Items, Solved int      // with none solved, the answer is named as a problems workbook
	Questions     int      // that the planner must answer before the orders can be trusted
	Digest        string   // the body of the mail
	EmailTo       []string // recipients besides those in the settings
	OrderFiles    []File   // each goes to the folder orders, with the answer's name before its own. None is mailed
}

// Job writes the answer to a drop. Bad input is for the answer to explain; an error counts as a crash.
type Job func(ctx context.Context, drop Drop, answer io.Writer) (Outcome, error)

// ServeJob answers the one drop that a Watcher sends to this process's standard input.
// It ends the process if that takes too much memory or the Watcher goes.
func ServeJob(job Job) error {
	return child.Serve(func(request child.Request, input []byte, out io.Writer, progress func(done, total int)) (child.Outcome, error) {
		first, others := request.Split(input)
		drop := Drop{Name: request.Name, Content: first, Standing: request.Standing, Progress: progress}
		for i, content := range others {
			drop.Others = append(drop.Others, File{request.Others[i].Name, content})
		}
		if request.Audience != nil {
			drop.MayMail = request.Audience.Allows
		}
		outcome, err := job(context.Background(), drop, out)
		done := child.Outcome{Items: outcome.Items, Solved: outcome.Solved, Questions: outcome.Questions, Digest: outcome.Digest, EmailTo: outcome.EmailTo}
		for _, f := range outcome.OrderFiles {
			done.OrderFiles = append(done.OrderFiles, child.File(f))
		}
		return done, err
	})
}

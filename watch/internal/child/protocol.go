// Package child solves one workbook in a process of its own, so that a crash, a hang or
// a hunger for memory cannot harm the watcher.
//
// The two talk in gob over the child's standard input and output. The child never touches
// the share and holds no secret. It ends when its input closes, so it cannot outlive
// a watcher that was killed.
package child

import (
	"slices"

	"stockdrop/watch/internal/mail"
)

// Request is what the child is told. Size bytes of workbook follow it.
type Request struct {
	Name        string
	Size        int64
	Others      []Other // the rest of its set, with which those bytes end
	Standing    []byte  // the folder's standing workbook, if it has one
	MemoryLimit int64
	Audience    *mail.Audience // nil if no mail is sent
}

// Other is a file of a set, beyond the first.
type Other struct {
	Name string
	Size int64
}

// Split cuts the bytes that followed a request into those of the first file and those of each other.
func (r Request) Split(input []byte) (first []byte, others [][]byte) {
	others = make([][]byte, len(r.Others))
	for i, other := range slices.Backward(r.Others) {
		start := len(input) - int(other.Size)
		input, others[i] = input[:start:start], input[start:]
	}
	return input, others
}

// Outcome is what the child reports once it has sent the whole answer.
type Outcome struct {
	Items, Solved int
	Questions     int
	Digest        string
	EmailTo       []string
	OrderFiles    []File
}

// File is one that comes with an answer.
type File struct {
	Name    string
	Content []byte
}

// Progress is how a child is getting on.
type Progress struct {
	Done, Total int   // items; Total is 0 while it reads
	Memory      int64 // bytes held
}

// reply is one message from the child: progress, a piece of the answer, or the outcome.
type reply struct {
	Progress Progress
	Data     []byte
	Outcome  *Outcome
}

// The child's own exit codes.
const (
	exitOutOfMemory = 71
	exitOrphaned    = 72
)

package graft

import (
	"sync"

	"stockdrop/workbook/internal/markup"
)

// chunkSize is far above the 32 KB that deflate looks back, so starting afresh for each chunk costs little.
const chunkSize = 1 << 20

var chunkBuffers = sync.Pool{New: func() any { return new([]byte) }}

// rowStream checks and compresses the rows of a sheet, a chunk at a time, beside the goroutine that writes them.
// Chunks are cut at fixed sizes, so the bytes that come out do not depend on timing.
type rowStream struct {
	slots   chan struct{}
	filling *[]byte
	chunks  []*chunk
	checker markup.Checker // passed from each chunk's goroutine to the next
}

type chunk struct {
	piece
	done chan struct{}
}

func (s *rowStream) write(rows []byte) {
	for len(rows) > 0 {
		if s.filling == nil {
			s.filling = chunkBuffers.Get().(*[]byte)
			*s.filling = (*s.filling)[:0]
		}
		n := min(len(rows), chunkSize-len(*s.filling))
		*s.filling, rows = append(*s.filling, rows[:n]...), rows[n:]
		if len(*s.filling) == chunkSize {
			s.send()
		}
	}
}

// send hands the chunk that was being filled to a goroutine of its own, once there is a slot for it.
func (s *rowStream) send() {
	data, earlier, next := s.filling, s.chunks, &chunk{done: make(chan struct{})}
	s.filling, s.chunks = nil, append(s.chunks, next)
	s.slots <- struct{}{}
	go func() {
		next.piece = pack(*data)
		if len(earlier) == 0 {
			s.check([]byte(worksheetTag)) // the rows are checked as a document of their own
		} else {
			<-earlier[len(earlier)-1].done
		}
		s.check(*data)
		chunkBuffers.Put(data)
		close(next.done)
		<-s.slots
	}()
}

func (s *rowStream) check(xml []byte) { _, _ = s.checker.Write(xml) } // Close repeats the error

// finish returns all that was written, provided that it was whole, well-formed elements.
func (s *rowStream) finish() ([]piece, error) {
	if s.filling != nil {
		s.send()
	}
	if len(s.chunks) == 0 {
		return nil, nil
	}
	pieces := make([]piece, len(s.chunks))
	for i, c := range s.chunks {
		<-c.done
		pieces[i] = c.piece
	}
	s.check([]byte("</worksheet>"))
	return pieces, s.checker.Close()
}

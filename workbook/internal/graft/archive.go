package graft

import (
	"bufio"
	"bytes"
	"fmt"
	"hash/crc32"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zip"

	"stockdrop/workbook/internal/markup"
)

// entry is one part of the result, already compressed: a file of the original, or else pieces end to end.
type entry struct {
	name     string
	original *zip.File
	pieces   []piece
}

// piece is a run of deflate blocks that ends on a byte and refers to nothing before it, so pieces can be joined.
type piece struct {
	packed []byte
	size   uint64 // unpacked
	crc    uint32
}

const lastBlock = "\x03\x00" // an empty deflate block that ends the stream

// level is high because a result must be small enough to mail. Level 9 takes five times as long to save 2% more.
const level = 8

var compressors = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, level) // fails only for an unknown level
	return w
}}

// packer compresses what is written to it into a piece. It writes to memory, and so never fails.
type packer struct {
	piece
	buffer     bytes.Buffer
	compressor *flate.Writer
}

func newPacker() *packer {
	p := &packer{compressor: compressors.Get().(*flate.Writer)}
	p.compressor.Reset(&p.buffer)
	return p
}

func (p *packer) Write(b []byte) (int, error) {
	p.size += uint64(len(b))
	p.crc = crc32.Update(p.crc, crc32.IEEETable, b)
	return p.compressor.Write(b)
}

func (p *packer) finish() piece {
	_ = p.compressor.Flush()
	p.compressor.Reset(nil)
	compressors.Put(p.compressor)
	p.compressor, p.packed = nil, bytes.Clone(p.buffer.Bytes()) // without the spare room
	return p.piece
}

func pack(data []byte) piece {
	p := newPacker()
	_, _ = p.Write(data)
	return p.finish()
}

// textPart is a part that is held in memory, as pieces of text.
type textPart struct {
	name string
	xml  []string
}

func text(name string, xml ...string) textPart { return textPart{name, xml} }

// check tests that each part is well formed.
func check(parts []textPart) error {
	for _, part := range parts {
		if err := markup.Check(part.xml...); err != nil {
			return fmt.Errorf("%s: %w", part.name, err)
		}
	}
	return nil
}

// checked compresses parts, provided that each is well formed.
func checked(parts ...textPart) ([]entry, error) {
	if err := check(parts); err != nil {
		return nil, err
	}
	entries := make([]entry, len(parts))
	for i, part := range parts {
		p := newPacker()
		_ = markup.Copy(p, part.xml)
		entries[i] = entry{name: part.name, pieces: []piece{p.finish()}}
	}
	return entries, nil
}

var zeros [32 << 10]byte

// extendCRC returns the checksum of some data followed by a piece, from the checksums of the two.
// A CRC is linear, so that of the data is carried across as many zeros as the piece has bytes.
func extendCRC(crc uint32, next piece) uint32 {
	crc = ^crc // Update inverts its state on the way in and on the way out
	for left := next.size; left > 0; left -= min(left, uint64(len(zeros))) {
		crc = crc32.Update(crc, crc32.IEEETable, zeros[:min(left, uint64(len(zeros)))])
	}
	return ^crc ^ next.crc
}

func writeArchive(out io.Writer, entries []entry) error {
	buffered := bufio.NewWriterSize(out, 64<<10)
	archive := zip.NewWriter(buffered)
	for _, e := range entries {
		if err := e.writeTo(archive); err != nil {
			return err
		}
	}
	if err := archive.Close(); err != nil {
		return err
	}
	return buffered.Flush()
}

func (e entry) writeTo(archive *zip.Writer) error {
	const (
		firstDay = 1<<5 | 1 // 1 January 1980, as Excel dates its parts; the same input gives the same bytes
		utf8Name = 0x800
		zip2     = 20
	)
	header := &zip.FileHeader{Name: e.name, Method: zip.Deflate, CreatorVersion: zip2, ReaderVersion: zip2}
	header.ModifiedDate = firstDay //nolint:staticcheck // CreateRaw ignores the field that replaces this one
	var content []io.Reader
	if f := e.original; f != nil {
		raw, err := f.OpenRaw()
		if err != nil {
			return err
		}
		header.Method, header.Flags, header.CRC32 = f.Method, f.Flags&utf8Name, f.CRC32
		header.CompressedSize64, header.UncompressedSize64 = f.CompressedSize64, f.UncompressedSize64
		content = append(content, raw)
	} else {
		for _, p := range append(e.pieces, piece{packed: []byte(lastBlock)}) {
			header.CRC32 = extendCRC(header.CRC32, p)
			header.CompressedSize64 += uint64(len(p.packed))
			header.UncompressedSize64 += p.size
			content = append(content, bytes.NewReader(p.packed))
		}
	}
	w, err := archive.CreateRaw(header)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, io.MultiReader(content...))
	return err
}

package intake

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"strings"

	"stockdrop/watch/internal/share"
)

// Shape is what a file's content says about whether all of it has arrived.
type Shape string

// The shapes of a file.
const (
	Whole    Shape = "whole"    // a zip archive whose parts all match their checksums
	Partial  Shape = "partial"  // empty, or with something missing or still zeros
	Cut      Shape = "cut"      // text that stops in the middle of a row
	Unended  Shape = "unended"  // text with no line break at its end
	Foreign  Shape = "foreign"  // nothing is seen to be missing, but it has no checksum to prove that
	Note     Shape = "note"     // a .txt file that holds no table, and so is no drop
	Oversize Shape = "oversize" // above the size limit, and not read
)

// Content identifies what a file held when it was inspected.
type Content struct {
	Shape    Shape  `json:"shape"`
	Size     int64  `json:"size"`
	Checksum string `json:"sha256"`

	writer bool // a program had it open for writing
}

// Beyond these, an archive counts as whole, and the job with its limits judges it.
const (
	largestDirectory = 8 << 20
	mostUnpacked     = 1 << 30
)

var errDirectoryTooLarge = errors.New("the zip directory is too large")

// Inspect reads a file through, in constant memory. Size and time of change cannot show
// that a copy is done: some copies have both from the start, and fill in any order.
func Inspect(folder *share.Folder, name string, sizeLimit int64) (Content, error) {
	file, err := folder.Read(name)
	if err != nil {
		return Content{}, err
	}
	defer file.Close()
	content, err := Identify(file, sizeLimit)
	if err == nil && content.Shape != Oversize {
		content.Shape, err = shapeOf(name, file, content.Size)
		content.writer = content.Shape != Whole && share.HasWriter(file)
	}
	return content, err
}

// Identify returns a file's size and checksum. It gives no shape but Oversize.
func Identify(file fs.File, sizeLimit int64) (Content, error) {
	info, err := file.Stat()
	if err != nil {
		return Content{}, err
	}
	if info.Size() > sizeLimit {
		return Content{Shape: Oversize, Size: info.Size()}, nil
	}
	hash := sha256.New()
	_, err = io.Copy(hash, io.LimitReader(file, info.Size()))
	return Content{Size: info.Size(), Checksum: hex.EncodeToString(hash.Sum(nil))}, err
}

// shapeOf goes by the content, since many an export named .xls is text.
func shapeOf(name string, file io.ReaderAt, size int64) (Shape, error) {
	head := make([]byte, min(size, sampleSize))
	if _, err := file.ReadAt(head, 0); err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	startsAs := func(mark string) bool { return strings.HasPrefix(mark, string(head[:min(len(head), len(mark))])) }
	switch {
	case isNote(name, head):
		return Note, nil
	case startsAs("PK\x03\x04"), startsAs("PK\x05\x06"):
		return shapeOfZip(file, size)
	case startsAs(compoundMark):
		return shapeOfCompound(file, size, head)
	case isExport(name), startsAs(string(gap)), !bytes.Contains(head, gap):
		return shapeOfText(file, size, head)
	}
	return Foreign, nil
}

func shapeOfZip(file io.ReaderAt, size int64) (Shape, error) {
	err := checkZip(file, size)
	var fault *fs.PathError
	switch {
	case errors.As(err, &fault):
		return "", err
	case err == nil, errors.Is(err, errDirectoryTooLarge), errors.Is(err, zip.ErrAlgorithm):
		return Whole, nil
	}
	return Partial, nil
}

func checkZip(file io.ReaderAt, size int64) error {
	metered := &meteredReader{file, largestDirectory}
	archive, err := zip.NewReader(metered, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return err
	}
	metered.left = size + largestDirectory
	const encrypted = 1
	left := int64(mostUnpacked)
	for _, entry := range archive.File {
		if entry.Flags&encrypted != 0 {
			return nil // the job says so
		}
		part, err := entry.Open()
		if err != nil {
			return err
		}
		n, err := io.Copy(io.Discard, io.LimitReader(part, left))
		part.Close()
		if left -= n; err != nil || left == 0 {
			return err
		}
	}
	return nil
}

// meteredReader stops a made-up zip directory from taking the watcher's memory or time.
type meteredReader struct {
	file io.ReaderAt
	left int64
}

func (m *meteredReader) ReadAt(p []byte, offset int64) (int, error) {
	if m.left -= int64(len(p)); m.left < 0 {
		return 0, errDirectoryTooLarge
	}
	return m.file.ReadAt(p, offset)
}

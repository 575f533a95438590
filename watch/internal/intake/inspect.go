package intake

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"

	"stockdrop/watch/internal/share"
)

// Shape is what a file's content says about whether all of it has arrived.
type Shape string

// The shapes of a file.
const (
	Whole    Shape = "whole"    // a zip archive whose parts all match their checksums
	Partial  Shape = "partial"  // empty, zeros, or a zip archive with something missing
	Foreign  Shape = "foreign"  // not a zip archive, so there is no telling
	Oversize Shape = "oversize" // above the size limit, and not read
)

// Content identifies what a file held when it was inspected.
type Content struct {
	Shape    Shape  `json:"shape"`
	Size     int64  `json:"size"`
	Checksum string `json:"sha256"`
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
		content.Shape, err = shapeOf(file, content.Size)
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

func shapeOf(file io.ReaderAt, size int64) (Shape, error) {
	start := make([]byte, 2)
	_, err := file.ReadAt(start, 0)
	if err == nil && string(start) != "PK" && !bytes.Equal(start, []byte{0, 0}) {
		return Foreign, nil
	}
	if err == nil {
		err = checkZip(file, size)
	}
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
	left := int64(mostUnpacked)
	for _, entry := range archive.File {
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

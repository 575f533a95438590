package bind

import (
	"bytes"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/delimited"
	"stockdrop/workbook/internal/opc"
)

const packAgain = `Pack the files again, as with "Compress to ZIP file" in Explorer, and let the copy finish before you move or close anything.`

func isArchive(content []byte) bool { return errors.Is(opc.Identify(content), opc.ErrArchive) }

// unpack returns the files of a zip archive in the order of their names, and what is left of the room for them, in bytes.
// They stay in memory, so a name is never used as a path.
func unpack(content []byte, room int) (files []File, left int, err error) {
	archive, _ := zip.NewReader(bytes.NewReader(content), int64(len(content))) // isArchive has opened it, and odd paths are harmless
	for _, entry := range archive.File {
		name := strings.ReplaceAll(delimited.Text(entry.Name), `\`, "/")
		switch {
		case isLitter(name):
			continue
		case len(files) == maxFiles:
			return nil, 0, errTooManyFiles
		case entry.UncompressedSize64 > uint64(max(room, 0)):
			return nil, 0, errTooManyBytes
		}
		data, err := contentOf(entry)
		if err != nil {
			return nil, 0, plan.Say("archive-damaged", "This zip archive is damaged, or packed in an unusual way: %s cannot be unpacked.", quoted(name)).Error(packAgain)
		}
		files, room = append(files, File{name, data}), room-len(data)
	}
	slices.SortStableFunc(files, func(a, b File) int { return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	return files, room, nil
}

// isLitter reports whether an entry is a folder, or a file that a system makes unasked.
func isLitter(name string) bool {
	base := strings.ToLower(path.Base(name))
	return strings.HasSuffix(name, "/") || strings.HasPrefix(name, "__MACOSX/") ||
		strings.HasPrefix(base, ".") || strings.HasPrefix(base, "~$") || base == "thumbs.db" || base == "desktop.ini"
}

// contentOf reads an entry to its end, which tests its checksum and the size that it states.
func contentOf(entry *zip.File) ([]byte, error) {
	r, err := entry.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	data := bytes.NewBuffer(make([]byte, 0, entry.UncompressedSize64+bytes.MinRead))
	_, err = io.Copy(data, r)
	return data.Bytes(), err
}

package graft

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"stockdrop/workbook/internal/opc"
)

// carryStrings carries the shared strings. Saving a result in Excel moves its text in among them, so after
// an earlier result those that no remaining sheet uses are emptied. Cells count them by position, so none can go.
func (h *host) carryStrings(part string) error {
	if edited, ok := h.withoutUnusedStrings(part); ok {
		return h.rewrite(textPart{h.Spelling(part), edited})
	}
	return h.copyRaw(part)
}

// withoutUnusedStrings reports false when there is nothing to empty, or any doubt about what is used.
func (h *host) withoutUnusedStrings(part string) ([]string, bool) {
	if !slices.ContainsFunc(h.Sheets, func(s opc.Sheet) bool { return s.Result }) {
		return nil, false
	}
	doc, err := h.Parse(part)
	if err != nil {
		return nil, false
	}
	texts := doc.Root.All("si")
	used := make([]bool, len(texts))
	for _, sheet := range h.sheets {
		if h.markStrings(sheet.Part, used) != nil {
			return nil, false
		}
	}
	empty := doc.Qualify("<si><t/></si>")
	for i, e := range texts {
		if !used[i] {
			doc.Replace(e, empty)
		}
	}
	return doc.Pieces(), slices.Contains(used, false)
}

// markStrings sets used[i] for every shared string i that a sheet shows.
func (h *host) markStrings(sheet string, used []bool) error {
	r, err := h.Open(sheet)
	if err != nil {
		return err
	}
	defer r.Close()
	decoder, shared := xml.NewDecoder(r), false
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		switch start, _ := token.(xml.StartElement); {
		case start.Name.Local == "c":
			shared = slices.Contains(start.Attr, xml.Attr{Name: xml.Name{Local: "t"}, Value: "s"})
		case start.Name.Local == "v" && shared:
			var value string
			if err := decoder.DecodeElement(&value, &start); err != nil {
				return err
			}
			i, err := strconv.Atoi(strings.TrimSpace(value))
			if err != nil || i < 0 || i >= len(used) {
				return errors.New("no such shared string")
			}
			used[i] = true
		}
	}
}

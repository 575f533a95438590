// Package markup reads, edits and checks the XML of a workbook without rewriting what it does not understand.
//
// A round trip through a decoder and an encoder loses namespace prefixes, which Office files rely on. So a
// [Document] remembers where each element lies in the text, and edits are splices.
package markup

import (
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"strings"
)

// Only the top of a document is kept: no part that is edited needs more than root, list and entry.
const (
	keptDepth   = 3
	maxDepth    = 256
	maxElements = 400_000
	maxTag      = 1 << 20 // with the text after it
)

// ErrTooLarge refuses a document that would take too much memory.
var ErrTooLarge = errors.New("too large")

// Document is a parsed XML text and the edits made to it so far.
type Document struct {
	Root *Element

	text    string
	prefix  string // of the root, with its colon
	splices []splice
}

// Element is one element of a Document as it was parsed; edits do not show in it.
// The methods that only read accept a nil Element, which is empty.
//
// A styles part may have 400,000 of them, so an Element is small and its strings are slices of the document.
type Element struct {
	Name     string // without its prefix
	Children []*Element

	source       string // from its start tag to its end tag
	start, inner int32  // where source starts in the document, and where the start tag ends in source
}

// Parse reads a UTF-8 document of less than 2 GB, keeping three levels of elements.
func Parse(text string) (*Document, error) {
	for tag := range strings.SplitSeq(text, "<") {
		if len(tag) > maxTag {
			return nil, ErrTooLarge
		}
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	top := &Element{}
	open, count := []*Element{top}, 0
	for {
		from := decoder.InputOffset()
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		parent, to := open[len(open)-1], decoder.InputOffset()
		switch token := token.(type) {
		case xml.StartElement:
			e := &Element{source: text[from:to], start: int32(from), inner: int32(to - from)}
			e.Name = e.fullName()[len(prefix(token.Name)):]
			if len(open) <= keptDepth {
				parent.Children = append(parent.Children, e)
				count++
			}
			if open = append(open, e); len(open) > maxDepth || count > maxElements {
				return nil, ErrTooLarge
			}
		case xml.EndElement:
			if parent == top || parent.fullName() != prefix(token.Name)+token.Name.Local {
				return nil, fmt.Errorf("</%s> closes nothing", token.Name.Local)
			}
			parent.source, open = text[parent.start:to], open[:len(open)-1]
		}
	}
	if len(open) != 1 || len(top.Children) != 1 {
		return nil, errors.New("not one whole element")
	}
	root := top.Children[0]
	return &Document{Root: root, text: text, prefix: strings.TrimSuffix(root.fullName(), root.Name)}, nil
}

func prefix(name xml.Name) string {
	if name.Space == "" {
		return ""
	}
	return name.Space + ":"
}

func (e *Element) fullName() string { return e.source[1:strings.IndexAny(e.source, " \t\r\n/>")] }

func (e *Element) tag() string { return e.source[:e.inner] }

func (e *Element) end() int { return int(e.start) + len(e.source) }

// Source returns the element as it was written.
func (e *Element) Source() string { return e.source }

// Text returns the character data inside the element.
func (e *Element) Text() string {
	content := e.source[e.inner:max(int(e.inner), strings.LastIndexByte(e.source, '<'))]
	if !strings.Contains(content, "<") {
		return html.UnescapeString(content)
	}
	var text string
	_ = xml.Unmarshal([]byte(e.source), &text) // it was parsed before
	return text
}

// Child returns the first child of that name, or nil.
func (e *Element) Child(name string) *Element {
	if all := e.All(name); len(all) > 0 {
		return all[0]
	}
	return nil
}

// All returns the children of that name.
func (e *Element) All(name string) []*Element {
	if e == nil {
		return nil
	}
	var found []*Element
	for _, child := range e.Children {
		if child.Name == name {
			found = append(found, child)
		}
	}
	return found
}

// Attr returns the value of an attribute, whatever its prefix, or "".
func (e *Element) Attr(name string) string {
	if e == nil {
		return ""
	}
	for written, value := range e.attrs {
		if before, local, _ := strings.Cut(written, ":"); written == name || local == name && before != "xmlns" {
			return value
		}
	}
	return ""
}

// attrs yields the names, with their prefixes, and the values of the attributes.
// They are read from the tag at each call, because holding them would take ten times the memory of the text.
func (e *Element) attrs(yield func(name, value string) bool) {
	for rest := e.tag()[1+len(e.fullName()):]; ; {
		name, quoted, found := strings.Cut(rest, "=")
		if !found {
			return
		}
		quoted = strings.TrimSpace(quoted)
		value, after, _ := strings.Cut(quoted[1:], quoted[:1])
		if rest = after; !yield(strings.TrimSpace(name), html.UnescapeString(value)) {
			return
		}
	}
}

// Flag reports whether a boolean attribute is true.
func (e *Element) Flag(name string) bool {
	value := e.Attr(name)
	return value == "1" || value == "true"
}

// Escape makes text safe inside an element or an attribute.
func Escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder never fails
	return escaped.String()
}

// Namespace returns the namespace that the element itself declares for its own name, as a root does.
func (e *Element) Namespace() string {
	own := strings.TrimSuffix("xmlns:"+strings.TrimSuffix(e.fullName(), e.Name), ":")
	for name, value := range e.attrs {
		if name == own {
			return value
		}
	}
	return ""
}

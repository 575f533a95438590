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
	splices []splice
}

// Element is one element of a Document as it was parsed; edits do not show in it.
// The methods that only read accept a nil Element, which is empty.
type Element struct {
	Name     string // without its prefix
	Prefix   string // with its colon, or empty
	Text     string // the character data directly inside
	Children []*Element

	tag                       string // the start tag, as written
	start, inner, closer, end int    // offsets of the start tag, the content, the end tag and what follows
}

// Parse reads a UTF-8 document, keeping three levels of elements.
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
		from := int(decoder.InputOffset())
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		parent, to := open[len(open)-1], int(decoder.InputOffset())
		switch token := token.(type) {
		case xml.StartElement:
			e := &Element{Name: token.Name.Local, Prefix: prefix(token.Name), tag: text[from:to], start: from, inner: to}
			if len(open) <= keptDepth {
				parent.Children = append(parent.Children, e)
				count++
			}
			if open = append(open, e); len(open) > maxDepth || count > maxElements {
				return nil, ErrTooLarge
			}
		case xml.EndElement:
			if parent.Name != token.Name.Local || parent.Prefix != prefix(token.Name) {
				return nil, fmt.Errorf("</%s> closes nothing", token.Name.Local)
			}
			parent.closer, parent.end, open = from, to, open[:len(open)-1]
		case xml.CharData:
			if len(parent.Children) == 0 && len(parent.Text) < 1<<16 {
				parent.Text += string(token)
			}
		}
	}
	if len(open) != 1 || len(top.Children) != 1 {
		return nil, errors.New("not one whole element")
	}
	return &Document{Root: top.Children[0], text: text}, nil
}

func prefix(name xml.Name) string {
	if name.Space == "" {
		return ""
	}
	return name.Space + ":"
}

// Source returns the element as it was written.
func (d *Document) Source(e *Element) string { return d.text[e.start:e.end] }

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
	for rest := e.tag[1+len(e.Prefix)+len(e.Name):]; ; {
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
	for name, value := range e.attrs {
		if name == strings.TrimSuffix("xmlns:"+e.Prefix, ":") {
			return value
		}
	}
	return ""
}

package markup

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// splice puts text in place of a stretch of the document. Splices must not overlap.
type splice struct {
	from, to int
	text     string
}

// Replace puts XML in place of an element.
func (d *Document) Replace(e *Element, xml string) {
	d.splices = append(d.splices, splice{e.start, e.end, xml})
}

// Put makes xml the child called name of the root: in place of the present one, or else where the schema
// wants it, which is after the last of the children named in earlier. Calls must come in the schema's order.
func (d *Document) Put(name, xml string, earlier []string) {
	if present := d.Root.Child(name); present != nil {
		d.Replace(present, xml)
		return
	}
	at := d.Root.inner
	for _, child := range d.Root.Children {
		if slices.Contains(earlier, child.Name) {
			at = child.end
		}
	}
	d.splices = append(d.splices, splice{at, at, xml})
}

var attribute = regexp.MustCompile(`\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')`)

// With returns the source of an element with attributes set, given as name, value, name, value.
// An empty value takes the attribute away.
func (d *Document) With(e *Element, pairs ...string) string {
	tag := d.text[e.start:e.inner]
	for pair := range slices.Chunk(pairs, 2) {
		tag = attribute.ReplaceAllStringFunc(tag, func(attr string) string {
			if name, _, _ := strings.Cut(attr, "="); strings.TrimSpace(name) == pair[0] {
				return ""
			}
			return attr
		})
		if pair[1] != "" {
			end := len(strings.TrimRight(tag, "/>"))
			tag = tag[:end] + " " + pair[0] + `="` + Escape(pair[1]) + `"` + tag[end:]
		}
	}
	return tag + d.text[e.inner:e.end]
}

var tagStart = regexp.MustCompile(`</?`)

// Qualify gives every tag of XML written without prefixes the prefix of the document's root.
func (d *Document) Qualify(xml string) string {
	if d.Root.Prefix == "" {
		return xml
	}
	return tagStart.ReplaceAllString(xml, "${0}"+d.Root.Prefix)
}

// Wrap returns a child of the root called name around content. It keeps the namespaces that the
// present child of that name declares, as the content may need them.
func (d *Document) Wrap(name, attrs, content string) string {
	if present := d.Root.Child(name); present != nil {
		for attr, value := range present.attrs {
			if strings.HasPrefix(attr, "xmlns") {
				attrs += " " + attr + `="` + Escape(value) + `"`
			}
		}
	}
	name = d.Root.Prefix + name
	return "<" + name + attrs + ">" + content + "</" + name + ">"
}

var declaration = regexp.MustCompile(`^<\?xml[^>]*\?>\s*`)

// Declaration opens every part that stockdrop writes.
const Declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"

// String returns the document with its edits, declared as UTF-8.
func (d *Document) String() string {
	slices.SortStableFunc(d.splices, func(a, b splice) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	var edited strings.Builder
	edited.WriteString(Declaration)
	at := len(declaration.FindString(d.text))
	for _, s := range d.splices {
		edited.WriteString(d.text[at:s.from])
		edited.WriteString(s.text)
		at = s.to
	}
	edited.WriteString(d.text[at:])
	return edited.String()
}

// Unedited returns the document as it was parsed, to be edited afresh.
func (d *Document) Unedited() *Document { return &Document{Root: d.Root, text: d.text} }

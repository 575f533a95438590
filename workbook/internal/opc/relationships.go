package opc

import (
	"net/url"
	"path"
	"strings"
)

// ContentTypes is the part that says what each other part holds.
const ContentTypes = "[Content_Types].xml"

// Relationship is a link from one part to another, or to something outside the file.
type Relationship struct {
	ID       string
	Type     string // a URI; see Kind
	Target   string // as written
	External bool
	Part     string // the name of the part linked to, whether it exists or not; empty when Target is no part
}

// Kind returns the last word of the type, such as "worksheet", which Strict and Transitional files share.
func (r Relationship) Kind() string { return r.Type[strings.LastIndex(r.Type, "/")+1:] }

// RelationshipsPart returns the name of the part that holds the relationships of another. The package itself is "".
func RelationshipsPart(part string) string {
	folder, name := path.Split(part)
	return folder + "_rels/" + name + ".rels"
}

// Relationships returns the links from a part, or from the package itself for "".
func (p *Package) Relationships(part string) ([]Relationship, error) {
	if !p.Has(RelationshipsPart(part)) {
		return nil, nil
	}
	doc, err := p.Parse(RelationshipsPart(part))
	if err != nil {
		return nil, err
	}
	var links []Relationship
	for _, e := range doc.Root.All("Relationship") {
		link := Relationship{ID: e.Attr("Id"), Type: e.Attr("Type"), Target: e.Attr("Target"), External: e.Attr("TargetMode") == "External"}
		if !link.External && link.Kind() != "hyperlink" {
			link.Part = resolve(part, link.Target)
		}
		links = append(links, link)
	}
	return links, nil
}

// Related returns the first existing part that another links to by a relationship of that kind, or "".
// The shared strings, for one, are p.Related(p.Workbook, "sharedStrings").
func (p *Package) Related(part, kind string) string {
	links, _ := p.Relationships(part) // links that cannot be read lead nowhere
	for _, link := range links {
		if link.Kind() == kind && p.Has(link.Part) {
			return link.Part
		}
	}
	return ""
}

func resolve(source, target string) string {
	target = strings.ReplaceAll(target, `\`, "/")
	if !strings.HasPrefix(target, "/") {
		target = "/" + path.Dir(source) + "/" + target
	}
	return path.Clean(target)[1:]
}

func unescape(name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		return plain
	}
	return name
}

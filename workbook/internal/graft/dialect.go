package graft

import (
	"path"
	"regexp"
	"strings"

	"stockdrop/workbook/internal/opc"
)

const (
	mainSpace    = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	linkSpace    = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	packageSpace = "http://schemas.openxmlformats.org/package/2006"
)

// dialect is the flavour of Open XML that a workbook is in. New parts follow it, so that a file never mixes the two.
type dialect struct{ strict bool }

var toStrict = strings.NewReplacer(
	`="http://schemas.openxmlformats.org/spreadsheetml/2006/`, `="http://purl.oclc.org/ooxml/spreadsheetml/`,
	`="http://schemas.openxmlformats.org/drawingml/2006/`, `="http://purl.oclc.org/ooxml/drawingml/`,
	`="http://schemas.openxmlformats.org/officeDocument/2006/`, `="http://purl.oclc.org/ooxml/officeDocument/`,
)

// percentage matches the values of a chart that take a percent sign in Strict only.
var percentage = regexp.MustCompile(`<c:(?:gapWidth|overlap) val="-?\d+`)

// translate puts Transitional XML into the dialect.
func (d dialect) translate(xml string) string {
	if d.strict {
		return percentage.ReplaceAllString(toStrict.Replace(xml), "${0}%")
	}
	return xml
}

func (d dialect) linkSpace() string {
	if d.strict {
		return "http://purl.oclc.org/ooxml/officeDocument/relationships"
	}
	return linkSpace
}

// link returns a relationship from one part to another, by a relative path.
func (d dialect) link(id, kind, source, target string) opc.Relationship {
	folder, up := path.Dir(source), ""
	for folder != "." && !strings.HasPrefix(target, folder+"/") {
		folder, up = path.Dir(folder), up+"../"
	}
	return opc.Relationship{ID: id, Type: d.linkSpace() + "/" + kind, Target: up + strings.TrimPrefix(target, folder+"/"), Part: target}
}

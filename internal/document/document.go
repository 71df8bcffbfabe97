package document

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/go-json-experiment/json/jsontext"

	"reslot/internal/limits"
	"reslot/internal/text"
)

// Document is a JSON or YAML text, ready to be read.
type Document struct {
	// Zone is the time zone of dates that name none. If it is nil they are refused.
	Zone *time.Location
	// Event is true if the times may depend on a schedule that is not at hand: on its clock or its zone.
	Event bool

	json     []byte // YAML is rewritten as JSON, line for line
	fromYAML bool
}

// JSON returns the document that data holds, in UTF-8.
func JSON(data []byte) Document { return Document{json: data} }

var jsonOpening = regexp.MustCompile(`^\s*(\{\s*["}/]|\[|/[/*])`)

// Open returns the document that a file holds, as JSON or YAML in any encoding that can be recognised.
func Open(data []byte, file string) (Document, error) {
	if len(data) > limits.FileBytes {
		return Document{}, fmt.Errorf("%s: the file has %d bytes; the limit is %d", file, len(data), limits.FileBytes)
	}
	data, err := text.Decode(data, "")
	if err != nil {
		return Document{}, fmt.Errorf("%s: %w", file, err)
	}
	if bytes.Count(data, []byte("{"))+bytes.Count(data, []byte("[")) > limits.FileLists {
		return Document{}, fmt.Errorf("%s: more than %d lists and objects, which is the limit", file, limits.FileLists)
	}
	if isJSON(data, strings.ToLower(filepath.Ext(file))) {
		return JSON(data), nil
	}
	converted, line, err := yamlToJSON(data)
	if err != nil {
		return Document{}, fmt.Errorf("%s%w", position(file, line), err)
	}
	return Document{json: converted, fromYAML: true}, nil
}

// isJSON keeps broken JSON from the YAML parser, which would misread it or explain it badly.
func isJSON(data []byte, extension string) bool {
	switch extension {
	case ".yaml", ".yml":
		return jsontext.Value(data).IsValid()
	case ".json":
		return bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) || jsonOpening.Match(data)
	}
	return jsonOpening.Match(data)
}

// Mentions reports whether a piece of JSON occurs anywhere in the document, which is quick to tell.
func (d Document) Mentions(json string) bool { return bytes.Contains(d.json, []byte(json)) }

// Read calls read to take the document's one value, and returns the faults found as Report.Err does.
func (d Document) Read(file string, read func(*Reader)) error {
	r := newReader(d)
	defer r.release()
	read(r)
	if !r.stopped() {
		if rest := bytes.TrimSpace(r.unread()); len(rest) > 0 {
			r.failAt(len(bytes.TrimRight(d.json, " \t\r\n"))-len(rest), "more follows the end of the JSON value")
		}
	}
	return r.Err(file)
}

// Locate gives each fault of a report the line of its path in d, or else of the nearest place above it.
func (d Document) Locate(report *Report) {
	if report.Len() == 0 {
		return
	}
	r := newReader(d)
	defer r.release()
	offsets := make([]int, report.Len())
	r.locate(report.faults, offsets)
	for i, offset := range offsets {
		report.faults[i].line = text.Line(d.json, offset)
	}
}

func (r *Reader) locate(faults []fault, offsets []int) {
	deeper := false
	for i, f := range faults {
		if len(f.path) >= len(r.path) && slices.Equal(f.path[:len(r.path)], r.path) {
			offsets[i] = len(r.json) - len(bytes.TrimLeft(r.unread(), " \t\r\n,:"))
			deeper = deeper || len(f.path) > len(r.path)
		}
	}
	switch kind := r.Kind(); {
	case deeper && kind == ObjectKind:
		r.Members(func(name []byte) {
			r.Enter(string(name))
			r.locate(faults, offsets)
			r.Leave()
		})
	case deeper && kind == ListKind:
		r.elements(func(int) { r.locate(faults, offsets) })
	default:
		r.Raw()
	}
}

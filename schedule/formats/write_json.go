package formats

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"reslot/schedule"
)

const writeBuffer = 64 << 10

// WriteJSON writes a problem file with one resource, job or placement to a line, in the order of the
// jobs, so that two schedules can be compared line by line.
func WriteJSON(w io.Writer, p *schedule.Problem) error {
	outline := *p
	outline.Resources, outline.Jobs = nil, nil
	outline.Placements, outline.Reasons = emptied(p.Placements), emptied(p.Reasons)
	members, err := json.Marshal(&outline)
	if err != nil {
		return fmt.Errorf("writing JSON: %w", err)
	}
	out := jsonLines{Writer: bufio.NewWriterSize(w, writeBuffer)}
	decoder := jsontext.NewDecoder(bytes.NewBuffer(members))
	_, _ = decoder.ReadToken() // the outline was marshalled just now, so reading it cannot fail
	for separator := "{\n"; decoder.PeekKind() == '"'; separator = ",\n" {
		token, _ := decoder.ReadToken()
		name := token.String()
		value, _ := decoder.ReadValue()
		fmt.Fprintf(out, "%s  %q: ", separator, name)
		switch name {
		case "owners":
			writeList(&out, p.Owners)
		case "resources":
			writeList(&out, p.Resources)
		case "jobs":
			writeList(&out, p.Jobs)
		case "placements":
			writeByJob(&out, p.Placements, p.Jobs)
		case "reasons":
			writeByJob(&out, p.Reasons, p.Jobs)
		default:
			out.put(string(value))
		}
	}
	out.put("\n}\n")
	if out.err != nil {
		return fmt.Errorf("writing JSON: %w", out.err)
	}
	return out.Flush()
}

// emptied keeps the difference between a map left out and an empty one.
func emptied[T any](m map[string]T) map[string]T {
	if m == nil {
		return nil
	}
	return map[string]T{}
}

// jsonLines writes the entries of a list or an object, one to a line. It keeps the first error.
type jsonLines struct {
	*bufio.Writer
	entries int
	err     error
}

var sortedKeys = json.Deterministic(true)

func (o *jsonLines) newEntry() {
	if o.entries++; o.entries > 1 {
		o.put(",")
	}
	o.put("\n    ")
}

func (o *jsonLines) value(v any) {
	if o.err == nil {
		o.err = json.MarshalWrite(o.Writer, v, sortedKeys)
	}
}

func (o *jsonLines) close(bracket string) {
	if o.entries > 0 {
		o.put("\n  ")
	}
	o.entries = 0
	o.put(bracket)
}

func writeList[T any](out *jsonLines, list []T) {
	out.put("[")
	for i := range list {
		out.newEntry()
		out.value(&list[i])
	}
	out.close("]")
}

func writeByJob[T any](out *jsonLines, values map[string]T, jobs []schedule.Job) {
	rest := maps.Clone(values)
	var value T
	write := func(id *string) {
		value = rest[*id]
		delete(rest, *id)
		out.newEntry()
		out.value(id)
		out.put(": ")
		out.value(&value)
	}
	out.put("{")
	for i := range jobs {
		if _, ok := rest[jobs[i].ID]; ok {
			write(&jobs[i].ID)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(rest)) {
		write(&id)
	}
	out.close("}")
}

func (o *jsonLines) put(s string) { _, _ = o.WriteString(s) } // Flush reports a failed write

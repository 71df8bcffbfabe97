package formats

import (
	"bytes"
	"slices"
	"time"

	"github.com/go-json-experiment/json/jsontext"

	"reslot/internal/notation"
)

// EventLine is one event of a file, as the JSON message that a sender would publish.
type EventLine struct {
	// Line is where the event begins, from 1.
	Line int
	Data []byte
}

// ReadEvents splits an event file into its events. It takes JSON objects one to a line or indented over
// several, or a JSON list of them, and passes over empty lines and comments. What is malformed is
// passed on as it is, so that it gets its own answer. Of the options, Encoding and Timezone apply.
func ReadEvents(data []byte, name string, options Options) ([]EventLine, error) {
	data, err := decode(data, options.Encoding)
	if err != nil {
		return nil, inFile(name, err)
	}
	events, isList := splitList(data)
	if !isList {
		events = splitLines(data)
	}
	for i := range events {
		event := &events[i]
		if bytes.IndexByte(event.Data, '\n') >= 0 {
			if compact := jsontext.Value(bytes.Clone(event.Data)); compact.Compact() == nil {
				event.Data = compact
			}
		}
		if options.Timezone != nil {
			event.Data = withZone(event.Data, options.Timezone)
		}
	}
	return events, nil
}

// lenient leaves the judging of an event to whoever answers it.
var lenient = jsontext.AllowDuplicateNames(true)

// splitList returns the elements of a file that is one JSON list of objects.
func splitList(data []byte) (events []EventLine, ok bool) {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(data), lenient)
	if token, err := decoder.ReadToken(); err != nil || token.Kind() != '[' {
		return nil, false
	}
	line, counted := 1, 0
	for decoder.PeekKind() != ']' {
		value, err := decoder.ReadValue()
		if err != nil || len(events) == 0 && value.Kind() != '{' {
			return nil, false
		}
		end := int(decoder.InputOffset())
		start := end - len(value)
		line, counted = line+bytes.Count(data[counted:start], []byte("\n")), start
		events = append(events, EventLine{line, data[start:end:end]})
	}
	_, err := decoder.ReadToken()
	return events, err == nil && len(bytes.TrimSpace(data[decoder.InputOffset():])) == 0
}

func splitLines(data []byte) []EventLine {
	var events []EventLine
	for number := 1; len(data) > 0; {
		length := eventLength(data)
		event := bytes.TrimSpace(bytes.TrimRight(data[:length], "\x1a"))
		if len(event) > 0 && event[0] != '#' && !bytes.HasPrefix(event, []byte("//")) {
			events = append(events, EventLine{number, withoutComma(event)})
		}
		number, data = number+bytes.Count(data[:length], []byte("\n")), data[length:]
	}
	return events
}

// withoutComma drops the comma that is left after an event copied from a list.
func withoutComma(event []byte) []byte {
	if bytes.HasSuffix(event, []byte("},")) {
		event = event[:len(event)-1]
	}
	return slices.Clip(event)
}

// eventLength measures the first line, and the lines that continue it if it opens an object and does
// not close it. It goes by the layout, so that a broken event does not swallow those after it.
func eventLength(data []byte) int {
	first, length, margin := 0, 0, 0
	for line := range bytes.Lines(data) {
		content := bytes.TrimSpace(line)
		indent := len(line) - len(bytes.TrimLeft(line, " \t"))
		if length == 0 {
			if first, margin = len(line), indent; !bytes.HasPrefix(content, []byte("{")) || isWhole(content) {
				return first
			}
		} else if len(content) > 0 && indent <= margin && content[0] != '"' && content[0] != ']' {
			if content[0] == '}' {
				return length + len(line)
			}
			break
		}
		length += len(line)
	}
	if isWhole(bytes.TrimSpace(data[:length])) {
		return length
	}
	return first
}

func isWhole(line []byte) bool { return jsontext.Value(withoutComma(line)).IsValid(lenient) }

// withZone gives an offset to each time in an event that has none.
func withZone(event []byte, zone *time.Location) []byte {
	var out []byte
	copied := 0
	decoder := jsontext.NewDecoder(bytes.NewBuffer(event), lenient)
	for {
		token, err := decoder.ReadToken()
		if err != nil {
			return append(out, event[copied:]...)
		}
		if token.Kind() != '"' {
			continue
		}
		written, end := token.String(), int(decoder.InputOffset())
		if !holdsTime(decoder.StackPointer()) || !bytes.HasSuffix(event[:end], []byte(`"`+written+`"`)) {
			continue
		}
		if t, err := notation.Date(written, zone); err == nil {
			out = append(out, event[copied:end-len(written)-1]...)
			out, copied = t.UTC().AppendFormat(out, time.RFC3339), end-1
		}
	}
}

func holdsTime(place jsontext.Pointer) bool {
	if place.Parent().LastToken() == "labels" {
		return false
	}
	switch place.LastToken() {
	case "at", "start", "end", "due", "epoch":
		return true
	}
	list := place.Parent().Parent().LastToken()
	return list == "windows" || list == "ephemeris"
}

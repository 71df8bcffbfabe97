package schedule

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"reslot/internal/document"
	"reslot/internal/notation"
)

// cloudEvent is the envelope of CloudEvents 1.0 in structured JSON. Its other attributes say nothing
// to a schedule. That includes "time", which SDKs fill from the wall clock and must not move a manual one.
type cloudEvent struct {
	specVersion, id, eventType, contentType string
	data                                    []byte
}

// commonExtensions are names of an event's fields that senders also give to attributes of their own.
var commonExtensions = []string{"note", "event", "mode"}

func isCloudEvent(data []byte) bool {
	if !bytes.Contains(data, []byte(`"specversion"`)) {
		return false
	}
	var probe struct {
		SpecVersion jsontext.Value `json:"specversion"`
	}
	return json.Unmarshal(data, &probe) == nil && probe.SpecVersion != nil
}

func readCloudEvent(data []byte) (e Event, err error) {
	var c cloudEvent
	if err := document.JSON(data).Read("", c.read); err != nil {
		return e, err
	}
	switch {
	case c.specVersion != "1.0":
		return e, fmt.Errorf(`specversion: want "1.0", found %s`, notation.Quote(c.specVersion))
	case c.id == "" || c.eventType == "":
		return e, errors.New(`a CloudEvent needs an "id" and a "type"`)
	case c.contentType != "" && !strings.Contains(strings.ToLower(c.contentType), "json"):
		return e, fmt.Errorf("datacontenttype: want JSON, found %s", notation.Quote(c.contentType))
	}
	if c.data != nil {
		if err := e.readJSON(c.data); err != nil {
			return e, fmt.Errorf("data: %w", err)
		}
	}
	e.ID = c.id
	switch outer := c.reslotType(); {
	case e.Type == "":
		e.Type = outer
	case outer != e.Type && eventShapes[outer] != nil:
		return e, fmt.Errorf("the type is %q, but its data says %s", outer, notation.Quote(string(e.Type)))
	}
	if e.Type != JobAmended {
		e.Cleared = nil
	}
	return e, nil
}

func (c *cloudEvent) read(r *reader) {
	attributes := map[string]*string{"specversion": &c.specVersion, "id": &c.id, "type": &c.eventType, "datacontenttype": &c.contentType}
	r.Members(func(raw []byte) {
		name := string(raw)
		r.Enter(name)
		defer r.Leave()
		switch {
		case r.Kind() == document.NullKind:
			r.Raw()
		case attributes[name] != nil:
			*attributes[name] = r.Text()
		case name == "data":
			c.data = r.Raw()
		case name == "data_base64":
			var err error
			if c.data, err = base64.StdEncoding.DecodeString(r.Text()); err != nil {
				r.Failf("%v", err)
			}
		case eventFields[name] != nil && !slices.Contains(commonExtensions, name):
			r.Raw()
			r.Failf(`in a CloudEvent this belongs inside "data"`)
		default:
			r.Raw()
		}
	})
}

// reslotType drops the reverse-DNS prefix that CloudEvents types carry by custom.
func (c *cloudEvent) reslotType() EventType {
	for known := range eventShapes {
		if strings.HasSuffix(c.eventType, "."+string(known)) {
			return known
		}
	}
	return EventType(c.eventType)
}

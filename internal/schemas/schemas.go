// Package schemas describes the problem file, events and updates in JSON Schema, for editors and
// for clients in other languages. Tests hold it to the readers and types of package schedule.
//
// A schema judges shape and range. References, cycles and the text of dates are left to the readers.
package schemas

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// Names lists the schemas.
func Names() []string { return []string{"problem", "event", "update"} }

// JSON returns the named schema as a self-contained, indented document of draft 2020-12.
func JSON(name string) ([]byte, error) {
	root, known := map[string]schema{"problem": problem(), "event": event(), "update": update()}[name]
	if !known {
		return nil, fmt.Errorf("no schema %q; there are %s", name, strings.Join(Names(), ", "))
	}
	used := members{}
	root["$schema"], root["title"], root["$defs"] = "https://json-schema.org/draft/2020-12/schema", "reslot "+name, used
	// Each pass brings in the definitions that the last one referred to.
	for all := definitions(); ; {
		text, err := json.Marshal(root, json.Deterministic(true), jsontext.WithIndent("  "))
		if err != nil {
			return nil, fmt.Errorf("encode the %s schema: %w", name, err)
		}
		before := len(used)
		for key, definition := range all {
			if bytes.Contains(text, []byte(`"#/$defs/`+key+`"`)) {
				used[key] = definition
			}
		}
		if len(used) == before {
			return append(text, '\n'), nil
		}
	}
}

type (
	schema  map[string]any
	members map[string]schema
)

func (s schema) with(keyword string, value any) schema {
	s[keyword] = value
	return s
}

func (s schema) says(description string) schema { return s.with("description", description) }

func (s schema) requires(names ...string) schema { return s.with("required", names) }

func ref(name string) schema { return schema{"$ref": "#/$defs/" + name} }

func typed(name string) schema { return schema{"type": name} }

func enum(values ...string) schema { return schema{"enum": values} }

func anyOf(choices ...schema) schema { return schema{"anyOf": choices} }

func integer(least, most int64) schema {
	return schema{"type": "integer", "minimum": least, "maximum": most}
}

func number(least, most float64) schema {
	return schema{"type": "number", "minimum": least, "maximum": most}
}

func list(items schema, limit int) schema {
	return schema{"type": "array", "items": items, "maxItems": limit}
}

func tuple(items ...schema) schema {
	return schema{"type": "array", "prefixItems": items, "minItems": len(items), "maxItems": len(items)}
}

func dictionary(values schema, limit int) schema {
	return schema{"type": "object", "additionalProperties": values, "maxProperties": limit}
}

// object is for input, where an unknown field is a mistake.
func object(properties members) schema { return record(properties).with("additionalProperties", false) }

// record is for output, which may gain fields.
func record(properties members) schema { return schema{"type": "object", "properties": properties} }

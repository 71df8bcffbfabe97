package configs

import (
	"cmp"
	"encoding"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"reslot/internal/suggest"
)

const variablePrefix = "RESLOT_"

// settings lists the fields of Config, as they are declared.
var settings = slices.DeleteFunc(reflect.VisibleFields(reflect.TypeFor[Config]()),
	func(f reflect.StructField) bool { return f.Anonymous })

func keyOf(setting reflect.StructField) string { return setting.Tag.Get("json") }

func variableOf(key string) string { return variablePrefix + strings.ToUpper(key) }

// fields returns the settings of c by key.
func (c *Config) fields() map[string]reflect.Value {
	fields := map[string]reflect.Value{}
	for _, setting := range settings {
		fields[keyOf(setting)] = reflect.ValueOf(c).Elem().FieldByIndex(setting.Index)
	}
	return fields
}

// set gives a field the value written in text. Its errors quote no string, for that may be a secret.
func set(field reflect.Value, text string) error {
	switch target := field.Addr().Interface().(type) {
	case encoding.TextUnmarshaler:
		return target.UnmarshalText([]byte(text))
	case *string:
		*target = text
	case *[]string:
		*target = strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' })
	case *bool:
		value, known := map[string]bool{"true": true, "yes": true, "on": true, "1": true, "false": false, "no": false, "off": false, "0": false}[strings.ToLower(text)]
		if !known {
			return fmt.Errorf("%q is neither true nor false", text)
		}
		*target = value
	default:
		number, err := strconv.ParseUint(text, 10, field.Type().Bits()-1)
		if err != nil {
			return fmt.Errorf("%q is not a whole number from 0 up", text)
		}
		field.Set(reflect.ValueOf(number).Convert(field.Type()))
	}
	return nil
}

// ReadEnvironment overrides c with the RESLOT_* variables of environ, which is as os.Environ returns
// it. Empty ones are ignored. So are unknown ones, since Kubernetes and others make such names; it
// returns a warning for each that looks like a misspelling.
func (c *Config) ReadEnvironment(environ []string) (warnings []string, err error) {
	fields, next := map[string]reflect.Value{}, *c
	next.Listen, next.NATS = "", ""
	for key, field := range next.fields() {
		fields[strings.ToUpper(key)] = field
	}
	for _, entry := range environ {
		variable, text, _ := strings.Cut(entry, "=")
		key, ours := strings.CutPrefix(variable, variablePrefix)
		if !ours || text == "" {
			continue
		}
		if field, known := fields[key]; known {
			if err := set(field, text); err != nil {
				return nil, fmt.Errorf("%s: %w", variable, err)
			}
		} else if near := suggest.Nearest(key, maps.Keys(fields)); near != "" {
			warnings = append(warnings, fmt.Sprintf("%s is no setting; did you mean %s?", variable, variableOf(near)))
		}
	}
	c.replace(next)
	return warnings, nil
}

// Override gives c the values that other has for the settings with these keys.
func (c *Config) Override(other Config, keys ...string) {
	next := *c
	next.Listen, next.NATS = "", ""
	to, from := next.fields(), other.fields()
	for _, key := range keys {
		if field, known := to[key]; known {
			field.Set(from[key])
		}
	}
	c.replace(next)
}

// replace treats Listen and NATS as one choice, which next leaves to c by having neither.
func (c *Config) replace(next Config) {
	if next.Listen == "" && next.NATS == "" {
		next.Listen, next.NATS = c.Listen, c.NATS
	}
	*c = next
}

// FromEnvironment fills what is empty from RESLOT_NATS_CREDS and its like, or else from the variables
// of the nats command, such as NATS_CREDS.
func (a *Access) FromEnvironment(getenv func(string) string) {
	for setting, field := range reflect.ValueOf(a).Elem().Fields() {
		for _, variable := range []string{variableOf(keyOf(setting)), strings.ToUpper(keyOf(setting))} {
			if field.String() == "" {
				field.SetString(getenv(variable))
			}
		}
	}
}

// FillFromEnvironment fills what is empty from RESLOT_NAMESPACE and RESLOT_NATS_DOMAIN.
func (s *Scope) FillFromEnvironment(getenv func(string) string) {
	s.Namespace = cmp.Or(s.Namespace, getenv(variableOf("namespace")))
	s.Domain = cmp.Or(s.Domain, getenv(variableOf("nats_domain")))
}

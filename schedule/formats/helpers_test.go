package formats_test

import (
	"bytes"
	"maps"
	"strings"
	"testing"
	"time"

	"reslot/schedule"
	"reslot/schedule/formats"
)

var utc = formats.Options{Timezone: time.UTC}

// pairs makes the map of --map or --set from "field=value".
func pairs(assignments ...string) map[string]string {
	m := map[string]string{}
	for _, assignment := range assignments {
		field, value, _ := strings.Cut(assignment, "=")
		m[field] = value
	}
	return m
}

func read(t *testing.T, file string, options formats.Options) *schedule.Problem {
	t.Helper()
	p, err := formats.Read([]byte(file), "f", options)
	if err != nil {
		t.Fatalf("reading %.300q: %v", file, err)
	}
	return p
}

// notesOn returns what reading a file says of its guesses, a note to a line.
func notesOn(t *testing.T, file string, options formats.Options) string {
	t.Helper()
	var notes []string
	options.Note = func(note string) { notes = append(notes, note) }
	read(t, file, options)
	return strings.Join(notes, "\n")
}

// flags makes options in UTC from assignments, which are those of --set unless they begin with "map ".
func flags(assignments ...string) formats.Options {
	options := formats.Options{Timezone: time.UTC, Map: pairs(), Set: pairs()}
	for _, assignment := range assignments {
		if mapped, ok := strings.CutPrefix(assignment, "map "); ok {
			maps.Copy(options.Map, pairs(mapped))
		} else {
			maps.Copy(options.Set, pairs(assignment))
		}
	}
	return options
}

func withResources(table string) formats.Options {
	return formats.Options{Timezone: time.UTC, Resources: &formats.File{Name: "r", Data: []byte(table)}}
}

func asJSON(t *testing.T, p *schedule.Problem) string {
	t.Helper()
	var out bytes.Buffer
	if err := formats.WriteJSON(&out, p); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// wantProblem compares a problem with one written in YAML.
func wantProblem(t *testing.T, got *schedule.Problem, yaml string) {
	t.Helper()
	want, err := schedule.Parse([]byte(yaml), "f")
	if err != nil {
		t.Fatal(err)
	}
	wantSame(t, got, want)
}

// wantSame leaves the timezone out unless want has one, since a table takes it from the options.
func wantSame(t *testing.T, got, want *schedule.Problem) {
	t.Helper()
	if want.Timezone == "" {
		got.Timezone = ""
	}
	if got, want := asJSON(t, got), asJSON(t, want); got != want {
		t.Errorf("got %swant %s", got, want)
	}
}

// wantRefusal checks that the error has each of the phrases.
func wantRefusal(t *testing.T, file string, options formats.Options, phrases ...string) {
	t.Helper()
	p, err := formats.Read([]byte(file), "f", options)
	if err == nil {
		t.Fatalf("%.300q was read as %s", file, asJSON(t, p))
	}
	for _, phrase := range phrases {
		if !strings.Contains(err.Error(), phrase) {
			t.Errorf("%.300q: the error lacks %q: %v", file, phrase, err)
		}
	}
}

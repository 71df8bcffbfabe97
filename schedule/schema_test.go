package schedule

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"

	"reslot/internal/schemas"
)

func schemaDocument(t *testing.T, name string) any {
	t.Helper()
	text, err := schemas.JSON(name)
	if err != nil {
		t.Fatal(err)
	}
	doc, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

// schemaJudge returns a function that validates JSON or YAML against the named schema.
func schemaJudge(t *testing.T, name string) func(text string) error {
	t.Helper()
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource(name, schemaDocument(t, name)); err != nil {
		t.Fatal(err)
	}
	compiled, err := compiler.Compile(name)
	if err != nil {
		t.Fatal(err)
	}
	return func(text string) error {
		var loose any
		if err := yaml.Unmarshal([]byte(text), &loose); err != nil {
			t.Fatal(err)
		}
		value, err := jsonschema.UnmarshalJSON(strings.NewReader(encode(t, loose)))
		if err != nil {
			t.Fatal(err)
		}
		return compiled.Validate(value)
	}
}

// dig follows a path such as "$defs/window/anyOf/1" into a decoded document.
func dig(value any, path string) any {
	for step := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '/' }) {
		switch inner := value.(type) {
		case map[string]any:
			value = inner[step]
		case []any:
			i, _ := strconv.Atoi(step)
			value = inner[i]
		}
	}
	return value
}

func keys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

func properties(doc any, paths string) []string {
	all := map[string]any{}
	for path := range strings.SplitSeq(paths, " ") {
		found, _ := dig(doc, path+"/properties").(map[string]any)
		maps.Copy(all, found)
	}
	return keys(all)
}

func jsonNames[T any]() (names []string) {
	for _, field := range reflect.VisibleFields(reflect.TypeFor[T]()) {
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func TestSchemaReaderAndTypesHaveTheSameFields(t *testing.T) {
	const job, resource = "$defs/job/properties/", "$defs/resource/properties/"
	doc := schemaDocument(t, "problem")
	for paths, lists := range map[string][][]string{
		"":                                      {keys(problemFields), append([]string{"$schema"}, jsonNames[Problem]()...)},
		"properties/weights":                    {keys(weightFields), jsonNames[Weights]()},
		"$defs/placement":                       {keys(placementFields), jsonNames[Placement]()},
		"$defs/score":                           {jsonNames[Score]()},
		"$defs/window/anyOf/1":                  {keys(windowFields)},
		"$defs/need/anyOf/1 $defs/need/anyOf/2": {keys(needFields)},
		"$defs/link/anyOf/1":                    {keys(linkFields)},
		"$defs/mode":                            {keys(modeFields), jsonNames[Mode]()},
		"$defs/job":                             {keys(jobFields), jsonNames[Job]()},
		job + "pin":                             {keys(pinFields), jsonNames[Pin]()},
		"$defs/target":                          {keys(targetFields), jsonNames[Target]()},
		"$defs/sky/properties/phase":            {keys(phaseFields), jsonNames[Phase]()},
		job + "split":                           {keys(splitFields), jsonNames[Split]()},
		"properties/owners/items":               {keys(ownerFields), jsonNames[Owner]()},
		resource + "stock":                      {keys(stockFields), jsonNames[Stock]()},
		resource + "stock/properties/deliveries/items": {keys(deliveryFields), jsonNames[Delivery]()},
		"$defs/sky":                {keys(skyFields), jsonNames[Sky]()},
		job + "cadence":            {keys(cadenceFields)},
		"$defs/resource":           {keys(resourceFields), jsonNames[Resource]()},
		resource + "outages/items": {keys(outageFields), jsonNames[Outage]()},
		resource + "changeover":    {keys(changeoverFields), jsonNames[Changeover]()},
		resource + "slew":          {keys(slewFields), jsonNames[Slew]()},
		resource + "site":          {keys(siteFields), jsonNames[Site]()},
	} {
		for _, want := range lists {
			if got := properties(doc, paths); !slices.Equal(got, want) {
				t.Errorf("at %q the schema has %v, and the code %v", paths, got, want)
			}
		}
	}
	doc = schemaDocument(t, "update")
	for path, want := range map[string][]string{
		"": jsonNames[Update](), "properties/events/items": jsonNames[Answer](), "properties/changes/items": jsonNames[Change](),
	} {
		if got := properties(doc, path); !slices.Equal(got, want) {
			t.Errorf("at %q the update's schema has %v, and its type %v", path, got, want)
		}
	}
}

func TestEventSchemaHasEachTypesFields(t *testing.T) {
	kinds, _ := dig(schemaDocument(t, "event"), "oneOf").([]any)
	if len(kinds) != len(eventShapes) {
		t.Fatalf("the schema has %d types of %d", len(kinds), len(eventShapes))
	}
	for _, kind := range kinds {
		name, _ := dig(kind, "properties/type/const").(string)
		shape := eventShapes[EventType(name)]
		want := slices.Sorted(slices.Values(append([]string{"id", "type", "at", "note"}, shape.fields...)))
		if got := properties(kind, ""); !slices.Equal(got, want) {
			t.Errorf("%s: the schema has %v, want %v", name, got, want)
		}
		if got, want := encode(t, dig(kind, "required")), encode(t, append([]string{"type"}, shape.required...)); got != want {
			t.Errorf("%s: the schema requires %s, want %s", name, got, want)
		}
	}
}

func TestSchemasAcceptTheExamples(t *testing.T) {
	problem, event := schemaJudge(t, "problem"), schemaJudge(t, "event")
	examples, _ := filepath.Glob("../configs/examples/*")
	for _, path := range append(examples, "testdata/everything.yaml", "testdata/events.jsonl") {
		data, _ := os.ReadFile(path) // a folder has no data, and is passed over
		switch text := string(data); {
		case filepath.Ext(path) == ".jsonl":
			for line := range strings.Lines(text) {
				if err := event(line); err != nil {
					t.Errorf("%s: %s%v", path, line, err)
				}
			}
		case strings.Contains(text, "\njobs:") || strings.Contains(text, `"jobs":`) && filepath.Ext(path) == ".json":
			for _, form := range []string{text, encode(t, mustParse(t, text))} {
				if err := problem(form); err != nil {
					t.Errorf("%s: %v", path, err)
				}
			}
		}
	}
	update := Update{
		Schedule: "s", Revision: 2, Now: Tick(5), Cause: CauseRepair, Resources: []string{"r"}, Part: 1, Parts: 2,
		Events:  []Answer{{ID: "e", Status: Rejected, Error: "no"}},
		Changes: []Change{{Job: "a", Reason: "cancelled", From: &Placement{Start: Tick(0), End: Tick(1)}, Removed: true}},
	}
	if err := schemaJudge(t, "update")(encode(t, update)); err != nil {
		t.Error(err)
	}
}

func TestSchemasRefuseMistakes(t *testing.T) {
	for name, texts := range map[string][]string{
		"problem": {
			`{jobs: []}`,
			`{start: 0, jobs: [{id: a, duration: 1, prority: 2}]}`,
			`{start: 0, jobs: [{id: a}]}`,
			`{start: 0, jobs: [{id: a, duration: -1}]}`,
			`{start: 0, jobs: [{id: a, duration: 1, target: {ra: 1}}]}`,
			`{start: 0, jobs: [{id: a, duration: 1, windows: [[1]]}]}`,
		},
		"event":  {`{type: job.canceled, job: a}`, `{type: job.cancelled, job: a, end: 5}`, `{type: job.added}`, `{type: job.added, job: a}`},
		"update": {`{schedule: s, revision: 1}`},
	} {
		judge := schemaJudge(t, name)
		for _, text := range texts {
			if judge(text) == nil {
				t.Errorf("the %s schema accepts %s", name, text)
			}
		}
	}
}

package web_test

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"

	"reslot/daemon/internal/web"
	"reslot/events"
	"reslot/internal/schemas"
	"reslot/schedule"
)

type operation struct {
	Security  *[]any         `json:"security"`
	Responses map[string]any `json:"responses"`
}

type description struct {
	Paths map[string]struct {
		Get  *operation `json:"get"`
		Post *operation `json:"post"`
		Put  *operation `json:"put"`
	} `json:"paths"`
	Components struct {
		Schemas map[string]struct {
			Properties map[string]any `json:"properties"`
		} `json:"schemas"`
	} `json:"components"`
}

func (s *site) openAPI() string {
	var document any
	if err := yaml.Unmarshal([]byte(s.call("GET /openapi.yaml", "").body), &document); err != nil {
		panic(err)
	}
	return string(must(json.Marshal(document)))
}

func TestOpenAPIHasEveryRouteAndNoOther(t *testing.T) {
	guarded := map[string]bool{}
	for path, item := range decode[description](newSite(t).openAPI()).Paths {
		for method, op := range map[string]*operation{"GET": item.Get, "POST": item.Post, "PUT": item.Put} {
			if op != nil {
				guarded[method+" "+path] = op.Security == nil
			}
		}
	}
	if served := web.APIRoutes(); !maps.Equal(guarded, served) {
		t.Errorf("routes, and whether they need the token:\ndescribed %v\nserved    %v", guarded, served)
	}
}

func TestOpenAPIHasEveryField(t *testing.T) {
	described := decode[description](newSite(t).openAPI()).Components.Schemas
	for name, value := range map[string]any{"Status": events.Status{}, "Receipt": events.Receipt{}, "Explanation": schedule.Explanation{}} {
		var fields []string
		for _, field := range reflect.VisibleFields(reflect.TypeOf(value)) {
			if tag, _, _ := strings.Cut(field.Tag.Get("json"), ","); tag != "" {
				fields = append(fields, tag)
			}
		}
		slices.Sort(fields)
		if got := slices.Sorted(maps.Keys(described[name].Properties)); !slices.Equal(got, fields) {
			t.Errorf("%s is described with %v, but has %v", name, got, fields)
		}
	}
}

func TestRepliesAreAsOpenAPIDescribesThem(t *testing.T) {
	s := newSite(t)
	compiler := jsonschema.NewCompiler()
	documents := map[string]string{"/openapi.yaml": s.openAPI()}
	for _, name := range schemas.Names() {
		documents["/schemas/"+name+".json"] = s.call("GET /schemas/"+name+".json", "").want(t, 200).body
	}
	for path, text := range documents {
		if err := compiler.AddResource(s.URL+path, must(jsonschema.UnmarshalJSON(strings.NewReader(text)))); err != nil {
			t.Fatal(err)
		}
	}
	check := func(place string, got reply) {
		schema := must(compiler.Compile(s.URL + "/openapi.yaml#" + place + "/content/application~1json/schema"))
		if err := schema.Validate(must(jsonschema.UnmarshalJSON(strings.NewReader(got.body)))); err != nil {
			t.Errorf("%s: %v", place, err)
		}
	}
	checkRoute := func(method, path, query, body string) {
		got := s.call(method+" "+strings.Replace(path, "{name}", "shop", 1)+query, body).want(t, 200)
		check("/paths/"+strings.ReplaceAll(path, "/", "~1")+"/"+strings.ToLower(method)+"/responses/200", got)
	}
	checkRoute("POST", "/v1/schedules/{name}/whatif", "", latheFails)
	checkRoute("POST", "/v1/schedules/{name}/events", "", latheFails)
	for _, path := range []string{"", "/{name}", "/{name}/snapshot", "/{name}/resources", "/{name}/history"} {
		checkRoute("GET", "/v1/schedules"+path, "", "")
	}
	for _, job := range []string{"shaft", "giant"} {
		checkRoute("GET", "/v1/schedules/{name}/explain", "?job="+job, "")
	}
	checkRoute("PUT", "/v1/schedules/{name}", "?dry_run&timezone=UTC&start=2027-03-01", testFile("orders.csv"))
	check("/components/responses/Refusal", s.call("GET /v1/schedule", "").want(t, 404))
	check("/components/responses/Refusal", s.call("POST "+shop+"/events", "{}").want(t, 422))
	check("/components/requestBodies/Events", reply{body: latheFails})
}

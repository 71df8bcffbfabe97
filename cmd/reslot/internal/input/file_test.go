package input

import (
	"errors"
	"strings"
	"testing"
	"time"

	"reslot/schedule/formats"
)

func TestOnlyLargeJSONHasSettings(t *testing.T) {
	jobs := `"jobs": [{"id": "` + strings.Repeat("x", largeFile) + `"}, {}]`
	for _, c := range []struct {
		text, want string
		options    formats.Options
	}{
		{text: `{` + jobs + `, "start": 0, "placements": {"x": {}}}`, want: "week-10"},
		{text: `{"name": "n", "start": 0, ` + jobs + "}\n", want: "n"},
		{text: `{"start": 0, "jobs": []}`},
		{text: `{"start": 0, ` + jobs + "} # YAML"},
		{text: `{"start": 0, ` + jobs},
		{text: `{start: 0, ` + jobs + "}"},
		{text: `{"strat": 0, ` + jobs + "}"},
		{text: `{"start": 0, ` + jobs + "}", options: formats.Options{Timezone: time.UTC}},
		{text: `{"start": 0, ` + jobs + "}", options: formats.Options{Format: formats.CSV}},
	} {
		file, got := File{Data: []byte(c.text), name: "plans/week 10.json", options: c.options}, ""
		if settings := file.Settings(); settings != nil {
			got = settings.Name
		}
		if got != c.want {
			t.Errorf("%.30s, with %+v: the name is %q, not %q", c.text, c.options, got, c.want)
		}
	}
}

func TestFaultsFromTheDaemonNameTheFile(t *testing.T) {
	file := File{name: "night.json"}
	if got := file.NameIn(errors.New("n:3: no job n:4\nn: too many errors"), "n").Error(); got != "night.json:3: no job n:4\nnight.json: too many errors" {
		t.Error(got)
	}
}

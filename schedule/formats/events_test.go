package formats_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"reslot/schedule/formats"
)

func TestEventFiles(t *testing.T) {
	const a, b = `{"id":"é"}`, `{"job":{"id":"b"}}`
	for name, c := range map[string]struct {
		file string
		want []string
	}{
		"lines":            {a + "\n" + b, []string{"1 " + a, "2 " + b}},
		"Windows":          {encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), a+"\r\n"+b+"\r\n\x1a"), []string{"1 " + a, "2 " + b}},
		"comments":         {"\uFEFF# night\n\n" + a + ",\n// later\n  " + b + "\n", []string{"3 " + a, "5 " + b}},
		"indented":         {"{\n  \"job\": {\n    \"id\": \"b\"\n  }\n}\n" + a, []string{"1 " + b, "6 " + a}},
		"list":             {"[\n " + a + ",\n {\"job\":\n {\"id\": \"b\"}}\n]\n", []string{"2 " + a, "3 " + b}},
		"broken lines":     {"{\"id\":\nnonsense\n" + a + "\n[1]\n", []string{`1 {"id":`, "2 nonsense", "3 " + a, "4 [1]"}},
		"broken, then one": {"{\"id\":\n  " + a + "\n" + a, []string{`1 {"id":`, "2 " + a, "3 " + a}},
		"empty":            {"\n", nil},
	} {
		events, err := formats.ReadEvents([]byte(c.file), "f", formats.Options{})
		var got []string
		for _, e := range events {
			got = append(got, fmt.Sprintf("%d %s", e.Line, e.Data))
		}
		if err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestEventsInACodePage(t *testing.T) {
	file := []byte(encode(t, charmap.Windows1252, `{"id":"é"}`))
	if _, err := formats.ReadEvents(file, "f", formats.Options{}); err == nil || !strings.Contains(err.Error(), "--encoding") {
		t.Errorf("got %v", err)
	}
	if events, err := formats.ReadEvents(file, "f", formats.Options{Encoding: "windows-1252"}); err != nil || string(events[0].Data) != `{"id":"é"}` {
		t.Errorf("got %v, %v", events, err)
	}
}

func TestTimezoneReachesOnlyTheTimesOfEvents(t *testing.T) {
	const event = `{"id":"LOCAL","at":"TIME","job":{"windows":[["TIME",5],{"end":"TIME"}],"labels":{"start":"LOCAL"},` +
		`"target":{"ephemeris":[["TIME",1,2]]},"sky":{"phase":{"epoch":"TIME"}},"due":"+2h"},"note":"LOCAL",` +
		`"resource":{"closed":["2027-12-25"],"stock":{"deliveries":[{"at":"TIME"}]}}}`
	const local = "2027-01-04 08:00"
	file := strings.NewReplacer("LOCAL", local, "TIME", local).Replace(event)
	want := strings.NewReplacer("LOCAL", local, "TIME", "2027-01-04T07:00:00Z").Replace(event)
	events, err := formats.ReadEvents([]byte(file), "f", formats.Options{Timezone: time.FixedZone("", 3600)})
	must(t, err)
	if got := string(events[0].Data); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

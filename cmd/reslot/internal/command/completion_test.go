package command

import (
	"slices"
	"strings"
	"testing"
)

func TestCompletions(t *testing.T) {
	root := newParser(t.Context(), "").Model.Node
	names := func(kind string, line partialLine) []string {
		return []string{kind + "/" + strings.Join(line.arguments, "/") + line.flags["nats"], "bell\a"}
	}
	for line, want := range map[string]string{
		"reslot w":                                 "watch whatif",
		"reslot watch night --r":                   "--resource",
		"reslot show night --output ":              "table json csv ics svg",
		"reslot show -o i":                         "ics",
		"reslot show --json --nats-to":             "--nats-token",
		"reslot completion ":                       "bash zsh fish",
		"reslot completion zsh ":                   "",
		"reslot load --name completion":            "",
		"reslot down ":                             "schedule/",
		"reslot down --nats @here night ":          "resource/night@here",
		"reslot pin --nats=@here night m31 --on r": "resource/night/m31@here",
		`reslot cancel "night" m\31 'j`:            "job/night/m31",
		"reslot add night ":                        "",
		"reslot check ":                            "", // the shell offers files
	} {
		got := completions(root, line, names)
		if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(strings.FieldsSeq(want))) {
			t.Errorf("%q is completed by %q, want %q", line, got, want)
		}
	}
}

package command

import (
	"slices"
	"strings"
	"testing"
)

func TestCompletions(t *testing.T) {
	root := newParser(t.Context(), "").Model.Node
	for line, want := range map[string]string{
		"reslot w":                      "watch whatif",
		"reslot watch night --r":        "--resource",
		"reslot show night --output ":   "table json csv ics svg",
		"reslot show -o i":              "ics",
		"reslot show --json --nats-to":  "--nats-token",
		"reslot completion ":            "bash zsh fish",
		"reslot completion zsh ":        "",
		"reslot load --name completion": "",
		"reslot check ":                 "", // the shell offers files
	} {
		got := completions(root, line)
		if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(strings.FieldsSeq(want))) {
			t.Errorf("%q is completed by %q, want %q", line, got, want)
		}
	}
}

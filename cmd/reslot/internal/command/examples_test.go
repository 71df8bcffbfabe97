package command

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
)

// A call of reslot at the start of a line or after a pipe, up to a redirection, a comment or the words that describe it.
var call = regexp.MustCompile(`(?m)(?:^\s*|\| )reslot ((?:'[^'\n]*'|"[^"\n]*"|[^\s|>&#;)'"]| )+?)(?:  | [|>&#]| 2>|$)`)

// Examples that need a reader's own files or servers cannot be run, but their commands and flags must exist.
func TestExamplesInHelpAndDocsParse(t *testing.T) {
	texts := map[string]string{}
	err := kong.Visit(newParser(t.Context(), "").Model, func(visited kong.Visitable, next kong.Next) error {
		if node, ok := visited.(*kong.Node); ok {
			texts["the help of "+node.FullPath()] = node.Detail
		}
		return next(nil)
	})
	if err != nil {
		t.Fatal(err)
	}
	pages, _ := filepath.Glob("../../../../docs/*.md")
	deeper, _ := filepath.Glob("../../../../docs/*/*.md")
	shell := regexp.MustCompile("(?ms)^```sh\n.*?^```$")
	for _, path := range append(pages, deeper...) {
		page, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = strings.Join(shell.FindAllString(string(page), -1), "\n")
	}
	examples := 0
	for place, text := range texts {
		text = regexp.MustCompile(`\\\n\s*`).ReplaceAllString(text, "")
		for _, found := range call.FindAllStringSubmatch(text, -1) {
			examples++
			if _, err := newParser(t.Context(), "").Parse(shellWords(strings.TrimSpace(found[1]))); err != nil {
				t.Errorf("%s: reslot %s: %v", place, found[1], err)
			}
		}
	}
	if examples < 50 {
		t.Errorf("only %d examples were found", examples)
	}
}

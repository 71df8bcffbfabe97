package repair

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

var update = flag.Bool("update", false, "rewrite the stories' expected output")

// TestStories plays testdata/*.txtar. A story is a series of "load" and "send" sections (one burst,
// an event a line), each followed by a "gives" section with the update that it causes.
func TestStories(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no stories: %v", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			story, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			s := &scene{witness: &witness{T: t, applied: map[string]bool{}}}
			for i := range story.Files {
				s.play(&story.Files[i])
			}
			if *update {
				if err := os.WriteFile(path, txtar.Format(story), 0o600); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

func (s *scene) play(section *txtar.File) {
	switch text := string(section.Data); section.Name {
	case "load":
		s.load(text)
	case "send":
		s.restart() // so that each story also shows that what the engine remembers is stored
		s.send(strings.Split(strings.TrimSpace(text), "\n")...)
	default:
		got := s.transcript()
		if section.Data = []byte(got); got != text && !*update {
			s.Errorf("revision %d gives\n%swant\n%s", len(s.updates), got, text)
		}
	}
}

func (s *scene) transcript() string {
	var out strings.Builder
	for _, answer := range s.last.Events {
		fmt.Fprintln(&out, strings.TrimSpace(fmt.Sprint(answer.Status, " ", answer.Error)))
	}
	for _, c := range s.last.Changes {
		fmt.Fprintf(&out, "%s: %s -> %s: %s\n", c.Job, show(c.From), show(c.To), c.Reason)
	}
	if short := s.last.Score.Short; short > 0 {
		fmt.Fprintf(&out, "short %d, ", short)
	}
	fmt.Fprintf(&out, "lost %v, cost %v\n", s.last.Score.Lost, s.last.Score.Cost)
	return out.String()
}

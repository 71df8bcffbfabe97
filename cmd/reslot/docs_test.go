package main

import (
	"context"
	"flag"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"reslot/configs"
	"reslot/daemon"
	"reslot/schedule"
)

var rewrite = flag.Bool("rewrite", false, "rewrite the output in the docs' transcripts")

const root = "../../"

var (
	// A fenced block: its language, the name of the file that it holds if any, and its text.
	fenced = regexp.MustCompile("(?ms)^```(\\w+)(?: (\\S+))?\n(.*?)^```$")
	// A command of a transcript, with its continuation lines, and its output.
	exchange = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?:[^$\n].*)?\n)*)`)
	// What differs from run to run: the engine's time, and generated ids.
	incidental = regexp.MustCompile(`\b\d+ (?:µs|ms)\b|\b(?:down|up|add|cancel|start|delay|finish|pin|unpin|undo)-[a-z2-7]{7}\b`)
)

func pages(t *testing.T, patterns ...string) (paths []string) {
	t.Helper()
	for _, pattern := range patterns {
		found, err := filepath.Glob(root + pattern)
		if err != nil || len(found) == 0 {
			t.Fatalf("no page matches %s: %v", pattern, err)
		}
		paths = append(paths, found...)
	}
	return paths
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// TestTranscripts follows each page as a reader would, in an empty folder and on a new daemon. A block such
// as "```csv orders.csv" is saved under that name, and a "```console" block must print what it shows.
func TestTranscripts(t *testing.T) {
	for _, path := range pages(t, "README.md", "docs/tutorial.md", "docs/guides/*.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			page, err := os.ReadFile(path)
			check(t, err)
			reader := newReader(t)
			followed := fenced.ReplaceAllStringFunc(string(page), reader.follow)
			if reader.commands == 0 {
				t.Error("the page has no transcript")
			}
			if *rewrite {
				check(t, os.WriteFile(path, []byte(followed), 0o600))
			}
		})
	}
}

// reader types what a page says.
type reader struct {
	t           *testing.T
	folder, url string
	commands    int
}

func newReader(t *testing.T) *reader {
	t.Helper()
	config := configs.Default()
	config.Data, config.Listen, config.HTTP = t.TempDir(), "127.0.0.1:0", configs.Off
	running, err := daemon.Start(t.Context(), config, slog.New(slog.DiscardHandler))
	check(t, err)
	t.Cleanup(func() { check(t, running.Close()) })
	return &reader{t: t, folder: t.TempDir(), url: running.URL()}
}

// follow acts on a block, and returns it as it should read.
func (r *reader) follow(block string) string {
	switch parts := fenced.FindStringSubmatch(block); {
	case parts[2] != "":
		check(r.t, os.WriteFile(filepath.Join(r.folder, parts[2]), []byte(parts[3]), 0o600))
	case parts[1] == "console":
		return exchange.ReplaceAllStringFunc(block, r.run)
	}
	return block
}

func (r *reader) run(shown string) string {
	parts := exchange.FindStringSubmatch(shown)
	line, want := parts[1], parts[2]
	if strings.HasPrefix(line, "reslot serve") { // the test's daemon stands in, on a free port
		return shown
	}
	r.commands++
	ctx, cancel := context.WithTimeout(r.t.Context(), time.Minute)
	defer cancel()
	shell := exec.CommandContext(ctx, "bash", "-o", "pipefail", "-c", line)
	shell.Dir, shell.Env = r.folder, append(os.Environ(), "NATS_URL="+r.url, "COLUMNS=80", "GORACE=atexit_sleep_ms=0")
	output, err := shell.CombinedOutput()
	got := strings.TrimRight(string(output), "\n") + "\n"
	if len(output) == 0 {
		got = ""
	}
	if err != nil && !strings.Contains(want, "reslot: ") {
		r.t.Fatalf("$ %s\n%s%v", line, got, err)
	}
	if essence(got) == essence(want) {
		return shown
	}
	if !*rewrite {
		r.t.Errorf("$ %s\nprints\n%sbut the page shows\n%sIf the page is out of date: go test ./cmd/reslot -run Transcripts -rewrite", line, got, want)
	}
	return "$ " + line + "\n" + got
}

func essence(output string) string {
	return strings.Join(strings.Fields(incidental.ReplaceAllString(strings.Join(strings.Fields(output), " "), "_")), " ")
}

func TestEventsAndProblemsInTheDocsAreValid(t *testing.T) {
	for _, path := range pages(t, "README.md", "docs/*.md", "docs/*/*.md") {
		page, err := os.ReadFile(path)
		check(t, err)
		for _, block := range fenced.FindAllStringSubmatch(string(page), -1) {
			language, text := block[1], block[3]
			if language == "yaml" && strings.Contains(text, "\njobs:") && strings.Contains("\n"+text, "\nstart:") {
				if _, err := schedule.Parse([]byte(text), "example"); err != nil {
					t.Errorf("%s: %v", path, err)
				}
			}
			for line := range strings.Lines(text) {
				if strings.HasPrefix(language, "json") && wholeEvent.MatchString(line) {
					if _, err := schedule.ParseEvent([]byte(line)); err != nil {
						t.Errorf("%s: %s%v", path, line, err)
					}
				}
			}
		}
	}
}

var wholeEvent = regexp.MustCompile(`^\{("id": "[^"]*", )?("at": "[^"]*", )?"type": .*\}\n`)

func TestEveryEventTypeHasAnExample(t *testing.T) {
	schema, err := exec.CommandContext(t.Context(), "reslot", "schema", "event").Output()
	check(t, err)
	guide, err := os.ReadFile(root + "docs/guides/control-system.md")
	check(t, err)
	types := regexp.MustCompile(`"[a-z]+\.[a-z]+ed"|"event\.withdrawn"`).FindAllString(string(schema), -1)
	if len(types) == 0 {
		t.Fatal("the schema names no event type")
	}
	for _, name := range types {
		if !strings.Contains(string(guide), `"type": `+name) {
			t.Errorf("the guide has no example of %s", name)
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	link, title := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`), regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, path := range pages(t, "README.md", "docs/*.md", "docs/*/*.md") {
		page, err := os.ReadFile(path)
		check(t, err)
		for _, parts := range link.FindAllStringSubmatch(fenced.ReplaceAllString(string(page), ""), -1) {
			target := path
			if parts[1] != "" {
				target = filepath.Join(filepath.Dir(path), parts[1])
			}
			_, err := os.Stat(target)
			found := err == nil && parts[2] == ""
			text, _ := os.ReadFile(target) // a folder has no headings
			for _, heading := range title.FindAllStringSubmatch(string(text), -1) {
				found = found || parts[2] == strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-")
			}
			if !found {
				t.Errorf("%s: %s leads nowhere", path, parts[0])
			}
		}
	}
}

package command

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestLogsCannotSteerATerminal(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "log"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	newLogger(file, "info", "text").With("schedule", "\x1b[2J").Warn("refused", "error", errors.New("job \x1b]0;title\a\u202e"))
	logged, err := os.ReadFile(file.Name())
	if err != nil || strings.ContainsAny(string(logged), "\x1b\a\u202e") || !strings.Contains(string(logged), "title") {
		t.Errorf("logged %q, %v", logged, err)
	}
}

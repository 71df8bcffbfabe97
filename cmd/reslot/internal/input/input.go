// Package input reads what users hand to a command: files, pipes, and the flags that say how to read them.
package input

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"

	"reslot/internal/limits"
	"reslot/schedule"
	"reslot/schedule/formats"
)

// TextFlags settle what any text file, of a problem or of events, can leave open.
type TextFlags struct {
	Encoding string `group:"Reading files" placeholder:"NAME" help:"Encoding of text that is not UTF-8 or UTF-16, such as windows-1252."`
	Timezone Zone   `group:"Reading files" placeholder:"ZONE" help:"Zone of times that name none, and of those printed: UTC, Europe/Berlin, -10:00 or Local."`
}

// Flags say how to read a problem.
type Flags struct {
	Format string `group:"Reading files" placeholder:"F" enum:"auto,json,yaml,csv,tsv,xlsx,jobshop,flexible,psplib,patterson,sadeh" default:"auto" help:"Format of the problem: ${enum}."`
	TextFlags
	tableFlags
}

// ReadProblem reads a problem in any format from a file, or from standard input if path is "-".
func (f *Flags) ReadProblem(path string) (*schedule.Problem, error) {
	file, err := f.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return file.Problem()
}

// ReadEvents reads the events of a file, or of standard input if path is "-". In place of a file's name,
// path may be the events themselves.
func (f *TextFlags) ReadEvents(path string) ([]formats.EventLine, error) {
	if _, err := os.Stat(path); err != nil && strings.IndexAny(strings.TrimSpace(path), "{[") == 0 {
		return formats.ReadEvents([]byte(path), "the argument", formats.Options{Timezone: f.Timezone.Location})
	}
	data, name, err := Read(path)
	if err != nil {
		return nil, err
	}
	return formats.ReadEvents(data, name, f.Options())
}

// Options returns the flags as the readers take them.
func (f *TextFlags) Options() formats.Options {
	return formats.Options{Encoding: f.Encoding, Timezone: f.Timezone.Location}
}

// Read returns the content of a file, or of standard input if path is "-".
// It stops just past the limit on a file's size, which the formats then refuse.
func Read(path string) (data []byte, name string, err error) {
	file, name := os.Stdin, "stdin"
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return nil, "", err
		}
		defer file.Close()
		name = path
	}
	content := new(bytes.Buffer)
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if info.Size() > limits.FileBytes {
			return nil, "", fmt.Errorf("%s: the file has %d bytes; the limit is %d", name, info.Size(), limits.FileBytes)
		}
		content = bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead)) // Grow would first write zeros all over it
	}
	_, err = content.ReadFrom(io.LimitReader(file, limits.FileBytes+1))
	return content.Bytes(), name, err
}

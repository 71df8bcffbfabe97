package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"reslot/schedule/formats"
)

func TestPipeIsCutOnlyBetweenEvents(t *testing.T) {
	for name, text := range map[string]string{
		"lines":       "{\"id\":\"a\"}\n\n# note\n{\"id\":\"b\"}\r\n{\"id\":\"c\"}",
		"malformed":   "{\"id\":\"a\"}\n{\"id\": oops\n{\"id\":\"b\"}\n",
		"indented":    "{\n  \"jobs\": [\n    {\"id\":\"j\"}\n  ]\n}\n{\"id\":\"b\"}\n",
		"flush left":  "{\"job\":\n{\"id\":\"j\"}\n}\n{\"id\":\"b\"}\n",
		"list":        "[\n{\"id\":\"a\"},\n{\"id\":\"b\"}\n]\n",
		"marked":      "\ufeff{\"id\":\"a\"}\n{\"id\":\"b\"}\n",
		"sixteen bit": "\xff\xfe{\x00}\x00\n\x00{\x00}\x00\n\x00",
	} {
		want, err := formats.ReadEvents([]byte(text), "stdin", formats.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var got []formats.EventLine
		err = FollowEvents(t.Context(), iotest.OneByteReader(strings.NewReader(text)), formats.Options{}, func(lines []formats.EventLine) error {
			got = append(got, lines...)
			return nil
		})
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v; want %+v", name, got, err, want)
		}
	}
}

func TestPipeHandsOnAnEventBeforeItCloses(t *testing.T) {
	reader, writer := io.Pipe()
	defer writer.Close()
	go fmt.Fprintln(writer, `{"id":"a"}`)
	ctx, cancel := context.WithCancel(t.Context())
	var got string
	err := FollowEvents(ctx, reader, formats.Options{}, func(lines []formats.EventLine) error {
		got = string(lines[0].Data)
		cancel()
		return nil
	})
	if got != `{"id":"a"}` || !errors.Is(err, context.Canceled) {
		t.Errorf("got %q, %v", got, err)
	}
}

func FuzzPipe(f *testing.F) {
	f.Add("{\"id\":\"a\"}\n[\n{}\n]\n{\"id\":")
	f.Fuzz(func(t *testing.T, text string) {
		var last int
		_ = FollowEvents(t.Context(), iotest.OneByteReader(strings.NewReader(text)), formats.Options{}, func(lines []formats.EventLine) error {
			for _, line := range lines {
				if line.Line < max(last, 1) {
					t.Errorf("line %d comes after line %d", line.Line, last)
				}
				last = line.Line
			}
			return nil
		})
	})
}

package input

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/go-json-experiment/json/jsontext"

	"reslot/internal/limits"
	"reslot/schedule/formats"
)

// FollowEvents hands on the events of a pipe as they come. Only events that have a line each can be
// cut apart early; input of any other shape is read to its end.
func FollowEvents(ctx context.Context, pipe io.Reader, options formats.Options, handle func([]formats.EventLine) error) error {
	var pending []byte
	var linesBefore int
	for ended := false; !ended; {
		chunk, err := ReadChunk(ctx, pipe)
		if ended = errors.Is(err, io.EOF); err != nil && !ended {
			return err
		}
		pending = append(pending, chunk...)
		ready := len(pending)
		if !ended && ready <= limits.FileBytes {
			ready = wholeEvents(pending, len(chunk))
		}
		if ready == 0 {
			continue
		}
		name := "stdin"
		if linesBefore > 0 {
			name = fmt.Sprintf("stdin (after line %d)", linesBefore)
		}
		lines, err := formats.ReadEvents(pending[:ready], name, options)
		if err != nil {
			return err
		}
		for i := range lines {
			lines[i].Line += linesBefore
		}
		if err := handle(lines); err != nil {
			return err
		}
		linesBefore += bytes.Count(pending[:ready], []byte("\n"))
		pending = pending[ready:]
	}
	return nil
}

// wholeEvents returns the length of data up to its last full line, if that ends in the fresh bytes
// and is an event on its own. Otherwise it returns 0.
func wholeEvents(data []byte, fresh int) int {
	end := bytes.LastIndexByte(data[len(data)-fresh:], '\n')
	if end < 0 {
		return 0
	}
	end += len(data) - fresh
	line := data[bytes.LastIndexByte(data[:end], '\n')+1 : end]
	if !bytes.HasPrefix(line, []byte("{")) || !jsontext.Value(line).IsValid() {
		return 0
	}
	if before := bytes.TrimSpace(data[:end-len(line)]); len(before) > 0 && bytes.ContainsAny(before[len(before)-1:], "[,:") {
		return 0 // it is part of a list or a larger object
	}
	return end + 1
}

// ReadChunk is one read that a context can end. The read itself cannot be stopped, and is left behind.
func ReadChunk(ctx context.Context, pipe io.Reader) ([]byte, error) {
	chunk, done := make([]byte, 1<<16), make(chan error, 1)
	go func() {
		n, err := pipe.Read(chunk)
		chunk = chunk[:n]
		done <- err
	}()
	select {
	case err := <-done:
		return chunk, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

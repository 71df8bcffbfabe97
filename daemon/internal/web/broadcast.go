package web

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"reslot/events"
	"reslot/schedule"
)

// frame is server-sent events that take a reader from one position to another.
type frame struct {
	from, to position
	data     []byte
}

// broadcast is one schedule's latest frames, made once for all its readers. It waits for none of them.
type broadcast struct {
	name    string
	stop    context.CancelFunc
	readers int // guarded by the server's mutex

	mu      sync.Mutex
	recent  []*frame
	bytes   int
	end     position
	changed chan struct{} // closed at the next frame, or failure
	failure error
}

// join returns the broadcast of a schedule, which starts at the given position if it is new.
func (s *server) join(name string, latest position) *broadcast {
	s.mu.Lock()
	defer s.mu.Unlock()
	b := s.broadcasts[name]
	if b == nil {
		ctx, stop := context.WithCancel(context.Background())
		b = &broadcast{name: name, stop: stop, end: latest, changed: make(chan struct{})}
		s.broadcasts[name] = b
		go func() { b.fail(s.follow(ctx, name, latest, b.add)) }()
	}
	b.readers++
	return b
}

func (s *server) leave(b *broadcast) {
	s.mu.Lock()
	defer s.mu.Unlock()
	b.readers--
	if b.readers == 0 {
		b.stop()
	}
	if _, _, _, failure := b.after(position{}); s.broadcasts[b.name] == b && (b.readers == 0 || failure != nil) {
		delete(s.broadcasts, b.name)
	}
}

func (b *broadcast) add(f *frame) bool {
	const kept = 256 << 10 // bytes, besides those of the oldest frame
	b.mu.Lock()
	defer b.mu.Unlock()
	b.recent, b.bytes, b.end = append(b.recent, f), b.bytes+len(f.data), f.to
	for b.bytes-len(b.recent[0].data) > kept {
		b.bytes -= len(b.recent[0].data)
		b.recent[0], b.recent = nil, b.recent[1:]
	}
	close(b.changed)
	b.changed = make(chan struct{})
	return true
}

func (b *broadcast) fail(err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.failure = err
	close(b.changed)
}

// after returns the frame that follows a position, if it has that, and otherwise whether none follows yet.
func (b *broadcast) after(at position) (next *frame, level bool, changed <-chan struct{}, failure error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if at == b.end {
		return nil, true, b.changed, b.failure
	}
	for _, f := range slices.Backward(b.recent) {
		if f.from == at {
			return f, false, b.changed, b.failure
		}
	}
	return nil, false, b.changed, b.failure
}

// follow turns the updates after a position into frames, until emit returns false. Where the stream lacks the
// next one, it says so with a reset, and goes on from the present.
func (s *server) follow(ctx context.Context, name string, at position, emit func(*frame) bool) error {
	for {
		for update, err := range s.Client.Watch(ctx, name, at.revision+1) {
			var f *frame
			if errors.Is(err, events.ErrRevisionGone) {
				f, err = s.resetToLatest(ctx, name, at, err)
			} else if err == nil {
				f, err = frameOf(at, update)
			}
			if err != nil {
				return err
			}
			if f == nil {
				continue
			}
			at = f.to
			if more := emit(f); !more {
				return nil
			}
		}
	}
}

// frameOf returns nil for an update that only turns away events sent to no schedule.
func frameOf(at position, u *schedule.Update) (*frame, error) {
	switch {
	case u.Cause == schedule.CauseDelete:
		return deletion(at)
	case u.Revision == 0:
		return nil, nil
	}
	f := &frame{from: at, to: position{at.deletions, u.Revision}}
	if u.Restored { // with no id, so that a reader who gets no further hears it again
		if err := f.add("event: reset", resetNotice{Revision: u.Revision, Error: u.Schedule + " was restored from a backup"}); err != nil {
			return nil, err
		}
	}
	return f, f.add(fmt.Sprint("id: ", f.to), u)
}

// resetNotice tells a reader that its copy is of no more use.
type resetNotice struct {
	Revision uint64 `json:"revision"`
	Deleted  bool   `json:"deleted,omitzero"`
	Error    string `json:"error"`
}

func (s *server) resetToLatest(ctx context.Context, name string, at position, cause error) (*frame, error) {
	latest, err := s.latest(ctx, name)
	if errors.Is(err, events.ErrNoSchedule) {
		return deletion(at)
	}
	if err != nil {
		return nil, err
	}
	return reset(at, latest, cause.Error())
}

func reset(at, latest position, cause string) (*frame, error) {
	f := &frame{from: at, to: latest}
	return f, f.add(fmt.Sprint("event: reset\nid: ", f.to), resetNotice{Revision: latest.revision, Error: cause})
}

func deletion(at position) (*frame, error) {
	f := &frame{from: at, to: position{deletions: at.deletions + 1}}
	return f, f.add(fmt.Sprint("event: reset\nid: ", f.to), resetNotice{Deleted: true, Error: "the schedule was deleted"})
}

func (f *frame) add(fields string, value any) error {
	data, err := encode(value)
	f.data = slices.Concat(f.data, []byte(fields+"\ndata: "), data, []byte("\n\n"))
	return err
}

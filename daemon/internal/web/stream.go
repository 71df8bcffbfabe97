package web

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"

	"reslot/events"
)

// position is where a reader stands in a schedule's updates: after that revision, of the schedule that came
// after so many deletions.
type position struct{ deletions, revision uint64 }

// String returns the id of an event. It is the revision alone, unless the name has been used before.
func (p position) String() string {
	if p.deletions == 0 {
		return strconv.FormatUint(p.revision, 10)
	}
	return fmt.Sprintf("%d.%d", p.revision, p.deletions)
}

func parsePosition(id string) (p position, err error) {
	revision, deletions, reused := strings.Cut(id, ".")
	if p.revision, err = strconv.ParseUint(revision, 10, 64); err == nil && reused {
		p.deletions, err = strconv.ParseUint(deletions, 10, 64)
	}
	if err != nil || p.revision == math.MaxUint64 {
		return p, refusef(http.StatusBadRequest, "Last-Event-ID: want the id of an event, such as a revision, found %q", id)
	}
	return p, nil
}

// updates sends a schedule's updates as server-sent events.
func (s *server) updates(w http.ResponseWriter, r *http.Request) {
	select {
	case s.streams <- struct{}{}:
		defer func() { <-s.streams }()
	default:
		s.refuse(w, r, refusef(http.StatusTooManyRequests, "%d streams are open already; subscribe through NATS", cap(s.streams)))
		return
	}
	name := r.PathValue("name")
	latest, err := s.latest(r.Context(), name)
	at := latest
	if err == nil {
		at, err = startOf(r, latest)
	}
	if err != nil {
		s.refuse(w, r, err)
		return
	}
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no") // or nginx holds the events back
	if r.Method == http.MethodHead {
		return
	}

	live := s.join(name, latest)
	defer s.leave(live)
	// The id gives a client that loses the connection before any update a place to resume from.
	next := &frame{to: at, data: fmt.Appendf(nil, "retry: 1000\nid: %v\n\n", at)}
	for {
		if err := s.writeFrame(w, next); err != nil {
			if errors.Is(err, os.ErrDeadlineExceeded) || errors.Is(err, errCrowded) {
				s.Log.Info("dropped a reader of updates", "schedule", name, "from", r.RemoteAddr, "error", err)
			}
			return
		}
		if next, err = s.nextFrame(r.Context(), live, next.to); err != nil {
			if r.Context().Err() == nil {
				s.Log.Warn("a stream of updates broke", "schedule", name, "error", err)
			}
			return
		}
	}
}

// startOf returns where a stream starts. Last-Event-ID outranks "from", because an EventSource reconnects to
// the URL that it began with.
func startOf(r *http.Request, latest position) (position, error) {
	if id := r.Header.Get("Last-Event-ID"); id != "" {
		return parsePosition(id)
	}
	if text := r.URL.Query().Get("from"); text != "" {
		from, err := strconv.ParseUint(text, 10, 64)
		if err != nil || from == 0 {
			return latest, refusef(http.StatusBadRequest, "from: want a revision, from 1, found %q", text)
		}
		latest.revision = from - 1
	}
	return latest, nil
}

func (s *server) latest(ctx context.Context, name string) (position, error) {
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	status, err := s.Client.Status(ctx, name)
	if err != nil {
		return position{}, err
	}
	return position{status.Deletions, status.Revision}, nil
}

// nextFrame returns what follows a position. In a lull that is a comment, which keeps proxies from closing the
// connection, and lets both sides notice a dead one.
func (s *server) nextFrame(ctx context.Context, live *broadcast, at position) (*frame, error) {
	for lull := time.After(keepAlive); ; {
		next, level, changed, err := live.after(at)
		if next == nil && err == nil && !level {
			next, err = s.catchUp(ctx, live.name, at)
		}
		if next != nil || err != nil {
			return next, err
		}
		select {
		case <-changed:
		case <-lull:
			return &frame{to: at, data: []byte(":\n\n")}, nil
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// catchUp reads some of the updates that a reader is behind by, as one frame, or nil if there are none. Readers
// take turns, and none keeps a consumer while it writes.
func (s *server) catchUp(ctx context.Context, name string, at position) (*frame, error) {
	select {
	case s.catchingUp <- struct{}{}:
		defer func() { <-s.catchingUp }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	latest, err := s.latest(ctx, name)
	switch {
	case errors.Is(err, events.ErrNoSchedule) && at.revision > 0:
		return deletion(at)
	case errors.Is(err, events.ErrNoSchedule):
		return nil, nil
	case err != nil:
		return nil, err
	case latest.deletions != at.deletions:
		return reset(at, latest, name+" was deleted, and has been loaded again")
	case at.revision == latest.revision || at.revision == latest.revision+1:
		return nil, nil
	}
	// What a status tells of is published at once, unless the update stream has lost it.
	reading, cancel := context.WithTimeout(ctx, 2*keepAlive)
	defer cancel()
	page := &frame{from: at, to: at}
	err = s.follow(reading, name, at, func(f *frame) bool {
		page.to, page.data = f.to, append(page.data, f.data...)
		return len(page.data) < largeBytes && f.to.deletions == latest.deletions && f.to.revision < latest.revision
	})
	switch {
	case page.to != at:
		return page, nil
	case reading.Err() != nil && ctx.Err() == nil:
		return reset(at, latest, "the update stream lacks the next revision")
	}
	return nil, err
}

func (s *server) writeFrame(w http.ResponseWriter, f *frame) error {
	release, err := s.unsent.hold(f.data)
	if err != nil {
		return err
	}
	defer release()
	if err := s.write(w, f.data); err != nil {
		return err
	}
	connection := http.NewResponseController(w)
	if err := connection.Flush(); err != nil {
		return err
	}
	_ = connection.SetWriteDeadline(time.Time{}) // HTTP/2 would end a stream that is merely idle
	return nil
}

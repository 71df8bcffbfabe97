package wire

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"strconv"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Cursor is a place in a stream: just after one message. The zero Cursor is before any.
type Cursor struct {
	// Stream is the stream's identity, for one that is made anew counts from 1 again. It also changes with
	// the stream's description, so only the message itself proves that two streams are one.
	Stream   string
	Sequence uint64
	// Time, in Unix nanoseconds, tells the message from one that took its sequence after the stream
	// fell back. Zero trusts Sequence.
	Time int64
}

// Follows reports whether c is of a message that a reader at the other cursor has not had.
func (c Cursor) Follows(other Cursor) bool {
	return c.Sequence > other.Sequence || other.Time != 0 && c.Time > other.Time
}

// Same reports whether two cursors are after the same message, whatever its stream is known as.
func (c Cursor) Same(other Cursor) bool { return c.Sequence == other.Sequence && c.Time == other.Time }

// After is Follows for cursors that may know their stream by different identities. It then errs towards true.
func (c Cursor) After(other Cursor) bool {
	if c.Stream != other.Stream {
		return !c.Same(other)
	}
	return c.Follows(other)
}

// Message is a message of a stream.
type Message struct {
	Subject string
	Header  nats.Header
	Data    []byte
	Cursor  Cursor
}

// Subject is one subject of a stream.
type Subject struct {
	Name   string
	js     jetstream.JetStream
	stream jetstream.Stream
	info   jetstream.StreamInfo
	id     string
}

// OpenSubject looks the stream up. What it learns goes stale if the stream is made anew, so open the
// subject again after any error.
func OpenSubject(ctx context.Context, js jetstream.JetStream, stream, name string) (*Subject, error) {
	s, err := Insist(ctx, func(ctx context.Context) (jetstream.Stream, error) { return js.Stream(ctx, stream) })
	if err != nil {
		return nil, fmt.Errorf("stream %s: %w", stream, err)
	}
	info := *s.CachedInfo()
	s.CachedInfo().Config.AllowDirect = false // ask the leader: a direct get may be answered by a replica that lags
	// The daemon writes a random word into the description: server 2.9 has no metadata.
	identity := fnv.New32a()
	identity.Write([]byte(s.CachedInfo().Config.Description))
	return &Subject{Name: name, js: js, stream: s, info: info, id: strconv.FormatUint(uint64(identity.Sum32()), 36)}, nil
}

// Info returns the stream's settings and state as they were when it was opened.
func (s *Subject) Info() jetstream.StreamInfo { return s.info }

// Before returns the cursor just before the given sequence.
func (s *Subject) Before(sequence uint64) Cursor { return Cursor{Stream: s.id, Sequence: sequence - 1} }

// Holds reports whether the cursor is of this stream, and not of an earlier one of its name.
func (s *Subject) Holds(c Cursor) bool { return c.Stream == s.id }

// Last returns the subject's last message, or nil.
func (s *Subject) Last(ctx context.Context) (*Message, error) {
	return s.message(Ask(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		return s.stream.GetLastMsgForSubject(ctx, s.Name)
	}))
}

// From returns the subject's first message at or after the sequence, or nil.
func (s *Subject) From(ctx context.Context, sequence uint64) (*Message, error) {
	m, err := s.message(Ask(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		return s.stream.GetMsg(ctx, max(sequence, 1), jetstream.WithGetMsgSubject(s.Name))
	}))
	if errors.Is(err, context.DeadlineExceeded) && s.mayBeBeyondLeaf() {
		if large := s.largeFrom(ctx, max(sequence, 1)); large != nil {
			return large, nil
		}
	}
	return m, err
}

// mayBeBeyondLeaf rules a cluster's own servers out, where a silence is an election. A leaf node that is in
// no cluster gives its own name as one.
func (s *Subject) mayBeBeyondLeaf() bool {
	cluster := s.js.Conn().ConnectedClusterName()
	return s.js.Options().Domain != "" || cluster == "" || cluster == s.js.Conn().ConnectedServerName()
}

// largeFrom is From for a message with more than Room, such as a user's event, whose base64 a leaf node does
// not pass. It reads through a consumer, and returns nil for any other message.
func (s *Subject) largeFrom(ctx context.Context, sequence uint64) *Message {
	ctx, cancel := context.WithTimeout(ctx, 2*Patience)
	defer cancel()
	var batch []Message
	_ = Retry(ctx, 2*Patience, func() error { // the link may still be down
		tail, err := s.Tail(ctx, s.Before(sequence))
		if err != nil {
			return err
		}
		defer tail.Close()
		batch, err = tail.Next(ctx)
		return err
	})
	if len(batch) == 0 || len(batch[0].Data) <= Room(s.js.Conn()) {
		return nil
	}
	return &batch[0]
}

func (s *Subject) message(m *jetstream.RawStreamMsg, err error) (*Message, error) {
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", s.Name, err)
	}
	return &Message{Subject: m.Subject, Header: m.Header, Data: m.Data, Cursor: Cursor{s.id, m.Sequence, m.Time.UnixNano()}}, nil
}

// resume returns the cursor as this stream knows it, and the sequence to read from. If the cursor's own
// message is gone, the stream was trimmed or has fallen back; reading starts over, and drops what is not new.
func (s *Subject) resume(ctx context.Context, after Cursor) (Cursor, uint64, error) {
	if after.Time != 0 {
		m, err := s.From(ctx, after.Sequence)
		if err != nil {
			return after, 1, err
		}
		if m != nil && m.Cursor.Same(after) {
			return m.Cursor, after.Sequence + 1, nil
		}
	}
	switch {
	case !s.Holds(after):
		return Cursor{}, 1, nil
	case after.Time != 0:
		return after, 1, nil
	}
	return after, after.Sequence + 1, nil
}

// FetchMessages is the most that one Fetch returns.
const FetchMessages = 32

// Fetch returns a few of the messages after the cursor. It asks for each alone, and needs no consumer.
func (s *Subject) Fetch(ctx context.Context, after Cursor) (batch []Message, err error) {
	after, next, err := s.resume(ctx, after)
	for err == nil && len(batch) < FetchMessages {
		var m *Message
		if m, err = s.From(ctx, next); m == nil {
			break
		}
		next = m.Cursor.Sequence + 1
		if len(batch) > 0 || m.Cursor.Follows(after) {
			batch = append(batch, *m)
		}
	}
	return batch, err
}

// Search returns the first message up to last for which reached is true, or nil. Once true, reached
// must stay so.
func (s *Subject) Search(ctx context.Context, last *Message, reached func(*Message) bool) (*Message, error) {
	if last == nil || !reached(last) {
		return nil, nil
	}
	found := last
	for low, high := uint64(1), last.Cursor.Sequence; low < high; {
		middle := low + (high-low)/2
		m, err := s.From(ctx, middle)
		switch {
		case err != nil:
			return nil, err
		case m == nil:
			high = middle
		case reached(m):
			found, high = m, middle
		default:
			low = m.Cursor.Sequence + 1
		}
	}
	return found, nil
}

// Purge drops the subject's messages before the sequence.
func (s *Subject) Purge(ctx context.Context, before uint64) error {
	if before <= 1 { // the server reads these as "all"
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, 5*Patience)
	defer cancel()
	if err := s.stream.Purge(ctx, jetstream.WithPurgeSubject(s.Name), jetstream.WithPurgeSequence(before)); err != nil {
		return fmt.Errorf("trimming %s: %w", s.Name, err)
	}
	return nil
}

// Remove drops one message.
func (s *Subject) Remove(ctx context.Context, m *Message) error {
	ctx, cancel := context.WithTimeout(ctx, Patience)
	defer cancel()
	return s.stream.DeleteMsg(ctx, m.Cursor.Sequence)
}

// Counts returns how many messages each subject of the stream holds, of those that match filter.
func Counts(ctx context.Context, js jetstream.JetStream, stream, filter string) (map[string]uint64, error) {
	s, err := OpenSubject(ctx, js, stream, filter)
	if err != nil {
		return nil, err
	}
	info, err := Ask(ctx, func(ctx context.Context) (*jetstream.StreamInfo, error) {
		return s.stream.Info(ctx, jetstream.WithSubjectFilter(filter))
	})
	if err != nil {
		return nil, fmt.Errorf("stream %s: %w", stream, err)
	}
	return info.State.Subjects, nil
}

// Room returns how many bytes of body fit one message, beside reslot's headers. A stored message is read
// back in base64, and a leaf node drops its link at a reply that is over the payload.
func Room(nc *nats.Conn) int {
	size := min(int(nc.MaxPayload()), 1<<20) * 7 / 10
	return size - min(size/5, 32<<10)
}

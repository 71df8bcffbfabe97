package wire

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nuid"
)

const (
	// BatchMessages is the most that one Next returns.
	BatchMessages = 2048

	heartbeat    = 400 * time.Millisecond // from the server, when there are no messages
	batchBytes   = 2 << 20
	pullLifetime = 10 * time.Second
	spareSlots   = 64 // for the heartbeats of one pull
)

// ErrBroken says that a Tail may have missed something. Open another from its Cursor.
var ErrBroken = errors.New("the stream's consumer was interrupted")

// Tail reads a subject in order, from a cursor, holding no more than one pull in memory.
//
// It stands in for nats.go's ordered consumer, which heals itself by sequence alone, and so skips
// messages in silence once the stream has been made anew or has fallen back. A Tail never heals: it
// reports ErrBroken, and the next one checks the cursor against the stream.
type Tail struct {
	// Cursor is after the last message returned.
	Cursor Cursor
	// Pending is how many more the stream held when it sent that one.
	Pending uint64

	subject  *Subject
	conn     *nats.Conn
	sub      *nats.Subscription
	messages <-chan *nats.Msg
	consumer string // STREAM.NAME, as API subjects have it
	api      string // the prefix of those subjects
	inbox    string
	read     Cursor // messages up to here were read by an earlier Tail

	pulls      int
	reply      string // of the open pull
	received   int    // in the open pull
	pullSize   int    // in messages
	pullBytes  int
	pullTime   time.Duration
	delivered  uint64
	heard      time.Time
	reconnects uint64
}

// Tail starts to read the messages after the cursor.
func (s *Subject) Tail(ctx context.Context, after Cursor) (*Tail, error) {
	after, start, err := s.resume(ctx, after)
	if err != nil {
		return nil, err
	}
	return s.tail(ctx, after, jetstream.ConsumerConfig{DeliverPolicy: jetstream.DeliverByStartSequencePolicy, OptStartSeq: start})
}

// TailLatest starts to read the last message of each subject that a wildcard matches, and then all new ones.
func (s *Subject) TailLatest(ctx context.Context, headersOnly bool) (*Tail, error) {
	return s.tail(ctx, Cursor{}, jetstream.ConsumerConfig{DeliverPolicy: jetstream.DeliverLastPerSubjectPolicy, HeadersOnly: headersOnly})
}

func (s *Subject) tail(ctx context.Context, after Cursor, config jetstream.ConsumerConfig) (*Tail, error) {
	stream := s.info.Config.Name
	config.Name, config.FilterSubject, config.AckPolicy = nuid.Next(), s.Name, jetstream.AckNonePolicy
	config.Replicas, config.MemoryStorage, config.InactiveThreshold = 1, true, 3*pullLifetime
	consumer, err := Insist(ctx, func(ctx context.Context) (jetstream.Consumer, error) {
		attempt := config
		if s.info.Config.Replicas > 1 { // the last attempt may have gone to a server that is dead; a spare one expires
			attempt.Name = nuid.Next()
		}
		return s.js.CreateOrUpdateConsumer(ctx, stream, attempt)
	})
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", s.Name, ExplainFull(stream, err))
	}
	conn, info, messages := s.js.Conn(), consumer.CachedInfo(), make(chan *nats.Msg, BatchMessages+spareSlots)
	t := &Tail{
		Cursor: after, Pending: info.NumPending, messages: messages,
		subject: s, conn: conn, consumer: stream + "." + info.Name, inbox: conn.NewInbox(), read: after,
		api: APIPrefix(s.js), pullSize: within(BatchMessages, info.Config.MaxRequestBatch),
		pullBytes: within(batchBytes, info.Config.MaxRequestMaxBytes), pullTime: within(pullLifetime, info.Config.MaxRequestExpires),
		heard: time.Now(), reconnects: conn.Stats().Reconnects,
	}
	if t.sub, err = conn.ChanSubscribe(t.inbox+".*", messages); err != nil {
		return nil, err
	}
	if err := t.pull(); err != nil {
		t.Close()
		return nil, err
	}
	return t, nil
}

// within returns a wish, cut down to the server's limit if it has one.
func within[T int | time.Duration](wish, limit T) T {
	if limit > 0 {
		return min(wish, limit)
	}
	return wish
}

func (t *Tail) pull() error {
	t.pulls++
	t.reply, t.received = t.inbox+"."+strconv.Itoa(t.pulls), 0
	request := fmt.Appendf(nil, `{"batch":%d,"max_bytes":%d,"expires":%d,"idle_heartbeat":%d}`, t.pullSize, t.pullBytes, t.pullTime, heartbeat)
	return t.conn.PublishRequest(t.api+"CONSUMER.MSG.NEXT."+t.consumer, t.reply, request)
}

// drain returns the messages in first and in what else has arrived.
func (t *Tail) drain(first *nats.Msg) (batch []Message, err error) {
	t.heard = time.Now()
	size := 0
	for raw := first; ; {
		if batch, err = t.accept(batch, raw); err != nil {
			return batch, err
		}
		size += len(raw.Data)
		if len(batch) == BatchMessages || size >= batchBytes {
			return batch, nil
		}
		select {
		case raw = <-t.messages:
		default:
			return batch, nil
		}
	}
}

func (t *Tail) accept(batch []Message, raw *nats.Msg) ([]Message, error) {
	if strings.HasPrefix(raw.Subject, t.inbox) {
		return batch, t.status(raw)
	}
	meta, err := raw.Metadata()
	if err != nil || meta.Sequence.Consumer != t.delivered+1 {
		return batch, fmt.Errorf("%w: a message was dropped", ErrBroken)
	}
	t.delivered++
	t.Pending = meta.NumPending
	at := Cursor{t.subject.id, meta.Sequence.Stream, meta.Timestamp.UnixNano()}
	if at.Follows(t.read) {
		t.Cursor, t.read = at, Cursor{}
		batch = append(batch, Message{Subject: raw.Subject, Header: raw.Header, Data: raw.Data, Cursor: at})
	}
	t.received++
	if t.received == t.pullSize {
		return batch, t.pull()
	}
	return batch, nil
}

// status handles a message from the server about a pull.
func (t *Tail) status(raw *nats.Msg) error {
	if raw.Subject != t.reply {
		return nil
	}
	code, description := raw.Header.Get("Status"), raw.Header.Get("Description")
	switch {
	case code == "100":
		if last := raw.Header.Get("Nats-Last-Consumer"); last != "" && last != strconv.FormatUint(t.delivered, 10) {
			return fmt.Errorf("%w: a message was dropped", ErrBroken)
		}
		t.Pending = 0
		return nil
	case code == "408":
		return t.pull()
	case code == "409" && strings.Contains(description, "MaxBytes"):
		if t.received == 0 {
			t.pullBytes *= 2 // the next message alone is larger
		}
		return t.pull()
	}
	return fmt.Errorf("%w: %s %s", ErrBroken, code, description)
}

// check returns an error if the server has fallen silent.
func (t *Tail) check() error {
	switch {
	case t.conn.IsClosed():
		return nats.ErrConnectionClosed
	case len(t.messages) > 0:
		return nil
	case t.conn.Stats().Reconnects != t.reconnects:
		return fmt.Errorf("%w: the connection was lost", ErrBroken)
	case time.Since(t.heard) > 3*heartbeat:
		return fmt.Errorf("%w: the server fell silent", ErrBroken)
	}
	return nil
}

// Next waits for messages, and comes back at least once a heartbeat, perhaps with none. They are good even with an error.
func (t *Tail) Next(ctx context.Context) ([]Message, error) {
	select {
	case raw := <-t.messages:
		return t.drain(raw)
	case <-time.After(heartbeat):
		return nil, t.check()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// Close drops the consumer. If that fails, the server drops it when it has been idle.
func (t *Tail) Close() {
	_ = t.sub.Unsubscribe()
	_ = t.conn.PublishRequest(t.api+"CONSUMER.DELETE."+t.consumer, t.inbox, nil)
}

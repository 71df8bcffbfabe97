package daemon

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"reslot/internal/wire"
)

// chunksIn returns how many chunks each upload has in a bucket.
func (s *site) chunksIn(bucket string) map[string]uint64 {
	return must(wire.Counts(s.ctx, s.js, "OBJ_"+bucket, "$O."+bucket+".C.>"))
}

func TestOnlyOldOrphansAreDropped(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(3))
	before := s.snapshot("shop")
	upload := func(name string) (subject string, written time.Time) {
		subject = "$O." + wire.CheckpointBucket + ".C." + name
		ack := must(s.js.Publish(s.ctx, subject, []byte("chunk")))
		return subject, must(s.stream(ack.Stream).GetMsg(s.ctx, ack.Sequence)).Time
	}
	upload("slow")
	upload("dead")
	dead, died := upload("dead")
	slow, written := upload("slow")
	for !written.After(died) { // on a coarse clock
		_, written = upload("slow")
	}
	chunks := s.chunksIn(wire.CheckpointBucket)
	check(t, wire.NewBucket(s.js, wire.CheckpointBucket).DropOrphans(s.ctx, died))
	if left := s.chunksIn(wire.CheckpointBucket); left[dead] != 0 || left[slow] != chunks[slow] || len(left) != len(chunks)-1 {
		t.Errorf("of %v, %v are left", chunks, left)
	}
	s.restart(func() { s.config.Data = t.TempDir() })
	if after := s.snapshot("shop"); after != before {
		t.Errorf("the checkpoint gives\n%s\nnot\n%s", after, before)
	}
}

// interrupting ends a context once a message has been stored.
type interrupting struct {
	jetstream.JetStream
	interrupt func()
}

func (i interrupting) PublishMsg(ctx context.Context, m *nats.Msg, options ...jetstream.PublishOpt) (*jetstream.PubAck, error) {
	defer i.interrupt()
	return i.JetStream.PublishMsg(ctx, m, options...)
}

func TestAFailedUploadLeavesNothing(t *testing.T) {
	t.Parallel()
	s := outsideSite(t, func(s *site) { s.config.StreamMiB = 1 })
	data := make([]byte, 2<<20)
	ctx, cancel := context.WithCancel(s.ctx)
	err := wire.NewBucket(interrupting{s.js, cancel}, wire.TransferBucket).Put(ctx, "interrupted", "", data)
	if left := s.chunksIn(wire.TransferBucket); !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("an interrupted upload got %v, and left %v", err, left)
	}
	err = wire.NewBucket(s.js, wire.TransferBucket).Put(s.ctx, "large", "", data)
	if left := s.chunksIn(wire.TransferBucket); err == nil || !strings.Contains(err.Error(), "nats stream edit OBJ_RESLOT_TRANSFERS") || len(left) > 0 {
		t.Errorf("an upload to a full bucket got %v, and left %v", err, left)
	}
}

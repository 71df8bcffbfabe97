package api

import (
	"context"
	"slices"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nuid"

	"reslot/internal/wire"
)

const (
	replyDescription = "reply"
	// replyLifetime is how long a reply too large for a message stays in its bucket, if there is room.
	replyLifetime = 2 * time.Minute
	// When there is none, it still stays for leastLifetime, and for as long as it takes to read at readRate.
	leastLifetime = time.Second
	readRate      = 20 << 20 // bytes a second
)

// deposit puts a large reply in an object, and returns the message that points to it.
func (s *Service) deposit(ctx context.Context, body []byte) (*nats.Msg, error) {
	s.depositing.Lock()
	defer s.depositing.Unlock()
	if err := s.makeRoom(ctx, len(body)); err != nil {
		return nil, err
	}
	object := nuid.Next()
	if err := s.env.JS.Transfers().Put(ctx, object, replyDescription, body); err != nil {
		return nil, err
	}
	pointer, err := json.Marshal(map[string]any{"bucket": s.env.JS.Named(wire.TransferBucket), "object": object, "bytes": len(body)}, json.Deterministic(true))
	return &nats.Msg{Header: nats.Header{wire.ObjectHeader: {object}}, Data: pointer}, err
}

// makeRoom drops the oldest replies until a new one leaves three quarters of the bucket to loads, or is alone.
func (s *Service) makeRoom(ctx context.Context, size int) error {
	bucket := s.env.JS.Transfers()
	info, err := bucket.Info(ctx)
	if err != nil || info.Config.MaxBytes <= 0 {
		return err
	}
	allowed, used := uint64(info.Config.MaxBytes/4), uint64(size)
	if used+info.State.Bytes <= allowed {
		return nil
	}
	replies, err := s.replies(ctx)
	if err != nil {
		return err
	}
	for _, reply := range replies {
		used += reply.Size
	}
	for _, reply := range replies {
		if used <= allowed {
			break
		}
		read := reply.ModTime.Add(leastLifetime + time.Duration(reply.Size)*time.Second/readRate)
		if err := wire.Sleep(ctx, min(time.Until(read), replyLifetime)); err != nil {
			return err
		}
		if err := bucket.Delete(ctx, reply.Name); err != nil {
			return err
		}
		used -= reply.Size
	}
	return nil
}

// replies returns those in the bucket, from any daemon or run, oldest first.
func (s *Service) replies(ctx context.Context) ([]jetstream.ObjectInfo, error) {
	objects, err := s.env.JS.Transfers().List(ctx)
	return slices.DeleteFunc(objects, func(o jetstream.ObjectInfo) bool { return o.Description != replyDescription }), err
}

// keepDroppingReplies drops those that have had their time. It begins at once, for those of an earlier run.
func (s *Service) keepDroppingReplies() {
	for pause := time.Duration(0); wire.Sleep(s.ctx, pause) == nil; pause = replyLifetime / 2 {
		replies, _ := s.replies(s.ctx) // the next round tries again
		for _, reply := range replies {
			if time.Since(reply.ModTime) > replyLifetime {
				_ = s.env.JS.Transfers().Delete(s.ctx, reply.Name)
			}
		}
	}
}

// Package streams makes the streams and buckets that reslot keeps in JetStream, within the account's limits.
package streams

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nuid"

	"reslot/configs"
	"reslot/internal/wire"
)

// transferLifetime is how long a load can wait for its turn.
const transferLifetime = 6 * time.Hour

// Ensure makes what is missing. It leaves what exists as its operator has set it, unless that has reserved
// all the room there is.
func Ensure(ctx context.Context, js wire.Broker, config configs.Config, log *slog.Logger) error {
	if err := checkServer(js.Conn()); err != nil {
		return err
	}
	var missing []need
	var existing []jetstream.StreamInfo
	for _, need := range needs(js, config) {
		switch stream, err := wire.OpenSubject(ctx, js, need.stream, ""); {
		case errors.Is(err, jetstream.ErrStreamNotFound):
			missing = append(missing, need)
		case err != nil:
			return err
		default:
			existing = append(existing, stream.Info())
		}
	}
	if len(missing) == 0 {
		return nil
	}
	want, err := sizeFor(ctx, js, config, len(missing))
	if err != nil {
		return err
	}
	for len(missing) > 0 {
		next := missing[0]
		_, err := wire.Ask(ctx, func(ctx context.Context) (any, error) { return next.create(ctx, want) })
		switch {
		case err == nil:
			if stream, err := wire.OpenSubject(ctx, js, next.stream, ""); err == nil {
				existing = append(existing, stream.Info())
			}
			missing = missing[1:]
		case errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) || errors.Is(err, jetstream.ErrBucketExists):
			missing = missing[1:]
		case cannotReplicate(err) && config.Replicas == 0 && want.replicas > 1:
			want.replicas = 1
		case lacksStorage(err) && want.bytes > leastBytes:
			want.bytes = max(want.bytes/2, leastBytes)
			shrink(ctx, js, existing, want.bytes)
		default:
			return fmt.Errorf("cannot make the stream %s: %w", next.stream, explain(err, want))
		}
	}
	if want.bytes != config.StreamMiB<<20 {
		log.Warn("NATS cannot reserve stream_mib for each stream; asking for less", "mib", want.bytes>>20)
	}
	return nil
}

// LimitBacklogs gives an event stream that an earlier release made its limit for each schedule. It leaves that
// to a later start if the stream is so full that the limit might drop events.
func LimitBacklogs(ctx context.Context, js wire.Broker) error {
	events, err := js.Events(ctx, "")
	if err != nil {
		return err
	}
	config := events.Info().Config
	limit := backlogLimit(config.MaxBytes)
	if config.MaxMsgsPerSubject > 0 || config.Discard != jetstream.DiscardNew || limit < 0 || int64(events.Info().State.Msgs) > limit/2 {
		return nil
	}
	config.MaxMsgsPerSubject, config.DiscardNewPerSubject = limit, true
	_, err = wire.Ask(ctx, func(ctx context.Context) (jetstream.Stream, error) { return js.UpdateStream(ctx, config) })
	return err
}

// backlogLimit returns how many events one schedule may have in a stream of that size, so that one that is
// stuck leaves room for the rest. NATS limits a subject by count only; an ordinary event takes 250 bytes.
func backlogLimit(streamBytes int64) int64 {
	if streamBytes <= 0 {
		return -1
	}
	return max(streamBytes/4096, min(streamBytes/512, 16384), 1)
}

type need struct {
	stream string
	create func(context.Context, size) (any, error)
}

func needs(js wire.Broker, config configs.Config) []need {
	stream := func(name, prefix, what string, discard jetstream.DiscardPolicy) need {
		return need{js.Named(name), func(ctx context.Context, s size) (any, error) {
			c := jetstream.StreamConfig{
				Name: js.Named(name), Subjects: []string{js.Named(prefix) + ">"}, Discard: discard, MaxBytes: s.bytes, Replicas: s.replicas,
				Description: fmt.Sprintf("reslot's %s (%s)", what, nuid.Next()),
			}
			if name == wire.EventStream && s.bytes > 0 {
				c.MaxMsgsPerSubject, c.DiscardNewPerSubject = backlogLimit(s.bytes), true
			}
			return js.CreateStream(ctx, c)
		}}
	}
	objects := func(name, what string, lifetime time.Duration) need {
		return need{"OBJ_" + js.Named(name), func(ctx context.Context, s size) (any, error) {
			return js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: js.Named(name), Description: what, TTL: lifetime, MaxBytes: s.bytes, Replicas: s.replicas})
		}}
	}
	leases := need{js.Named(wire.LeaseStream), func(ctx context.Context, s size) (any, error) {
		storage := jetstream.FileStorage
		if config.NATS == "" { // renewals then cost no sync, and leases end with the process
			storage = jetstream.MemoryStorage
		}
		return js.CreateKeyValue(ctx, jetstream.KeyValueConfig{
			Bucket: js.Named(wire.LeaseBucket), Description: "Which reslot daemons are alive",
			TTL: time.Duration(config.Lease), MaxBytes: leastBytes, Replicas: s.replicas, Storage: storage,
		})
	}}
	return []need{
		leases,
		stream(wire.EventStream, wire.Events, "events", jetstream.DiscardNew), // full, it must not drop what is unanswered
		stream(wire.UpdateStream, wire.Updates, "updates", jetstream.DiscardOld),
		stream(wire.JournalStream, wire.Journal, "journal", jetstream.DiscardNew),
		objects(wire.TransferBucket, "reslot's loads and large replies", transferLifetime),
		objects(wire.CheckpointBucket, "reslot's checkpoints", 0),
	}
}

func checkServer(conn *nats.Conn) error {
	const leastPayload = 4096
	if olderThan(conn, 9) {
		return fmt.Errorf("the NATS server has version %s, and reslot needs 2.9 or later", conn.ConnectedServerVersion())
	}
	if payload := conn.MaxPayload(); 0 < payload && payload < leastPayload {
		return fmt.Errorf("the NATS max_payload is %d bytes, and must be at least %d", payload, leastPayload)
	}
	return nil
}

// olderThan reports whether the connected server is known to come before that minor release of version 2.
func olderThan(conn *nats.Conn, release int) bool {
	var major, minor int
	_, err := fmt.Sscanf(conn.ConnectedServerVersion(), "%d.%d", &major, &minor)
	return err == nil && (major < 2 || major == 2 && minor < release)
}

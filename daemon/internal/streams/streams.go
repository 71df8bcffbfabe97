// Package streams makes the streams and buckets that reslot keeps in JetStream.
package streams

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nuid"

	"reslot/configs"
	"reslot/internal/wire"
)

// transferLifetime is how long a load can wait for its turn.
const transferLifetime = 6 * time.Hour

// size is what a stream asks of the server.
type size struct {
	replicas int
	bytes    int64
}

// Ensure makes what is missing, and leaves what exists as its operator has set it.
func Ensure(ctx context.Context, js jetstream.JetStream, config configs.Config, log *slog.Logger) error {
	if olderThan(js.Conn(), 9) {
		return fmt.Errorf("the NATS server has version %s, and reslot needs 2.9 or later", js.Conn().ConnectedServerVersion())
	}
	want := size{replicas: max(config.Replicas, 1), bytes: config.StreamMiB << 20}
	if config.Replicas == 0 && js.Conn().ConnectedClusterName() != "" {
		want.replicas = 3
	}
	for _, need := range needs(js, config) {
		_, err := wire.OpenSubject(ctx, js, need.stream, "")
		for errors.Is(err, jetstream.ErrStreamNotFound) || want.lessen(err, config, log) {
			_, err = wire.Ask(ctx, func(ctx context.Context) (any, error) { return need.create(ctx, want) })
		}
		if err != nil && !errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) && !errors.Is(err, jetstream.ErrBucketExists) {
			return fmt.Errorf("cannot make the stream %s: %w", need.stream, err)
		}
	}
	return nil
}

// lessen asks for less if err says that the server cannot give a default, and reports whether it did.
func (s *size) lessen(err error, config configs.Config, log *slog.Logger) bool {
	const notClustered, noStorage, noSuitablePeers, overLimit = 10074, 10047, 10005, 10122
	api, ok := errors.AsType[*jetstream.APIError](err)
	switch {
	case !ok:
		return false
	case api.ErrorCode == notClustered && config.Replicas == 0 && s.replicas > 1:
		s.replicas = 1
		return true
	case (api.ErrorCode == noStorage || api.ErrorCode == overLimit || api.ErrorCode == noSuitablePeers && lacksStorage(api)) && s.bytes > 1<<20:
		s.bytes /= 8 // the streams yet to be made need room too
		log.Warn("NATS cannot reserve stream_mib for each stream; asking for less", "mib", s.bytes>>20)
		return true
	}
	return false
}

func lacksStorage(api *jetstream.APIError) bool { return strings.Contains(api.Description, "storage") }

type need struct {
	stream string
	create func(context.Context, size) (any, error)
}

func needs(js jetstream.JetStream, config configs.Config) []need {
	stream := func(name, prefix, what string, discard jetstream.DiscardPolicy) need {
		return need{name, func(ctx context.Context, s size) (any, error) {
			return js.CreateStream(ctx, jetstream.StreamConfig{
				Name: name, Subjects: []string{prefix + ">"}, Discard: discard, MaxBytes: s.bytes, Replicas: s.replicas,
				Description: fmt.Sprintf("reslot's %s. Leave this description as it is: %s", what, nuid.Next()),
			})
		}}
	}
	objects := func(name, what string, lifetime time.Duration) need {
		return need{"OBJ_" + name, func(ctx context.Context, s size) (any, error) {
			return js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: name, Description: what, TTL: lifetime, MaxBytes: s.bytes, Replicas: s.replicas})
		}}
	}
	leases := need{wire.LeaseStream, func(ctx context.Context, s size) (any, error) {
		storage := jetstream.FileStorage
		if config.NATS == "" { // renewals then cost no sync, and leases end with the process
			storage = jetstream.MemoryStorage
		}
		return js.CreateKeyValue(ctx, jetstream.KeyValueConfig{
			Bucket: wire.LeaseBucket, Description: "Which reslot daemon leads which schedule",
			TTL: time.Duration(config.Lease), MaxBytes: min(s.bytes, 16<<20), Replicas: s.replicas, Storage: storage,
		})
	}}
	return []need{
		stream(wire.EventStream, wire.Events, "events", jetstream.DiscardNew), // full, it must not drop what is unanswered
		stream(wire.UpdateStream, wire.Updates, "updates", jetstream.DiscardOld),
		stream(wire.JournalStream, wire.Journal, "journal", jetstream.DiscardNew),
		leases,
		objects(wire.TransferBucket, "reslot's loads and large replies", transferLifetime),
		objects(wire.CheckpointBucket, "reslot's checkpoints", 0),
	}
}

// olderThan reports whether the connected server is known to come before that minor release of version 2.
func olderThan(conn *nats.Conn, release int) bool {
	var major, minor int
	_, err := fmt.Sscanf(conn.ConnectedServerVersion(), "%d.%d", &major, &minor)
	return err == nil && (major < 2 || major == 2 && minor < release)
}

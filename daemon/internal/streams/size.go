package streams

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/nats-io/nats.go/jetstream"

	"reslot/configs"
	"reslot/internal/wire"
)

const (
	streamCount = 6
	// largeStreams are all but that of the leases, which has leastBytes.
	largeStreams = streamCount - 1
	leastBytes   = 1 << 20
	// leastConsumers allows a stream one for a daemon, one for a schedule that catches up, and two for clients.
	leastConsumers = 4
)

// size is what each stream asks of the server.
type size struct {
	replicas int
	bytes    int64 // 0 is no limit
}

// sizeFor returns the size in the settings, cut down to the account's limits, or the limit that is too low.
func sizeFor(ctx context.Context, js wire.Broker, config configs.Config, missing int) (size, error) {
	account, err := wire.Ask(ctx, js.AccountInfo)
	if err != nil {
		return size{}, fmt.Errorf("reading the account's limits: %w", err)
	}
	want := size{replicas: max(config.Replicas, 1), bytes: config.StreamMiB << 20}
	_, hasR3 := account.Tiers["R3"]
	if config.Replicas == 0 && (js.Conn().ConnectedClusterName() != "" || config.Domain != "") && (hasR3 || len(account.Tiers) == 0) {
		want.replicas = 3
	}
	tier, tiered := account.Tiers[fmt.Sprint("R", want.replicas)]
	copies := int64(1) // a tier's quota counts a stream once, and an account's each replica
	if !tiered {
		tier, copies = account.Tier, int64(want.replicas)
	}
	limits := tier.Limits
	switch {
	case limits.MaxStreams > 0 && tier.Streams+missing > limits.MaxStreams:
		return want, fmt.Errorf("the NATS account's max_streams is %d, and must be at least %d: reslot needs %d streams", limits.MaxStreams, tier.Streams+missing, streamCount)
	case limits.MaxConsumers > 0 && limits.MaxConsumers < leastConsumers:
		return want, fmt.Errorf("the NATS account's max_consumers is %d, and must be at least %d, and one more for each watcher", limits.MaxConsumers, leastConsumers)
	}
	if limits.MaxBytesRequired && want.bytes == 0 {
		want.bytes = configs.Default().StreamMiB << 20
	}
	if limits.MaxStore > 0 { // half is left to the account's other users
		want.atMost(max(limits.MaxStore/2/copies/largeStreams, leastBytes))
	}
	if limits.StoreMaxStreamBytes > 0 {
		want.atMost(limits.StoreMaxStreamBytes)
	}
	return want, nil
}

func (s *size) atMost(bytes int64) {
	if s.bytes == 0 || s.bytes > bytes {
		s.bytes = bytes
	}
}

// shrink gives back what the streams have reserved beyond the given size, if they hold well under that.
// A failure shows when the next stream finds no room.
func shrink(ctx context.Context, js wire.Broker, streams []jetstream.StreamInfo, bytes int64) {
	for _, stream := range streams {
		if config := stream.Config; config.MaxBytes > bytes && int64(stream.State.Bytes) < bytes/2 {
			config.MaxBytes = bytes
			if config.DiscardNewPerSubject && int64(stream.State.Msgs) < backlogLimit(bytes)/2 {
				config.MaxMsgsPerSubject = backlogLimit(bytes)
			}
			_, _ = wire.Ask(ctx, func(ctx context.Context) (jetstream.Stream, error) { return js.UpdateStream(ctx, config) })
		}
	}
}

func cannotReplicate(err error) bool {
	const notClustered = 10074
	api, ok := errors.AsType[*jetstream.APIError](err)
	return ok && api.ErrorCode == notClustered
}

func lacksStorage(err error) bool {
	const noStorage, noSuitablePeers, overLimit, overQuota = 10047, 10005, 10122, 10002
	api, ok := errors.AsType[*jetstream.APIError](err)
	return ok && (api.ErrorCode == noStorage || api.ErrorCode == overLimit || api.ErrorCode == overQuota ||
		api.ErrorCode == noSuitablePeers && strings.Contains(api.Description, "storage"))
}

// explain names the limit behind a lack of storage. It does not wrap that error, which waiting will not cure.
func explain(err error, s size) error {
	if !lacksStorage(err) {
		return err
	}
	return fmt.Errorf("%s; the account's max_file and the server's max_file_store must each leave %d MiB free, and max_stream_bytes be at least %d MiB",
		err.Error(), streamCount*s.replicas*leastBytes>>20, leastBytes>>20)
}

package streams

import (
	"context"
	"fmt"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"reslot/internal/wire"
)

// companions are the streams that an update waits for, beside that of events.
var companions = []string{wire.JournalStream, wire.UpdateStream, wire.LeaseStream}

// Gather asks the servers that lead the companions to hand them to the one that leads the events, and
// returns how many it asked. A server's death halts each stream that it led for an election of 4 to 9
// seconds. With the leaders together only one server can cause that, and not nearly any.
//
// Servers before 2.11 choose the successor themselves, so it can take several calls.
func Gather(ctx context.Context, js wire.Broker) (asked int, err error) {
	if js.Conn().ConnectedClusterName() == "" {
		return 0, nil
	}
	events, err := js.Events(ctx, "")
	if err != nil || !healthy(events.Info().Cluster) {
		return 0, err
	}
	home := events.Info().Cluster.Leader
	for _, name := range companions {
		stream, err := wire.OpenSubject(ctx, js, js.Named(name), "")
		if err != nil {
			return asked, err
		}
		if c := stream.Info().Cluster; healthy(c) && slices.ContainsFunc(c.Replicas, func(p *jetstream.PeerInfo) bool { return p.Name == home }) {
			asked++
			if err := handOver(ctx, js, js.Named(name), home); err != nil {
				return asked, fmt.Errorf("moving the leader of %s to %s: %w", name, home, err)
			}
		}
	}
	return asked, nil
}

// healthy reports whether a stream has a leader, and every other replica could take over at once.
func healthy(c *jetstream.ClusterInfo) bool {
	return c != nil && c.Leader != "" && len(c.Replicas) > 0 &&
		!slices.ContainsFunc(c.Replicas, func(p *jetstream.PeerInfo) bool { return !p.Current || p.Offline })
}

func handOver(ctx context.Context, js wire.Broker, stream, to string) error {
	conn := js.Conn()
	var request []byte
	if !olderThan(conn, 11) {
		request, _ = json.Marshal(map[string]any{"placement": map[string]string{"preferred": to}})
	}
	reply, err := wire.Ask(ctx, func(ctx context.Context) (*nats.Msg, error) {
		return conn.RequestWithContext(ctx, wire.APIPrefix(js)+"STREAM.LEADER.STEPDOWN."+stream, request)
	})
	if err != nil {
		return err
	}
	var outcome struct {
		Error *jetstream.APIError `json:"error"`
	}
	if err := json.Unmarshal(reply.Data, &outcome); err != nil || outcome.Error == nil {
		return err
	}
	return outcome.Error
}

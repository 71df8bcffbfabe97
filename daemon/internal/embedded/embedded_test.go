package embedded

import (
	"testing"

	"github.com/nats-io/nats-server/v2/server"
)

func TestAMissedMillisecondIsNoFailure(t *testing.T) {
	const missed = "failed to be ready for connections after 1ms: "
	for _, answers := range [][]string{{missed, missed, ""}, {missed, "the disk is full"}, {"the disk is full"}} {
		asked := 0
		got := confirmed(func() *server.HealthStatus {
			asked++
			return &server.HealthStatus{Error: answers[asked-1]}
		})
		if got.Error != answers[len(answers)-1] {
			t.Errorf("%q came to %q", answers, got.Error)
		}
	}
}

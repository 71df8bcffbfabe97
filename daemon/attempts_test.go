package daemon

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats.go"

	"reslot/daemon/internal/ledger"
	"reslot/internal/wire"
)

// largeLoad is a load whose first three attempts fail as they commit.
type largeLoad struct {
	*site
	failing func() // is called in each of those
	// Each attempt leaves a marker in the bucket, so the sequences since the upload number them.
	uploaded atomic.Uint64
	failed   sync.Map
}

func startLargeLoad(t *testing.T, failing func()) *largeLoad {
	t.Helper()
	l := &largeLoad{failing: failing}
	l.site = outsideSite(t, func(s *site) { s.hooks.Fault = l.fault })
	l.load("shop", problem(2))
	data := append(must(json.Marshal(problem(5))), bytes.Repeat([]byte(" "), 32<<20)...)
	check(t, wire.NewBucket(l.js, wire.TransferBucket).Put(l.ctx, "large", wire.Load+" shop", data))
	l.uploaded.Store(l.stream("OBJ_" + wire.TransferBucket).CachedInfo().State.LastSeq)
	must(l.js.PublishMsg(l.ctx, &nats.Msg{Subject: wire.Events + "shop", Header: nats.Header{wire.CommandHeader: {"large"}}}))
	return l
}

func (l *largeLoad) fault(step ledger.Step) error {
	if step != ledger.Storing && step != ledger.Journaling || l.uploaded.Load() == 0 {
		return nil
	}
	bucket, err := l.js.Stream(l.ctx, "OBJ_"+wire.TransferBucket)
	if err != nil {
		return err
	}
	attempt := bucket.CachedInfo().State.LastSeq - l.uploaded.Load()
	if _, before := l.failed.LoadOrStore(fmt.Sprint(step, attempt), true); before || attempt < 1 || attempt > 3 {
		return nil
	}
	if step == ledger.Storing {
		l.failing()
	}
	return errors.New("no space left on device")
}

func (l *largeLoad) outcome() (outcome wire.Outcome) {
	transfers, name := wire.NewBucket(l.js, wire.TransferBucket), wire.OutcomeName("large")
	eventually(l.t, "the load has an outcome", func() bool { return must(transfers.Has(l.ctx, name)) })
	data, _, err := transfers.Get(l.ctx, name, 1<<20)
	check(l.t, errors.Join(err, json.Unmarshal(data, &outcome)))
	return outcome
}

func TestALoadThatDaemonsDieOfIsRefused(t *testing.T) {
	t.Parallel()
	dying := make(chan struct{})
	l := startLargeLoad(t, func() { dying <- struct{}{}; <-dying })
	for range 3 {
		<-dying
		l.daemon.conn.Close() // NATS hears no more of it, as of a process that was killed
		dying <- struct{}{}
		l.restart(func() {})
	}
	if failure := l.outcome().Failure; failure == nil || !strings.Contains(failure.Message, "memory") {
		t.Errorf("the load got %v", failure)
	}
	if revision := l.add("shop", "p"); revision != 2 {
		t.Errorf("the schedule went on at revision %d", revision)
	}
	l.auditApplied("shop", "p")
}

func TestALoadOutlastsFaultsThatTheDaemonSurvives(t *testing.T) {
	t.Parallel()
	var faults atomic.Int32
	l := startLargeLoad(t, func() { faults.Add(1) })
	if failure := l.outcome().Failure; failure != nil || faults.Load() != 3 {
		t.Errorf("after %d faults, the load got %v", faults.Load(), failure)
	}
	l.auditApplied("shop")
}

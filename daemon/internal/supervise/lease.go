package supervise

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"reslot/daemon/internal/ledger"
	"reslot/internal/wire"
)

var errHeld = errors.New("another daemon holds the lease")

// A lease says which daemon should lead. It only keeps daemons from fighting: what keeps two from
// both writing is the journal's fence. So a leader carries on while NATS cannot say who holds its
// lease, and stops when NATS says that another does.
//
// The bucket's own time to live ends a lease, and only a compare-and-set is believed.
type lease struct {
	*Supervisor
	key      string
	bucket   jetstream.KeyValue
	revision uint64
	until    atomic.Pointer[time.Time]
}

// fresh reports whether no other daemon can have the lease yet.
func (l *lease) fresh() bool {
	until := l.until.Load()
	return until != nil && time.Now().Before(*until)
}

// claim takes or renews the lease.
func (l *lease) claim(ctx context.Context) error {
	began := time.Now()
	revision, err := wire.Ask(ctx, l.write)
	if ledger.Conflict(err) || errors.Is(err, jetstream.ErrKeyExists) {
		err = errHeld
	}
	if err != nil {
		return err
	}
	l.revision = revision
	l.until.Store(new(began.Add(l.leaseTime)))
	return nil
}

func (l *lease) write(ctx context.Context) (_ uint64, err error) {
	if l.bucket == nil {
		if l.bucket, err = l.env.JS.KeyValue(ctx, l.env.JS.Named(wire.LeaseBucket)); err != nil {
			return 0, err
		}
	}
	holder := []byte(l.folder.Run)
	revision, err := l.bucket.Update(ctx, l.key, holder, l.revision)
	if !ledger.Conflict(err) {
		return revision, err
	}
	// It may be free, or this daemon's own: by a write that was never acknowledged, or from an earlier run.
	current, err := l.bucket.Get(ctx, l.key)
	switch {
	case errors.Is(err, jetstream.ErrKeyNotFound):
		return l.bucket.Create(ctx, l.key, holder)
	case err != nil:
		return 0, err
	case string(current.Value()) == l.folder.Run || slices.Contains(l.folder.Earlier, string(current.Value())):
		return l.bucket.Update(ctx, l.key, holder, current.Revision())
	}
	return 0, errHeld
}

// hold renews the lease while work runs, and then gives it up. The work's context ends if the lease is
// lost, with errHeld as its cause. The renewals have a goroutine of their own, so no work is too long.
func (l *lease) hold(ctx context.Context, work func(context.Context)) {
	working, stopWork := context.WithCancelCause(ctx)
	defer stopWork(nil)
	renewing, stopRenewing := context.WithCancel(context.WithoutCancel(ctx))
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		for pause := l.leaseTime / 3; wire.Sleep(renewing, pause) == nil; {
			switch err := l.claim(renewing); {
			case errors.Is(err, errHeld):
				l.until.Store(nil)
				stopWork(errHeld)
				return
			case err != nil:
				pause = retryPause
			default:
				pause = l.leaseTime / 3
			}
		}
	}()
	work(working)
	stopRenewing()
	<-stopped
	if l.until.Swap(nil) != nil {
		releasing, cancel := context.WithTimeout(context.WithoutCancel(ctx), wire.Patience/2)
		defer cancel()
		_ = l.bucket.Delete(releasing, l.key, jetstream.LastRevision(l.revision)) // or else it runs out
	}
}

package daemon

import (
	"os"
	"sync"
	"testing"
	"time"

	"reslot/daemon/internal/ledger"
	"reslot/internal/wire"
)

func TestARequestWaitsWhileItsScheduleIsReadBack(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(2))
	rebuilding := make(chan struct{})
	holdUp := sync.OnceFunc(func() {
		close(rebuilding)
		time.Sleep(100 * time.Millisecond)
	})
	s.restart(func() {
		check(t, os.Remove(s.shopFile()))
		s.hooks.Patience = time.Millisecond
		s.hooks.Fault = func(ledger.Step) error { holdUp(); return nil }
	})
	<-rebuilding
	if status, err := s.Status(s.ctx, "shop"); err != nil || status.Jobs != 2 {
		t.Errorf("got %+v (%v)", status, err)
	}
}

func TestARepeatOfARequestInHandIsNotAnsweredAgain(t *testing.T) {
	t.Parallel()
	busy, free := make(chan struct{}), make(chan struct{})
	s := outsideSite(t, func(s *site) {
		s.hooks.Applying = func([][]byte) { close(busy); <-free }
	})
	s.load("shop", problem(2))
	must(s.js.Publish(s.ctx, wire.Events+"shop", addition("p")))
	<-busy
	replies := s.overhear(s.conn.NewInbox())
	explain := func(job string) {
		check(t, s.conn.PublishRequest(wire.API+"shop."+wire.Explain, replies.Subject, []byte(job)))
	}
	explain("p")
	explain("p")
	explain("other")
	// The requests for one verb are taken up in order, and this one is refused without the schedule.
	must(s.conn.RequestWithContext(s.ctx, wire.API+"nowhere."+wire.Explain, []byte("p")))
	close(free)
	must(replies.NextMsgWithContext(s.ctx))
	must(replies.NextMsgWithContext(s.ctx))
	s.snapshot("shop")
	if m, err := replies.NextMsg(100 * time.Millisecond); err == nil {
		t.Errorf("a third reply came: %s", m.Data)
	}
	explain("p")
	must(replies.NextMsgWithContext(s.ctx))
}

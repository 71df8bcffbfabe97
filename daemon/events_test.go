package daemon

import (
	"bytes"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"

	"reslot/events"
	"reslot/internal/wire"
	"reslot/schedule"
)

func TestCoreNATSIsEnough(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	updates := s.overhear(wire.Updates + "shop")
	s.load("shop", problem(4))
	if u := nextUpdate(updates); u.Revision != 1 || u.Cause != schedule.CauseLoad || len(u.Events) != 0 || len(u.Changes) != 4 {
		t.Fatalf("the load is %+v", u)
	}
	check(t, s.conn.Publish(wire.Events+"shop", []byte(`{"type":"resource.failed","resource":"a"}`)))
	if u := nextUpdate(updates); u.Revision != 2 || u.Events[0].Status != schedule.Applied || len(u.Changes) == 0 {
		t.Fatalf("the repair is %+v", u)
	}
	check(t, s.conn.Publish(wire.Events+"shop", append(addition("vast"), bytes.Repeat([]byte(" "), 2<<20)...)))
	if u := nextUpdate(updates); u.Revision != 3 || u.Events[0].Status != schedule.Rejected {
		t.Fatalf("an oversized event got %+v", u)
	}
	s.audit("shop")
}

func TestEveryEventIsAnsweredInItsPlace(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	s.load("shop", problem(2))
	cases := []struct {
		event, id string
		status    schedule.Status
		cause     string
	}{
		{string(addition("x")), "x", schedule.Applied, ""},
		{`{"type":"job.cancelled","job":"j0"}`, "", schedule.Applied, ""},
		{`{"type":"job.cancelled","job":"j0"}`, "", schedule.Rejected, "j0"},
		{`{"type":`, "", schedule.Rejected, ""},
		{"", "", schedule.Rejected, ""},
		{"\xff\xfe\x00", "", schedule.Rejected, ""},
		{`{"id":"big","pad":"` + strings.Repeat("x", 9<<20) + `"}`, "big", schedule.Rejected, "bytes"},
		{string(addition("x")), "x", schedule.Duplicate, ""},
		{string(addition("y")), "y", schedule.Applied, ""},
	}
	var raw [][]byte
	for _, c := range cases {
		raw = append(raw, []byte(c.event))
	}
	for i, got := range must(s.SendRaw(s.ctx, "shop", raw...)) {
		if c := cases[i]; got.ID != c.id || got.Status != c.status || !strings.Contains(got.Error, c.cause) {
			t.Errorf("%.60q got %+v", c.event, got)
		}
	}
	if answers := s.audit("shop"); len(answers) != len(cases) {
		t.Errorf("%d answers to %d events", len(answers), len(cases))
	}
}

func TestSendersTellTheirAnswersApart(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	s.load("shop", problem(1))
	var senders sync.WaitGroup
	for sender := range 4 {
		senders.Go(func() {
			var batch []schedule.Event
			for i := range 50 {
				batch = append(batch, schedule.Event{Type: schedule.JobCancelled, Job: fmt.Sprintf("ghost-%d-%d", sender, i)})
			}
			for i, got := range must(s.Send(s.ctx, "shop", batch...)) {
				if !strings.Contains(got.Error, `"`+batch[i].Job+`"`) {
					t.Errorf("cancelling %s got %+v", batch[i].Job, got)
				}
			}
		})
	}
	senders.Wait()
}

func TestEventsForNoSchedule(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	if got := s.send("shop", addition("early"), schedule.Rejected); got.Revision != 0 || got.ID != "early" {
		t.Errorf("got %+v", got)
	}
	eventually(t, "the name is cleared away", func() bool { return s.count(wire.JournalStream, wire.Journal+"shop") == 0 })
	s.restart(func() {})
	if revision := s.load("shop", problem(1)); revision != 1 {
		t.Errorf("the load is revision %d", revision)
	}
	s.add("shop", "early")

	updates := s.overhear(wire.Updates + ">")
	names := []string{"a.b", "näme", "*", strings.Repeat("n", 2000)}
	for _, name := range names {
		check(t, s.conn.Publish(wire.Events+name, addition("stray")))
	}
	for _, name := range names {
		if u := nextUpdate(updates); u.Revision != 0 || u.Events[0].ID != "stray" || u.Events[0].Status != schedule.Rejected {
			t.Errorf("%.10s got %+v", name, u)
		}
	}
	if _, err := s.SendRaw(s.ctx, "a b", addition("x")); !errors.Is(err, events.ErrRefused) {
		t.Errorf("an invalid name got %v", err)
	}
	if answers := s.audit("shop"); len(answers) != 2 {
		t.Errorf("the answers are %v", answers)
	}
}

func TestLoadsTakeTheirTurn(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	s.load("shop", problem(2))
	before := s.snapshot("shop")
	broken := problem(3)
	broken.Resources = broken.Resources[:1]
	if _, err := s.Load(s.ctx, "shop", broken); !errors.Is(err, events.ErrRefused) || !strings.Contains(err.Error(), `"b"`) {
		t.Errorf("a broken problem got %v", err)
	}
	if after := s.snapshot("shop"); after != before {
		t.Errorf("a refused load changed\n%s\nto\n%s", before, after)
	}

	check(t, s.conn.Publish(wire.Events+"shop", addition("before")))
	if revision := s.load("shop", problem(3)); revision != 3 {
		t.Errorf("the second load is revision %d", revision)
	}
	s.send("shop", addition("before"), schedule.Duplicate)
	if status := must(s.Status(s.ctx, "shop")); status.Jobs != 3 {
		t.Errorf("the status is %+v", status)
	}
	s.audit("shop")
}

func TestWhatExceedsAMessage(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.config.NATS = startBroker(t, smallMessages()).url()
	s.start()
	s.connect(s.config.NATS)
	s.load("shop", problem(300))
	var ids []string
	var batch [][]byte
	for i := range 200 {
		ids = append(ids, fmt.Sprint(strings.Repeat("x", 100), i))
		batch = append(batch, addition(ids[i]))
	}
	for i, got := range must(s.SendRaw(s.ctx, "shop", batch...)) {
		if got.ID != ids[i] {
			t.Fatalf("event %d got %+v", i, got)
		}
	}
	s.auditApplied("shop", ids...)
	if parts := s.stored("shop")[0].Parts; parts < 2 {
		t.Errorf("the load came in %d parts", parts)
	}
	for u, err := range s.Watch(s.ctx, "shop", 1) {
		if check(t, err); len(u.Changes) != 300 || u.Parts != 0 {
			t.Errorf("a watcher got %d changes, in %d parts", len(u.Changes), u.Parts)
		}
		break
	}
	if load := must(s.History(s.ctx, "shop", events.HistoryQuery{}))[0]; load.Changed != 300 || len(load.Changes) != 0 {
		t.Errorf("the history has %+v", load)
	}
}

func TestWatchResumes(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(1))
	s.add("shop", "p", "q")
	var seen []uint64
	for u, err := range s.Watch(s.ctx, "shop", 2) {
		check(t, err)
		if seen = append(seen, u.Revision); u.Revision == 3 {
			s.broker.stop()
			s.broker.start()
			s.add("shop", "r")
		} else if u.Revision == 4 {
			check(t, s.Delete(s.ctx, "shop"))
			s.load("shop", problem(1))
		} else if u.Revision == 1 {
			break
		}
	}
	if !slices.Equal(seen, []uint64{2, 3, 4, 0, 1}) {
		t.Errorf("saw revisions %v", seen)
	}
	for _, err := range s.Watch(s.ctx, "shop", 40) {
		if !errors.Is(err, events.ErrRevisionGone) {
			t.Errorf("watching from a revision of an earlier life got %v", err)
		}
	}
}

// The embedded server is the newest; Debian 12's is 2.9, the oldest that reslot takes.
func TestInstalledServer(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("nats-server"); err != nil {
		t.Skip("no nats-server is installed")
	}
	s := newSite(t)
	port := freePort()
	process := exec.Command("nats-server", "-js", "-a", "127.0.0.1", "-p", port, "-sd", t.TempDir())
	check(t, process.Start())
	t.Cleanup(func() { _, _ = process.Process.Kill(), process.Wait() })
	s.config.NATS, s.config.KeepEvents = "nats://127.0.0.1:"+port, 50 // each schedule is trimmed while the other reads
	s.start()
	s.connect(s.config.NATS)
	var ids []string
	for i := range 40 {
		ids = append(ids, fmt.Sprint("e", i))
	}
	for _, name := range []string{"one", "two"} {
		s.load(name, problem(2))
	}
	for _, id := range ids[1:] {
		check(t, s.conn.Publish(wire.Events+"two", addition(id)))
		s.add("one", id)
	}
	s.restart(func() { s.config.Data = t.TempDir() })
	for _, name := range []string{"one", "two"} {
		s.add(name, ids[0])
		s.auditApplied(name, append(ids[1:], ids[0])...)
	}
}

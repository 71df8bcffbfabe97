package supervise

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"
	"time"

	"reslot/internal/wire"
)

const (
	scanEvery = time.Second
	// resident is how many schedules stay open however idle, so that their next event waits for nothing. Others
	// are closed after closeAfter, or sooner if more than crowded are open. None is opened beyond mostOpen.
	resident   = 128
	crowded    = 1024
	mostOpen   = 2048
	closeAfter = 15 * time.Second
	// mostOpening bounds the loops that are not yet serving a schedule, however many names are misspelt.
	// What nobody waits for gets fewer.
	mostOpening         = 32
	mostOpeningDeferred = 8
)

// assign opens and closes schedules until ctx ends.
func (s *Supervisor) assign(ctx context.Context) {
	ticker := time.NewTicker(scanEvery)
	defer ticker.Stop()
	retry := time.AfterFunc(scanEvery, func() { signal(s.wakeups) })
	defer retry.Stop()
	for {
		scan := true
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		case <-s.rescans:
		case <-s.wakeups:
			scan = false
		}
		s.mu.Lock()
		if scan && s.audited {
			s.scan(ctx)
		}
		s.openQueued(ctx)
		if len(s.urgent)+len(s.deferred) > 0 { // these wait for a loop to finish opening
			retry.Reset(5 * time.Millisecond)
		}
		s.mu.Unlock()
	}
}

func (s *Supervisor) resident() int { return cmp.Or(s.env.Resident, resident) }

// The methods below need s.mu.

// scan looks at every schedule. It touches only memory.
func (s *Supervisor) scan(ctx context.Context) {
	s.scanned = true
	maps.DeleteFunc(s.unanswered, func(name string, _ wire.Cursor) bool { return !s.hasEvents(name) })
	for _, names := range []iter.Seq[string]{maps.Keys(s.entries), maps.Keys(s.unanswered), maps.Keys(s.suspect)} {
		for name := range names {
			if s.runners[name] == nil {
				s.consider(name)
			}
		}
	}
	for name := range s.files {
		if _, known := s.entries[name]; !known && s.runners[name] == nil {
			s.consider(name)
		}
	}
	for _, marks := range []map[string]bool{s.suspect, s.toOptimize} {
		maps.DeleteFunc(marks, func(name string, _ bool) bool { return !s.owns(name) })
	}
	s.tendRunners()
	s.closeIdle()
	s.preload()
	s.rebalance()
	if s.members.senior() {
		s.strays.start(ctx, s)
	}
}

func (s *Supervisor) openQueued(ctx context.Context) {
	if !s.members.fresh() || s.members.earlierRelease {
		clear(s.urgent) // a scan finds them again
		clear(s.deferred)
	}
	opening := 0
	for _, r := range s.runners {
		if r.opening() {
			opening++
		}
	}
	open := func(queue map[string]bool, mostOpening, mostOpen int) {
		for name := range queue {
			if opening >= mostOpening || len(s.runners) >= mostOpen {
				return
			}
			delete(queue, name)
			if s.runners[name] == nil && (s.owns(name) || s.hasOddFile(name)) {
				opening++
				s.start(ctx, name)
			}
		}
	}
	open(s.urgent, mostOpening, mostOpen)
	open(s.deferred, mostOpeningDeferred, crowded+resident)
}

// tendRunners has each loop look at the clock, and gives up the schedule of one that makes no progress.
func (s *Supervisor) tendRunners() {
	for name, r := range s.runners {
		r.loop.Tick()
		if !r.loop.View().Stalled {
			continue
		}
		released := s.members.release(name)
		if released && !r.stopping {
			s.env.Log.Error("no progress; handing over to another daemon", "schedule", name)
			s.stalls[name]++
			r.stop()
			signal(s.renewals)
		}
	}
}

// closeIdle closes the schedules that have been unused for longest, while too many are open.
func (s *Supervisor) closeIdle() {
	keep := s.resident()
	if len(s.runners) <= keep {
		return
	}
	open := s.views()
	slices.SortFunc(open, func(a, b viewed) int { return a.Used.Compare(b.Used) })
	// A large schedule is slow to open again, so those go last.
	const large = 1000
	slices.SortStableFunc(open, func(a, b viewed) int { return cmp.Compare(min(a.Jobs/large, 1), min(b.Jobs/large, 1)) })
	left := len(open)
	for _, r := range open {
		unused := r.Idle && (left > crowded || s.env.Resident > 0 || time.Since(r.Used) > closeAfter)
		starving := left > mostOpen-resident && len(s.urgent) > 0 && !r.Loading
		if left > keep && (unused || starving) {
			left--
			r.stop()
		}
	}
}

// preload opens the largest closed schedules, while there is room for them to stay open.
func (s *Supervisor) preload() {
	room := s.resident() - len(s.runners) - len(s.urgent) - len(s.deferred)
	if room <= 0 {
		return
	}
	var closed []string
	for name, e := range s.entries {
		if e.Head.Revision > 0 && s.runners[name] == nil && s.owns(name) {
			closed = append(closed, name)
		}
	}
	slices.SortFunc(closed, func(a, b string) int { return cmp.Compare(s.entries[b].Base.Bytes, s.entries[a].Base.Bytes) })
	for _, name := range closed[:min(room, len(closed))] {
		s.deferred[name] = true
	}
}

// rebalance hands its smallest schedules to the daemon that has the fewest open, until both have about as many.
func (s *Supervisor) rebalance() {
	if len(s.members.peers) == 0 || time.Since(s.handedOver) < 2*scanEvery || !s.journal.current.Load() {
		return
	}
	loads := map[string]int{}
	for _, e := range s.entries {
		if e.Head.Loaded {
			loads[e.Leader]++
		}
	}
	lightest := ""
	for run, peer := range s.members.peers {
		if !peer.Unfit && (lightest == "" || loads[run] < loads[lightest]) {
			lightest = run
		}
	}
	own := loads[s.folder.Run]
	excess := own - loads[lightest]
	if lightest == "" || excess < 2+own/8 { // among many, the counts are always shifting
		return
	}
	open := slices.DeleteFunc(s.views(), func(r viewed) bool {
		return r.Revision == 0 || !r.Serving || r.Loading || r.Optimizing || r.Trouble != "" || !s.members.holds(lightest, r.name)
	})
	slices.SortFunc(open, func(a, b viewed) int { return cmp.Compare(a.Jobs, b.Jobs) })
	for _, r := range open[:min(excess/2, len(open))] {
		s.env.Log.Info("handing over to a daemon with less to do", "schedule", r.name)
		s.handedOver = time.Now()
		r.loop.HandTo(lightest)
		r.stop()
	}
}

package supervise

import (
	"context"
	"strings"

	"reslot/daemon/internal/lead"
	"reslot/daemon/internal/ledger"
	"reslot/internal/wire"
	"reslot/store"
)

// mostRemembered bounds the names whose last event is remembered, however many are misspelt.
const mostRemembered = 1 << 17

// eventFeed passes each event to its schedule's loop, and has a closed schedule opened for it.
func (s *Supervisor) eventFeed() feed {
	previous := map[string]wire.Cursor{}
	return feed{
		open:     func(ctx context.Context) (*wire.Subject, error) { return s.env.JS.Events(ctx, ">") },
		begin:    func() { clear(previous) },
		caughtUp: func() {},
		take: func(batch []wire.Message, live bool) {
			if len(previous) > mostRemembered {
				clear(previous)
			}
			prefix := s.env.JS.Named(wire.Events)
			s.mu.Lock()
			defer s.mu.Unlock()
			for _, m := range batch {
				name, arrival := strings.TrimPrefix(m.Subject, prefix), lead.Arrival{Message: m}
				if live {
					arrival.Previous = previous[name]
				}
				previous[name] = m.Cursor
				s.route(name, arrival)
			}
		},
	}
}

// journalFeed keeps the last entry of each name.
func (s *Supervisor) journalFeed() feed {
	var found map[string]ledger.Entry // since the feed last began, until it has caught up
	return feed{
		open:        func(ctx context.Context) (*wire.Subject, error) { return s.env.JS.Journal(ctx, "*") },
		headersOnly: true,
		begin:       func() { found = map[string]ledger.Entry{} },
		caughtUp: func() {
			s.replaceEntries(found)
			found = nil
		},
		take: func(batch []wire.Message, _ bool) {
			prefix, last := s.env.JS.Named(wire.Journal), map[string]*wire.Message{}
			for i := range batch {
				last[strings.TrimPrefix(batch[i].Subject, prefix)] = &batch[i]
			}
			for name, m := range last {
				if wire.CheckName(name) != nil {
					continue
				}
				e := ledger.ReadEntry(m)
				if found != nil && e.At.Sequence > found[name].At.Sequence {
					found[name] = e
				}
				s.mu.Lock()
				s.noteEntry(name, e)
				s.mu.Unlock()
			}
		},
	}
}

// replaceEntries takes what the journal holds now, and looks into each schedule of which it has lost something.
func (s *Supervisor) replaceEntries(found map[string]ledger.Entry) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for name, was := range s.entries {
		if is := found[name]; was.Head.Revision > 0 && (is.At.Stream != was.At.Stream || is.At.Sequence < was.At.Sequence) {
			s.doubt(name)
		}
	}
	s.entries = found
	signal(s.rescans)
}

// The methods below need s.mu.

func (s *Supervisor) route(name string, arrival lead.Arrival) {
	if wire.CheckName(name) != nil {
		s.strays.due.Store(true)
		return
	}
	s.unanswered[name] = arrival.Cursor
	if r := s.runners[name]; r != nil {
		r.loop.Receive(arrival)
	} else if s.scanned {
		s.consider(name)
	}
}

// noteEntry takes an entry, unless a later one is known.
func (s *Supervisor) noteEntry(name string, e ledger.Entry) {
	known := s.entries[name].At
	if e.At.Sequence == 0 || e.At.Stream == known.Stream && e.At.Sequence <= known.Sequence {
		return
	}
	s.newBase = s.newBase || e.Base.Object != s.entries[name].Base.Object
	s.entries[name] = e
	switch r := s.runners[name]; {
	case r != nil && e.Leader != s.folder.Run && e.Leader != "":
		r.loop.Verify()
	case r == nil && s.scanned:
		s.consider(name)
	}
}

func (s *Supervisor) noteFile(name string, head store.Head) {
	if head.Loaded {
		s.files[name] = store.Head{Life: head.Life, Revision: head.Revision}
	} else {
		delete(s.files, name)
	}
}

// doubt has a schedule compared with its copy in NATS.
func (s *Supervisor) doubt(name string) {
	if r := s.runners[name]; r != nil {
		r.loop.Verify()
	} else {
		s.suspect[name] = true
	}
}

// owner returns the run of the daemon that has a name, or should take it. The entry of a name with no schedule
// may have been purged unseen, so only its writer goes by it.
func (s *Supervisor) owner(name string) string {
	e := s.entries[name]
	binding := e.Head.Revision > 0 || e.Leader == s.folder.Run && s.runners[name] != nil
	if binding && s.members.holds(e.Leader, name) {
		return e.Leader
	}
	return s.members.pick(name)
}

func (s *Supervisor) owns(name string) bool { return s.owner(name) == s.folder.Run }

// hasEvents reports whether an event of that name is waiting for its answer.
func (s *Supervisor) hasEvents(name string) bool {
	last, heard := s.unanswered[name]
	return heard && last.After(wire.Cursor(s.entries[name].Head.Cursor))
}

// hasOddFile reports whether this daemon has a file that is no earlier state of the journal's schedule. Whoever
// leads, the ledger then has to use it or set it aside.
func (s *Supervisor) hasOddFile(name string) bool {
	file, filed := s.files[name]
	head := s.entries[name].Head
	return filed && (!head.Loaded || file.Life != head.Life || file.Revision > head.Revision)
}

// hasWork reports whether a closed schedule needs its leader for something other than events.
func (s *Supervisor) hasWork(name string, now int64) bool {
	e, known := s.entries[name]
	switch {
	case s.suspect[name] || s.toOptimize[name]:
		return true
	case !known:
		return false
	case e.Head.Revision == 0 && !e.Head.Deleted: // its writer has cleared it away, unless that died
		return e.Head.Term != 0 && !s.members.holds(e.Leader, name)
	}
	return e.Idle == nil || e.Leader == s.folder.Run || e.Idle.Wake != 0 && e.Idle.Wake <= now
}

// consider queues a closed schedule to be opened, if there is cause.
func (s *Supervisor) consider(name string) {
	switch {
	case s.hasEvents(name) && s.owns(name):
		s.urgent[name] = true
	case s.hasOddFile(name) || s.hasWork(name, s.env.Now().Unix()) && s.owns(name):
		s.deferred[name] = true
	default:
		return
	}
	signal(s.wakeups)
}

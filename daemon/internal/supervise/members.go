package supervise

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"
	"time"
)

const (
	// unfitFor is how long a daemon whose disk failed, or that stalled, is passed over.
	unfitFor = time.Minute
	// mostReleased keeps a lease within the least payload. A daemon that fails at more gives up everySchedule.
	mostReleased  = 16
	everySchedule = "*"
)

// member is what a daemon's lease says of it.
type member struct {
	Name string `json:"name"`
	// Seed is hashed with a schedule's name. It is the same after a restart, so schedules return to their files.
	Seed uint64 `json:"seed"`
	// Unfit asks for no more schedules.
	Unfit bool `json:"unfit,omitzero"`
	// Released are the schedules that it gives up, and cannot say so in their journals.
	Released []string `json:"released,omitempty"`
}

// members is the daemons that hold a lease, as one of them knows them. The supervisor's mutex guards it.
type members struct {
	self  string // its run
	name  string
	seed  uint64
	peers map[string]member // by run

	freshUntil time.Time // when its own lease may run out
	unfitUntil time.Time
	released   map[string]time.Time // until when
	// earlierRelease says that daemons of the first release, which know nothing of these leases, are leading.
	earlierRelease bool
}

func newMembers(run, name, folder string) members {
	return members{self: run, name: name, seed: hash(name + " " + folder), peers: map[string]member{}, released: map[string]time.Time{}}
}

func hash(text string) uint64 {
	sum := sha256.Sum256([]byte(text))
	return binary.BigEndian.Uint64(sum[:])
}

// fresh reports whether no other daemon can have taken this one for dead.
func (m *members) fresh() bool { return time.Now().Before(m.freshUntil) }

func (m *members) own() member {
	now := time.Now()
	own := member{Name: m.name, Seed: m.seed, Unfit: now.Before(m.unfitUntil)}
	for name, until := range m.released {
		if now.After(until) {
			delete(m.released, name)
		} else {
			own.Released = append(own.Released, name)
		}
	}
	slices.Sort(own.Released)
	if len(own.Released) > mostReleased {
		own.Released = []string{everySchedule}
	}
	return own
}

// release gives a schedule up, if another daemon can take it, and reports whether it did.
func (m *members) release(name string) bool {
	for _, peer := range m.peers {
		if !peer.Unfit {
			until := time.Now().Add(unfitFor)
			m.released[name], m.unfitUntil = until, until
			return true
		}
	}
	return false
}

// holds reports whether the daemon of that run is alive, and has not released the schedule.
func (m *members) holds(run, name string) bool {
	if run == m.self {
		_, released := m.released[name]
		return !released && len(m.released) <= mostReleased
	}
	peer, alive := m.peers[run]
	return alive && !slices.Contains(peer.Released, name) && !slices.Contains(peer.Released, everySchedule)
}

// pick returns the run of the daemon that should take a free schedule, by rendezvous hashing.
func (m *members) pick(name string) string {
	if len(m.peers) == 0 {
		return m.self
	}
	key := hash(name)
	rank := func(run string, seed uint64, unfit bool) uint64 {
		mixed := (key ^ seed) * 0x9e3779b97f4a7c15
		rank := (mixed ^ mixed>>32) * 0xbf58476d1ce4e5b9 >> 2
		if !unfit {
			rank |= 1 << 62
		}
		if m.holds(run, name) {
			rank |= 1 << 63
		}
		return rank
	}
	best, highest := m.self, rank(m.self, m.seed, time.Now().Before(m.unfitUntil))
	for run, peer := range m.peers {
		if r := rank(run, peer.Seed, peer.Unfit); r > highest || r == highest && run < best {
			best, highest = run, r
		}
	}
	return best
}

// senior reports whether this daemon is the one to do what only one should.
func (m *members) senior() bool {
	for run := range m.peers {
		if run < m.self {
			return false
		}
	}
	return true
}

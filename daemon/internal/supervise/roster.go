package supervise

import (
	"time"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats.go"

	"reslot/internal/wire"
)

// presence is what a daemon keeps telling the others, so that schedules spread, and nobody asks for a
// lease that is plainly held. It is only advice: the leases decide.
type presence struct {
	Run   string   `json:"run"`
	Leads []string `json:"leads"`
	// Unfit asks for no schedules, and Leaving to be forgotten.
	Unfit   bool `json:"unfit,omitzero"`
	Leaving bool `json:"leaving,omitzero"`
}

type peer struct {
	leads map[string]bool
	unfit bool
	heard time.Time
}

func (s *Supervisor) hear(m *nats.Msg) {
	var p presence
	if json.Unmarshal(m.Data, &p) != nil || p.Run == s.folder.Run {
		return
	}
	heard := peer{leads: make(map[string]bool, len(p.Leads)), unfit: p.Unfit, heard: time.Now()}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, name := range p.Leads {
		heard.leads[name] = true
		delete(s.deleted, name)
	}
	if _, known := s.peers[p.Run]; !known {
		s.announced = time.Time{} // a newcomer should not have to wait to hear of this daemon
	}
	if s.peers[p.Run] = heard; p.Leaving {
		delete(s.peers, p.Run)
	}
	s.wake()
}

// The methods below need s.mu.

func (s *Supervisor) announce(now time.Time, leaving bool) {
	p := presence{Run: s.folder.Run, Unfit: now.Before(s.unfitUntil), Leaving: leaving}
	for name, r := range s.runners {
		if r.loop != nil {
			p.Leads = append(p.Leads, name)
		}
	}
	if data, err := json.Marshal(p); err == nil && s.env.JS.Conn().Publish(s.env.JS.Named(wire.Presence), data) == nil {
		s.announced = now
	}
}

func (s *Supervisor) forgetSilentPeers(now time.Time) {
	for run, p := range s.peers {
		if now.Sub(p.heard) > s.leaseTime {
			delete(s.peers, run)
		}
	}
}

func (s *Supervisor) ledElsewhere(name string) bool {
	for _, p := range s.peers {
		if p.leads[name] {
			return true
		}
	}
	return false
}

// lightest returns the fit peer that leads the fewest schedules, and how many; or "" if there is none.
func (s *Supervisor) lightest() (run string, load int) {
	for other, p := range s.peers {
		if !p.unfit && (run == "" || len(p.leads) < load || len(p.leads) == load && other < run) {
			run, load = other, len(p.leads)
		}
	}
	return run, load
}

// firstInLine reports whether a schedule that is free should come to this daemon rather than another.
func (s *Supervisor) firstInLine(now time.Time) bool {
	run, load := s.lightest()
	own := len(s.runners)
	return run == "" || now.After(s.unfitUntil) && (own < load || own == load && s.folder.Run < run)
}

// rebalance hands one schedule over, if another daemon leads at least two fewer.
func (s *Supervisor) rebalance(now time.Time) {
	run, load := s.lightest()
	if run == "" || len(s.runners) < load+2 || now.Sub(s.handedOver) < s.leaseTime {
		return
	}
	var smallest *runner
	settled, least := 0, 0
	for _, r := range s.runners {
		if r.loop == nil {
			continue
		}
		if view := r.loop.View(); view.Revision > 0 {
			settled++
			if view.Serving && !view.Loading && !view.Optimizing && (smallest == nil || view.Jobs < least) {
				smallest, least = r, view.Jobs
			}
		}
	}
	if smallest != nil && settled >= load+2 {
		s.env.Log.Info("handing over to a daemon with less to do", "schedule", smallest.name)
		s.handedOver = now
		smallest.stop()
	}
}

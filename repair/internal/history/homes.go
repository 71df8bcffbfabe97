package history

import (
	"slices"
)

// A Home is where a job was before some trouble, and when that trouble moved it.
type Home struct {
	Place
	Until int64
}

// trouble is a set of outages and of events, by id.
type trouble struct {
	outages map[outageName]bool
	events  map[string]bool
}

// endedBy returns the trouble that some events ended.
func endedBy(events []*Event) trouble {
	t := trouble{map[outageName]bool{}, map[string]bool{}}
	for _, e := range events {
		for _, name := range e.lifted(nil) {
			t.outages[name] = true
		}
		if e.Withdrew != "" {
			t.events[e.Withdrew] = true
		}
	}
	return t
}

func (t trouble) caused(r *revision) bool {
	return len(r.Moves) > 0 && (r.announces(func(o outageName) bool { return t.outages[o] }) ||
		len(t.events) > 0 && slices.ContainsFunc(r.Events, func(e *Event) bool { return t.events[e.ID] }))
}

// Homes returns where the jobs were that were moved by the outages that an event lifts, or by the event
// that it withdraws.
func (m *Memory) Homes(e *Event) []Home {
	if e.Withdrew == "" && len(e.lifted(nil)) == 0 {
		return nil
	}
	ended := endedBy([]*Event{e})
	first := slices.IndexFunc(m.log, ended.caused)
	if first < 0 {
		return nil
	}
	var homes []Home
	var since []*Event
	position := map[string]int{}
	for _, r := range m.log[first:] {
		since = append(since, r.Events...)
		if !ended.caused(r) {
			continue
		}
		for _, move := range r.Moves {
			if _, known := position[move.Job]; !known {
				position[move.Job], homes = len(homes), append(homes, Home{move, r.Now})
			}
		}
	}
	// A job may have been where it was only because of older trouble, which has ended meanwhile.
	older := endedBy(append(since, m.open.Events...))
	for _, r := range slices.Backward(m.log[:first]) {
		if !older.caused(r) {
			continue
		}
		for _, move := range r.Moves {
			if i, known := position[move.Job]; known && (move.Was == nil || move.Was.Start.Unix() >= homes[i].Until) {
				homes[i].Was = move.Was
			}
		}
	}
	return homes
}

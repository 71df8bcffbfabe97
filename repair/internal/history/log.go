package history

import (
	"reflect"
	"slices"

	"reslot/repair/internal/outage"
	"reslot/schedule"
)

// A revision is what one turn's events did. It never changes once committed.
type revision struct {
	Now    int64    `json:"now"`
	Load   bool     `json:"load,omitzero"`
	Events []*Event `json:"events,omitzero"`
	// Moves has where the jobs that changed were before.
	Moves []Place `json:"moves,omitzero"`

	serial uint64
	bytes  int
}

// An Event is all that one event replaced. One with no type is the growth of an outage.
type Event struct {
	ID        string             `json:"id,omitzero"`
	Type      schedule.EventType `json:"type,omitzero"`
	Time      int64              `json:"time,omitzero"`
	Withdrew  string             `json:"withdrew,omitzero"`
	Jobs      []Definition       `json:"jobs,omitzero"`
	Reports   []Place            `json:"reports,omitzero"`
	Resources []ResourceChange   `json:"resources,omitzero"`
}

// A Definition is what a job was, which is nil for a new one.
type Definition struct {
	Job string        `json:"job"`
	Was *schedule.Job `json:"was,omitzero"`
}

// A Place is where a job was, which is nil for nowhere.
type Place struct {
	Job string              `json:"job"`
	Was *schedule.Placement `json:"was,omitzero"`
}

// A ResourceChange is one change of a resource. An outage that is changed is in both lists.
type ResourceChange struct {
	ID    string `json:"id"`
	Added bool   `json:"added,omitzero"`
	// Was is the old definition without its outages, if more than those changed.
	Was  *schedule.Resource `json:"was,omitzero"`
	Gone []schedule.Outage  `json:"gone,omitzero"`
	New  []schedule.Outage  `json:"new,omitzero"`
	// Delivered was added to the stock's deliveries. If they were Replaced instead, Was has the old ones.
	Delivered []schedule.Delivery `json:"delivered,omitzero"`
	Replaced  bool                `json:"replaced,omitzero"`
}

// NoteJob records a job's definition before a change. On a nil event the notes do nothing.
func (e *Event) NoteJob(id string, was *schedule.Job) {
	if e != nil {
		e.Jobs = append(e.Jobs, Definition{id, was})
	}
}

// NoteReport records a job's place before a report.
func (e *Event) NoteReport(id string, was *schedule.Placement) {
	if e != nil {
		e.Reports = append(e.Reports, Place{id, was})
	}
}

// NoteResource records a change of a resource, which is new if there is none before.
func (e *Event) NoteResource(before, after *schedule.Resource) {
	if e == nil {
		return
	}
	change := ResourceChange{ID: after.ID, Added: before == nil}
	if before != nil {
		change.Gone, change.New = outage.Without(before.Outages, after.Outages), outage.Without(after.Outages, before.Outages)
		was, is := *before, *after
		was.Outages, is.Outages = nil, nil
		old, all := deliveries(before), deliveries(after)
		change.Replaced = len(all) < len(old) || !slices.Equal(old, all[:len(old)])
		if !change.Replaced {
			was.Stock, is.Stock = withDeliveries(was.Stock, nil), withDeliveries(is.Stock, nil)
			change.Delivered = append(change.Delivered, all[len(old):]...)
		}
		if !reflect.DeepEqual(&was, &is) {
			change.Was = &was
		}
	}
	e.Resources = append(e.Resources, change)
}

func deliveries(r *schedule.Resource) []schedule.Delivery {
	if r.Stock == nil {
		return nil
	}
	return r.Stock.Deliveries
}

func withDeliveries(s *schedule.Stock, list []schedule.Delivery) *schedule.Stock {
	if s == nil {
		return nil
	}
	return &schedule.Stock{Level: s.Level, Max: s.Max, Deliveries: list}
}

// Expired reports whether a delivery that the change made is no longer among the resource's.
func (c *ResourceChange) Expired(now *schedule.Resource) bool {
	return slices.ContainsFunc(c.Delivered, func(d schedule.Delivery) bool { return !slices.Contains(deliveries(now), d) })
}

// Undone returns the resource without the change.
func (c *ResourceChange) Undone(now *schedule.Resource) *schedule.Resource {
	spec := *now
	if c.Was != nil {
		spec = *c.Was
	}
	if !c.Replaced && (c.Was != nil || c.Delivered != nil) {
		left := slices.Clone(deliveries(now))
		for _, d := range c.Delivered {
			if i := slices.Index(left, d); i >= 0 {
				left = slices.Delete(left, i, i+1)
			}
		}
		spec.Stock = withDeliveries(spec.Stock, left)
	}
	// An outage may have grown since, so it is found by its key.
	spec.Outages = append(make([]schedule.Outage, 0, len(now.Outages)), now.Outages...)
	for _, added := range c.New {
		same := func(o schedule.Outage) bool {
			return outage.KeyOf(o) == outage.KeyOf(added) && reflect.DeepEqual(o.Amount, added.Amount) && (o.End == added.End || o.Expected > 0)
		}
		if i := slices.IndexFunc(spec.Outages, same); i >= 0 {
			spec.Outages = slices.Delete(spec.Outages, i, i+1)
		}
	}
	spec.Outages = append(spec.Outages, c.Gone...)
	return &spec
}

// An outageName names an outage among those of all resources.
type outageName struct {
	resource string
	outage.Key
}

// lifted appends the outages that the event ended early or dropped.
func (e *Event) lifted(into []outageName) []outageName {
	for _, c := range e.Resources {
		ends := make(map[outage.Key]int64, len(c.New))
		for _, o := range c.New {
			ends[outage.KeyOf(o)] = outage.End(o)
		}
		for _, o := range c.Gone {
			if end, stays := ends[outage.KeyOf(o)]; outage.End(o) > e.Time && (!stays || end < outage.End(o)) {
				into = append(into, outageName{c.ID, outage.KeyOf(o)})
			}
		}
	}
	return into
}

// announces reports whether the revision added or lengthened an outage that matches.
func (r *revision) announces(matches func(outageName) bool) bool {
	for _, e := range r.Events {
		for _, c := range e.Resources {
			for _, o := range c.New {
				if e.Type != schedule.ResourceRestored && matches(outageName{c.ID, outage.KeyOf(o)}) {
					return true
				}
			}
		}
	}
	return false
}

// Record adds an applied event to the turn's revision.
func (m *Memory) Record(e *Event) { m.open.Events = append(m.open.Events, e) }

// recordMoves keeps the changes of place, if anything could ever take them back.
func (r *revision) recordMoves(changes []schedule.Change, isNew func(job string) bool) {
	named := func(e *Event) bool { return e.ID != "" && e.Withdrew == "" }
	if !slices.ContainsFunc(r.Events, named) && !r.announces(func(outageName) bool { return true }) {
		return
	}
	for i := range changes {
		if c := &changes[i]; c.From != nil || c.To != nil && !isNew(c.Job) {
			r.Moves = append(r.Moves, Place{c.Job, c.From})
		}
	}
}

// trim forgets the revisions that are too old to withdraw, unless an outage of theirs may yet end early.
func (m *Memory) trim(inForce func(resource string, key outage.Key) bool) {
	lasts := func(r *revision) bool {
		return len(r.Moves) > 0 && r.announces(func(o outageName) bool { return inForce(o.resource, o.Key) })
	}
	if m.lasting > 0 { // one a turn is enough to keep up
		if i := int(m.serial % uint64(m.lasting)); !lasts(m.log[i]) {
			m.forget(i)
		}
	}
	for len(m.log)-m.lasting > recentRevisions {
		if lasts(m.log[m.lasting]) {
			m.lasting++
		} else {
			m.forget(m.lasting)
		}
	}
	for len(m.log) > 1 && (m.lasting > mostLasting || m.bytes > mostBytes) {
		m.forget(0)
	}
}

func (m *Memory) forget(i int) {
	r := m.log[i]
	m.written[logKey(r.serial)] = ""
	m.log, m.bytes = slices.Delete(m.log, i, i+1), m.bytes-r.bytes
	if i < m.lasting {
		m.lasting--
	}
}

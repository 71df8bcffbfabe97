package schedule

import (
	"cmp"
	"container/list"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
)

// hold is a stint's use of one resource.
type hold struct {
	*stint
	units  int64
	active *list.Element // its place among the holds in progress, during a sweep
	blamed bool
}

func (c *checker) resourceUse() {
	holds := map[*Resource][]*hold{}
	for _, b := range c.bookings {
		for i := range b.stints {
			for _, share := range c.shares(&b.stints[i]) {
				holds[share.resource] = append(holds[share.resource], &hold{stint: &b.stints[i], units: share.units})
			}
		}
	}
	for i := range c.Resources {
		resource := &c.Resources[i]
		inOrder := holds[resource]
		slices.SortFunc(inOrder, func(a, b *hold) int {
			return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to), cmp.Compare(a.job.ID, b.job.ID))
		})
		c.capacity(resource, inOrder)
		c.gaps(resource, inOrder)
	}
}

// edge is the moment at which a hold, or else an outage, takes units or gives them back.
type edge struct {
	at, units int64
	hold      *hold
}

func appendEdges(all []edge, span interval, units int64, h *hold) []edge {
	if span.from >= span.to {
		return all
	}
	return append(all, edge{span.from, units, h}, edge{span.to, -units, h})
}

// capacity checks a resource twice if a job pauses on it: that job keeps its units from other jobs
// meanwhile, but is no longer in the way of an outage.
func (c *checker) capacity(resource *Resource, holds []*hold) {
	working := make([]edge, 0, 2*(len(holds)+len(resource.Outages)))
	for _, o := range resource.Outages {
		working = appendEdges(working, interval{o.Start.Unix(), o.End.Or(math.MaxInt64)}, int64(or(o.Amount, resource.Units())), nil)
	}
	paused := false
	for _, h := range holds {
		for _, busy := range h.unpaused(h.from, h.to) {
			working = appendEdges(working, busy, h.units, h)
		}
		paused = paused || len(h.pauses) > 0
	}
	c.sweep(resource, working)
	if !paused {
		return
	}
	var kept []edge
	for _, h := range holds {
		kept = appendEdges(kept, interval{h.from, h.to}, h.units, h)
	}
	c.sweep(resource, kept)
}

// usage is the state of a resource at one moment.
type usage struct {
	used, down int64
	holds      [reported + 1]list.List // in progress, by standing, the latest last
}

func (u *usage) pass(e edge) {
	switch {
	case e.hold == nil:
		u.down += e.units
		return
	case e.units > 0:
		e.hold.active = u.holds[e.hold.standing].PushBack(e.hold)
	default:
		u.holds[e.hold.standing].Remove(e.hold.active)
	}
	u.used += e.units
}

// latest yields the holds in progress of some standings, each kind from the last to begin.
func (u *usage) latest(standings ...standing) iter.Seq[*hold] {
	return func(yield func(*hold) bool) {
		for _, s := range standings {
			for e := u.holds[s].Back(); e != nil; e = e.Prev() {
				if h, _ := e.Value.(*hold); !yield(h) {
					return
				}
			}
		}
	}
}

// sweep goes along a resource, and blames each overload on the last job to join it that should give way.
func (c *checker) sweep(resource *Resource, edges []edge) {
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.at, b.at) })
	var u usage
	for i, e := range edges {
		u.pass(e)
		left := max(0, int64(resource.Units())-u.down)
		if u.used <= left || i+1 < len(edges) && edges[i+1].at == e.at {
			continue
		}
		if culprit := c.culprit(&u, left); culprit != nil && !culprit.blamed {
			culprit.blamed = true
			c.overload(resource, &u, culprit, e.at, left)
		}
	}
}

// culprit returns the job that should give way in an overload, or nil if none has to. An outage voids a
// job that has begun, unless facts are what leave it no room.
func (c *checker) culprit(u *usage, left int64) *hold {
	facts := u.holds[reported].Len() > 0
	if u.holds[waiting].Len() > 0 || u.down > 0 && (left == 0 || !facts) {
		for h := range u.latest(waiting, begun) {
			return h
		}
	}
	if !facts {
		return nil
	}
	var used int64
	var culprit *hold
	freed := int64(math.MaxInt64)
	for h := range u.latest(reported) {
		used, freed = used+h.units, min(freed, h.end)
	}
	for h := range u.latest(begun) {
		if !c.fitsAfter(h.work(), freed) {
			used, culprit = used+h.units, cmp.Or(culprit, h)
		}
	}
	if used <= left {
		return nil
	}
	return culprit
}

func (c *checker) overload(resource *Resource, u *usage, culprit *hold, at, left int64) {
	const named = 3
	var others []string
	for h := range u.latest(waiting, begun, reported) {
		if len(others) == named {
			break
		}
		if h != culprit {
			others = append(others, fmt.Sprintf("%q", h.job.ID))
		}
	}
	where := fmt.Sprintf("holds %q at %v", resource.ID, c.Start.At(at))
	if len(others) > 0 {
		where += " beside " + strings.Join(others, ", ")
	}
	if u.down > 0 {
		c.report(RuleOutage, culprit.job.ID, resource.ID, "%s: %d in use, and an outage leaves %d", where, u.used, left)
	} else {
		c.report(RuleCapacity, culprit.job.ID, resource.ID, "%s: %d in use, and its capacity is %d", where, u.used, left)
	}
}

package schedule

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"reslot/internal/limits"
	"reslot/internal/notation"
	"reslot/internal/suggest"
)

// index finds a job or a resource by its id.
type index map[string]int

func (x index) has(id string) bool {
	_, found := x[id]
	return found
}

// references checks that ids are unique, that all which is named exists, and that links form no cycle.
func (v *validator) references(p *Problem) {
	if v.Full() {
		return
	}
	resources := make(index, len(p.Resources))
	v.Enter("resources")
	for i, resource := range p.Resources {
		if first, taken := resources[resource.ID]; taken && resource.ID != "" {
			v.EnterIndex(i)
			v.Faultf("id", "duplicate id %s: resources[%d] has it too", notation.Quote(resource.ID), first)
			v.Leave()
		}
		resources[resource.ID] = i
	}
	v.Leave()
	jobs, owners := v.indexJobs(p.Jobs), v.indexOwners(p.Owners)
	for i := 0; i < len(p.Jobs) && !v.Full(); i++ {
		if i == 0 || v.origin(i) != v.origin(i-1) { // later visits name nothing that the first does not
			v.inJob(p.Jobs, i, func() {
				job := &p.Jobs[i]
				v.jobReferences(job, resources, jobs)
				v.stocksExist("takes", job.Takes, p.Resources, resources)
				v.stocksExist("gives", job.Gives, p.Resources, resources)
				if len(owners) > 0 {
					v.within("owner", func() { v.exists("owner", job.Owner, owners) })
				}
			})
		}
	}
	v.cycles(p.Jobs, jobs)
	v.within("placements", func() { v.placements(p.Placements, resources, jobs) })
}

func (v *validator) origin(job int) int {
	if v.origins == nil {
		return job
	}
	return v.origins[job]
}

// inJob runs check at the place where jobs[i] was written.
func (v *validator) inJob(jobs []Job, i int, check func()) {
	mark := v.Len()
	v.Enter("jobs")
	v.EnterIndex(v.origin(i))
	check()
	v.Leave()
	v.Leave()
	v.Attribute(mark, "job", jobs[i].ID)
}

func (v *validator) indexJobs(list []Job) index {
	jobs := make(index, len(list))
	for i := 0; i < len(list) && !v.Full(); i++ {
		id := list[i].ID
		if first, taken := jobs[id]; taken && id != "" {
			v.inJob(list, i, func() { v.Faultf("id", "duplicate id %s: jobs[%d] has it too", notation.Quote(id), v.origin(first)) })
		}
		jobs[id] = i
	}
	return jobs
}

func (v *validator) indexOwners(list []Owner) index {
	owners, i := make(index, len(list)), 0
	each(v, "owners", list, len(list), func(o *Owner) {
		if first, taken := owners[o.ID]; taken && o.ID != "" {
			v.Faultf("id", "duplicate id %s: owners[%d] has it too", notation.Quote(o.ID), first)
		}
		owners[o.ID] = i
		i++
	})
	return owners
}

func (v *validator) stocksExist(field string, amounts map[string]int64, list []Resource, resources index) {
	if len(amounts) == 0 {
		return
	}
	v.within(field, func() {
		for _, id := range slices.Sorted(maps.Keys(amounts)) {
			v.exists("resource", id, resources)
			if i, found := resources[id]; found && list[i].Stock == nil {
				v.Faultf("", `resource %s has no "stock"`, notation.Quote(id))
			}
		}
	})
}

func (v *validator) exists(kind, id string, known index) {
	if !known.has(id) && id != "" && !v.Full() {
		v.Faultf("", "no %s %s%s", kind, notation.Quote(id), suggest.Hint(id, maps.Keys(known)))
	}
}

func (v *validator) resourcesExist(ids []string, resources index) {
	each(v, "resources", ids, len(ids), func(id *string) { v.exists("resource", *id, resources) })
}

func (v *validator) jobReferences(j *Job, resources, jobs index) {
	needs := func(m *Mode) {
		each(v, "needs", m.Needs, len(m.Needs), func(n *Need) {
			for _, id := range n.Any {
				v.exists("resource", id, resources)
			}
		})
	}
	needs(&j.Mode)
	each(v, "modes", j.Modes, len(j.Modes), needs)
	each(v, "after", j.After, len(j.After), func(l *Link) { v.exists("job", l.Job, jobs) })
	if j.Pin != nil {
		v.within("pin", func() { v.resourcesExist(j.Pin.Resources, resources) })
	}
}

func (v *validator) placements(placements map[string]Placement, resources, jobs index) {
	for _, id := range slices.Sorted(maps.Keys(placements)) {
		at := placements[id]
		v.Enter(id)
		v.id("", id)
		v.exists("job", id, jobs)
		v.placement(&at, resources)
		if len(at.Pieces) > 0 {
			v.pieces(&at, resources)
		}
		v.Leave()
	}
}

func (v *validator) placement(at *Placement, resources index) {
	v.require("start", !at.Start.IsZero())
	v.require("end", !at.End.IsZero())
	v.span(at.Start, at.End)
	v.ids("resources", at.Resources, len(at.Resources))
	v.resourcesExist(at.Resources, resources)
	if at.Mode < 0 {
		v.Faultf("mode", "must not be negative, and is %d", at.Mode)
	}
	if at.State != "" && at.State != Started && at.State != Finished {
		v.Faultf("state", "want %q or %q, found %s", Started, Finished, notation.Quote(string(at.State)))
	}
}

func (v *validator) pieces(at *Placement, resources index) {
	mark := v.Len()
	var last Instant
	each(v, "pieces", at.Pieces, limits.Pauses, func(piece *Placement) {
		v.placement(piece, resources)
		if len(piece.Pieces) > 0 {
			v.Faultf("pieces", "a piece has no pieces of its own")
		}
		if piece.Start.comparableTo(last) && piece.Start.Unix() < last.Unix() {
			v.Faultf("", "it starts at %v, before the piece before it ends at %v", piece.Start, last)
		}
		last = piece.End
	})
	if first := at.Pieces[0].Start; v.Len() == mark && (first.Unix() != at.Start.Unix() || last.Unix() != at.End.Unix()) {
		v.Faultf("", "its pieces run from %v to %v, so those must be its start and end", first, last)
	}
}

// cycles reports the first cycle of links. It searches depth first on a stack of its own, since a
// chain may be a million jobs long. Links to jobs outside the list are passed over.
func (v *validator) cycles(list []Job, jobs index) {
	const unseen, onPath, cleared = 0, 1, 2
	state, followed := make([]uint8, len(list)), make([]int32, len(list))
	var path []int
	for root := range list {
		if state[root] == unseen {
			path, state[root] = append(path, root), onPath
		}
		for len(path) > 0 {
			job := path[len(path)-1]
			if int(followed[job]) == len(list[job].After) {
				path, state[job] = path[:len(path)-1], cleared
				continue
			}
			before, known := jobs[list[job].After[followed[job]].Job]
			followed[job]++
			switch {
			case !known || before == job: // both are reported elsewhere
			case state[before] == unseen:
				path, state[before] = append(path, before), onPath
			case state[before] == onPath:
				cycle := path[slices.Index(path, before):]
				v.inJob(list, before, func() { v.Faultf("after", "the links form a cycle: %s", describeCycle(list, cycle)) })
				return
			}
		}
	}
}

func describeCycle(list []Job, cycle []int) string {
	const shown = 8
	var names []string
	for _, job := range cycle[:min(len(cycle), shown)] {
		names = append(names, notation.Quote(list[job].ID))
	}
	if len(cycle) > shown {
		names = append(names, fmt.Sprintf("%d more", len(cycle)-shown))
	}
	return strings.Join(append(names, names[0]), " after ")
}

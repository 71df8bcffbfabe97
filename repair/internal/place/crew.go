package place

import (
	"slices"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/chance"
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// assignments returns the assignments to try for work within [from, to]. Where a mode has too many to
// list, such as three people out of fifty, it assembles a few crews that are free.
func (pl *Placer) assignments(j model.JobID, jb *board.Job, m *model.Mode, from, to int64) []*model.Assignment {
	if m.Needs.Assignments != nil {
		return m.Needs.Assignments
	}
	pl.crews = pl.crews[:0]
	if jb.Baseline.Placed() && m.Needs.Suits(jb.Baseline.Assignment) {
		pl.crews = append(pl.crews, m.Needs.AssignmentOf(jb.Baseline.Assignment.Resources))
	}
	pl.addFreeCrew(jb, m, m.Length, from, to)
	if preferred := pl.PreferredStart(j); preferred > from {
		pl.addFreeCrew(jb, m, m.Length, preferred, to)
	}
	if m.Least < m.Length {
		pl.addFreeCrew(jb, m, m.Least, from, to)
	}
	// With nobody free, a crew that is merely on duty gives a search something to displace.
	c := crew{Placer: pl, job: jb, needs: m.Needs, ignoreJobs: true}
	begin := pl.rng.Between(from, max(from, min(to-m.Least, pl.board.LastEnd()))) - m.Setup
	complete := c.assemble(begin, begin+m.Setup+m.Least+m.Teardown)
	if complete {
		pl.crews = append(pl.crews, m.Needs.NewAssignment(c.chosen))
	}
	return pl.crews
}

// addFreeCrew adds the first crew that is free for the given length in one of the mode's windows.
func (pl *Placer) addFreeCrew(jb *board.Job, m *model.Mode, length, from, to int64) {
	c := crew{Placer: pl, job: jb, needs: m.Needs}
	hold := m.Setup + length + m.Teardown
	for _, w := range m.Windows {
		limit := min(w.End, to) + m.Teardown
		for begin := max(w.Start, from) - m.Setup; begin+hold <= limit; {
			all, next := c.nextChance(begin, limit, hold)
			complete := false
			if all == begin {
				complete = c.assemble(begin, begin+hold)
			}
			if complete {
				pl.crews = append(pl.crews, m.Needs.NewAssignment(c.chosen))
				return
			}
			begin = max(all, next)
		}
	}
}

// A crew is a choice of resources under way.
type crew struct {
	*Placer
	job        *board.Job
	needs      *model.Needs
	ignoreJobs bool

	begin, finish int64
	chosen        []model.ResourceID
	tries         int
}

// nextChance returns the first time at which each need has a free resource, and the first after
// begin at which another resource comes free.
func (c *crew) nextChance(begin, limit, hold int64) (all, next int64) {
	all, next = begin, model.Forever
	if hold == 0 {
		return all, next
	}
	for _, one := range c.needs.List {
		first := model.Forever
		for _, r := range one.Any {
			if at, end := c.roomOn(r, begin, limit, one.Amount, hold); at < end {
				first = min(first, at)
				if at > begin {
					next = min(next, at)
				}
			}
		}
		all = max(all, first)
	}
	return all, next
}

func (c *crew) assemble(begin, finish int64) bool {
	c.begin, c.finish, c.chosen, c.tries = begin, finish, nil, triesPerNeed*len(c.needs.List)
	return c.extend()
}

func (c *crew) extend() bool {
	i := len(c.chosen)
	missing := slices.DeleteFunc(slices.Clone(c.job.Def.PinResources), func(r model.ResourceID) bool { return slices.Contains(c.chosen, r) })
	if i == len(c.needs.List) {
		return len(missing) == 0
	}
	options := slices.Clone(c.needs.List[i].Any)
	chance.Shuffle(c.rng, options)
	// Pinned resources first, then the one that had this part, so that a crew changes little.
	slices.SortStableFunc(options, func(a, b model.ResourceID) int { return c.preference(i, b, missing) - c.preference(i, a, missing) })
	for _, r := range options {
		if !c.canTake(r, c.needs.List[i].Amount) {
			continue
		}
		c.tries--
		if c.tries < 0 {
			return false
		}
		c.chosen = append(c.chosen, r)
		complete := c.extend()
		if complete {
			return true
		}
		c.chosen = c.chosen[:i]
	}
	return false
}

func (c *crew) preference(need int, r model.ResourceID, missing []model.ResourceID) int {
	var had []model.ResourceID
	if c.job.Baseline.Placed() {
		had = c.job.Baseline.Assignment.Resources
	}
	switch {
	case slices.Contains(missing, r):
		return 2
	case need < len(had) && had[need] == r:
		return 1
	}
	return -basic.Btoi(slices.Contains(had, r)) // it is wanted for its own part
}

func (c *crew) canTake(id model.ResourceID, amount int64) bool {
	c.board.Steps++
	if c.begin == c.finish {
		return true
	}
	for i, taken := range c.chosen {
		if taken == id {
			amount += c.needs.List[i].Amount
		}
	}
	r, hold := &c.board.Resources[id], c.finish-c.begin
	if c.ignoreJobs {
		if c.job.Def.Pauses {
			hold = 1
		}
		open, _ := r.Least(c.begin, c.begin+hold)
		return open >= amount
	}
	begin, end := c.roomOn(id, c.begin, c.finish, amount, hold)
	return begin < end
}

// roomOn returns one resource's first room for a hold. For a job that pauses, it only has to begin in a shift.
func (c *crew) roomOn(id model.ResourceID, from, to, amount, hold int64) (begin, end int64) {
	r, want := &c.board.Resources[id], timeline.Want{Amount: amount, Least: hold, Full: hold}
	if c.job.Def.Pauses {
		want.Through, hold = r.Def.Capacity, 1
	}
	return c.board.InShift([]model.Use{{Resource: id}}, from, to, hold, func(from int64) (int64, int64) {
		return c.board.RoomOn(r, c.job, from, to, want)
	})
}

package bound

import (
	"math"
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// times is what links, windows and hours alone say of a job at full length.
type times struct {
	start, end int64 // the earliest
	// tail is the least time from its end to the last end.
	tail int64
}

// earliestTimes takes a plan that has every job placed.
func earliestTimes(b *board.View) []times {
	all, blocked := make([]times, len(b.Jobs)), make([]int, len(b.Jobs))
	var order []model.JobID
	for _, j := range b.LiveJobs() {
		blocked[j] = len(b.Jobs[j].Leaders)
		if blocked[j] == 0 {
			order = append(order, j)
		}
	}
	for i := 0; i < len(order); i++ { // the list grows
		jb := &b.Jobs[order[i]]
		all[order[i]] = earliest(b, jb, all)
		for _, l := range jb.Followers {
			blocked[l.Job]--
			if blocked[l.Job] == 0 {
				order = append(order, l.Job)
			}
		}
	}
	for _, j := range slices.Backward(order) {
		for _, l := range b.Jobs[j].Followers {
			if follower := &b.Jobs[l.Job]; !l.FromStart && !b.Started(follower) {
				all[j].tail = max(all[j].tail, l.MinGap+shortest(follower.Def)+all[l.Job].tail)
			}
		}
	}
	return all
}

func earliest(b *board.View, jb *board.Job, all []times) times {
	if b.Started(jb) {
		return times{start: jb.At.Start, end: jb.At.End}
	}
	ready := jb.Def.PinBounds().FirstStart
	for _, l := range jb.Leaders {
		anchor := all[l.Job].end
		if l.FromStart {
			anchor = all[l.Job].start
		}
		ready = max(ready, anchor+l.MinGap)
	}
	first := times{start: jb.At.Start, end: jb.At.End}
	for i := range jb.Def.Modes {
		m := &jb.Def.Modes[i]
		start := max(ready, m.Opens, max(b.Now, b.HorizonStart)+m.Setup)
		if !jb.Def.InPieces() && m.Needs.Assignments != nil {
			start = firstOpen(b, m, start, first.end)
		}
		first.start, first.end = min(first.start, start), min(first.end, start+m.Length)
	}
	return first
}

// firstOpen returns the first start, before a limit, at which any assignment is open; or the limit.
func firstOpen(b *board.View, m *model.Mode, from, limit int64) int64 {
	for _, assignment := range m.Needs.Assignments {
		if start, ok := b.FirstOpen(m, assignment, from, limit+m.Length); ok {
			limit = min(limit, start)
		}
		if limit <= from {
			break
		}
	}
	return max(from, limit)
}

func shortest(def *model.Job) int64 {
	length := model.Forever
	for i := range def.Modes {
		length = min(length, def.Modes[i].Length)
	}
	return length
}

// leastOwnCosts is the lateness with no contention, and each job's cheapest mode.
func leastOwnCosts(b *board.View, all []times) (cost float64) {
	for _, j := range b.LiveJobs() {
		jb := &b.Jobs[j]
		penalty := jb.Tally.Penalty
		for i := 0; i < len(jb.Def.Modes) && !b.Started(jb); i++ {
			penalty = min(penalty, jb.Def.Modes[i].Penalty)
		}
		cost += b.Weights.Late*float64(jb.Def.Priority)*float64(max(0, all[j].end-jb.Def.Due)) + b.Weights.Penalty*float64(penalty)
	}
	return cost
}

// leastEnd is the end of the critical path, or of the work of the busiest pool.
func leastEnd(b *board.View, all []times) int64 {
	end := b.HorizonStart
	for _, j := range b.LiveJobs() {
		end = max(end, all[j].end+all[j].tail)
	}
	for k := range mostNeeds {
		end = max(end, loadEnd(b, all, k))
	}
	return min(end, b.LastEnd())
}

// loadEnd is the last end if each pool works flat out on the jobs' k-th needs.
func loadEnd(b *board.View, all []times, k int) int64 {
	type load struct {
		work, units float64
		begin, tail int64
	}
	p, jobs, loads := newPools(b), b.LiveJobs(), make([]load, len(b.Resources))
	for _, j := range jobs {
		p.join(b.Jobs[j].Def, k)
	}
	for r := range model.ResourceID(len(loads)) {
		loads[r].begin, loads[r].tail = model.Forever, model.Forever
		loads[p.of(r)].units += float64(b.Resources[r].Def.Capacity)
	}
	for _, j := range jobs {
		jb := &b.Jobs[j]
		pool, work := p.join(jb.Def, k)
		if work == 0 || b.Started(jb) {
			continue
		}
		l := &loads[pool]
		l.work += work
		for i := range jb.Def.Modes {
			l.begin, l.tail = min(l.begin, all[j].start-jb.Def.Modes[i].Setup), min(l.tail, all[j].tail-jb.Def.Modes[i].Teardown)
		}
	}
	end := b.HorizonStart
	for _, l := range loads {
		if l.work > 0 {
			end = max(end, l.begin+int64(math.Ceil(l.work/l.units))+l.tail)
		}
	}
	return end
}

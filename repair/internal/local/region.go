package local

import (
	"slices"

	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/reopt"
	"reslot/repair/internal/timeline"
)

// A region is the jobs that some conflicts could ever involve: those in conflict, all that are in the way
// of any place of theirs or are tied to them, and so on; and those that could use the room of any of these.
// Most are either small or endless, and gathering stops as soon as it is clear which.
type region struct {
	*Repair
	jobs []model.JobID
	// crowded is set once there are too many rooms, or too many holds or waiting jobs in one span.
	crowded   bool
	roomsSeen int
	holds     []timeline.Hold // scratch
}

// regionOf returns the region of the turn's conflicts and of all the room that it has left, and reports
// whether that is small: it has at most regionJobs.
func (rep *Repair) regionOf(conflicts []conflict) (jobs []model.JobID, small bool) {
	g := region{Repair: rep}
	for _, c := range conflicts {
		if c.vacancy == nil {
			g.add(c.job)
		}
	}
	rooms := rep.AllVacancies()
	// Those in the way come first, since they are the quickest to show that there is no end.
	for next := 0; !g.full() && (next < len(g.jobs) || len(rooms) > 0); {
		if next < len(g.jobs) {
			jb := &rep.board.Jobs[g.jobs[next]]
			g.addTied(jb)
			g.addInTheWay(jb)
			rooms = rep.board.RoomOf(rooms, &jb.At, "")
			next++
		} else {
			g.addRivals(&rooms[0])
			rooms = rooms[1:]
		}
	}
	return g.jobs, !g.full()
}

func (g *region) full() bool { return g.crowded || len(g.jobs) > regionJobs }

func (g *region) add(j model.JobID) {
	jb := &g.board.Jobs[j]
	if g.full() || jb.Def == nil || g.board.Locked(jb) || slices.Contains(g.jobs, j) {
		return
	}
	g.board.Steps++
	if jb.At.Placed() || g.search.Placer.Placeable(j) {
		g.jobs = append(g.jobs, j)
	}
}

func (g *region) addTied(jb *board.Job) {
	for _, links := range [...][]model.Link{jb.Leaders, jb.Followers} {
		for i := 0; i < len(links) && !g.full(); i++ {
			g.add(links[i].Job)
		}
	}
	for i := 0; jb.Group != nil && i < len(jb.Group.Members) && !g.full(); i++ {
		g.add(jb.Group.Members[i])
	}
}

func (g *region) addInTheWay(jb *board.Job) {
	limits := jb.Def.PinBounds()
	for i := range jb.Def.Modes {
		m := &jb.Def.Modes[i]
		from, to := g.board.Span(jb, m, &limits)
		for _, w := range m.Windows {
			if g.full() {
				return
			}
			if first, last := max(from, w.Start), min(to, w.End); last-first >= m.Least {
				g.addHolders(m.Needs.Resources, first-m.Setup, last+m.Teardown)
			}
		}
	}
}

func (g *region) addHolders(resources []model.ResourceID, begin, end int64) {
	for _, id := range resources {
		r := &g.board.Resources[id]
		g.board.Steps++
		g.crowded = g.crowded || r.From(end)-r.From(begin) > regionJobs
		if g.full() {
			return
		}
		g.holds = r.Overlapping(g.holds[:0], begin-r.Def.LongestGap, end+r.Def.LongestGap)
		for _, h := range g.holds {
			g.add(h.Job)
		}
	}
}

// addRivals adds the jobs that could use a room. Placed jobs are not indexed by where else they could
// go, so of those it looks only at the nearest on each resource.
func (g *region) addRivals(room *board.Vacancy) {
	begin := max(room.Begin, g.board.Earliest)
	g.roomsSeen++
	g.crowded = g.crowded || g.roomsSeen > regionLooks
	if begin >= room.End {
		return
	}
	waiting := 0
	for j := range g.board.Waiting.Best(board.Vacancy{Resource: room.Resource, Begin: begin, End: room.End}, new(model.Forever)) {
		waiting++
		g.add(j)
		g.crowded = g.crowded || waiting > regionLooks
		if g.full() {
			return
		}
	}
	couldUse := func(m model.Mode) bool {
		return m.Opens-m.Setup < room.End && m.Closes+m.Teardown > begin && slices.Contains(m.Needs.Resources, room.Resource)
	}
	for _, id := range reopt.BlockOf(g.board, room.Resource) {
		r := &g.board.Resources[id]
		at := r.From(begin)
		g.board.Steps += 2
		for i := max(0, at-rivalsAside); i < min(r.Len(), at+rivalsAside) && !g.full(); i++ {
			if j := r.At(i).Job; slices.ContainsFunc(g.board.Jobs[j].Def.Modes, couldUse) {
				g.add(j)
			}
		}
	}
}

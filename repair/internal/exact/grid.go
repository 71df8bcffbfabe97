package exact

import (
	"iter"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// A grid has the times that no earliest start leads to: where a shortened job ends, and when a leader
// starts that has to wait for its follower. Each lies some lengths and gaps before the end of some free
// room, so all are a multiple of one grain apart. People book in round numbers, and the grain is usually coarse.
type grid struct {
	origin, grain int64
	// No job has a reason to start after lastStart.
	lastStart int64
	// longestLead is the furthest before its start that a job can meet another.
	longestLead int64
}

// newGrid measures the jobs, which are all lifted.
func (s *solver) newGrid() grid {
	g := grid{origin: model.Forever, lastStart: -model.Forever}
	var work, longestSetup, longestGap int64
	for i := range s.jobs {
		jb := &s.jobs[i]
		for _, p := range s.places(jb, s.board.LinkBounds(jb.Job, board.EveryLink)) {
			g.includeTime(p.Until)
			g.lastStart = max(g.lastStart, p.Start)
			for _, u := range p.Uses() {
				longestGap = max(longestGap, s.includeGaps(&g, jb, s.board.Resources[u.Resource].Def))
			}
		}
		for k := range jb.Def.Modes {
			m := &jb.Def.Modes[k]
			g.include(m.Length, m.Least, m.Setup, m.Teardown)
			work, longestSetup = work+m.Hold(), max(longestSetup, m.Setup)
		}
		for _, l := range jb.Leaders {
			g.include(l.MinGap, l.MaxGap)
		}
	}
	s.list.Places = s.list.Places[:0]
	g.grain, g.lastStart, g.longestLead = max(1, g.grain), g.lastStart+work, longestSetup+longestGap
	return g
}

// includeGaps includes the changeovers after a job on a resource, and returns the longest there can be.
func (s *solver) includeGaps(g *grid, jb *job, r *model.Resource) int64 {
	for k := 0; k < len(s.jobs) && r.Sequenced && g.grain != 1; k++ {
		g.include(r.LeastGap(jb.Def.Spec, s.jobs[k].Def.Spec))
	}
	return r.LongestGap
}

func (g *grid) includeTime(t int64) {
	if t > model.EndOfTime {
		return
	}
	if g.origin == model.Forever {
		g.origin = t
	}
	g.include(basic.Abs(t - g.origin))
}

// include makes the grain divide some lengths of time. An endless one is none.
func (g *grid) include(lengths ...int64) {
	for _, length := range lengths {
		for length != 0 && length < model.Forever {
			g.grain, length = length, g.grain%length
		}
	}
}

// between yields the grid's times after first and before last. Of many, it yields a few, evenly spread.
func (g *grid) between(first, last int64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		stride := g.grain * (1 + (last-first)/g.grain/(mostTimes+1))
		for t := first + 1 + ((g.origin-first-1)%stride+stride)%stride; t < last; t += stride {
			if !yield(t) {
				return
			}
		}
	}
}

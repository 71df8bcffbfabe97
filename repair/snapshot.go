package repair

import (
	"cmp"
	"slices"

	"reslot/repair/internal/fact"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// Snapshot returns the schedule as a problem file that Load takes back unchanged, with its score and
// the reasons of the unscheduled jobs. It shares memory with the engine that neither may change, so
// it can be encoded on any goroutine.
func (e *Engine) Snapshot() *schedule.Problem {
	e.setNow(e.published.now, schedule.CauseRepair)
	p := e.problem(unscheduledReasons)
	// A started job keeps its place even after an update has made that invalid. Only a state can say
	// so in a file.
	for j := range model.JobID(len(e.board.Jobs)) {
		jb := &e.board.Jobs[j]
		if fact.Presumed(&e.board.View, jb) && !fact.Excused(&e.board.View, j) {
			marked := p.Placements[jb.Def.Spec.ID]
			marked.State = schedule.Started
			p.Placements[jb.Def.Spec.ID] = marked
		}
	}
	return p
}

type whichReasons uint8

const (
	unscheduledReasons whichReasons = iota
	everyReason
)

// frame returns the schedule without its jobs.
func (e *Engine) frame() *schedule.Problem {
	p := e.header
	p.Now, p.Score, p.Resources = e.Now(), new(e.published.score), e.Resources()
	return &p
}

func (e *Engine) problem(reasons whichReasons) *schedule.Problem {
	p := e.frame()
	p.Jobs = make([]schedule.Job, 0, e.board.Count)
	p.Placements = make(map[string]schedule.Placement, e.board.Count-e.board.Totals.Unscheduled)
	if reasons == everyReason || e.board.Totals.Unscheduled > 0 {
		p.Reasons = map[string]string{}
	}
	if reasons == everyReason {
		p.Memory = e.memory.Rows()
	}
	names := map[*model.Assignment][]string{}
	for _, j := range e.inOrder(e.board.LiveJobs()) {
		jb, rec := &e.board.Jobs[j], &e.records[j]
		p.Jobs = append(p.Jobs, *jb.Def.Spec)
		if at := &jb.At; at.Placed() {
			if names[at.Assignment] == nil {
				names[at.Assignment] = e.board.ResourceNames(at.Assignment)
			}
			p.Placements[rec.name] = e.board.WrittenOn(at, names[at.Assignment])
		}
		if rec.reason != "" && (reasons == everyReason || !jb.At.Placed()) {
			p.Reasons[rec.name] = rec.reason
		}
	}
	return p
}

// inOrder sorts jobs as they were added.
func (e *Engine) inOrder(jobs []model.JobID) []model.JobID {
	slices.SortFunc(jobs, func(a, b model.JobID) int { return cmp.Compare(e.records[a].order, e.records[b].order) })
	return jobs
}

package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/chance"
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
	"reslot/schedule"
)

// An Explainer words reasons and remedies for one board.
type Explainer struct {
	// board is a copy, so that nothing asked of it counts as the board's work or moves its clock.
	board  board.View
	live   *board.View
	placer *place.Placer
	rng    chance.Source
}

// New returns an explainer of the given board.
func New(live *board.View) *Explainer {
	e := &Explainer{board: *live, live: live}
	e.placer = place.NewForFitting(&e.board, &e.rng)
	return e
}

// refresh takes a new look at the board.
func (e *Explainer) refresh() {
	e.board = e.live.Copy()
	e.rng.Seed(0, uint64(e.board.Now))
	e.placer.NewEpisode()
	e.placer.NewAttempt()
}

func (e *Explainer) name(j model.JobID) string { return e.board.Jobs[j].Def.Spec.ID }

// Explain says why a job is where it is, or why it is nowhere and what might let it in.
func (e *Explainer) Explain(j model.JobID) *schedule.Explanation {
	e.refresh()
	jb := &e.board.Jobs[j]
	x := &schedule.Explanation{Job: *jb.Def.Spec, Placement: e.board.Written(&jb.At), Openings: e.openings(j)}
	if jb.At.Placed() {
		x.Summary = e.summarisePlace(j)
		return x
	}
	d := e.diagnose(j)
	x.Obstacle, x.Summary = d.obstacle, fmt.Sprintf("%s is unscheduled: %s.", e.name(j), d.text)
	if d.obstacle == schedule.BlockedByJobs {
		e.explainBlockers(j, &d, x)
	} else {
		x.Remedy = e.remedy(j, &d)
	}
	return x
}

func (e *Explainer) summarisePlace(j model.JobID) string {
	jb := &e.board.Jobs[j]
	at := &jb.At
	verb := "is planned"
	switch {
	case at.Report == model.ReportedFinished:
		verb = "was reported finished, and ran"
	case at.Report == model.ReportedStarted:
		verb = "was reported started, and runs"
	case e.board.Started(jb):
		verb = "is presumed to have started, and runs"
	}
	summary := fmt.Sprintf("%s %s from %s to %s", e.name(j), verb, e.board.Instant(at.Start), e.board.Instant(at.End))
	if len(at.Assignment.Resources) > 0 {
		summary += " on " + strings.Join(e.board.ResourceNames(at.Assignment), ", ")
	}
	facts := e.describePieces(at)
	if !e.board.Started(jb) {
		facts = append(facts, e.whyThen(j))
	}
	if _, full := jb.Def.Wanted(at); jb.Tally.Lost > 0 {
		facts = append(facts, "it is "+e.length(full-at.Work())+" short")
	}
	if at.End > jb.Def.Due {
		facts = append(facts, "it ends "+e.length(at.End-jb.Def.Due)+" after it is due")
	}
	if jb.Tally.Penalty > 0 {
		facts = append(facts, fmt.Sprintf("it pays a penalty of %d", jb.Tally.Penalty))
	}
	return strings.Join(append([]string{summary}, facts...), "; ") + "."
}

// whyThen names what a job's start, or else its end, lies against.
func (e *Explainer) whyThen(j model.JobID) string {
	jb := &e.board.Jobs[j]
	at := &jb.At
	if jb.Def.StartPinned() {
		return "it is pinned there"
	}
	for _, l := range jb.Leaders {
		if at.Start == l.Anchor(&e.board.Jobs[l.Job].At)+l.MinGap {
			return "that is the earliest that its link to " + e.name(l.Job) + " allows"
		}
	}
	if earlier, ok := e.earlierPlace(j); ok {
		return e.whyNotAt(jb, &earlier)
	}
	if stock := e.lackAt(jb, at.Start-1); stock != "" {
		return "it starts as soon as there is enough of " + stock
	}
	at = &at.Parts()[0]
	if jb.At.Paused() {
		at = &jb.At
	}
	for _, u := range at.Uses() {
		r := &e.board.Resources[u.Resource]
		i := r.Index(at.HoldOf(j, u))
		if open, _ := r.Least(at.Begin-1, at.Begin); open < int64(u.Amount) {
			return "it starts as soon as " + r.Def.Spec.ID + " is available"
		}
		if i > 0 && e.board.ReadyAfter(r, i-1, jb) == at.Begin {
			return "it comes straight after " + e.name(r.At(i-1).Job) + " on " + r.Def.Spec.ID
		}
		if e.board.ClearBefore(r, i+1, jb) == at.Finish {
			return "it ends just in time for " + e.name(r.At(i+1).Job) + " on " + r.Def.Spec.ID
		}
	}
	for _, w := range e.board.Windows(jb, &jb.Def.Modes[at.Mode], at.Assignment, at.Start-1, at.End+1) {
		if w.Start == at.Start {
			return "it starts as its window opens"
		}
		if w.End == at.End {
			return "it ends as its window closes"
		}
	}
	if e.board.CouldDoBetter(jb) || e.board.Weights.Makespan > 0 {
		return "the place was free"
	}
	return "the place was free, and moving it would gain nothing by itself"
}

// earlierPlace returns the first free place that a job could have instead of its own, if that is earlier.
func (e *Explainer) earlierPlace(j model.JobID) (model.Placement, bool) {
	jb := &e.board.Jobs[j]
	limits := e.board.LinkBounds(jb, board.EveryLink)
	limits.StartWithin(-model.Forever, jb.At.Start-1)
	e.placer.Policy.EarliestEnd = true
	defer e.placer.NewAttempt()
	return e.placer.Fit(j, limits, model.AnyResource)
}

func (e *Explainer) whyNotAt(jb *board.Job, earlier *model.Placement) string {
	there := jb.TallyAt(earlier, e.board.PenaltyAt(jb, earlier))
	text := fmt.Sprintf("there is also room for it at %s", e.board.Instant(earlier.Start))
	if e.board.Weights.Makespan > 0 || e.board.Weights.ValueOf(&there, 0).Less(e.board.Weights.ValueOf(&jb.Tally, 0)) {
		return text + ", which a re-optimisation may take"
	}
	return text + ", but moving there would not pay"
}

// openings lists the first of a job's windows that have not passed.
func (e *Explainer) openings(j model.JobID) []schedule.Opening {
	const mostOpenings, skyAhead = 400, 60 * model.Day
	jb := &e.board.Jobs[j]
	var all []schedule.Opening
	for i := range jb.Def.Modes {
		m := &jb.Def.Modes[i]
		assignments := m.Needs.Assignments
		if !jb.Def.UsesSky || assignments == nil {
			assignments = []*model.Assignment{m.Needs.NewAssignment(m.Needs.Resources)} // the same windows on all of them
		}
		from, to := max(e.board.HorizonStart, min(e.board.Now, jb.When())), e.board.HorizonEnd
		if jb.Def.UsesSky {
			from = max(from, m.Opens, min(jb.At.Start-model.Day, e.board.HorizonEnd))
			to = min(to, from+skyAhead)
		}
		for _, assignment := range assignments {
			names, windows := e.board.ResourceNames(assignment), e.board.Windows(jb, m, assignment, from, to)
			for _, w := range windows[:min(len(windows), mostOpenings)] {
				opening := schedule.Opening{Resources: names, Start: e.board.Instant(max(w.Start, e.board.HorizonStart)), Penalty: w.Penalty}
				if end := min(w.End, e.board.HorizonEnd); end < model.Forever {
					opening.End = e.board.Instant(end)
				}
				if w.End > from && w.Start < to {
					all = append(all, opening)
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b schedule.Opening) int { return cmp.Compare(a.Start.Unix(), b.Start.Unix()) })
	return all[:min(len(all), mostOpenings)]
}

// explainBlockers names the jobs at the place where a job would displace the least. They may find other places.
func (e *Explainer) explainBlockers(j model.JobID, d *diagnosis, x *schedule.Explanation) {
	s, name := e.placer, e.name(j)
	s.KeepMemos()
	p, movable := s.LeastConflicts(j, 0, &model.Placement{})
	var blockers []model.JobID
	if movable {
		s.ConflictsAt(j, &p, math.Inf(1))
		blockers = s.Victims
	} else {
		p = d.feasibility.At
		for _, u := range p.Uses() {
			for _, h := range e.board.Resources[u.Resource].Overlapping(nil, p.Begin, p.Finish) {
				blockers = basic.AppendNew(blockers, h.Job)
			}
		}
	}
	var names []string
	for _, other := range blockers {
		blocker := schedule.Blocker{Job: e.name(other), Priority: int(e.board.Jobs[other].Def.Priority)}
		x.Blockers = append(x.Blockers, blocker)
		names = append(names, fmt.Sprintf("%s (priority %d)", blocker.Job, blocker.Priority))
	}
	if len(blockers) > 0 {
		x.Summary = fmt.Sprintf("%s (priority %d) is unscheduled: %s. Its cheapest place, at %s, is held by %s.",
			name, e.board.Jobs[j].Def.Priority, d.text, e.board.Instant(p.Start), someOf(names))
	}
	switch {
	case movable && len(blockers) > 0:
		x.Remedy = &schedule.Remedy{
			Summary: fmt.Sprintf("Pin it at %s.", e.board.Instant(p.Start)),
			Events:  []schedule.Event{{Type: schedule.JobPinned, Job: name, Start: e.board.Instant(p.Start), Resources: e.board.ResourceNames(p.Assignment)}},
		}
	case len(blockers) > 0:
		x.Remedy = e.remedyImmovable(j, blockers)
	}
}

func someOf(names []string) string {
	const shown = 5
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}

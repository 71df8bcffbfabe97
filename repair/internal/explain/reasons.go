package explain

import (
	"fmt"
	"slices"
	"strings"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
	"reslot/schedule"
)

// A Reasoner works out why each job changed, from the finished plan: a search's path is no
// explanation, but who now stands in a job's old place is.
type Reasoner struct {
	*Explainer
	Causes
	// left finds the room that was freed: a job's old place by its id, or vacancy i by -1-i.
	left map[model.ResourceID]*timeline.Spans
	held []timeline.Hold
	// firstOut is the position of the member that took each group out, or -1.
	firstOut map[*board.Group]int
}

// A directCause is the nearest cause of a change: a phrase, and the job or the event behind that.
type directCause struct {
	phrase string
	job    model.JobID // or -1
	event  string
}

// Causes are what a revision's events did.
type Causes struct {
	Cause schedule.Cause
	// Whys describes each event that was applied.
	Whys []string
	// Blame names the event that changed a job or took its place away, and How may say in what way.
	Blame, How map[model.JobID]string
	Vacancies  []board.Vacancy
}

// Reasons returns a reasoner for the changed jobs. It holds until the board next changes.
func (e *Explainer) Reasons(c Causes, changed []model.JobID) *Reasoner {
	e.refresh()
	r := &Reasoner{Explainer: e, Causes: c, left: map[model.ResourceID]*timeline.Spans{}, firstOut: map[*board.Group]int{}}
	add := func(id model.JobID, resource model.ResourceID, begin, end int64) {
		if r.left[resource] == nil {
			r.left[resource] = &timeline.Spans{}
		}
		r.left[resource].Add(id, begin, end)
	}
	for i, v := range r.Vacancies {
		add(model.JobID(-1-i), v.Resource, v.Begin, v.End)
	}
	for _, j := range changed {
		if jb := &r.board.Jobs[j]; jb.Def != nil && !jb.AtBaseline() {
			for _, u := range jb.Baseline.Uses() {
				add(j, u.Resource, jb.Baseline.Begin, jb.Baseline.Finish)
			}
		}
	}
	return r
}

// Of returns the reason for a job's change.
func (r *Reasoner) Of(j model.JobID) string {
	jb := &r.board.Jobs[j]
	reason, blamed := r.Blame[j]
	if how := r.How[j]; how != "" {
		reason = how + " after " + reason
	}
	if !blamed {
		m := r.directCause(j)
		switch event := r.rootCause(m); {
		case r.Cause == schedule.CauseOptimize:
			reason = "re-optimised: " + m.phrase
		case m.job >= 0 && strings.HasPrefix(event, r.name(m.job)+" was "):
			reason = m.phrase + ", which" + strings.TrimPrefix(event, r.name(m.job))
		default:
			reason = m.phrase + " after " + event
		}
	}
	if jb.Def != nil && !jb.At.Placed() {
		reason += "; unscheduled: " + r.diagnose(j).text
	}
	return reason
}

// HowBack says in what way a job has gone back towards its place before some trouble, if it has.
func (e *Explainer) HowBack(j model.JobID, home *model.Placement) string {
	jb := &e.live.Jobs[j]
	switch {
	case jb.AtBaseline():
	case jb.At.Placed() && jb.At.Same(home):
		return "back in its place"
	case !home.Placed() && !jb.At.Placed():
		return "gives back its place"
	case jb.At.Placed() && jb.Baseline.Placed() && home.Placed() && basic.Abs(jb.At.Start-home.Start) < basic.Abs(jb.Baseline.Start-home.Start):
		return "brought back nearer to its old place"
	}
	return ""
}

// rootCause follows a direct cause from job to job until it comes to an event.
func (r *Reasoner) rootCause(m directCause) string {
	const longestChain = 32
	for i := 0; i < longestChain && m.job >= 0 && len(r.Whys) > 1; i++ {
		if why, ok := r.Blame[m.job]; ok {
			return why
		}
		m = r.directCause(m.job)
	}
	switch n := len(r.Whys); {
	case m.event != "":
		return m.event
	case n == 1:
		return r.Whys[0]
	case n > 1:
		return fmt.Sprintf("%s and %d other events", r.Whys[0], n-1)
	}
	return "a repair"
}

func (r *Reasoner) directCause(j model.JobID) directCause {
	jb := &r.board.Jobs[j]
	if !jb.Baseline.Placed() {
		return r.arrival(jb, "placed")
	}
	if jb.Baseline.BegunBy(r.board.Now) {
		if urgent := r.board.Interrupter(jb); urgent >= 0 {
			return r.because("interrupted by", urgent)
		}
	}
	if other := r.displacer(j); other >= 0 {
		return r.because("made room for", other)
	}
	for i := range jb.Leaders {
		l := &jb.Leaders[i]
		if leader := &r.board.Jobs[l.Job]; !leader.At.Placed() || !l.Holds(&leader.At, &jb.Baseline) {
			return r.because("has to follow", l.Job)
		}
	}
	for i := range jb.Followers {
		l := &jb.Followers[i]
		if follower := &r.board.Jobs[l.Job]; r.board.Planned(follower) && !l.Holds(&jb.Baseline, &follower.At) {
			return r.because("has to precede", l.Job)
		}
	}
	if neighbours := r.board.TooClose(j, nil); len(neighbours) > 0 {
		return r.because("needs a longer gap beside", neighbours[0].Job)
	}
	if !jb.At.Placed() {
		return r.departure(j)
	}
	if stock := r.lackAt(jb, jb.Baseline.Start); stock != "" {
		return directCause{phrase: "waits for " + stock, job: -1}
	}
	return r.arrival(jb, r.benefit(jb))
}

func (r *Reasoner) because(phrase string, other model.JobID) directCause {
	return directCause{phrase: phrase + " " + r.name(other), job: other}
}

// displacer returns a changed job that is in the way of this one's old place, or -1. On a shared
// resource, that is only where the two leave no room for each other.
func (r *Reasoner) displacer(j model.JobID) model.JobID {
	jb := &r.board.Jobs[j]
	changed := func(h timeline.Hold) bool { return h.Job != j && !r.board.Jobs[h.Job].AtBaseline() }
	for _, u := range jb.Baseline.Uses() {
		resource, old := &r.board.Resources[u.Resource], jb.Baseline.HoldOf(j, u)
		r.held = resource.Overlapping(r.held[:0], old.Begin, old.End)
		for _, h := range r.held {
			if changed(h) && r.overloads(resource, old, h) {
				return h.Job
			}
		}
	}
	r.held = r.board.TooClose(j, r.held[:0])
	if i := slices.IndexFunc(r.held, changed); i >= 0 {
		return r.held[i].Job
	}
	return -1
}

// overloads reports whether a job's old hold, in place of its new one, would overload a resource beside
// another. r.held has the holds that overlap the old one.
func (r *Reasoner) overloads(resource *board.Resource, old, other timeline.Hold) bool {
	begin, end := max(old.Begin, other.Begin), min(old.End, other.End)
	if resource.Def.Capacity == 1 {
		return true
	}
	var own timeline.Hold
	if i := slices.IndexFunc(r.held, func(h timeline.Hold) bool { return h.Job == old.Job }); i >= 0 {
		own = r.held[i]
	}
	lacks := func(begin, end int64, amount int32) bool {
		if begin >= end {
			return false
		}
		_, free := resource.Least(begin, end)
		return free < int64(amount)
	}
	return lacks(begin, min(end, own.Begin), old.Amount) || lacks(max(begin, own.End), end, old.Amount) ||
		lacks(max(begin, own.Begin), min(end, own.End), old.Amount-own.Amount)
}

func (r *Reasoner) departure(j model.JobID) directCause {
	if g := r.board.Jobs[j].Group; g != nil {
		if _, known := r.firstOut[g]; !known {
			r.firstOut[g] = slices.IndexFunc(g.Members, func(member model.JobID) bool {
				_, blamed := r.Blame[member]
				return !r.board.Jobs[member].At.Placed() && (blamed || r.displacer(member) >= 0)
			})
		}
		if i := r.firstOut[g]; i >= 0 && g.Members[i] != j {
			return r.because("is in a group with", g.Members[i])
		}
	}
	return directCause{phrase: "left out", job: -1}
}

// benefit says what a job gains by a move that nothing forced on it.
func (r *Reasoner) benefit(jb *board.Job) string {
	old := jb.TallyAt(&jb.Baseline, r.board.PenaltyAt(jb, &jb.Baseline))
	switch {
	case jb.Tally.Lost < old.Lost:
		return "lengthened"
	case jb.Tally.Late < old.Late:
		return "made less late"
	case jb.Tally.Penalty < old.Penalty:
		return "given a preferred place"
	case jb.At.End < jb.Baseline.End && r.board.OrderMatters():
		return "brought forward"
	}
	return "moved"
}

// arrival explains a job's new place by who had it before.
func (r *Reasoner) arrival(jb *board.Job, verb string) directCause {
	for _, u := range jb.At.Uses() {
		if spans := r.left[u.Resource]; spans != nil {
			for id := range spans.Overlapping(jb.At.Begin, jb.At.Finish) {
				if id < 0 {
					return directCause{phrase: verb + " in the room freed", job: -1, event: r.Vacancies[-1-id].Why}
				}
				if &r.board.Jobs[id] != jb {
					return r.because(verb+" in the room left by", id)
				}
			}
		}
	}
	for _, l := range jb.Leaders {
		if !r.board.Jobs[l.Job].AtBaseline() {
			return r.because(verb+" behind", l.Job)
		}
	}
	return directCause{phrase: verb, job: -1}
}

package repair

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"reslot/repair/internal/basic"
	"reslot/schedule"
)

// These checks read only the stored problem and the update, and share no code with the engine.

func (w *witness) job(id string) *schedule.Job {
	if i := slices.IndexFunc(w.stored.Jobs, func(j schedule.Job) bool { return j.ID == id }); i >= 0 {
		return &w.stored.Jobs[i]
	}
	return nil
}

func (w *witness) resource(id string) *schedule.Resource {
	return &w.stored.Resources[slices.IndexFunc(w.stored.Resources, func(r schedule.Resource) bool { return r.ID == id })]
}

// hold returns the span in which a job would hold its resources at a placement.
func (w *witness) hold(id string, at *schedule.Placement) (begin, end int64) {
	job := w.job(id)
	m := job.ModeAt(min(at.Mode, job.ModeCount()-1))
	if basic.ValueOr(m.Duration, 0) == 0 {
		return at.Start.Unix(), at.Start.Unix()
	}
	return at.Start.Unix() - int64(basic.ValueOr(m.Setup, 0)), at.End.Unix() + int64(basic.ValueOr(m.Teardown, 0))
}

func (w *witness) begun(id string, at *schedule.Placement) bool {
	if at == nil || w.job(id) == nil {
		return false
	}
	begin, _ := w.hold(id, at)
	return at.State != "" || begin < w.stored.Now.Unix()
}

func withdraws(u *schedule.Update) bool {
	return slices.ContainsFunc(u.Events, func(a schedule.Answer) bool { return a.Withdrew != "" })
}

// checkPresumptions holds the presumed jobs to the facts, to the leaders that were scheduled afresh, and to the grace.
func (w *witness) checkPresumptions(u *schedule.Update) {
	w.Helper()
	// An update of a job that has started, or of its resource, may leave it in a clash.
	if w.redefined == nil {
		w.redefined = map[string]bool{}
	}
	for _, id := range u.Jobs {
		at := w.stored.Placements[id]
		w.redefined[id] = w.redefined[id] || !at.Start.IsZero() && at.Start.Unix() < u.Now.Unix()+4
	}
	for _, a := range u.Events {
		w.resized = w.resized || a.Type == schedule.ResourceUpdated
	}
	afresh := map[string]bool{}
	for _, c := range u.Changes {
		afresh[c.Job] = w.begun(c.Job, c.From) && !w.begun(c.Job, c.To) && !w.redefined[c.Job] && u.Cause != schedule.CauseLoad
	}
	applied := slices.ContainsFunc(u.Events, func(a schedule.Answer) bool { return a.Status == schedule.Applied })
	for id, at := range w.stored.Placements {
		expected := map[schedule.State]int64{"": at.Start.Unix(), schedule.Started: at.End.Unix(), schedule.Finished: u.Now.Unix()}[at.State]
		if grace := w.stored.Grace; grace != nil && applied && !w.backlog && !w.waitsForRestore(id, &at) && expected+int64(*grace) < u.Now.Unix() {
			w.Fatalf("revision %d leaves %s at %s, past the grace", u.Revision, id, show(&at))
		}
		if at.State != "" || !w.begun(id, &at) || w.redefined[id] {
			continue
		}
		if i := slices.IndexFunc(w.job(id).After, func(l schedule.Link) bool { return afresh[l.Job] }); i >= 0 && !withdraws(u) {
			w.Fatalf("revision %d schedules %s afresh, but not %s, which is presumed to follow it at %s\n%s", u.Revision, w.job(id).After[i].Job, id, show(&at), mustJSON(u))
		}
		for other, fact := range w.stored.Placements {
			excused := fact.End.Unix()+at.End.Unix()-at.Start.Unix() <= u.Now.Unix()
			if fact.State != "" && !excused && !w.redefined[other] && w.clashes(id, &at, other, &fact) {
				w.Fatalf("in revision %d, %s is presumed at %s, against %s at %s", u.Revision, id, show(&at), other, show(&fact))
			}
		}
	}
}

// waitsForRestore reports whether a job may be paused by an outage that has no end.
func (w *witness) waitsForRestore(id string, at *schedule.Placement) bool {
	return w.job(id).Pause && slices.ContainsFunc(at.Resources, func(r string) bool {
		return slices.ContainsFunc(w.resource(r).Outages, func(o schedule.Outage) bool { return o.End.IsZero() })
	})
}

// clashes reports whether a job starts too soon after another, or shares with it a resource that is for one.
func (w *witness) clashes(id string, at *schedule.Placement, other string, there *schedule.Placement) bool {
	tooSoon := func(l schedule.Link) bool { return l.Job == other && gap(l, there, at) < int64(l.MinGap) }
	exclusive := func(r string) bool {
		return slices.Contains(there.Resources, r) && w.resource(r).Units() == 1 && !w.resized
	}
	begin, end := w.hold(id, at)
	otherBegin, otherEnd := w.hold(other, there)
	plain := at.Pieces == nil && there.Pieces == nil
	return slices.ContainsFunc(w.job(id).After, tooSoon) || plain && max(begin, otherBegin) < min(end, otherEnd) && slices.ContainsFunc(at.Resources, exclusive)
}

func gap(l schedule.Link, leader, follower *schedule.Placement) int64 {
	if l.FromStart {
		return follower.Start.Unix() - leader.Start.Unix()
	}
	return follower.Start.Unix() - leader.End.Unix()
}

// A claim is a part of a reason, with a check of what it says of a change. m has the pattern's groups.
type claim struct {
	pattern *regexp.Regexp
	holds   func(w *witness, c *schedule.Change, m []string) bool
}

func claims(pattern string, holds func(*witness, *schedule.Change, []string) bool) claim {
	return claim{regexp.MustCompile(strings.ReplaceAll(pattern, "ID", `([\w#-]+)`)), holds}
}

var checkedClaims = []claim{
	claims(`^(?:re-optimised: )?(?:made room for|needs a longer gap beside) ID`, (*witness).isInTheWay),
	claims(`^interrupted by ID`, func(w *witness, c *schedule.Change, m []string) bool {
		return w.job(m[1]).Preempts && w.job(m[1]).Worth() > w.job(c.Job).Worth() && w.begun(c.Job, c.From)
	}),
	claims(`^(?:re-optimised: )?has to follow ID`, func(w *witness, c *schedule.Change, m []string) bool {
		return w.breaksLink(m[1], w.at(m[1]), c.Job, c.From)
	}),
	claims(`^(?:re-optimised: )?has to precede ID`, func(w *witness, c *schedule.Change, m []string) bool {
		return w.breaksLink(c.Job, c.From, m[1], w.at(m[1]))
	}),
	claims(`^(?:re-optimised: )?is in a group with ID`, func(w *witness, c *schedule.Change, m []string) bool {
		return w.job(m[1]).Group == w.job(c.Job).Group && w.at(m[1]) == nil
	}),
	claims(`^(?:re-optimised: )?made less late`, func(w *witness, c *schedule.Change, _ []string) bool {
		return c.To.End.Unix() < c.From.End.Unix() && c.From.End.Unix() > w.job(c.Job).Due.Or(math.MaxInt64)
	}),
	claims(`^(?:re-optimised: )?brought forward`, func(_ *witness, c *schedule.Change, _ []string) bool { return c.To.End.Unix() < c.From.End.Unix() }),
	claims(`in the room left by ID`, func(w *witness, c *schedule.Change, m []string) bool {
		was := w.before[m[1]]
		return !samePlacement(&was, w.at(m[1])) && len(held(&was, c.To)) > 0
	}),
	claims(`^cannot have started as planned`, func(w *witness, c *schedule.Change, _ []string) bool { return c.From.State == "" || w.burst }),
	claims(`^stops early`, func(w *witness, c *schedule.Change, _ []string) bool {
		return w.burst || c.To.Start == c.From.Start && c.To.End.Unix() < c.From.End.Unix()
	}),
	claims(`^back in its place`, func(w *witness, c *schedule.Change, _ []string) bool {
		return slices.ContainsFunc(w.places[c.Job], func(at schedule.Placement) bool { return samePlacement(&at, c.To) })
	}),
	claims(`^gives back its place`, func(_ *witness, c *schedule.Change, _ []string) bool { return c.From != nil && c.To == nil }),
	claims(`^ID was missed`, func(w *witness, c *schedule.Change, m []string) bool {
		was := w.before[m[1]]
		return w.burst || was.Start.Unix()+int64(*w.stored.Grace) < w.stored.Now.Unix() || m[1] != c.Job
	}),
	claims(`^ID was overdue`, func(w *witness, _ *schedule.Change, m []string) bool {
		at := w.at(m[1])
		return at == nil || at.State == "" || at.End.Unix() <= w.stored.Now.Unix()+int64(*w.stored.Grace)
	}),
	claims(`unscheduled: it follows ID, which is unscheduled`, func(w *witness, c *schedule.Change, m []string) bool {
		return w.at(m[1]) == nil && w.breaksLink(m[1], nil, c.Job, c.From)
	}),
	claims(`unscheduled: its link to ID`, func(w *witness, c *schedule.Change, m []string) bool {
		return w.at(m[1]) != nil && w.breaksLink(m[1], nil, c.Job, nil)
	}),
	claims(`unscheduled: ID, in its group`, func(w *witness, c *schedule.Change, m []string) bool {
		return w.job(m[1]).Group == w.job(c.Job).Group && w.at(m[1]) == nil
	}),
	claims(`its windows have passed`, func(w *witness, c *schedule.Change, _ []string) bool {
		return !w.anyMode(c.Job, func(m schedule.Mode) bool {
			return m.Windows == nil || slices.ContainsFunc(m.Windows, func(x schedule.Window) bool { return x.End.Or(math.MaxInt64) > w.stored.Now.Unix() })
		})
	}),
	claims(`it needs (\d+), and its longest window (in the horizon|in the time left) has (\d+)`, (*witness).windowIsShort),
	claims(`it needs (\d+) of ID, which has (\d+)`, func(w *witness, _ *schedule.Change, m []string) bool {
		return number(m[1]) > number(m[3]) && int64(w.resource(m[2]).Units()) == number(m[3])
	}),
	claims(`ID is down(?: to \d+ of the \d+ that it needs)?(?: from (-?\d+))?(?: until |, and is expected back at )(it is restored|\d+\b[^-]|\d+$)`, (*witness).isDown),
	claims(`its pinned start, (-?\d+),`, func(w *witness, c *schedule.Change, m []string) bool {
		return w.job(c.Job).Pin.Start.Unix() == number(m[1])
	}),
	claims(`unscheduled: (?:other jobs|its pinned time is taken|its link)`, func(w *witness, c *schedule.Change, _ []string) bool { return !w.hasFreeStart(c.Job) }),
}

// checkReasons checks each claim that the update's reasons make.
func (w *witness) checkReasons(u *schedule.Update, before map[string]schedule.Placement) {
	w.Helper()
	w.before, w.burst = before, len(u.Events) > 1 || withdraws(u)
	if w.places == nil {
		w.places = map[string][]schedule.Placement{}
	}
	for i := range u.Changes {
		c := &u.Changes[i]
		for _, claim := range checkedClaims {
			m := claim.pattern.FindStringSubmatch(c.Reason)
			// A load's reasons speak of the file's placements, which an update does not carry.
			if m != nil && !c.Removed && (u.Cause != schedule.CauseLoad || c.From == nil && c.To == nil) && !claim.holds(w, c, m) {
				w.Fatalf("in revision %d, %q is not true of %s\n%s", u.Revision, m[0], mustJSON(c), mustJSON(w.job(c.Job)))
			}
		}
		if c.To != nil {
			w.places[c.Job] = append(w.places[c.Job], *c.To)
		}
	}
}

func number(text string) int64 {
	n, _ := strconv.ParseInt(strings.TrimRight(text, ", "), 10, 64)
	return n
}

func (w *witness) at(id string) *schedule.Placement {
	if at, placed := w.stored.Placements[id]; placed {
		return &at
	}
	return nil
}

// held returns the resources that two placements both have.
func held(a, b *schedule.Placement) []string {
	all := func(p *schedule.Placement) (names []string) {
		for _, piece := range append(slices.Clip(p.Pieces), *p) {
			names = append(names, piece.Resources...)
		}
		return names
	}
	return slices.DeleteFunc(all(a), func(r string) bool { return !slices.Contains(all(b), r) })
}

func (w *witness) anyMode(id string, holds func(schedule.Mode) bool) bool {
	for i := range w.job(id).ModeCount() {
		if holds(w.job(id).ModeAt(i)) {
			return true
		}
	}
	return false
}

func (w *witness) breaksLink(leader string, first *schedule.Placement, follower string, second *schedule.Placement) bool {
	return slices.ContainsFunc(w.job(follower).After, func(l schedule.Link) bool {
		return l.Job == leader && (first == nil || gap(l, first, second) < int64(l.MinGap) || gap(l, first, second) > int64(basic.ValueOr(l.MaxGap, math.MaxInt64)))
	})
}

// violations returns what the plain checker finds with a job at a placement, as if nothing had started.
func (w *witness) violations(id string, at *schedule.Placement) []schedule.Violation {
	p := w.stored
	p.Now, p.Placements = p.Start.At(math.MinInt32), maps.Clone(p.Placements)
	p.Placements[id] = *at
	for other, there := range p.Placements {
		there.State = ""
		p.Placements[other] = there
	}
	return schedule.Check(&p)
}

// isInTheWay reports whether a job's old place would break a rule of a resource that the named job has.
func (w *witness) isInTheWay(c *schedule.Change, m []string) bool {
	there := w.at(m[1])
	return there != nil && slices.ContainsFunc(w.violations(c.Job, c.From), func(v schedule.Violation) bool {
		return slices.Contains(held(there, c.From), v.Resource) || v.Rule == schedule.RuleStock || v.Rule == schedule.RuleQuota
	})
}

func (w *witness) windowIsShort(c *schedule.Change, said []string) bool {
	from := w.stored.Start.Unix()
	if said[2] == "in the time left" {
		from = w.stored.Now.Unix() + int64(w.stored.Notice)
	}
	return number(said[1]) > number(said[3]) && w.anyMode(c.Job, func(m schedule.Mode) bool {
		var longest int64
		for _, x := range basic.ValueOr(map[bool]*[]schedule.Window{true: &m.Windows}[m.Windows != nil], []schedule.Window{{}}) {
			first := max(x.Start.Or(from), from+int64(basic.ValueOr(m.Setup, 0)))
			last := min(x.End.Or(math.MaxInt32), w.stored.End.Or(math.MaxInt32)-int64(basic.ValueOr(m.Teardown, 0)))
			longest = max(longest, last-first)
		}
		return longest == number(said[3]) && int64(*cmp.Or(m.MinDuration, m.Duration)) == number(said[1])
	})
}

// isDown checks that outages cover the time that is named, and that the job could use the resource.
func (w *witness) isDown(c *schedule.Change, m []string) bool {
	from, until := w.stored.Now.Unix()+int64(w.stored.Notice), int64(math.MaxInt64)
	if m[2] != "" {
		from = number(m[2])
	}
	if m[3] != "it is restored" {
		until = number(m[3])
	}
	outages := w.resource(m[1]).Outages
	for range outages {
		for _, o := range outages {
			if o.Start.Unix() <= from && from < until {
				from = max(from, o.End.Or(math.MaxInt64))
			}
		}
	}
	return from >= until && w.anyMode(c.Job, func(mode schedule.Mode) bool {
		return slices.ContainsFunc(mode.Needs, func(n schedule.Need) bool { return slices.Contains(n.Any, m[1]) })
	})
}

// hasFreeStart tries a job that stands alone at the end of each other job, on the first of its resources.
func (w *witness) hasFreeStart(id string) bool {
	job := w.job(id)
	m := job.ModeAt(0)
	sequenced := slices.ContainsFunc(w.stored.Resources, func(r schedule.Resource) bool { return r.Changeover != nil || r.Slew != nil })
	if sequenced || job.Group != "" || w.stored.Weights.Lost != nil || len(w.stored.Jobs) > 40 {
		return false // traces, and what a job is worth, are beyond the plain checker
	}
	at := schedule.Placement{}
	for _, need := range m.Needs {
		at.Resources = append(at.Resources, need.Any[0])
	}
	p := w.stored
	p.Placements = maps.Clone(p.Placements)
	known := len(schedule.Check(&p))
	for other, there := range w.stored.Placements {
		if len(held(&at, &there)) == 0 || known > 0 {
			continue
		}
		_, end := w.hold(other, &there)
		start := max(end, w.stored.Now.Unix()+int64(w.stored.Notice)) + int64(basic.ValueOr(m.Setup, 0))
		at.Start, at.End = p.Start.At(start), p.Start.At(start+int64(*m.Duration))
		p.Placements[id] = at
		if len(schedule.Check(&p)) == 0 {
			return true
		}
	}
	return false
}

var victim = regexp.MustCompile(`([\w#-]+) \(priority`)

// checkRemedy runs the what-if of a remedy that names victims, which has to drop each of them.
func (w *witness) checkRemedy(e *Engine, x *schedule.Explanation) {
	if x.Remedy == nil || !strings.Contains(x.Remedy.Summary, "would drop") || w.remedies >= 10 {
		return
	}
	w.remedies++
	var batch Batch
	for _, event := range x.Remedy.Events {
		batch.Events = append(batch.Events, mustJSON(event))
	}
	changes := e.WhatIf(batch).Update.Changes
	for _, m := range victim.FindAllStringSubmatch(x.Remedy.Summary, -1) {
		if !slices.ContainsFunc(changes, func(c schedule.Change) bool { return c.Job == m[1] && c.To == nil }) {
			w.Fatalf("%q, but the what-if gives %s", x.Remedy.Summary, mustJSON(changes))
		}
	}
}

package screen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reslot/cmd/reslot/internal/view"
	"reslot/schedule"
)

const (
	jobsNamed = 4 // in each kind of loss or gain
	// justArrived tells a job that is wanted as soon as possible, and so is due when it arrives, from a late one.
	justArrived = 60
)

// Outcome says in words what an update made worse, and what better. One that rejects all its events has none.
func (s *Screen) Outcome(u schedule.Update) {
	defer s.Since(u.Revision, u.Score)
	applied := slices.ContainsFunc(u.Events, func(a schedule.Answer) bool { return a.Status == schedule.Applied })
	if len(u.Changes) == 0 && !applied {
		return
	}
	var found outcome
	for _, change := range u.Changes {
		found.addChange(change, u.Now)
	}
	worse, better := found.worse(), found.better()
	if s.lastRevision > 0 && s.lastRevision+1 == u.Revision {
		worse = append(worse, scoreLosses(s.lastScore, u.Score, u.Now, len(u.Jobs) > 0 && len(found.later) == 0)...)
		better = append(better, scoreGains(s.lastScore, u.Score, u.Now)...)
	}
	rows := [][]Span{{label(Faint, "worse"), Faint.On("nothing")}}
	if len(worse) > 0 {
		rows[0] = []Span{label(Red, "worse"), Plain(strings.Join(worse, "; "))}
	}
	if len(better) > 0 && u.Revision > 1 {
		rows = append(rows, []Span{label(Green, "better"), Plain(strings.Join(better, "; "))})
	}
	s.Table(2, rows)
}

// outcome sorts an update's changes by what they do to their jobs.
type outcome struct {
	dropped, waiting       []string
	later, shorter, sooner []finding
}

// finding is a phrase about a job, and the seconds by which it ranks among its kind.
type finding struct {
	words   string
	seconds int64
}

func (o *outcome) addChange(c schedule.Change, now schedule.Instant) {
	switch {
	case c.Removed:
		return
	case c.To == nil && c.From == nil:
		o.waiting = append(o.waiting, c.Job)
		return
	case c.To == nil:
		o.dropped = append(o.dropped, c.Job)
		return
	}
	was, is := view.Lateness(c.From, c.Due), view.Lateness(c.To, c.Due)
	words := fmt.Sprintf("%s now %s late", c.Job, Length(is, now))
	if was > 0 {
		words += " (was " + Length(was, now) + ")"
	}
	switch age := now.Unix() - c.Due.Unix(); {
	case c.From == nil && 0 <= age && (age == 0 || now.IsDate() && age < justArrived):
	case is > was:
		o.later = append(o.later, finding{words, is - was})
	case is < was && is == 0:
		o.sooner = append(o.sooner, finding{c.Job + " now on time", was})
	case is < was:
		o.sooner = append(o.sooner, finding{words, was - is})
	}
	if c.From != nil && c.To.State == "" && c.From.State == "" && c.From.Mode == c.To.Mode {
		if cut := view.Work(*c.From) - view.Work(*c.To); cut > 0 {
			o.shorter = append(o.shorter, finding{fmt.Sprintf("%s cut from %s to %s", c.Job, length(*c.From), length(*c.To)), cut})
		}
	}
}

func (o *outcome) worse() (phrases []string) {
	if len(o.dropped) > 0 {
		phrases = append(phrases, Listed(o.dropped, jobsNamed)+" now unscheduled")
	}
	if len(o.waiting) > 0 {
		phrases = append(phrases, "no room for "+Listed(o.waiting, jobsNamed))
	}
	return slices.Concat(phrases, largest(o.later, "later"), largest(o.shorter, "cut"))
}

func (o *outcome) better() []string { return largest(o.sooner, "less late") }

func largest(findings []finding, rest string) (phrases []string) {
	slices.SortStableFunc(findings, func(a, b finding) int { return cmp.Compare(b.seconds, a.seconds) })
	for i, found := range findings {
		if i == jobsNamed {
			return append(phrases, Counted(len(findings)-i, "more job")+" "+rest)
		}
		phrases = append(phrases, found.words)
	}
	return phrases
}

// scoreLosses words what no single change shows.
func scoreLosses(was, is schedule.Score, like schedule.Instant, redefined bool) (phrases []string) {
	if is.Short > was.Short {
		phrases = append(phrases, "owners now "+Length(is.Short, like)+" short of their floors")
	}
	if is.Late > was.Late && redefined {
		phrases = append(phrases, "a changed job is now later, or its lateness weighs more")
	}
	if is.Makespan > was.Makespan && is.Unscheduled >= was.Unscheduled { // not merely because more is done
		phrases = append(phrases, "the last job ends "+Length(is.Makespan-was.Makespan, like)+" later")
	}
	if is.Penalty > was.Penalty {
		phrases = append(phrases, fmt.Sprintf("poorer windows or modes (penalty +%d)", is.Penalty-was.Penalty))
	}
	return phrases
}

func scoreGains(was, is schedule.Score, like schedule.Instant) (phrases []string) {
	if is.Unscheduled < was.Unscheduled {
		phrases = append(phrases, fmt.Sprintf("%d fewer unscheduled", was.Unscheduled-is.Unscheduled))
	}
	switch {
	case is.Short < was.Short && is.Short == 0:
		phrases = append(phrases, "every owner has its floor")
	case is.Short < was.Short:
		phrases = append(phrases, "owners "+Length(was.Short-is.Short, like)+" nearer their floors")
	}
	if is.Makespan < was.Makespan && is.Unscheduled <= was.Unscheduled {
		phrases = append(phrases, "the last job ends "+Length(was.Makespan-is.Makespan, like)+" sooner")
	}
	return phrases
}

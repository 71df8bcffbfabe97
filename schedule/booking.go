package schedule

import (
	"slices"

	"reslot/internal/sky"
)

// standing is how far a placed job is bound by the rules.
type standing int

const (
	waiting  standing = iota // every rule binds it
	begun                    // its hold began before now, so its start is presumed
	reported                 // it is a fact
)

// booking is a placed job.
type booking struct {
	job *Job
	Placement
	start, end int64
	standing   standing
	// stints has one entry, unless the job is split.
	stints []stint
}

// stint is a time for which a job holds its resources without a break, with its mode resolved. A job
// that pauses keeps them, so it has one stint. A split job has one for each piece.
type stint struct {
	job        *Job
	at         *Placement
	mode       Mode
	start, end int64      // the work
	from, to   int64      // the hold, which is empty for a milestone
	pauses     []interval // in order
	standing   standing
}

type interval struct{ from, to int64 }

// ledger is a problem's placements, as the checker and the scorer both read them.
type ledger struct {
	*Problem
	now       int64
	bookings  []*booking // in the order of the jobs
	resources map[string]*Resource
	observers map[Site]*sky.Observer
	// satellites keeps their tracks alive, so that jobs share the passes that were found.
	satellites map[*sky.Track]bool
}

func newLedger(p *Problem) *ledger {
	l := &ledger{
		Problem: p, now: p.Now.Or(p.Start.Unix()), resources: make(map[string]*Resource, len(p.Resources)),
		observers: map[Site]*sky.Observer{}, satellites: map[*sky.Track]bool{},
	}
	for i := range p.Resources {
		l.resources[p.Resources[i].ID] = &p.Resources[i]
	}
	for i := range p.Jobs {
		if at, placed := p.Placements[p.Jobs[i].ID]; placed {
			l.bookings = append(l.bookings, newBooking(&p.Jobs[i], at, l.now))
		}
	}
	return l
}

func newBooking(job *Job, at Placement, now int64) *booking {
	b := &booking{job: job, Placement: at, start: at.Start.Unix(), end: at.End.Unix()}
	if b.isSplit() {
		for i := range b.Pieces {
			b.stints = append(b.stints, newStint(job, &b.Pieces[i], now))
		}
	} else {
		b.stints = []stint{newStint(job, &b.Placement, now)}
	}
	for i := range b.stints {
		// That a split job has started says nothing of the pieces that it has yet to begin.
		if at.State == Finished || at.State == Started && (i == 0 || b.stints[i].from < now) {
			b.stints[i].standing = reported
		}
	}
	b.standing = b.stints[0].standing
	return b
}

// isSplit tells pieces with other work between them from the pieces of a job that pauses.
func (b *booking) isSplit() bool { return len(b.Pieces) > 0 && !b.job.Pause }

func newStint(job *Job, at *Placement, now int64) stint {
	s := stint{job: job, at: at, start: at.Start.Unix(), end: at.End.Unix(), mode: job.ModeAt(0)}
	if s.hasMode() {
		s.mode = job.ModeAt(at.Mode)
	}
	if s.from, s.to = s.start, s.start; or(s.mode.Duration, 0) > 0 {
		s.from, s.to = s.start-int64(or(s.mode.Setup, 0)), s.end+int64(or(s.mode.Teardown, 0))
	}
	for i := 1; i < len(at.Pieces); i++ {
		if pause := (interval{at.Pieces[i-1].End.Unix(), at.Pieces[i].Start.Unix()}); pause.from < pause.to {
			s.pauses = append(s.pauses, pause)
		}
	}
	switch {
	case at.State != "":
		s.standing = reported
	case s.from < now:
		s.standing = begun
	}
	return s
}

func (s *stint) hasMode() bool { return 0 <= s.at.Mode && s.at.Mode < s.job.ModeCount() }

// unpaused returns the parts of a time that lie between the pauses.
func (s *stint) unpaused(from, to int64) []interval {
	parts := make([]interval, 0, len(s.pauses)+1)
	for _, pause := range s.pauses {
		parts, from = append(parts, interval{from, pause.from}), pause.to
	}
	return append(parts, interval{from, to})
}

func (s *stint) work() int64 {
	work := s.end - s.start
	for _, pause := range s.pauses {
		work -= pause.to - pause.from
	}
	return work
}

func (b *booking) work() (seconds int64) {
	for i := range b.stints {
		seconds += b.stints[i].work()
	}
	return seconds
}

// lengths returns the least and the full length of the work. Of several modes, the longest counts.
func (b *booking) lengths() (least, full int64) {
	for i := range b.stints {
		mode := &b.stints[i].mode
		duration := or(mode.Duration, 0)
		least, full = max(least, int64(or(mode.MinDuration, duration))), max(full, int64(duration))
	}
	return least, full
}

// share is the units of one resource that a job holds, over all its needs.
type share struct {
	resource *Resource
	units    int64
}

// shares lists the distinct resources that a stint holds.
func (l *ledger) shares(s *stint) []share {
	var shares []share
	for i, id := range s.at.Resources[:min(len(s.at.Resources), len(s.mode.Needs))] {
		resource := l.resources[id]
		if resource == nil || s.from >= s.to {
			continue
		}
		k := slices.IndexFunc(shares, func(s share) bool { return s.resource == resource })
		if k < 0 {
			k, shares = len(shares), append(shares, share{resource: resource})
		}
		shares[k].units += int64(s.mode.Needs[i].Units())
	}
	return shares
}

// leastPenalty returns the least penalty of the windows that contain the work, and whether any does.
func (s *stint) leastPenalty(windows []Window) (least int64, inside bool) {
	for _, w := range windows {
		if w.Start.Or(s.start) <= s.start && s.end <= w.End.Or(s.end) && (!inside || w.Penalty < least) {
			least, inside = w.Penalty, true
		}
	}
	return least, inside || windows == nil
}

// workByOwner adds up the seconds of each owner's work.
func (l *ledger) workByOwner() map[string]int64 {
	work := map[string]int64{}
	for _, b := range l.bookings {
		if b.job.Owner != "" {
			work[b.job.Owner] = saturatingSum(work[b.job.Owner], max(0, b.work()))
		}
	}
	return work
}

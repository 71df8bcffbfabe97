package place

import (
	"reslot/repair/internal/board"
	"reslot/repair/internal/chance"
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// A Placer finds places for the jobs of one board.
type Placer struct {
	board *board.View
	rng   *chance.Source
	// Policy holds until the next attempt, and so does sliding, which is set while displaced jobs will
	// be pushed along, so that a small overlap is a small conflict.
	Policy  Policy
	Sliding bool
	// Only, if set, limits which jobs may be displaced.
	Only   func(model.JobID) bool
	Prices Prices
	// Nearby keeps Fit, for a mode with many places, to those around the preferred start.
	Nearby bool
	// Price, if set, replaces the price of displacing a job.
	Price func(model.JobID) float64
	// Victims are the jobs that inTheWay last found.
	Victims []model.JobID

	memos []Memo // by job; nil in a placer that only fits
	// Stamps make a memo's marks expire without a pass to clear them.
	stamp, episode, attempt uint64

	// The rest is scratch, kept to avoid allocation.
	conflicts    conflictSet
	holds, edges []timeline.Hold
	spots, gaps  []Spot
	crews        []*model.Assignment
}

// A Memo is what a placer has learned of one job.
type Memo struct {
	// Each of these is true while it equals the current stamp of its kind.
	tabu, reached uint64 // attempt
	taken         uint64 // stamp
	known         uint64 // episode

	reach model.Bounds
	// The rest counts for one episode.
	LastStart       int64
	Evicted, Missed int32 // how often it was displaced, and how often it then found no place
	// Focus, if set, is all that is searched for it.
	Focus *model.Bounds
}

// New returns a placer that reads v and draws from rng.
func New(v *board.View, rng *chance.Source) *Placer {
	pl := NewForFitting(v, rng)
	pl.KeepMemos()
	return pl
}

// NewForFitting returns a placer without memos, which only finds free places until KeepMemos is called.
func NewForFitting(v *board.View, rng *chance.Source) *Placer { return &Placer{board: v, rng: rng} }

// KeepMemos lets the placer weigh conflicts from now on.
func (pl *Placer) KeepMemos() {
	if pl.memos == nil {
		pl.memos = make([]Memo, len(pl.board.Jobs), cap(pl.board.Jobs))
	}
}

func (pl *Placer) nextStamp() uint64 {
	pl.stamp++
	return pl.stamp
}

// NewEpisode forgets what was learned of the jobs.
func (pl *Placer) NewEpisode() {
	if missing := len(pl.board.Jobs) - len(pl.memos); missing > 0 && pl.memos != nil {
		pl.memos = append(pl.memos, make([]Memo, missing)...)
	}
	pl.episode = pl.nextStamp()
	pl.Prices = pl.newPrices()
	pl.Prices.floor = floorWorth * pl.Prices.Priority * pl.board.TypicalPriority()
}

// NewAttempt ends all tabus, and goes back to the plain policy.
func (pl *Placer) NewAttempt() {
	pl.attempt = pl.nextStamp()
	pl.Policy, pl.Sliding = Policy{}, false
}

// MakeTabu keeps a job from being displaced for the rest of the attempt.
func (pl *Placer) MakeTabu(j model.JobID) { pl.memos[j].tabu = pl.attempt }

// Memo returns what this episode has learned of a job.
func (pl *Placer) Memo(j model.JobID) *Memo {
	m := &pl.memos[j]
	if m.known != pl.episode {
		m.known, m.LastStart, m.Evicted, m.Missed, m.Focus = pl.episode, -model.Forever, 0, 0, nil
	}
	return m
}

// PreferredStart returns the start near which to look for a job's place, or -forever if it has none.
func (pl *Placer) PreferredStart(j model.JobID) int64 {
	if baseline := &pl.board.Jobs[j].Baseline; baseline.Placed() {
		return baseline.Start
	}
	if pl.memos == nil {
		return -model.Forever
	}
	return pl.Memo(j).LastStart
}

// SearchBounds is LinkBounds, narrowed for a waiting job to the room that it was offered.
func (pl *Placer) SearchBounds(j model.JobID, scope board.LinkScope) model.Bounds {
	limits := pl.board.LinkBounds(&pl.board.Jobs[j], scope)
	if m := pl.Memo(j); m.Focus != nil {
		return limits.Within(*m.Focus)
	}
	return limits
}

// FitAhead fits a job so as to leave time for the followers that are still out, if it can.
func (pl *Placer) FitAhead(j model.JobID, scope board.LinkScope) (model.Placement, bool) {
	limits := pl.board.LinkBounds(&pl.board.Jobs[j], scope)
	ahead := pl.reach(j).Within(limits)
	if jb := &pl.board.Jobs[j]; len(jb.Def.Flows) > 0 {
		ahead = ahead.Within(pl.board.StockBounds(jb))
	}
	if ahead != limits {
		if p, ok := pl.Fit(j, ahead, model.AnyResource); ok {
			return p, true
		}
	}
	return pl.Fit(j, limits, model.AnyResource)
}

// reach returns the bounds that leave time for the whole chains of followers that are out. Links
// alone show a job only its neighbours, and a min-conflicts choice would be blind to the rest.
func (pl *Placer) reach(j model.JobID) model.Bounds {
	jb, n := &pl.board.Jobs[j], &pl.memos[j]
	if len(jb.Followers) == 0 {
		return model.Unbounded
	}
	if n.reached == pl.attempt {
		return n.reach
	}
	limits := model.Unbounded
	for i := range jb.Followers {
		l := &jb.Followers[i]
		follower := &pl.board.Jobs[l.Job]
		if follower.At.Placed() || follower.Fixed {
			continue
		}
		pl.board.Steps++
		own := pl.reach(l.Job).Within(pl.board.LinkBounds(follower, board.EveryLink))
		opens, closes := follower.Def.Hull()
		shortest, longest := follower.Def.Lengths()
		first := max(opens, own.FirstStart, own.FirstEnd-longest)
		last := min(own.LastStart, min(closes, pl.board.Latest, own.LastEnd)-shortest)
		if last > model.Forever/2 {
			last = 2 * model.Forever // so that open ends stay open, and compare equal
		}
		if max(first, pl.board.Earliest) <= last {
			limits.LeadTo(l, first, last)
		}
	}
	n.reached, n.reach = pl.attempt, limits
	return limits
}

// HasFreePlace reports whether an unscheduled job fits without moving another.
func (pl *Placer) HasFreePlace(j model.JobID) bool {
	pl.NewAttempt()
	_, ok := pl.Fit(j, pl.board.LinkBounds(&pl.board.Jobs[j], board.EveryLink), model.AnyResource)
	return ok
}

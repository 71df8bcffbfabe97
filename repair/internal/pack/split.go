package pack

import "math"

// A split task is two slots, made for the occasion from its options for a piece. A time between the
// pieces cuts their windows apart, so each can slide on its lane without looking at the other.

// piece returns a slot for some work on an option, within [from, to].
func (s *search) piece(id, option int32, work, from, to int64) (_ slot, fits bool) {
	t := s.tasks[id].Task
	o := &t.Options[option]
	idle := o.Setup + o.Teardown
	least := max(t.Split.Piece, int64(math.Ceil(float64(work)*float64(t.Split.Least)/float64(t.Split.Full))))
	at := slot{
		release: max(o.Release, from-o.Setup), deadline: min(o.Deadline, to+o.Teardown), least: min(work, least) + idle, full: work + idle,
		task: id, lane: int32(o.Lane), option: option, worth: t.Worth,
	}
	return at, at.deadline-at.release >= at.least
}

// split places a task in two pieces, of which up to forced may displace others.
func (s *search) split(id int32, forced int) bool {
	t := &s.tasks[id]
	work := t.Split.Full / 2
	if s.rng.Chance(unevenShare) {
		work = s.rng.Between(t.Split.Piece, t.Split.Full-t.Split.Piece)
	}
	t.tabuIn = s.attempt
	one, r := s.freePiece(id, work, -forever, forever)
	if forced > 0 && (one == nil || forced > 1 || s.rng.Chance(forceFirstShare)) {
		one, r = s.forcedPiece(id, work, -forever, forever)
		forced--
	}
	if one == nil {
		return false
	}
	// The piece goes to one end of its room, which leaves the other piece the most.
	l, o, whole := &s.lanes[one.lane], &t.Options[one.option], *one
	early := l.before[r.from].then(one).free
	late := l.after[r.to].precededBy(one).free
	leads := s.rng.Between(t.opens, t.closes) > (early+late)/2
	from, to := early-o.Teardown, int64(forever)
	if leads {
		one.deadline = early
	} else {
		one.release, from, to = late, -forever, late+o.Setup
	}
	s.put(one, r.from, r.to)
	other, r := s.freePiece(id, t.Split.Full-work, from, to)
	if other == nil && forced > 0 {
		other, r = s.forcedPiece(id, t.Split.Full-work, from, to)
	}
	if other == nil {
		s.remove(id)
		return false
	}
	one.twin = other
	s.replace(other.lane, r.from, r.to, other)
	s.shareSlack(one, other, &whole, leads)
	return true
}

// shareSlack moves the time between two pieces to halfway, so that each has room to slide.
func (s *search) shareSlack(one, other, whole *slot, leads bool) {
	options := s.tasks[one.task].Options
	a, b := &options[one.option], &options[other.option]
	mine, theirs := &s.lanes[one.lane], &s.lanes[other.lane]
	if mine == theirs {
		return
	}
	cut, i := mine.cut()+theirs.cut(), 0
	for theirs.order[i] != other {
		i++
	}
	if leads {
		end := one.deadline - a.Teardown
		between := end + max(0, theirs.after[i].free+b.Setup-end)/2
		one.deadline = min(whole.deadline, between+a.Teardown)
		other.release = max(other.release, one.deadline-a.Teardown-b.Setup)
	} else {
		start := one.release + a.Setup
		between := start - max(0, start-theirs.before[i+1].free+b.Teardown)/2
		one.release = max(whole.release, between-a.Setup)
		other.deadline = min(other.deadline, one.release+a.Setup+b.Teardown)
	}
	mine.refresh()
	theirs.refresh()
	s.loss += s.rate * float64(mine.cut()+theirs.cut()-cut)
	s.steps += 2
}

// freePiece returns the place for a piece that displaces nobody and cuts least, or nil.
func (s *search) freePiece(id int32, work, from, to int64) (*slot, run) {
	options := s.tasks[id].pieces
	var best slot
	bestPosition, bestCut := 0, int64(forever)
	for n, k := 0, s.rng.Below(len(options)); n < len(options) && bestCut > 0; n++ {
		if at, fits := s.piece(id, options[(k+n)%len(options)], work, from, to); fits {
			if position, cut := s.bestPosition(&at); cut < bestCut {
				best, bestPosition, bestCut = at, position, cut
			}
		}
	}
	s.steps += 1 + int64(len(options))/3
	if bestCut == forever {
		return nil, run{}
	}
	return new(best), run{from: bestPosition, to: bestPosition}
}

// forcedPiece is the min-conflicts choice for a piece, among the first two options in which it fits.
func (s *search) forcedPiece(id int32, work, from, to int64) (*slot, run) {
	options := s.tasks[id].pieces
	var best slot
	bestRun, wanted := run{price: math.Inf(1)}, 1+s.rng.Below(mostForced)
	for n, k := 0, s.rng.Below(len(options)); n < len(options) && wanted > 0; n++ {
		if at, fits := s.piece(id, options[(k+n)%len(options)], work, from, to); fits {
			wanted--
			if r := s.cheapestRun(&at); r.price < bestRun.price {
				best, bestRun = at, r
			}
		}
	}
	if math.IsInf(bestRun.price, 1) {
		return nil, run{}
	}
	return new(best), bestRun
}

// currentPieces returns the slots of a task that comes in two pieces. What it lacks is cut from the first.
func (s *search) currentPieces(id int32) *slot {
	t := s.tasks[id].Task
	work := func(c *Choice) int64 {
		return c.End - c.Begin - t.Options[c.Option].Setup - t.Options[c.Option].Teardown
	}
	first, second := &t.Current, t.Current.Second
	between := first.End - t.Options[first.Option].Teardown
	one, _ := s.piece(id, int32(first.Option), t.Split.Full-work(second), -forever, between)
	other, _ := s.piece(id, int32(second.Option), work(second), between, forever)
	one.least, other.least, one.twin = first.End-first.Begin, second.End-second.Begin, &other
	return &one
}

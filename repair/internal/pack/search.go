package pack

import (
	"cmp"
	"math"
	"slices"

	"reslot/repair/internal/chance"
)

type search struct {
	tasks  []task
	lanes  []lane
	owners []owner
	// rate is the worth of a second that is cut, and secondWorth that of a second of any work.
	rate, secondWorth float64
	// typical is the mean worth of a task, the scale of temperatures and noise.
	typical float64
	rng     chance.Source
	// loss is the worth left out, plus that of all cuts, plus the owners' penalties.
	loss  float64
	steps int64

	// An attempt saves each lane and task before it first changes them.
	attempt      int64
	changedLanes []int32
	changedTasks []int32
	displaced    []int32 // the tasks that the attempt has yet to place
	holes        []hole
	candidates   []*slot
}

type task struct {
	worth     float64
	slots     []slot
	at, saved *slot
	savedIn   int64
	tabuIn    int64
	owner     *owner
	// pieces are its options for a piece, whose windows lie within [opens, closes].
	pieces        []int32
	opens, closes int64
	*Task
}

// A hole is a stretch of a lane that a task has left.
type hole struct {
	lane       int32
	begin, end int64
}

// Improve anneals, and returns the best choices that it saw: one for each task, valid, and at
// Problem.Rate no worse than the current ones. The same seed and steps give the same result.
func Improve(p *Problem, effort Effort) []Choice {
	s := newSearch(p, effort.Seed)
	best, record := s.orders(nil), s.measure()
	for spent := effort.Spend(0); spent < 1 && s.beats(standing{}, record); spent = effort.Spend(s.steps) {
		s.steps = 0
		temperature := s.typical * hot * math.Pow(cold/hot, spent)
		for range attemptsBetweenLooks {
			s.try(s.loss + s.rng.Tolerance(temperature))
			if len(s.owners) == 0 && s.loss < record.loss-s.epsilon() {
				best, record.loss = s.orders(best), s.loss
			}
		}
		if len(s.owners) > 0 {
			if now := s.measure(); s.beats(now, record) {
				best, record = s.orders(best), now
			}
		}
	}
	return s.choices(best)
}

// epsilon is a loss too small to tell from the rounding in a running sum.
func (s *search) epsilon() float64 { return 1e-7 * s.typical }

func newSearch(p *Problem, seed uint64) *search {
	s := &search{tasks: make([]task, len(p.Tasks)), lanes: make([]lane, p.Lanes), rate: p.Rate}
	s.rng.Seed(seed, 0)
	for _, given := range p.Owners {
		s.owners = append(s.owners, owner{Owner: given})
	}
	var seconds float64
	for i := range p.Tasks {
		t := s.addTask(int32(i), &p.Tasks[i])
		s.typical, seconds = s.typical+t.worth/float64(len(p.Tasks)), seconds+float64(max(t.Split.Full, t.Options[0].Full))
		for at := t.at; at != nil; at = at.twin {
			s.lanes[at.lane].order = append(s.lanes[at.lane].order, at)
		}
	}
	s.secondWorth = s.typical * float64(len(p.Tasks)) / max(1, seconds)
	for i := range s.lanes {
		l := &s.lanes[i]
		slices.SortStableFunc(l.offers, func(a, b *slot) int { return cmp.Compare(a.release, b.release) })
		slices.SortFunc(l.order, func(a, b *slot) int { return cmp.Compare(s.currentBegin(a), s.currentBegin(b)) })
		l.refresh()
		s.loss += s.rate * float64(l.cut())
	}
	return s
}

func (s *search) currentBegin(at *slot) int64 {
	t := &s.tasks[at.task]
	if at != t.at && t.Current.Second != nil {
		return t.Current.Second.Begin
	}
	return t.Current.Begin
}

func (s *search) addTask(id int32, given *Task) *task {
	t := &s.tasks[id]
	*t = task{Task: given, worth: given.Worth, slots: make([]slot, 0, len(given.Options)), opens: forever, closes: -forever}
	for k := range given.Options {
		o := &given.Options[k]
		if o.Piece {
			t.pieces, t.opens, t.closes = append(t.pieces, int32(k)), min(t.opens, o.Release), max(t.closes, o.Deadline)
			continue
		}
		t.slots = append(t.slots, slot{o.Release, o.Deadline, o.Least, o.Full, id, int32(o.Lane), int32(k), t.worth - s.rate*float64(o.Cut), nil})
		at := &t.slots[len(t.slots)-1]
		s.offer(at, o.Also)
		if k == given.Current.Option {
			t.at = at
		}
	}
	if given.Current.Second != nil {
		t.at = s.currentPieces(id)
	}
	s.loss += t.worth
	if t.at != nil {
		s.loss -= t.at.worth
	}
	if given.Owner > 0 {
		t.owner = &s.owners[given.Owner-1]
		s.book(t, nil, t.at)
	}
	return t
}

// offer lists a slot on its lane, or if it also holds others, gives it a twin on each.
func (s *search) offer(at *slot, also []int) {
	if l := &s.lanes[at.lane]; len(also) == 0 {
		l.offers, l.longest = append(l.offers, at), max(l.longest, at.deadline-at.release)
	}
	for _, lane := range also {
		twin := *at
		twin.lane, twin.option = int32(lane), -1
		at.twin = &twin
	}
}

// orders copies all the lanes' orders, end to end.
func (s *search) orders(into []*slot) []*slot {
	into = into[:0]
	for i := range s.lanes {
		into = append(into, s.lanes[i].order...)
	}
	s.steps += int64(len(into)) / 64
	return into
}

func (s *search) choices(orders []*slot) []Choice {
	choices := make([]Choice, len(s.tasks))
	for i := range choices {
		choices[i].Option = -1
	}
	for i := range s.lanes {
		s.lanes[i].order = nil
	}
	for _, at := range orders {
		s.lanes[at.lane].order = append(s.lanes[at.lane].order, at)
	}
	for i := range s.lanes {
		s.lanes[i].refresh()
		s.lanes[i].times(func(at *slot, begin, end int64) {
			if at.option < 0 {
				return
			}
			made, known := Choice{Option: int(at.option), Begin: begin, End: end}, &choices[at.task]
			switch options := s.tasks[at.task].Options; {
			case known.Option < 0:
				*known = made
			case known.Begin+options[known.Option].Setup < begin+options[at.option].Setup:
				known.Second = &made
			default:
				made.Second = new(*known)
				*known = made
			}
		})
	}
	return choices
}

// try makes one attempt, and keeps it if its loss is at most limit.
func (s *search) try(limit float64) {
	before := s.loss
	s.attempt++
	s.changedLanes, s.changedTasks, s.displaced, s.holes = s.changedLanes[:0], s.changedTasks[:0], s.displaced[:0], s.holes[:0]
	s.chain(int32(s.rng.Below(len(s.tasks))))
	if s.loss-limit < s.typical { // further behind than that, filling seldom catches up
		s.fillHoles()
	}
	if s.loss <= limit {
		return
	}
	for _, i := range s.changedLanes {
		l := &s.lanes[i]
		l.order, l.saved = l.saved, l.order
		l.refresh()
		s.steps += 1 + int64(len(l.order))/16
	}
	for _, i := range s.changedTasks {
		t := &s.tasks[i]
		if t.owner != nil {
			s.book(t, t.at, t.saved)
		}
		t.at = t.saved
	}
	s.loss = before
}

// put places a task at a slot, in the place of the tasks between two positions of its lane.
func (s *search) put(at *slot, from, to int) {
	s.place(at.task, at)
	s.loss -= at.worth
	s.replace(at.lane, from, to, at)
}

// remove takes a task off all its lanes.
func (s *search) remove(id int32) {
	first := s.tasks[id].at
	if first == nil {
		return
	}
	s.place(id, nil)
	s.loss += first.worth
	for at := first; at != nil; at = at.twin {
		if i := slices.Index(s.lanes[at.lane].order, at); i >= 0 {
			s.edit(at.lane, i, i+1, nil)
		}
	}
}

// replace puts a slot between two positions. The tasks that were there become displaced.
func (s *search) replace(lane int32, from, to int, with *slot) {
	first := len(s.displaced)
	for _, out := range s.lanes[lane].order[from:to] {
		s.displaced = append(s.displaced, out.task)
	}
	s.edit(lane, from, to, with)
	for _, id := range s.displaced[first:] {
		s.remove(id)
	}
}

func (s *search) edit(id int32, from, to int, with *slot) {
	l := &s.lanes[id]
	if l.savedIn != s.attempt {
		l.savedIn, l.saved = s.attempt, append(l.saved[:0], l.order...)
		s.changedLanes = append(s.changedLanes, id)
	}
	if from < to {
		s.holes = append(s.holes, hole{id, l.before[from].bound, l.after[to].bound})
	}
	cut := l.cut()
	l.replace(from, to, with)
	s.loss += s.rate * float64(l.cut()-cut)
	s.steps += 1 + int64(len(l.order))/16
}

func (s *search) place(id int32, at *slot) {
	t := &s.tasks[id]
	if t.savedIn != s.attempt {
		t.savedIn, t.saved = s.attempt, t.at
		s.changedTasks = append(s.changedTasks, id)
	}
	if t.owner != nil {
		s.book(t, t.at, at)
	}
	t.at = at
}

package pack

import (
	"math"
	"sort"

	"reslot/repair/internal/basic"
)

// chain forces a task into one of its windows, and gives each task that this displaces its best
// free place, or a few times over forces that one in too.
func (s *search) chain(seed int32) {
	s.remove(seed)
	forced := s.force(seed)
	if !forced {
		s.insert(seed)
	}
	for depth := s.rng.Below(mostDepth + 1); len(s.displaced) > 0; {
		next := s.takeDisplaced()
		if s.tasks[next].at != nil {
			continue // one whose pieces were both displaced is listed twice
		}
		placed := s.insert(next)
		if !placed && depth > 0 {
			depth -= basic.Btoi(s.force(next))
		}
	}
}

// takeDisplaced takes the more valuable of two displaced tasks chosen at random.
func (s *search) takeDisplaced() int32 {
	last := len(s.displaced) - 1
	i, other := s.rng.Below(last+1), s.rng.Below(last+1)
	if s.tasks[s.displaced[other]].worth > s.tasks[s.displaced[i]].worth {
		i = other
	}
	taken := s.displaced[i]
	s.displaced[i], s.displaced = s.displaced[last], s.displaced[:last]
	return taken
}

// insert gives a task the free place that cuts least, if it earns more than that.
func (s *search) insert(id int32) bool {
	return s.insertWhole(id) || len(s.tasks[id].pieces) > 0 && s.split(id, 0)
}

func (s *search) insertWhole(id int32) bool {
	t := &s.tasks[id]
	if len(t.slots) == 0 {
		return false
	}
	var best *slot
	bestPosition, bestCut := 0, int64(forever)
	k := s.rng.Below(len(t.slots))
	for n := 0; n < len(t.slots) && bestCut > 0; n++ {
		k++
		if k == len(t.slots) {
			k = 0
		}
		if t.slots[k].twin != nil {
			continue
		}
		if position, cut := s.bestPosition(&t.slots[k]); cut < bestCut {
			best, bestPosition, bestCut = &t.slots[k], position, cut
		}
	}
	s.steps += 1 + int64(len(t.slots))/4
	if best == nil || s.rate*float64(bestCut) >= t.claim(best) {
		return false
	}
	s.put(best, bestPosition, bestPosition)
	return true
}

// bestPosition returns where a slot adds least to its lane's cut, and how much; forever if it fits nowhere.
func (s *search) bestPosition(at *slot) (best int, added int64) {
	l := &s.lanes[at.lane]
	added = forever
	first := l.firstPosition(at)
	position := first
	for ; position <= len(l.order) && l.opens(position, at) && added > 0; position++ {
		if cut, fits := l.cutWith(position, position, at); fits && cut-l.cut() < added {
			best, added = position, cut-l.cut()
		}
	}
	s.steps += int64(position-first) / 16
	return best, added
}

// force is the min-conflicts choice in a window or two: the run of tasks that is cheapest to displace.
func (s *search) force(id int32) bool {
	t := &s.tasks[id]
	if len(t.pieces) > 0 && (len(t.slots) == 0 || s.rng.Chance(splitShare)) {
		return s.split(id, 1+s.rng.Below(2))
	}
	var best *slot
	bestRun := run{price: math.Inf(1)}
	for range 1 + s.rng.Below(mostForced) {
		at := &t.slots[s.rng.Below(len(t.slots))]
		if r := s.cheapestRun(at); r.price < bestRun.price {
			best, bestRun = at, r
		}
	}
	if best == nil {
		return false
	}
	t.tabuIn = s.attempt
	s.put(best, bestRun.from, bestRun.to)
	for twin := best.twin; twin != nil; twin = twin.twin {
		r := s.cheapestRun(twin)
		if math.IsInf(r.price, 1) {
			s.remove(id)
			return false
		}
		s.replace(twin.lane, r.from, r.to, twin)
	}
	return true
}

// A run is the slots between two positions, and the price of displacing them.
type run struct {
	from, to int
	price    float64
}

func (s *search) cheapestRun(at *slot) run {
	l := &s.lanes[at.lane]
	first := max(0, l.firstPosition(at)-longestRun)
	last := first + sort.Search(len(l.order)+1-first, func(i int) bool { return !l.opens(first+i, at) })
	if last-first > mostPositions {
		first += s.rng.Below(last - first - mostPositions + 1)
		last = first + mostPositions
	}
	best := run{price: math.Inf(1)}
	for from := first; from < last; from++ {
		if to, price := s.cheapestRunFrom(at, from); price < best.price {
			best = run{from, to, price}
		}
	}
	s.steps += 1 + int64(last-first)/4
	return best
}

// cheapestRunFrom prices putting a slot at a position, in the place of the next few tasks.
func (s *search) cheapestRunFrom(at *slot, from int) (end int, price float64) {
	l := &s.lanes[at.lane]
	price = math.Inf(1)
	displaced := 0.0
	for to := from; to <= min(len(l.order), from+longestRun); to++ {
		if to > from {
			victim := &s.tasks[l.order[to-1].task]
			if victim.tabuIn == s.attempt {
				break
			}
			displaced += victimShare * victim.claim(victim.at)
		}
		if cut, fits := l.cutWith(from, to, at); fits {
			if p := displaced + s.rate*float64(cut-l.cut()) + priceNoise*s.typical*s.rng.Float(); p < price {
				end, price = to, p
			}
			if cut <= l.before[from].cut+l.after[to].cut {
				break // displacing more would gain nothing
			}
		}
	}
	return end, price
}

// fillHoles offers the room that the attempt left to the tasks that are out, best first.
func (s *search) fillHoles() {
	for _, h := range s.holes {
		l := &s.lanes[h.lane]
		s.candidates = s.candidates[:0]
		first := sort.Search(len(l.offers), func(i int) bool { return l.offers[i].release > h.begin-l.longest })
		last := sort.Search(len(l.offers), func(i int) bool { return l.offers[i].release >= h.end })
		s.steps += int64(max(0, last-first)) / 32
		for _, at := range l.offers[first:max(first, last)] {
			if s.tasks[at.task].at == nil && min(at.deadline, h.end)-max(at.release, h.begin) >= at.least {
				s.candidates = append(s.candidates, at)
			}
		}
		s.steps += 1 + int64(len(s.candidates))/4
		for admitted := true; admitted; {
			admitted = s.admitBest()
		}
	}
}

func (s *search) admitBest() bool {
	var best *slot
	bestPosition, bestGain := 0, 0.0
	for _, at := range s.candidates {
		if t := &s.tasks[at.task]; t.at == nil && t.claim(at) > bestGain {
			if position, cut := s.bestPosition(at); cut < forever && t.claim(at)-s.rate*float64(cut) > bestGain {
				best, bestPosition, bestGain = at, position, t.claim(at)-s.rate*float64(cut)
			}
		}
	}
	if best != nil {
		s.put(best, bestPosition, bestPosition)
	}
	return best != nil
}

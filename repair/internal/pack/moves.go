package pack

import (
	"math"
	"sort"

	"reslot/repair/internal/basic"
)

// chain forces a task into one of its windows, and gives each task that this displaces its best
// free place, or a few times over forces that one in too.
func (s *search) chain(seed int32) {
	const mostDepth = 3
	s.remove(seed)
	if !s.force(seed) {
		s.insert(seed)
	}
	for depth := s.rng.Below(mostDepth + 1); len(s.loose) > 0; {
		next := s.takeLoose()
		placed := s.tasks[next].at != nil || s.insert(next) // one whose pieces were both displaced is loose twice
		if !placed && depth > 0 {
			depth -= basic.Btoi(s.force(next))
		}
	}
}

// takeLoose takes the more valuable of two loose tasks chosen at random.
func (s *search) takeLoose() int32 {
	last := len(s.loose) - 1
	i, other := s.rng.Below(last+1), s.rng.Below(last+1)
	if s.tasks[s.loose[other]].worth > s.tasks[s.loose[i]].worth {
		i = other
	}
	taken := s.loose[i]
	s.loose[i], s.loose = s.loose[last], s.loose[:last]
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
	bestSeam, bestCut := 0, int64(forever)
	k := s.rng.Below(len(t.slots))
	for n := 0; n < len(t.slots) && bestCut > 0; n++ {
		if k++; k == len(t.slots) {
			k = 0
		}
		if t.slots[k].twin != nil {
			continue
		}
		if seam, cut := s.bestSeam(&t.slots[k]); cut < bestCut {
			best, bestSeam, bestCut = &t.slots[k], seam, cut
		}
	}
	s.steps += 1 + int64(len(t.slots))/4
	if best == nil || s.rate*float64(bestCut) >= t.claim(best) {
		return false
	}
	s.put(best, bestSeam, bestSeam)
	return true
}

// bestSeam returns where a slot adds least to its lane's cut, and how much; forever if it fits nowhere.
func (s *search) bestSeam(at *slot) (best int, added int64) {
	l := &s.lanes[at.lane]
	added = forever
	first := l.firstSeam(at)
	seam := first
	for ; seam <= len(l.order) && l.opens(seam, at) && added > 0; seam++ {
		if cut, fits := l.cutWith(seam, seam, at); fits && cut-l.cut() < added {
			best, added = seam, cut-l.cut()
		}
	}
	s.steps += int64(seam-first) / 16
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
	for range 1 + s.rng.Below(2) {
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

// A run is the slots between two seams, and the price of displacing them.
type run struct {
	from, to int
	price    float64
}

func (s *search) cheapestRun(at *slot) run {
	const mostSeams = 16
	l := &s.lanes[at.lane]
	first := max(0, l.firstSeam(at)-longestRun)
	last := first + sort.Search(len(l.order)+1-first, func(i int) bool { return !l.opens(first+i, at) })
	if last-first > mostSeams {
		first += s.rng.Below(last - first - mostSeams + 1)
		last = first + mostSeams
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

// longestRun is the most tasks that one displaces.
const longestRun = 4

// cheapestRunFrom prices putting a slot at a seam, in the place of the next few tasks.
func (s *search) cheapestRunFrom(at *slot, from int) (end int, price float64) {
	l := &s.lanes[at.lane]
	// A victim often finds another place, so it is priced at a share of its worth.
	const victimShare, noise = 0.4, 0.5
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
			if p := displaced + s.rate*float64(cut-l.cut()) + noise*s.typical*s.rng.Float(); p < price {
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
		for s.admitBest() {
		}
	}
}

func (s *search) admitBest() bool {
	var best *slot
	bestSeam, bestGain := 0, 0.0
	for _, at := range s.candidates {
		if t := &s.tasks[at.task]; t.at == nil && t.claim(at) > bestGain {
			if seam, cut := s.bestSeam(at); cut < forever && t.claim(at)-s.rate*float64(cut) > bestGain {
				best, bestSeam, bestGain = at, seam, t.claim(at)-s.rate*float64(cut)
			}
		}
	}
	if best != nil {
		s.put(best, bestSeam, bestSeam)
	}
	return best != nil
}

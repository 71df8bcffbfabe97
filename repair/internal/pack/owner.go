package pack

// An owner's floor and quota are kept by a price on each second that it is short or over. The price
// rises while it is, and falls again afterwards. A lane knows how much it cuts but not from whom, so
// that is measured now and then, and taken to stay the same in between.
type owner struct {
	Owner
	// work is that of its placed tasks before lanes cut them, and cut what they did when last measured.
	work, cut int64
	price     float64
}

func (o *owner) penalty(work int64) float64 {
	work -= o.cut
	return o.price * float64(max(0, o.Floor-work, work-o.Quota))
}

// workOf is the work of a task at a slot, before lanes cut it.
func (t *task) workOf(at *slot) (work int64) {
	for ; at != nil; at = at.twin {
		if at.option >= 0 {
			o := &t.Options[at.option]
			if o.Piece {
				return t.Split.Full
			}
			work = at.full - o.Setup - o.Teardown
		}
	}
	return work
}

// book counts a task's work at one slot in place of that at another.
func (s *search) book(t *task, was, at *slot) {
	o := t.owner
	s.loss -= o.penalty(o.work)
	o.work += t.workOf(at) - t.workOf(was)
	s.loss += o.penalty(o.work)
}

// claim is what a task is worth at a slot, with what it does for its owner.
func (t *task) claim(at *slot) float64 {
	if t.owner == nil {
		return t.worth
	}
	return t.worthToOwner(at)
}

func (t *task) worthToOwner(at *slot) float64 {
	o := t.owner
	without := o.work - t.workOf(t.at)
	return t.worth + o.penalty(without) - o.penalty(without+t.workOf(at))
}

// A standing is how good an order truly is: less over quotas, then less short of floors, then less loss.
type standing struct {
	over, short int64
	loss        float64
}

func (s *search) beats(a, b standing) bool {
	if a.over != b.over {
		return a.over < b.over
	}
	return a.short < b.short || a.short == b.short && a.loss < b.loss-s.epsilon()
}

// measure finds what is cut from each owner, moves the prices, and returns the standing.
func (s *search) measure() standing {
	now := standing{loss: s.loss}
	for i := range s.owners {
		o := &s.owners[i]
		now.loss -= o.penalty(o.work)
		o.cut = 0
	}
	for i := range s.lanes {
		if l := &s.lanes[i]; l.cut() > 0 {
			s.steps += int64(len(l.order)) / 8
			l.times(func(at *slot, begin, end int64) {
				if o := s.tasks[at.task].owner; o != nil {
					o.cut += at.full - (end - begin)
				}
			})
		}
	}
	s.loss = now.loss
	for i := range s.owners {
		o := &s.owners[i]
		short, over := max(0, o.Floor-(o.work-o.cut)), max(0, o.work-o.cut-o.Quota)
		if short+over > 0 {
			o.price = min(o.price*priceRise, mostPrice*s.secondWorth)
		} else {
			o.price = max(o.price*priceFall, leastPrice*s.secondWorth)
		}
		now.short, now.over = now.short+short, now.over+over
		s.loss += o.penalty(o.work)
	}
	s.steps += int64(len(s.lanes)+len(s.owners)) / 16
	return now
}

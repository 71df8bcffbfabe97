package dispatch

import (
	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
)

// A contender is a queue, or if from is set an entry taken out of that heap, with its key there.
type contender struct {
	queue *queue
	from  *basic.Heap[float64, entry]
	entry entry
	key   float64
	// urgency is the entry's before any delay.
	urgency float64
}

// compete starts jobs from the woken queues, most urgent first, until none can start now. An entry's
// urgency in its queue is an upper bound: the delay that it would cause is known only once it is tried.
func (d *Dispatcher) compete() {
	for _, id := range d.woken {
		d.queues[id].awake = false
		d.contend(&d.queues[id])
	}
	d.woken = d.woken[:0]
	for d.contenders.Len() > 0 {
		c := d.contenders.Pop()
		c.queue.contending = c.queue.contending && c.from != nil
		mask := d.room(c.queue)
		d.board.Steps += 1 + int64(len(c.queue.needs.Resources))/32
		switch {
		case c.from != nil:
			d.try(c, mask, true)
		case mask != 0:
			d.tryFront(c.queue, mask)
		}
	}
	for _, c := range d.passedOver {
		c.from.Push(c.key, c.entry)
	}
	d.passedOver = d.passedOver[:0]
}

func (d *Dispatcher) contend(q *queue) {
	if from, urgency := d.front(q); from != nil && q.looks < mostLooks && !q.contending {
		q.contending = true
		d.contenders.Push(-urgency, contender{queue: q})
	}
}

func (d *Dispatcher) tryFront(q *queue, mask model.ResourceMask) {
	from, urgency := d.front(q)
	if from == nil || q.looks >= mostLooks {
		return
	}
	c := contender{queue: q, from: from, key: from.Key(), urgency: urgency}
	c.entry = from.Pop()
	q.looks++
	d.contend(q)
	d.try(c, mask, false)
}

// try starts an entry if it can begin about now and nothing more urgent is left to try. One that
// cannot begin waits out of its queue until it might.
func (d *Dispatcher) try(c contender, mask model.ResourceMask, again bool) {
	if d.stale(&c.entry) {
		return
	}
	if mask == 0 {
		d.passedOver = append(d.passedOver, c)
		return
	}
	j := d.tasks[c.entry.task].job
	jb := &d.board.Jobs[j]
	setup := jb.Def.Modes[c.entry.mode].Setup
	limits := d.board.LinkBounds(jb, board.EveryLink)
	limits.StartWithin(d.now+setup, model.Forever)
	soon := limits
	soon.StartWithin(-model.Forever, d.now+setup+c.queue.longestGap+max(d.patience, d.reservation*int64(basic.Btoi(c.queue.tightest < 0))))
	p, ok := d.earliest(c, soon, mask)
	if !ok && c.queue.tightest < 0 {
		d.passedOver = append(d.passedOver, c)
		c.queue.looks = mostLooks // the rest need as much
		return
	}
	if !ok {
		d.postpone(c.entry, limits)
		return
	}
	urgency := c.urgency - d.rule.Delay*float64(p.Begin-d.now)/d.meanHold
	if !again && p.Begin > d.now && d.contenders.Len() > 0 && urgency < -d.contenders.Key() {
		d.contenders.Push(-urgency, c)
		return
	}
	d.start(&c, d.quickest(j, p, limits))
}

// earliest fills the fullest pool that has room, which keeps the largest room for the largest jobs.
func (d *Dispatcher) earliest(c contender, limits model.Bounds, mask model.ResourceMask) (model.Placement, bool) {
	j := d.tasks[c.entry.task].job
	if c.queue.pooled && c.queue.tightest >= 0 && mask != model.MaskOf(c.queue.tightest) {
		if p, ok := d.placer.Earliest(j, c.entry.mode, limits, model.MaskOf(c.queue.tightest)); ok && p.Begin == d.now {
			return p, true
		}
	}
	return d.placer.Earliest(j, c.entry.mode, limits, mask)
}

// postpone has an entry arrive again at its first chance. Room only shrinks, so it has none sooner.
func (d *Dispatcher) postpone(e entry, limits model.Bounds) {
	d.park(e)
	j := d.tasks[e.task].job
	limits.StartWithin(-model.Forever, e.until+d.board.Jobs[j].Def.Modes[e.mode].Setup)
	if p, ok := d.placer.Earliest(j, e.mode, limits, model.AnyResource); ok {
		d.arrivals.Push(max(p.Begin, d.now+1), arrival{e, -1})
	}
}

// quickest returns p, or a place in a shorter or cheaper mode that ends no later.
func (d *Dispatcher) quickest(j model.JobID, p model.Placement, limits model.Bounds) model.Placement {
	modes := d.board.Jobs[j].Def.Modes
	for i := range int32(len(modes)) {
		if m, chosen := &modes[i], &modes[p.Mode]; m.Length >= chosen.Length && m.Penalty >= chosen.Penalty || m.Penalty > chosen.Penalty {
			continue
		}
		limits.EndWithin(-model.Forever, p.End)
		if other, ok := d.placer.Earliest(j, i, limits, model.AnyResource); ok && other.Work() >= modes[i].Length {
			p = other
		}
	}
	return p
}

func (d *Dispatcher) start(c *contender, p model.Placement) {
	t := &d.tasks[c.entry.task]
	d.noteWait(t, c.queue)
	d.board.Move(t.job, p)
	d.board.Steps += 3
	d.placed++
	d.unpark(d.board.Jobs[t.job].Def)
	for _, u := range p.Uses() {
		if r := &d.board.Resources[u.Resource]; r.Def.Sequenced && p.Begin <= d.now+r.Def.LongestGap {
			d.setFree(u.Resource, 0) // it is changing over
			d.lookAgainAt(u.Resource, p.Finish)
		} else {
			d.measure(u.Resource)
		}
	}
	for _, l := range d.board.Jobs[t.job].Followers {
		if i := d.taskOf.get(l.Job); i >= 0 {
			d.tasks[i].blocked--
			if d.tasks[i].blocked == 0 {
				d.release(i)
			}
		}
	}
	c.queue.looks = 0
	d.contend(c.queue)
}

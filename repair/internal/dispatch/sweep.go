package dispatch

import (
	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
)

// sweep is the state of one pass through time.
type sweep struct {
	rule Rule
	// now is the time at which holds begin, and risen what urgencies have gained by then.
	now   int64
	risen float64
	// patience and reservation are the rule's, in seconds.
	patience, reservation int64
	// arrivals are the entries that join their queues later, and changes the resources whose room changes.
	arrivals basic.Heap[int64, arrival]
	changes  basic.Heap[int64, model.ResourceID]
	// contenders are the queues and the offers that compete now, by their negated urgency.
	contenders basic.Heap[float64, contender]
	woken      []int32
	// passedOver are the offers that did not start now, and go back to their queues.
	passedOver []contender
	placed     int
}

type resource struct {
	queues []int32
	// free is the room as of changed, and wasFree what it was before; it holds until next.
	free, wasFree int64
	changed, next int64
	// demand is the work that it is likely to get, and waited the weighted waiting that it has caused.
	demand, waited float64
}

func (r *resource) freeBefore(now int64) int64 {
	if r.changed == now {
		return r.wasFree
	}
	return r.free
}

// An arrival is an entry for one window of a mode. A window of -1 is one that has joined before.
type arrival struct {
	entry
	window int32
}

// A contender is a queue, or if from is set an entry taken out of that heap, with its key there.
type contender struct {
	queue *queue
	from  *basic.Heap[float64, entry]
	entry entry
	key   float64
	// urgency is the entry's before any delay.
	urgency float64
}

// Run places the jobs by a rule, through the board's journal. It gives up when stop says so.
func (d *Dispatcher) Run(rule Rule, stop func() bool) {
	d.begin(rule)
	if rule.Serial > 0 {
		d.runSerial(stop)
		return
	}
	for idle := 0; d.placed < len(d.tasks) && idle < mostIdleTimes+len(d.resources) && !stop(); idle++ {
		next := model.Forever
		if d.arrivals.Len() > 0 {
			next, idle = d.arrivals.Key(), 0
		}
		if d.changes.Len() > 0 {
			next = min(next, d.changes.Key())
		}
		if next > min(d.board.Latest, model.EndOfTime) {
			return
		}
		placed := d.placed
		d.advance(next)
		d.compete()
		if d.placed > placed {
			idle = 0
		}
	}
}

func (d *Dispatcher) begin(rule Rule) {
	d.rule, d.now, d.placed = rule, d.board.Earliest, 0
	d.patience, d.reservation = int64(rule.Patience*d.meanHold), int64(rule.Reservation*d.meanHold)
	d.placer.NewAttempt()
	d.placer.Policy.Tie = place.Earliest
	d.arrivals.Clear()
	d.changes.Clear()
	for i := range d.queues {
		d.queues[i].rising.Clear()
		d.queues[i].level.Clear()
	}
	for r := range d.resources {
		d.resources[r].free, d.resources[r].waited = 0, 0
		if len(d.resources[r].queues) > 0 {
			d.lookAgainAt(model.ResourceID(r), d.now)
		}
	}
	d.setPrices()
	d.lookBack()
	for i := range d.tasks {
		if d.tasks[i].blocked == 0 {
			d.release(int32(i))
		}
	}
}

// release lets in a task whose leaders all have their places.
func (d *Dispatcher) release(i int32) {
	t := &d.tasks[i]
	jb := &d.board.Jobs[t.job]
	limits := d.board.LinkBounds(jb, board.EveryLink)
	t.deadline = min(t.deadline, limits.LastStart)
	for mode := range int32(len(jb.Def.Modes)) {
		d.expect(entry{task: i, mode: mode}, 0, limits.FirstStart)
	}
}

// expect has an entry arrive with the first window, from the given one on, that has room after a start.
func (d *Dispatcher) expect(e entry, window int32, start int64) {
	m := &d.board.Jobs[d.tasks[e.task].job].Def.Modes[e.mode]
	start = max(start, d.now+m.Setup)
	for ; int(window) < len(m.Windows); window++ {
		w := &m.Windows[window]
		if first := max(start, w.Start); w.End-first >= m.Least {
			e.until = w.End - m.Least - m.Setup
			if len(m.Windows) > mostWindows {
				e.until, window = model.Forever, -1
			}
			d.arrivals.Push(max(d.now, first-m.Setup-d.patience), arrival{e, window})
			return
		}
	}
}

// advance moves time on, and wakes the queues that have gained an entry or some room.
func (d *Dispatcher) advance(now int64) {
	d.now, d.risen = now, d.slack(now)
	for d.changes.Len() > 0 && d.changes.Key() == now {
		id := d.changes.Pop()
		r := &d.resources[id]
		if r.next != now {
			continue
		}
		had := r.free
		d.measure(id)
		for _, q := range r.queues[:len(r.queues)*basic.Btoi(r.free > had)] {
			d.wake(q)
		}
	}
	for d.arrivals.Len() > 0 && d.arrivals.Key() == now {
		a := d.arrivals.Pop()
		d.board.Steps += 2
		if !d.stale(&a.entry) {
			d.admit(a)
		}
	}
}

func (d *Dispatcher) admit(a arrival) {
	t := &d.tasks[a.task]
	t.ready = min(t.ready, d.now)
	d.enqueue(a.entry, d.openFor(t))
	d.wake(d.queueOf[t.firstMode+a.mode])
	if a.window >= 0 {
		d.expect(a.entry, a.window+1, d.now)
	}
}

// openFor is the time still to come in which a task could start, over all its windows.
func (d *Dispatcher) openFor(t *task) (total int64) {
	modes := d.board.Jobs[t.job].Def.Modes
	for i := range modes {
		m := &modes[i]
		if len(m.Windows) > mostWindows {
			return model.Forever
		}
		for _, w := range m.Windows {
			total = min(model.Forever, total+max(0, w.End-m.Least-max(w.Start, d.now)))
		}
	}
	return total
}

func (d *Dispatcher) wake(id int32) {
	if q := &d.queues[id]; !q.awake && q.rising.Len()+q.level.Len() > 0 {
		q.awake, q.looks = true, 0
		d.woken = append(d.woken, id)
	}
}

// measure reads a resource's room now, and when that next changes.
func (d *Dispatcher) measure(id model.ResourceID) {
	d.board.Steps++
	step := d.board.StepAt(id, d.now)
	d.setFree(id, step.Open-step.Used)
	d.lookAgainAt(id, step.End)
}

func (d *Dispatcher) setFree(id model.ResourceID, free int64) {
	r := &d.resources[id]
	if r.changed != d.now {
		r.changed, r.wasFree = d.now, r.free
	}
	r.free = free
}

func (d *Dispatcher) lookAgainAt(id model.ResourceID, time int64) {
	d.resources[id].next = time
	if time < model.Forever {
		d.changes.Push(time, id)
	}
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
	for _, u := range p.Uses() {
		if r := &d.board.Resources[u.Resource]; r.Def.Sequenced && p.Begin <= d.now+r.Def.LongestGap {
			d.setFree(u.Resource, 0) // it is changing over
			d.lookAgainAt(u.Resource, p.Finish)
		} else {
			d.measure(u.Resource)
		}
	}
	for _, l := range d.board.Jobs[t.job].Followers {
		if i := d.taskOf[l.Job]; i >= 0 {
			d.tasks[i].blocked--
			if d.tasks[i].blocked == 0 {
				d.release(i)
			}
		}
	}
	c.queue.looks = 0
	d.contend(c.queue)
}

package dispatch

import (
	"cmp"
	"slices"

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
	// parked are the entries that wait for each stock.
	parked   map[model.ResourceID][]entry
	isParked map[int32]bool
	// arrivals are the entries that join their queues later, and changes the resources whose room changes.
	arrivals basic.Heap[int64, arrival]
	changes  basic.Heap[int64, model.ResourceID]
	// unreleased are the tasks that follow no other, by when their windows first open. Releasing them in
	// turn keeps the arrivals few.
	unreleased []opening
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
		if len(d.unreleased) > 0 {
			next, idle = min(next, max(d.now, d.unreleased[0].time-d.patience)), 0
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

// Now returns the time that the sweep has reached.
func (d *Dispatcher) Now() int64 { return d.now }

func (d *Dispatcher) begin(rule Rule) {
	d.rule, d.now, d.placed = rule, d.from, 0
	d.patience, d.reservation = int64(rule.Patience*d.meanHold), int64(rule.Reservation*d.meanHold)
	d.placer.NewAttempt()
	d.placer.Policy.Tie = place.Earliest
	d.arrivals.Clear()
	d.changes.Clear()
	d.parked, d.isParked = map[model.ResourceID][]entry{}, map[int32]bool{}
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
	if d.openings == nil {
		d.sortOpenings()
	}
	d.unreleased = d.openings
}

// An opening is the first time at which a task's hold could begin.
type opening struct {
	time int64
	task int32
}

func (d *Dispatcher) sortOpenings() {
	d.openings = make([]opening, 0, len(d.tasks))
	for i := range d.tasks {
		if d.tasks[i].blocked > 0 {
			continue
		}
		first := opening{model.Forever, int32(i)}
		modes := d.board.Jobs[d.tasks[i].job].Def.Modes
		for m := range modes {
			first.time = min(first.time, max(d.now, modes[m].Opens-modes[m].Setup))
		}
		d.openings = append(d.openings, first)
	}
	slices.SortFunc(d.openings, func(a, b opening) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.task, b.task)) })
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
	for len(d.unreleased) > 0 && d.unreleased[0].time-d.patience <= now {
		d.release(d.unreleased[0].task)
		d.unreleased = d.unreleased[1:]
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

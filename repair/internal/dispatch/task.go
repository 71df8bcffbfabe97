package dispatch

import (
	"math"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/place"
)

// A Dispatcher places one set of unscheduled jobs, again and again under different rules.
type Dispatcher struct {
	board  *board.Board
	placer *place.Placer
	// tasks lists each job after all that it follows, and taskOf finds it there.
	tasks  []task
	taskOf taskIndex
	// queueOf is the queue of each task's modes in turn.
	queueOf   []int32
	queues    []queue
	resources []resource
	openings  []opening
	// meanHold is the unit in which slack and delay are measured.
	meanHold float64
	// The sweep begins at from, and end is a time by which all the work could be done.
	from, end int64

	sweep
}

// A task is a job, and what the jobs that follow it ask of it.
type task struct {
	job       model.JobID
	firstMode int32 // in queueOf
	// blocked counts the leaders that have no place yet.
	blocked int32
	length  int64 // the shortest
	// due and deadline are the starts after which it, or a follower, is likely to be late or left out.
	due, deadline int64
	// tail is the least time from its end to the end of its last follower.
	tail int64
	// lateWeight and worth are what its lateness and its loss cost, and later the price of its followers' work.
	lateWeight, worth, later float32
	// ready is when it first joined a queue.
	ready int64
}

// New returns a dispatcher of the given jobs, which have no place whenever it runs. It sweeps from a time on.
func New(b *board.Board, pl *place.Placer, jobs []model.JobID, from int64) *Dispatcher {
	d := &Dispatcher{board: b, placer: pl, resources: make([]resource, len(b.Resources)), from: from, end: from}
	d.sortByLinks(jobs)
	queues := map[*model.Needs]int32{}
	var holds float64
	for i := range d.tasks {
		t := &d.tasks[i]
		def := b.Jobs[t.job].Def
		t.firstMode = int32(len(d.queueOf))
		_, t.length = def.Lengths()
		for m := range def.Modes {
			mode := &def.Modes[m]
			if _, known := queues[mode.Needs]; !known {
				queues[mode.Needs] = d.addQueue(mode.Needs)
			}
			d.queueOf = append(d.queueOf, queues[mode.Needs])
			t.length = min(t.length, mode.Length)
			d.addDemand(mode, 1/float64(len(def.Modes)))
		}
		opens, _ := def.Hull()
		holds, d.end = holds+float64(def.Modes[0].Hold()), max(d.end, min(opens, model.EndOfTime))
	}
	d.meanHold = max(1, holds/float64(max(1, len(d.tasks))))
	d.end += int64(min(holds, model.EndOfTime))
	b.Steps += 3 * int64(len(jobs))
	return d
}

// sortByLinks makes the tasks, leaders first.
func (d *Dispatcher) sortByLinks(jobs []model.JobID) {
	d.taskOf = newTaskIndex(len(jobs), len(d.board.Jobs))
	for i, j := range jobs {
		d.taskOf.set(j, int32(i))
	}
	leaders, order := make([]int32, len(jobs)), make([]int32, 0, len(jobs))
	for i, j := range jobs {
		for _, l := range d.board.Jobs[j].Leaders {
			leaders[i] += int32(basic.Btoi(d.taskOf.get(l.Job) >= 0))
		}
		if leaders[i] == 0 {
			order = append(order, int32(i))
		}
	}
	for i := 0; i < len(order); i++ { // the list grows
		for _, l := range d.board.Jobs[jobs[order[i]]].Followers {
			k := d.taskOf.get(l.Job)
			if k < 0 {
				continue
			}
			leaders[k]--
			if leaders[k] == 0 {
				order = append(order, k)
			}
		}
	}
	d.tasks = make([]task, len(order))
	for i, k := range order {
		d.tasks[i].job = jobs[k]
		d.taskOf.set(jobs[k], int32(i))
	}
}

// lookBack passes dates, weights and work from each task to those that it follows.
func (d *Dispatcher) lookBack() {
	b := d.board
	for i := len(d.tasks) - 1; i >= 0; i-- {
		t := &d.tasks[i]
		jb := &b.Jobs[t.job]
		_, closes := jb.Def.Hull()
		t.due, t.deadline, t.tail = model.Forever, min(closes, b.Latest), 0
		t.lateWeight, t.worth, t.later, t.ready, t.blocked = 0, float32(jb.Def.Priority), 0, model.Forever, 0
		if jb.Def.Due < model.Forever && b.Weights.Late > 0 {
			t.due, t.lateWeight = jb.Def.Due, t.worth
		}
		for k := range jb.Followers {
			d.inherit(t, &jb.Followers[k])
		}
		t.due, t.deadline = b.LatestStart(jb.Def, t.due), before(t.deadline, t.length)
		for _, l := range jb.Leaders {
			if !b.Jobs[l.Job].At.Placed() {
				t.blocked++
			}
		}
	}
	b.Steps += int64(len(d.tasks))
}

// inherit takes in one follower. The task's dates are still those of its end.
func (d *Dispatcher) inherit(t *task, l *model.Link) {
	follower, gap := &d.board.Jobs[l.Job], l.MinGap
	if l.FromStart {
		gap -= t.length
	}
	if d.taskOf.get(l.Job) < 0 {
		if follower.At.Placed() {
			t.deadline = min(t.deadline, follower.At.Start-gap)
			t.tail = max(t.tail, gap+d.board.LastEnd()-follower.At.Start)
		}
		return
	}
	next := &d.tasks[d.taskOf.get(l.Job)]
	queueing := int64(math.Min(d.rule.Queueing*float64(next.length), model.EndOfTime))
	t.due, t.deadline = min(t.due, before(next.due, gap+queueing)), min(t.deadline, before(next.deadline, gap+queueing))
	t.tail = max(t.tail, gap+next.length+next.tail)
	share := 1 / float32(len(follower.Leaders))
	t.lateWeight += share * next.lateWeight
	t.worth += share * next.worth
	t.later += share * (next.later + float32(d.size(next, 0)))
}

// before subtracts a length from a time, and leaves an open end open.
func before(time, length int64) int64 {
	if time > model.Forever/2 {
		return model.Forever
	}
	return time - length
}

// meanSlack is how long the first job of a chain can typically wait before it is late or left out.
func (d *Dispatcher) meanSlack() float64 {
	d.rule, d.now = Rule{}, d.from
	d.lookBack()
	var sum, n float64
	for i := range d.tasks {
		t := &d.tasks[i]
		opens, _ := d.board.Jobs[t.job].Def.Hull()
		opens = max(opens, d.now)
		slack := min(t.due-opens, t.deadline-opens, d.openFor(t))
		if t.blocked == 0 && slack < model.Forever/2 && (t.due < model.Forever || d.board.Weights.Makespan == 0) {
			sum, n = sum+float64(max(0, slack)), n+1
		}
	}
	return sum / max(1, n)
}

package dispatch

import (
	"math"

	"reslot/repair/internal/model"
)

// A Rule says how urgent a job is. It is the apparent tardiness cost of Vepsalainen and Morton, in
// logarithms: weight over size, less slack, less the changeover that the job would cause. Slack runs
// to a due date, to the close of a job's windows, or, for the makespan, back from the end by its tail.
type Rule struct {
	// Lookahead is the slack, in mean jobs, that is worth a factor of e in weight over size. A small
	// one gives the earliest date first, and a large one the most weight for the least work.
	Lookahead float64
	// Queueing is the wait expected before each follower, in lengths of that follower.
	Queueing float64
	// Chain is how much of the followers' work counts in a job's size.
	Chain float64
	// Bottleneck is how far work is priced by the waiting that its resources cause, from 0 to 1.
	Bottleneck float64
	// Delay is what a resource's standing idle for one mean job takes off the urgency.
	Delay float64
	// Patience is how long a resource may stand idle for an urgent job, in mean jobs.
	Patience float64
	// Reservation is how far ahead a job that needs several units may book them, in mean jobs.
	Reservation float64
	// Serial, if not 0, replaces the sweep by one list of the jobs, in order of the time that lies that
	// share of the way from each one's earliest start to its latest.
	Serial float64
	// scarcity is the price of each resource by that waiting.
	scarcity *[]float64
}

// IdlesMore reports whether a rule is readier than another to leave a resource idle or changing over.
func (r *Rule) IdlesMore(than *Rule) bool { return r.Delay < than.Delay || r.Patience > than.Patience }

// enqueue puts a task in a mode's queue until a time, once for each kind of slack that it has.
func (d *Dispatcher) enqueue(e entry, openFor int64) {
	t := &d.tasks[e.task]
	q := d.queueOfEntry(&e)
	size := d.size(t, e.mode) + d.rule.Chain*float64(t.later)
	hasDeadline := t.deadline < model.Forever
	switch {
	case t.due < model.Forever:
		e.most = float32(math.Log(float64(t.lateWeight) / size))
		d.push(q, e, float64(e.most), t.due)
	case d.board.Weights.Makespan > 0:
		e.most = math.MaxFloat32
		d.push(q, e, -math.Log(size), d.end-t.tail)
	default:
		hasDeadline = true
	}
	if hasDeadline {
		e.most = math.MaxFloat32
		latest := min(t.deadline, d.end, d.now+openFor)
		d.push(q, e, math.Log(float64(t.worth)/size), latest)
	}
}

// push files an entry whose urgency rises with time, and reaches the given one at the latest start.
func (d *Dispatcher) push(q *queue, e entry, urgency float64, latest int64) {
	q.rising.Push(d.slack(latest)-urgency, e)
}

// slack is the time from the first start to the given one, in units of urgency.
func (d *Dispatcher) slack(time int64) float64 {
	return float64(time-d.from) / (d.rule.Lookahead * d.meanHold)
}

// size is the price of a task's own work in a mode.
func (d *Dispatcher) size(t *task, mode int32) float64 {
	hold := d.board.Jobs[t.job].Def.Modes[mode].Hold()
	return max(leastSize*d.meanHold, float64(hold)) * d.queues[d.queueOf[t.firstMode+mode]].price
}

package dispatch

import (
	"reslot/repair/internal/basic"
	"reslot/repair/internal/model"
)

// A queue holds the ready jobs that have the same needs, so that one look at the resources passes
// over them all. Urgencies all rise at one rate until they level off, so two heaps keep them in order.
type queue struct {
	needs *model.Needs
	// The keys are urgencies, negated: in rising as of the first start, in level for good.
	rising, level basic.Heap[float64, entry]
	// price is that of holding the needs for a second.
	price float64
	// longestGap bounds the changeover before one of its jobs.
	longestGap int64
	// looks counts the entries tried since the queue was woken, or last started a job.
	looks             int
	awake, contending bool
	// pooled is set if its first need is met by resources of several units, and wide if any need takes
	// several. tightest is the fullest that has room for the first need, or -1 if there is no room.
	pooled, wide bool
	tightest     model.ResourceID
}

// An entry is a task that is ready in one mode. It is stale once the task is placed or until has passed.
type entry struct {
	until      int64
	task, mode int32
	// most is the urgency at which it levels off.
	most float32
}

func (d *Dispatcher) addQueue(needs *model.Needs) int32 {
	id := int32(len(d.queues))
	q := queue{needs: needs}
	for _, r := range needs.Resources {
		d.resources[r].queues = append(d.resources[r].queues, id)
		q.longestGap = max(q.longestGap, d.board.Resources[r].Def.LongestGap)
	}
	for i, need := range needs.List {
		q.wide = q.wide || need.Amount > 1
		q.pooled = q.pooled || i == 0 && d.board.Resources[need.Any[0]].Def.Capacity > 1
	}
	d.queues = append(d.queues, q)
	return id
}

func (d *Dispatcher) queueOfEntry(e *entry) *queue {
	return &d.queues[d.queueOf[d.tasks[e.task].firstMode+e.mode]]
}

func (d *Dispatcher) stale(e *entry) bool {
	return e.until < d.now || d.board.Jobs[d.tasks[e.task].job].At.Placed()
}

// front returns the heap that has a queue's most urgent entry on top, and that urgency; or nil.
func (d *Dispatcher) front(q *queue) (best *basic.Heap[float64, entry], urgency float64) {
	for q.rising.Len() > 0 {
		e := q.rising.Top()
		urgency = d.risen - q.rising.Key()
		stale := d.stale(e)
		if !stale && urgency <= float64(e.most) {
			best = &q.rising
			break
		}
		if !stale {
			q.level.Push(-float64(e.most), *e)
		}
		q.rising.Pop()
		d.board.Steps++
	}
	for q.level.Len() > 0 && d.stale(q.level.Top()) {
		q.level.Pop()
	}
	if q.level.Len() > 0 && (best == nil || -q.level.Key() > urgency) {
		return &q.level, -q.level.Key()
	}
	return best, urgency
}

// room returns the resources that could meet a queue's first need now, or none if any need cannot be
// met. A wide job may reserve any, or a stream of narrow ones would starve it.
func (d *Dispatcher) room(q *queue) model.ResourceMask {
	mask := model.AnyResource
	q.tightest = 0
	for i := len(q.needs.List) - 1; i >= 0 && mask != 0; i-- {
		need, least := &q.needs.List[i], model.Forever
		mask, q.tightest = 0, -1
		for _, r := range need.Any {
			free := d.resources[r].free
			if free < need.Amount {
				continue
			}
			mask |= model.MaskOf(r)
			if free < least {
				least, q.tightest = free, r
			}
		}
	}
	if mask == 0 && q.wide && d.reservation > 0 {
		return model.AnyResource
	}
	return mask
}
